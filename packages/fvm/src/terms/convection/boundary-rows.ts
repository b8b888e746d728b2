import type { Arm, Pair } from "../../geometry/dual-mesh.ts";
import type { Assembly } from "../term.ts";
import type { LimitedFaces } from "./limited-faces.ts";

/** V·a */
export function along(vectors: Float64Array, node: number, [x, y]: Pair): number {
  const at = vectors.length === 2 ? 0 : 2 * node;
  return vectors[at] * x + vectors[at + 1] * y;
}

/** a·D b */
export function between(tensors: Float64Array, node: number, [ax, ay]: Pair, [bx, by]: Pair): number {
  const at = tensors.length === 3 ? 0 : 3 * node;
  return tensors[at] * ax * bx + tensors[at + 1] * (ax * by + ay * bx) + tensors[at + 2] * ay * by;
}

/**
 * Adds −A V·∇u at a boundary node that needs limiting. The part of V along the boundary takes the one-dimensional scheme.
 * What flows out is upwinded in the triangle that it comes through; what flows in is set by the condition on n·D∇u.
 */
export function addBoundaryConvection(assembly: Assembly, faces: LimitedFaces, node: number): void {
  const [diffusion, velocity] = [assembly.nodal("diffusion"), assembly.nodal("velocity")];
  const { behind, ahead, tangent } = assembly.dual.frameAt(node);
  const area = assembly.dual.volumes[node];
  if (!tangent) {
    addUpwind(assembly, node, along(velocity, node, [1, 0]), along(velocity, node, [0, 1]));
    return;
  }
  const normal: Pair = [tangent[1], -tangent[0]];
  const outward = along(velocity, node, normal);
  const across = between(diffusion, node, normal, normal);
  // V = speed · tangent + conormal · D n
  const diffusesAcross = across > 1e-12 * between(diffusion, node, tangent, tangent);
  const conormal = outward < 0 && diffusesAcross ? outward / across : 0;
  const speed = along(velocity, node, tangent) - conormal * between(diffusion, node, tangent, normal);
  if (conormal < 0) assembly.fluxLength.set(node, (halfEdge) => halfEdge - (area * conormal) / 2);
  addConvectionAlong(assembly, faces, node, speed, behind, ahead);
  if (outward > 0) addUpwind(assembly, node, outward * normal[0], outward * normal[1]);
}

/** Adds −A V·∇u, with the gradient of the triangle that the flow comes through. */
function addUpwind({ dual: { upstream, volumes }, matrix }: Assembly, node: number, vx: number, vy: number): void {
  upstream.find(node, -vx, -vy);
  matrix[upstream.p] += volumes[node] * upstream.alpha;
  matrix[upstream.q] += volumes[node] * upstream.beta;
}

/** Adds −A · speed · du/ds by the scheme in one dimension. */
export function addConvectionAlong(
  assembly: Assembly,
  faces: LimitedFaces,
  node: number,
  speed: number,
  behind: Arm,
  ahead: Arm,
): void {
  const { matrix } = assembly;
  const { convection } = assembly.scheme;
  const [from, to] = speed > 0 ? [behind, ahead] : [ahead, behind];
  const upwind = convection === "upwind";
  const flow = (2 * assembly.dual.volumes[node] * Math.abs(speed)) / (from.length + (upwind ? from.length : to.length));
  matrix[from.entry] += upwind ? flow : flow / 2;
  if (upwind) return;
  if (convection === "central" || !faces.needsLimiting(matrix[to.entry], -flow)) matrix[to.entry] -= flow / 2;
  else faces.add(node, to.entry, { p: from.entry, q: from.entry, alpha: to.length / from.length, beta: 0 }, -flow, 0);
}
