import type { SparsePattern } from "../matrix.ts";

/** The pattern of A + Aᵀ without its diagonal and without repeats: each node's neighbours. */
export function adjacency({ rowStart, columns }: SparsePattern): SparsePattern {
  const size = rowStart.length - 1;
  const transposeStart = new Int32Array(size + 2);
  for (let k = 0; k < columns.length; k++) transposeStart[columns[k] + 2]++;
  for (let i = 0; i < size; i++) transposeStart[i + 2] += transposeStart[i + 1];
  const transpose = new Int32Array(columns.length);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) transpose[transposeStart[columns[k] + 1]++] = i;
  }

  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(2 * columns.length);
  const listedFor = new Int32Array(size).fill(-1);
  function append(node: number, list: Int32Array, listStart: Int32Array): void {
    for (let k = listStart[node]; k < listStart[node + 1]; k++) {
      if (listedFor[list[k]] === node) continue;
      listedFor[list[k]] = node;
      neighbours[start[node + 1]++] = list[k];
    }
  }
  for (let node = 0; node < size; node++) {
    listedFor[node] = node;
    start[node + 1] = start[node];
    append(node, columns, rowStart);
    append(node, transpose, transposeStart);
  }
  return { rowStart: start, columns: neighbours.subarray(0, start[size]) };
}
