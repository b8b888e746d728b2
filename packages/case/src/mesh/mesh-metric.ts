import { createLocator, type Mesh, type MeshTensor, remesh, type Tensor, type TensorRows } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { endsOf } from "#mesh";
import type { Compiled } from "../expression/expression.ts";
import type { MeshKeys } from "../schema/mesh-schema.ts";
import { ownMaterials } from "./materials.ts";
import { type Material, meshTensor } from "./mesh-tensor.ts";

/** Applies the key `metric`. `named` is the same mesh with the names that conditions give it; their ends stay. */
export function meshToMetric(
  mesh: Mesh,
  keys: NonNullable<MeshKeys["metric"]>,
  { tensor, regions, named }: { tensor: MeshTensor; regions: Readonly<Record<string, Material>>; named: Mesh },
): Mesh {
  const keepNodes = Object.values(named.boundaries).flatMap((edges) => {
    const ends = new Set<number>();
    for (const node of endsOf(named, edges)) if (!ends.delete(node)) ends.add(node);
    return [...ends];
  });
  if (Array.isArray(keys)) {
    const at = (entry: Compiled, x: number, y: number) => (typeof entry === "number" ? entry : entry(x, y, 0));
    const metric = (x: number, y: number): Tensor | TensorRows =>
      keys.length === 3
        ? [at(keys[0], x, y), at(keys[1], x, y), at(keys[2], x, y)]
        : [
            [at(keys[0][0], x, y), at(keys[0][1], x, y)],
            [at(keys[1][0], x, y), at(keys[1][1], x, y)],
          ];
    return remesh(mesh, { metric, keepNodes });
  }
  const diffusion = diffusionByRegion(mesh, tensor, regions);
  const metric = (x: number, y: number) => shapeOfInverse(diffusion(x, y), x, y);
  return remesh(mesh, { metric, nodes: keys.nodes ?? mesh.points.length / 2, keepNodes });
}

/** D⁻¹ over the root of its determinant: the signs of η depend on its shape alone, so all triangles get one area. */
function shapeOfInverse([xx, xy, yy]: Tensor, x: number, y: number): Tensor {
  const root = Math.sqrt(xx * yy - xy * xy);
  if (xx > 0 && root > 0 && root < Infinity) return [yy / root, -xy / root, xx / root];
  if (xx === yy && xy === 0 && xx >= 0) return [1, 0, 1];
  throw new InputError(
    `the diffusion at ${formatPoint(x, y)} is (${xx}, ${xy}, ${yy}), which is not positive definite, so no mesh can ` +
      "follow it. Add a little diffusion in every direction, or give the metric's entries.",
    ["metric"],
  );
}

function diffusionByRegion(mesh: Mesh, tensor: MeshTensor, regions: Readonly<Record<string, Material>>) {
  const own = ownMaterials(mesh, regions);
  const tensors = [tensor, ...own.map(([, { diffusion }]) => meshTensor(diffusion))];
  const materialOf = new Int32Array(mesh.triangles.length / 3);
  own.forEach(([name], k) => {
    for (const triangle of mesh.regions[name]) materialOf[triangle] = k + 1;
  });
  const { nearest } = createLocator(mesh);
  return (x: number, y: number): Tensor => {
    const found = tensors[own.length > 0 ? materialOf[nearest(x, y).triangle] : 0];
    return typeof found === "function" ? found(x, y) : [found[0], found[1], found[2]];
  };
}
