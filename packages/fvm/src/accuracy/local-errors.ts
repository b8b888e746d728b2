// What a scheme of order p leaves out round each node, direction by direction: the terms of degree p in a fit to the fine
// solution. They are measured in a frame in which the coarse mesh's edges there have unit length.
import { type Mesh, previousEdge } from "trivol/mesh";
import { createPatch, PolynomialFit } from "#mesh";
import type { Snapshot } from "./trial.ts";

export interface LocalErrors {
  /** For each node, the mean and the two second harmonics of error^(2/p) round the circle. They give an ellipse. */
  readonly shapes: Float64Array;
  /** |∇u| at each node, with the same weights. */
  readonly slopes: Float64Array;
}

interface Sample {
  readonly fine: Mesh;
  /** The coarse nodes, which are the first of the fine ones. */
  readonly nodes: number;
  readonly cuts: Float64Array | undefined;
  readonly order: 2 | 3;
  readonly snapshots: readonly Snapshot[];
}

const DIRECTIONS = 8;
const ANGLES = Array.from({ length: DIRECTIONS }, (_, k) => (Math.PI * k) / DIRECTIONS);
const [COSINES, SINES] = [Math.cos, Math.sin].map((f) => Float64Array.from(ANGLES, (angle) => f(2 * angle)));
/**
 * For each degree and direction, what each of its terms adds to the error of interpolating along a coarse edge. That is
 * two fine ones long, and leaves a quarter of a quadratic term and a twentieth of a cubic one.
 */
const TERMS = [0, 0, 4 / 4, 8 / 20].map((scale, degree) =>
  Float64Array.from(
    ANGLES.flatMap((angle) =>
      Array.from({ length: degree + 1 }, (_, k) => scale * Math.cos(angle) ** (degree - k) * Math.sin(angle) ** k),
    ),
  ),
);
const FIRM_PIVOT = 1e-4;
const DEEPEST = 5;

/** Each set of `weights` has a value for each snapshot and coarse node, and gives one result. `frames` are as in `PolynomialFit`. */
export function localErrors(
  sample: Sample,
  weights: readonly (readonly Float64Array[])[],
): { frames: Float64Array; errors: LocalErrors[] } {
  const { fine, nodes, cuts, order, snapshots } = sample;
  const patch = createPatch(fine, (edge) => cuts !== undefined && cuts[parentEdge(edge)] > 0);
  const fit = new PolynomialFit(fine.points);
  const frames = new Float64Array(3 * nodes);
  const errors = weights.map(() => ({ shapes: new Float64Array(3 * nodes), slopes: new Float64Array(nodes) }));
  const isFitted = new Uint8Array(fine.triangles.length);
  const sums = new Float64Array((DIRECTIONS + 1) * weights.length);
  const sizes = new Float64Array(DIRECTIONS + 1);

  /** The highest degree that the nodes in sight determine. In a thin strip the coarse scheme has a lower one too. */
  function prepare(): number {
    for (let depth = order - 1; depth <= DEEPEST; depth++) {
      patch.widen(depth);
      if (patch.size >= 4 * order && fit.prepare(patch.nodes, patch.size, order) > FIRM_PIVOT) return order;
    }
    return fit.prepare(patch.nodes, patch.size, 2) > 0 ? 2 : 0;
  }

  function measure(values: Float64Array, degree: number): void {
    const coefficients = fit.coefficientsOf(patch.nodes, values);
    const first = (degree * (degree + 1)) / 2;
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      let sum = 0;
      for (let k = 0; k <= degree; k++) sum += TERMS[degree][(degree + 1) * direction + k] * coefficients[first + k];
      sizes[direction] = Math.abs(sum);
    }
    const { frame } = fit;
    sizes[DIRECTIONS] = Math.hypot(frame[0] * coefficients[1] + frame[1] * coefficients[2], frame[2] * coefficients[2]);
  }

  for (let corner = 0; corner < fine.triangles.length; corner++) {
    const node = fine.triangles[corner];
    if (node >= nodes || isFitted[corner]) continue;
    patch.centreOn(corner);
    for (let k = 0; k < patch.fanSize; k++) isFitted[patch.fan[k]] = 1;
    fit.centreOn(node, patch);
    // Every side of a cut takes the frame of the first.
    for (let k = 0; k < 3; k++) {
      if (frames[3 * node + 2] === 0) frames[3 * node + k] = fit.frame[k] / 2;
      else fit.frame[k] = 2 * frames[3 * node + k];
    }
    const degree = prepare();
    sums.fill(0);
    for (let moment = 0; degree > 0 && moment < snapshots.length; moment++) {
      measure(snapshots[moment].values, degree);
      for (let set = 0; set < weights.length; set++)
        for (let k = 0; k <= DIRECTIONS; k++) sums[(DIRECTIONS + 1) * set + k] += weights[set][moment][node] * sizes[k];
    }
    for (let set = 0; set < weights.length; set++) {
      const { shapes, slopes } = errors[set];
      const share = patch.fanSize === patch.neighbours ? 1 / DIRECTIONS : 0.7 / DIRECTIONS;
      for (let k = 0; k < DIRECTIONS; k++) {
        const radius = share * sums[(DIRECTIONS + 1) * set + k] ** (2 / order);
        shapes[3 * node] += radius;
        shapes[3 * node + 1] += 2 * radius * COSINES[k];
        shapes[3 * node + 2] += 2 * radius * SINES[k];
      }
      slopes[node] = Math.max(slopes[node], sums[(DIRECTIONS + 1) * set + DIRECTIONS]);
    }
  }
  return { frames, errors };
}

/** The coarse half-edge that a fine one is half of, or −1 if it lies inside a coarse triangle. */
function parentEdge(edge: number): number {
  const child = ((edge / 3) | 0) % 4;
  const corner = 3 * ((edge / 12) | 0) + child;
  return child === 3 || edge % 3 === 1 ? -1 : edge % 3 === 0 ? corner : previousEdge(corner);
}
