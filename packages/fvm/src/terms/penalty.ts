// The penalty for a bound g: A_i L (g_i − u_i) / Δt at each node that is past it (Zvan's (3.10)). A step takes it at its
// end and apart from F, so the solver's active set adds it there. An operator has it in F, with Δt = 1.
import type { Bounds, NodePattern } from "#numerics";

/** Calls `visit` with each node that is past a bound, the way back to it, and its A_i L. */
function eachViolation(
  { lower, upper, penalty }: Bounds,
  u: Float64Array,
  visit: (node: number, gap: number, weight: number) => void,
): void {
  for (let node = 0; penalty && node < u.length; node++) {
    const gap = Math.min(Math.max(u[node], lower[node]), upper[node]) - u[node];
    if (gap !== 0) visit(node, gap, penalty[node]);
  }
}

export function addPenalty(bounds: Bounds, u: Float64Array, out: Float64Array): void {
  eachViolation(bounds, u, (node, gap, weight) => {
    out[node] += weight * gap;
  });
}

/** Subtracts the derivative from a matrix. */
export function subtractPenaltyJacobian(
  bounds: Bounds,
  u: Float64Array,
  { diagonal }: NodePattern,
  values: Float64Array,
): void {
  eachViolation(bounds, u, (node, _, weight) => {
    values[diagonal[node]] += weight;
  });
}

/** Adds what is left of the term when it is written as a load less that matrix times u. */
export function addPenaltyLoad(bounds: Bounds, u: Float64Array, load: Float64Array): void {
  eachViolation(bounds, u, (node, gap, weight) => {
    load[node] += weight * (u[node] + gap);
  });
}
