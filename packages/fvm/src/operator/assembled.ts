import type { NodePattern } from "#numerics";
import type { Terms } from "../terms/list.ts";
import type { Correction, Rows, Setting } from "../terms/term.ts";

/** The rows of an equation once every term has been added. */
export interface Assembled extends Setting, Rows {
  readonly pattern: NodePattern;
  readonly terms: Terms;
  readonly corrections: readonly Correction[];
}

/** The most that each row's coefficients can take from its own node, whatever u is. */
export function worstOutflow({ matrix, pattern, corrections }: Assembled): Float64Array {
  const outflow = new Float64Array(pattern.diagonal.length);
  for (let node = 0; node < outflow.length; node++) outflow[node] = -matrix[pattern.diagonal[node]];
  for (const correction of corrections) correction.addWorstOutflow(outflow);
  return outflow;
}
