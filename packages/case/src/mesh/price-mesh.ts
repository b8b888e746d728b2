import { entryAt, isMapping, withEntry, within } from "#input";
import { respeltFile } from "../load/spelling.ts";
import { checkMeshCase } from "../schema/schema.ts";
import { buildMesh } from "./build-mesh.ts";
import type { Diffusion } from "./mesh-tensor.ts";
import type { MeshCaseOptions } from "./meshed-case.ts";

const PATH = ["method", "mesh"];

/** A case to price, with a mesh in place of the keys that describe one. `swap` and `rotate` follow the model's diffusion. */
export async function withMeshMade(data: unknown, { readFile }: MeshCaseOptions) {
  const keys = entryAt(data, PATH);
  if (!isMapping(keys) || ArrayBuffer.isView(keys.points)) return { request: data, meshWarnings: [] };
  const { diffusionOf } = await import("#pricing");
  const tensor = diffusionOf(withEntry(withEntry(data, PATH, "regular"), ["view"], undefined));
  const [xx, xy, yy] =
    typeof tensor === "function" ? [0, 1, 2].map((k) => (x: number, y: number) => tensor(x, y)[k]) : tensor;
  // biome-ignore format: a matrix
  const diffusion: Diffusion = [[xx, xy], [xy, yy]];
  const { mesh, warnings } = within(["method"], () =>
    buildMesh(
      { mesh: checkMeshCase(respeltFile({ mesh: keys })).mesh, equation: { diffusion } },
      { readFile, toSolve: true },
    ),
  );
  return { request: withEntry(data, PATH, mesh), meshWarnings: warnings };
}
