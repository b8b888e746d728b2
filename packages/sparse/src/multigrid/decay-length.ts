import { sampledRow } from "#numerics";
import type { SparseMatrix } from "../matrix.ts";

const SAMPLES = 64;

function entry({ rowStart, columns, values }: SparseMatrix, i: number, j: number): number {
  let sum = 0;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (columns[k] === j) sum += values[k];
  return sum;
}

/** The row's antisymmetric part over its diagonal: about a third of the cell's Péclet number. */
function skew(matrix: SparseMatrix, i: number): number {
  const { rowStart, columns, values } = matrix;
  let sum = 0;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
    if (columns[k] !== i) sum += Math.abs(values[k] - entry(matrix, columns[k], i)) / 2;
  }
  return sum / Math.abs(entry(matrix, i, i));
}

/** Decay confines a disturbance to √(diagonal / row sum) cells, or 2 √(D Δt) / h, and convection to 6 / skew. */
function decayLengthAt(matrix: SparseMatrix, i: number): number {
  let sum = 0;
  for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) sum += matrix.values[k];
  return Math.min(Math.sqrt(Math.abs(entry(matrix, i, i) / sum)), 6 / skew(matrix, i));
}

/** The upper quartile of a measure over a sample of rows. */
function sample(matrix: SparseMatrix, measure: typeof skew): number {
  const size = matrix.rowStart.length - 1;
  const measures = new Float64Array(SAMPLES);
  for (let k = 0; k < SAMPLES; k++) measures[k] = measure(matrix, sampledRow(k, size)) || 0;
  return measures.sort()[0.75 * SAMPLES];
}

/** The cells across the mesh. */
const width = (matrix: SparseMatrix) => Math.sqrt(matrix.rowStart.length - 1);

/** Over about how many cells a disturbance spreads, which is what ILU's iteration count grows with. */
export function decayLength(matrix: SparseMatrix): number {
  return Math.min(sample(matrix, decayLengthAt), width(matrix) / 4);
}

/** Whether convection outweighs diffusion across the mesh, and so on its coarsest levels. */
export function isConvective(matrix: SparseMatrix): boolean {
  return sample(matrix, skew) * width(matrix) > 3;
}
