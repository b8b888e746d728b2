// What the solver must know of an equation, beyond its matrix, to give every part of the answer its digits.
import { Row } from "../problem/data.ts";
import { type Assembled, worstOutflow } from "./assembled.ts";

/** A flow that is down to this share of what the conductance at the given values would carry needs no further digits. */
const ORDINARY_FLOW = 0.05;
/** Any fainter flow calls for the direct solver already. */
const FAINTEST = 2e6;
/** A limiter that can take this many times a row's diagonal leaves a Jacobian whose own factors are useless. */
const LOST_DOMINANCE = 1.4;

export function losesDominance(system: Assembled, shift: number): boolean {
  if (system.corrections.length === 0) return false;
  const { matrix, mass, pattern, data } = system;
  return worstOutflow(system).some((outflow, node) => {
    const diagonal = matrix[pattern.diagonal[node]];
    return data.rows[node] === Row.interior && outflow + diagonal > LOST_DOMINANCE * (shift * mass[node] - diagonal);
  });
}

/** The largest diagonal entry of a fixed node, and the largest that a Robin condition adds to one. */
export function boundaryConductances({ matrix, pattern, data, terms }: Assembled): {
  atValues: number;
  transfer: number;
} {
  let [atValues, transfer] = [0, 0];
  for (let k = 0; k < data.fixed.length; k++)
    atValues = Math.max(atValues, Math.abs(matrix[pattern.diagonal[data.fixed[k]]]));
  terms.robin.eachTransfer((_, size) => {
    transfer = Math.max(transfer, size);
  });
  return { atValues, transfer };
}

/**
 * Looks for values that are given on a good conductor, behind which something holds the flow back. The flow then rests
 * on small differences of u. Returns how many times fainter than an ordinary one it is, if twice what is `known`.
 */
export function faintnessOf(
  system: Assembled,
  { u, rightSide, variation }: { u: Float64Array; rightSide: Float64Array; variation: number },
  known: number,
): number {
  const { load, sink } = system;
  const { fixed } = system.data;
  const { atValues, transfer } = boundaryConductances(system);
  // The rows of the nonconservative form have no common scale.
  const conductance = transfer + (system.scheme.conservative ? atValues : 0);
  const ordinary = (ORDINARY_FLOW * conductance * variation) / Math.sqrt(u.length);
  const enough = ordinary / (2 * known);
  let total = 0;
  for (let k = 0; k < fixed.length; k++) total += Math.abs(rightSide[fixed[k]]);
  for (let node = 0; total < enough && node < u.length; node++)
    total += Math.abs(rightSide[node]) + Math.abs(load[node] - sink[node] * u[node]);
  return total >= enough ? known : Math.min(ordinary / total, FAINTEST);
}

/**
 * Whether u has a far field: it is largest on the boundary, and falls smoothly from there through so many decades that
 * a norm is blind to the rest. Rounding is smaller than the band that is counted, and the noise of a projection
 * alternates in sign.
 */
export function hasFarField({ pattern: { rowStart, columns }, data: { rows } }: Assembled, u: Float64Array): boolean {
  let [largest, onBoundary, nonzero, small] = [0, 0, 0, 0];
  for (let node = 0; node < u.length; node++) {
    const size = Math.abs(u[node]);
    if (size > 0) nonzero++;
    if (size > largest) largest = size;
    if (size > onBoundary && rows[node] !== Row.interior) onBoundary = size;
  }
  if (onBoundary < largest) return false;
  for (let node = 0; node < u.length; node++) {
    const share = Math.abs(u[node]) / largest;
    let counts = share > 1e-12 && share < 1e-5;
    for (let k = rowStart[node]; counts && k < rowStart[node + 1]; k++) counts = u[node] * u[columns[k]] >= 0;
    if (counts) small++;
  }
  return small > 0.04 * nonzero;
}
