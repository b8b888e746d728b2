import type { Mesh } from "trivol/mesh";
import { InputError } from "#input";
import { matchMoments } from "../../quadratic/projection.ts";
import { Reconstruction } from "../../quadratic/reconstruction.ts";
import { hatMoments, linearMoments } from "./moments.ts";
import { triangleArea } from "./pieces.ts";

/** How to project. */
export interface ProjectOptions {
  /** Lump the mass matrix. Each value is then a local mean: within the data's range, but more smeared. */
  lumped?: boolean;
  /** Smooth functions whose zeros hold all the kinks and jumps of f. Triangles are cut there, which is faster and exact. */
  kinks?: readonly ((x: number, y: number) => number)[];
  /**
   * Project onto the quadratic scheme's field ũ, so that ∫ N_i ũ = ∫ N_i f. Where materials differ, give the `surplus`
   * of the equation's operator in place of `true`, since the field then has kinks between them.
   */
  quadratic?: boolean | ((values: Float64Array) => Float64Array);
}

/** Each sweep divides the error by 3, so these reach rounding. */
const sweeps = 34;

/**
 * The nodal values whose linear interpolant is closest to f in L2. They keep the integral of f, which may have jumps
 * and kinks anywhere. Beside a jump they overshoot, unless `lumped`. Nodal values stand for their interpolant.
 */
export function project(
  mesh: Mesh,
  f: ((x: number, y: number) => number) | Float64Array,
  { lumped, kinks, quadratic }: ProjectOptions = {},
): Float64Array {
  if (lumped && quadratic)
    throw new InputError("a quadratic field has no lumped projection. Leave one out.", ["lumped"]);
  const { points, triangles } = mesh;
  const areas = new Float64Array(triangles.length / 3).map((_, triangle) => triangleArea(mesh, 3 * triangle));
  const moments = typeof f === "function" ? hatMoments(mesh, f, kinks) : linearMoments(mesh, f);
  const mass = new Float64Array(points.length / 2);
  const load = new Float64Array(mass.length);
  triangles.forEach((node, corner) => {
    const area = areas[Math.floor(corner / 3)];
    mass[node] += area / 3;
    load[node] += area * moments[corner];
  });
  const values = load.map((integral, node) => integral / mass[node]);
  if (lumped) return values;
  if (typeof quadratic === "function") return matchMoments(mesh, quadratic, mass, values);
  if (quadratic) {
    const reconstruction = new Reconstruction(mesh, undefined);
    const surplus = new Float64Array(triangles.length);
    return matchMoments(mesh, (u) => reconstruction.surpluses(u, surplus), mass, values);
  }

  // Chebyshev's iteration for M u = load: on any mesh, M over its row sums has eigenvalues in [1/4, 1] (Wathen, 1987).
  const [centre, radius] = [5 / 8, 3 / 8];
  const residual = new Float64Array(mass.length);
  const step = new Float64Array(mass.length);
  let gain = 2 / centre;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    residual.set(load);
    subtractMassTimes(triangles, areas, values, residual);
    if (sweep > 0) gain = 1 / (centre - (gain * radius * radius) / 4);
    const size = sweep === 0 ? 1 / centre : gain;
    for (let node = 0; node < mass.length; node++) {
      step[node] = (size * residual[node]) / mass[node] + (size * centre - 1) * step[node];
      values[node] += step[node];
    }
  }
  return values;
}

/** A triangle's mass matrix is a twelfth of its area times 2 on the diagonal and 1 off it. */
function subtractMassTimes(triangles: Int32Array, areas: Float64Array, values: Float64Array, from: Float64Array): void {
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const first = 3 * triangle;
    const sum = values[triangles[first]] + values[triangles[first + 1]] + values[triangles[first + 2]];
    const twelfth = areas[triangle] / 12;
    for (let k = first; k < first + 3; k++) from[triangles[k]] -= twelfth * (sum + values[triangles[k]]);
  }
}
