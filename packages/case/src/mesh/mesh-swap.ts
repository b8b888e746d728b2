import { type Mesh, type MeshTensor, type Swapped, swapEdges, type Tensor } from "trivol/mesh";
import { ownMaterials } from "./materials.ts";
import { type Material, meshTensor } from "./mesh-tensor.ts";

/** Named edges are never swapped, so those of the other materials have this name meanwhile. */
const HELD = "trivol:held";

/** Swaps the edges of each region that has a diffusion of its own for that, and the others for `tensor`. */
export function swapByRegion(mesh: Mesh, tensor: MeshTensor, regions: Readonly<Record<string, Material>>): Swapped {
  const own = ownMaterials(mesh, regions);
  if (own.length === 0) return swapEdges(mesh, { tensor });
  // A swap stays inside its region, so each triangle's number keeps its material.
  const materialOf = new Int32Array(mesh.triangles.length / 3);
  own.forEach(([name], k) => {
    for (const triangle of mesh.regions[name]) materialOf[triangle] = k + 1;
  });
  const tensors = [tensor, ...own.map(([, { diffusion }]) => everywhere(meshTensor(diffusion)))];
  const negative = new Set<number>();
  let [current, swaps] = [mesh, 0];
  tensors.forEach((material, k) => {
    const isInside = (edge: number) => materialOf[Math.floor(edge / 3)] === k;
    const { twins } = current;
    const held = twins.map((_, edge) => edge).filter((edge) => twins[edge] > edge && !isInside(edge));
    const pass = swapEdges({ ...current, boundaries: { ...current.boundaries, [HELD]: held } }, { tensor: material });
    const { [HELD]: _, ...boundaries } = pass.mesh.boundaries;
    current = { ...pass.mesh, boundaries };
    swaps += pass.swaps;
    for (const edge of pass.negative) if (isInside(edge) && isInside(current.twins[edge])) negative.add(edge);
  });
  const named = new Set(Object.values(current.boundaries).flatMap((edges) => [...edges]));
  const locked = [...negative].filter((edge) => named.has(edge) || named.has(current.twins[edge])).length;
  return { mesh: current, swaps, negative: Int32Array.from(negative).sort(), locked };
}

/** A region's diffusion need not be valid outside it. Inside, the solver refuses one that is not. */
function everywhere(tensor: MeshTensor): MeshTensor {
  const valid = ([xx, xy, yy]: Tensor): Tensor =>
    xx >= 0 && xx + yy < Infinity && yy >= 0 && xy * xy <= xx * yy * (1 + 1e-12) ? [xx, xy, yy] : [1, 0, 1];
  if (typeof tensor === "function") return (x, y) => valid(tensor(x, y));
  return tensor instanceof Float64Array ? tensor : valid(tensor);
}
