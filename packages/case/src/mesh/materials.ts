// The diffusion of a case, with its regions and its form, on a mesh where nothing is solved.
import { type Diagnostics, discretise, type Equation } from "trivol/fvm";
import type { Mesh, Tensor } from "trivol/mesh";
import { tensorEntries } from "#input";
import { type CompiledLaw, isNonlinear } from "../expression/law.ts";
import { underKeys } from "../schema/paths.ts";
import { DIFFUSION, type Material } from "./mesh-tensor.ts";

/** What the coefficients η of a case depend on, beside its mesh. */
export interface Materials {
  readonly equation?: Material & Pick<Equation, "form">;
  readonly regions?: Readonly<Record<string, Material>>;
}

type GivenMaterial = { readonly diffusion?: CompiledLaw | CompiledLaw[][] };

/** The diffusion of an unknown, which may depend on the unknowns. */
interface GivenMaterials {
  readonly equation?: GivenMaterial & Pick<Equation, "form">;
  readonly regions?: Readonly<Record<string, GivenMaterial>>;
}

/** Those of the first unknown. A diffusion that depends on the unknowns is not known before a solve, and counts as 1. */
export function materialsOf(keys: GivenMaterials & { unknowns?: Readonly<Record<string, GivenMaterials>> }) {
  const { equation, regions } = Object.values(keys.unknowns ?? {})[0] ?? keys;
  const known = <Given extends GivenMaterial>(given: Given) =>
    ({
      ...given,
      ...([given.diffusion].flat(2).some(isNonlinear) && { diffusion: 1 }),
    }) as Omit<Given, "diffusion"> & Material;
  return {
    equation: equation && known(equation),
    regions: regions && Object.fromEntries(Object.entries(regions).map(([name, region]) => [name, known(region)])),
  };
}

/** The regions of the mesh that have a diffusion of their own. */
export function ownMaterials(mesh: Mesh, regions: Materials["regions"] = {}): [string, Material][] {
  return Object.entries(regions).filter(
    ([name, { diffusion }]) => diffusion !== undefined && Object.hasOwn(mesh.regions, name),
  );
}

/** The tensor, if it is the same everywhere and at all times. */
export function constantTensor(
  mesh: Mesh,
  { equation: { diffusion = 0 } = {}, regions }: Materials,
): Tensor | undefined {
  if (ownMaterials(mesh, regions).length > 0 || [diffusion].flat(2).some((entry) => typeof entry !== "number")) {
    return undefined;
  }
  return tensorEntries(Array.isArray(diffusion) ? diffusion : [diffusion, 0, diffusion], DIFFUSION);
}

/** The coefficients at t = 0, as the solver makes them. The boundary is held, so that only inner edges are counted. */
export function coefficientsOf(
  mesh: Mesh,
  { equation, regions }: Materials,
): Pick<Diagnostics, "eta" | "negativeCount"> {
  const problem = {
    ...equation,
    regions: Object.fromEntries(ownMaterials(mesh, regions)),
    boundary: { default: { value: 0 } },
  };
  return underKeys(
    (path) => (path[0] === "diffusion" ? DIFFUSION : path),
    () => discretise({ ...mesh, boundaries: {} }, problem).diagnostics(new Float64Array(mesh.points.length / 2)),
  );
}
