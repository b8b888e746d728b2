// Modified ILU (Gustafsson, 1978) adds the fill that it drops to the diagonal. Its factors keep the matrix's row sums,
// and so remove smooth errors, such as a time step's guess has, in half the iterations of plain ILU.
import { sampledRow } from "#numerics";
import type { SparseMatrix } from "./matrix.ts";

const SAMPLES = 256;
/** The whole of the fill would make the count of iterations erratic. */
const MOST = 0.98;
/** Where the row sums are a smaller share of the diagonal, as in a steady problem, the modified pivots are too small. */
const LEAST_ROW_SUM = 1e-3;
/** With this share of the links having the diagonal's own sign, the modification no longer pays. */
const MOST_CONTRARY = 0.15;

/** The share of the dropped fill to add to the diagonal: nearly all in a dominant M-matrix, and none far from one. */
export function relaxationFor({ rowStart, columns, values }: SparseMatrix): number {
  const size = rowStart.length - 1;
  const samples = Math.min(size, SAMPLES);
  let [dominant, links, contrary] = [0, 0, 0];
  for (let sample = 0; sample < samples; sample++) {
    const row = sampledRow(sample, size);
    let [diagonal, others, sizes] = [0, 0, 0];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (columns[k] === row) diagonal += values[k];
      else {
        others += values[k];
        sizes += Math.abs(values[k]);
      }
    }
    if (1 + others / diagonal > LEAST_ROW_SUM) dominant++;
    links += sizes / Math.abs(diagonal);
    contrary += (sizes / Math.abs(diagonal) + others / diagonal) / 2;
  }
  const share = 1 - contrary / (MOST_CONTRARY * links);
  return dominant > 0.9 * samples && share > 0 ? MOST * share : 0;
}
