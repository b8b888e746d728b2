// What is needed to multiply sparse matrices row by row.
import { entryOf, type NodePattern, type SparsePattern } from "#numerics";

/** A sparse row that is being summed. */
export class RowSum {
  /** The first `size` are the columns that have been added to. */
  readonly columns: Int32Array;
  /** By column. */
  readonly values: Float64Array;
  size = 0;
  private readonly isListed: Uint8Array;

  constructor(width: number) {
    this.columns = new Int32Array(width);
    this.values = new Float64Array(width);
    this.isListed = new Uint8Array(width);
  }

  add(column: number, value: number): void {
    if (this.isListed[column] === 0) {
      this.isListed[column] = 1;
      this.columns[this.size++] = column;
    }
    this.values[column] += value;
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) this.values[this.columns[k]] = this.isListed[this.columns[k]] = 0;
    this.size = 0;
  }
}

export interface SparseRows extends SparsePattern {
  readonly values: Float64Array;
}

/** Collects the rows that `fill` leaves in `sum`. Their columns are in no order, and `values` is empty unless it is wanted. */
export function collectRows(count: number, sum: RowSum, fill: (row: number) => void, withValues: boolean): SparseRows {
  const rowStart = new Int32Array(count + 1);
  let [columns, values] = [new Int32Array(0), new Float64Array(0)];
  for (let row = 0, filled = 0; row < count; row++) {
    sum.clear();
    fill(row);
    if (filled + sum.size > columns.length) {
      const [oldColumns, oldValues] = [columns, values];
      columns = new Int32Array(2 * (filled + sum.size));
      columns.set(oldColumns);
      values = new Float64Array(withValues ? columns.length : 0);
      values.set(oldValues);
    }
    for (let k = 0; k < sum.size; k++, filled++) {
      columns[filled] = sum.columns[k];
      if (withValues) values[filled] = sum.values[sum.columns[k]];
    }
    rowStart[row + 1] = filled;
  }
  return { rowStart, columns, values };
}

/** The transpose, with sorted columns. */
export function transposed({ rowStart, columns, values }: SparseRows, width: number): SparseRows {
  const count = rowStart[rowStart.length - 1];
  const start = new Int32Array(width + 1);
  for (let k = 0; k < count; k++) start[columns[k] + 1]++;
  for (let column = 0; column < width; column++) start[column + 1] += start[column];
  const next = start.slice();
  const result = { rowStart: start, columns: new Int32Array(count), values: new Float64Array(values.length && count) };
  for (let row = 0; row + 1 < rowStart.length; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const place = next[columns[k]]++;
      result.columns[place] = row;
      if (values.length > 0) result.values[place] = values[k];
    }
  }
  return result;
}

/** The least symmetric pattern that holds a square one, which must have its diagonal. */
export function symmetricPattern(rows: SparseRows, sum: RowSum): NodePattern {
  const size = rows.rowStart.length - 1;
  const both = [rows, transposed(rows, size)];
  const fill = (row: number) => {
    for (const { rowStart, columns } of both)
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum.add(columns[k], 0);
  };
  const { rowStart, columns } = transposed(collectRows(size, sum, fill, false), size);
  const pattern = { rowStart, columns };
  return { rowStart, columns, diagonal: new Int32Array(size).map((_, node) => entryOf(pattern, node, node)) };
}
