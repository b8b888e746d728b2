import type { NodePattern } from "./system.ts";

/** The pattern of several unknowns at each node, interleaved, with a full block for each entry of the nodes' pattern. */
export function blockPattern({ rowStart, columns, diagonal }: NodePattern, width: number): NodePattern {
  const nodes = diagonal.length;
  const wide = {
    rowStart: new Int32Array(width * nodes + 1),
    columns: new Int32Array(width * width * columns.length),
    diagonal: new Int32Array(width * nodes),
  };
  for (let row = 0, entry = 0; row < width * nodes; row++) {
    const node = (row / width) | 0;
    wide.diagonal[row] = entry + width * (diagonal[node] - rowStart[node]) + (row % width);
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
      for (let unknown = 0; unknown < width; unknown++) wide.columns[entry++] = width * columns[k] + unknown;
    wide.rowStart[row + 1] = entry;
  }
  return wide;
}

/**
 * Keeps each node's unknowns together, by multiplying its rows with the inverse of its own block. However fast the
 * unknowns exchange, what is left for the preconditioner has a unit diagonal. Each unknown is measured in its own scale.
 */
export class NodeBlocks {
  private readonly width: number;
  private inverses = new Float64Array(0);
  private readonly scales: Float64Array;
  private readonly block: Float64Array;
  private readonly column: Float64Array;

  constructor(width: number) {
    this.width = width;
    this.scales = new Float64Array(width);
    this.block = new Float64Array(width * width);
    this.column = new Float64Array(width);
  }

  /** Changes a matrix on a `blockPattern` in place. */
  decouple({ rowStart, diagonal }: NodePattern, matrix: Float64Array, scales: Float64Array): void {
    const { width, block } = this;
    if (width === 1) return;
    if (this.inverses.length === 0) this.inverses = new Float64Array(width * diagonal.length);
    this.scales.set(scales);
    for (let first = 0; first < diagonal.length; first += width) {
      const length = rowStart[first + 1] - rowStart[first];
      for (let entry = rowStart[first]; entry < rowStart[first + width]; entry += width)
        for (let b = 0; b < width; b++) matrix[entry + b] *= scales[b];
      for (let a = 0; a < width; a++)
        for (let b = 0; b < width; b++) block[width * a + b] = matrix[diagonal[first] + a * length + b];
      this.invert(width * first);
      for (let k = 0; k < length; k++) this.apply(width * first, matrix, rowStart[first] + k, length);
    }
  }

  /** Writes a right side, changed as the matrix was. */
  decoupleRightSide(b: Float64Array, out: Float64Array): void {
    const { width, inverses } = this;
    if (width === 1) out.set(b);
    for (let first = 0, entry = 0; width > 1 && first < b.length; first += width) {
      for (let row = first; row < first + width; row++) {
        let sum = 0;
        for (let column = first; column < first + width; column++) sum += inverses[entry++] * b[column];
        out[row] = sum;
      }
    }
  }

  /** Brings an answer back to the unknowns' units. */
  restore(x: Float64Array): void {
    const { width, scales } = this;
    for (let first = 0; width > 1 && first < x.length; first += width)
      for (let a = 0; a < width; a++) x[first + a] *= scales[a];
  }

  private apply(inverse: number, values: Float64Array, start: number, stride: number): void {
    const { width, column, inverses } = this;
    for (let b = 0; b < width; b++) column[b] = values[start + b * stride];
    for (let a = 0; a < width; a++) {
      let sum = 0;
      for (let b = 0; b < width; b++) sum += inverses[inverse + width * a + b] * column[b];
      values[start + a * stride] = sum;
    }
  }

  /** Gauss–Jordan, with each row first scaled by its largest entry. A singular block leaves its rows as they are. */
  private invert(at: number): void {
    const { width, block, inverses } = this;
    const combine = this.combine;
    for (let a = 0; a < width; a++) {
      let largest = Number.MIN_VALUE;
      for (let b = 0; b < width; b++) largest = Math.max(largest, Math.abs(block[width * a + b]));
      for (let b = 0; b < width; b++) {
        block[width * a + b] /= largest;
        inverses[at + width * a + b] = a === b ? 1 / largest : 0;
      }
    }
    for (let pivot = 0; pivot < width; pivot++) {
      let best = pivot;
      for (let a = pivot + 1; a < width; a++)
        if (Math.abs(block[width * a + pivot]) > Math.abs(block[width * best + pivot])) best = a;
      if (!(Math.abs(block[width * best + pivot]) > 1e-100)) {
        for (let k = 0; k < width * width; k++) inverses[at + k] = k % (width + 1) === 0 ? 1 : 0;
        return;
      }
      if (best !== pivot)
        combine(at, pivot, best, block[width * pivot + pivot] * block[width * best + pivot] < 0 ? -1 : 1);
      const size = block[width * pivot + pivot];
      for (let b = 0; b < width; b++) {
        block[width * pivot + b] /= size;
        inverses[at + width * pivot + b] /= size;
      }
      for (let a = 0; a < width; a++) if (a !== pivot) combine(at, a, pivot, -block[width * a + pivot]);
    }
  }

  /** Adds a multiple of one row to another, in the block and in its inverse. */
  private readonly combine = (at: number, to: number, from: number, factor: number): void => {
    const { width, block, inverses } = this;
    for (let b = 0; b < width; b++) {
      block[width * to + b] += factor * block[width * from + b];
      inverses[at + width * to + b] += factor * inverses[at + width * from + b];
    }
  };
}
