import { InputError } from "#input";
import type { SparsePattern } from "#numerics";

/** A row's columns may come in any order. Repeated entries add up. */
export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
}

export function checkPattern({ rowStart, columns }: SparsePattern): void {
  const size = rowStart.length - 1;
  if (rowStart[0] !== 0 || rowStart[size] !== columns.length) {
    throw new InputError(`must run from 0 to the number of entries, ${columns.length}.`, ["rowStart"]);
  }
  for (let i = 1; i <= size; i++) {
    if (Number.isInteger(rowStart[i]) && rowStart[i] >= rowStart[i - 1]) continue;
    throw new InputError(`is ${rowStart[i]}; give a whole number of at least ${rowStart[i - 1]}.`, ["rowStart", i]);
  }
  for (let k = 0; k < columns.length; k++) {
    if (Number.isInteger(columns[k]) && columns[k] >= 0 && columns[k] < size) continue;
    throw new InputError(`is ${columns[k]}, but columns are numbered from 0 to ${size - 1}.`, ["columns", k]);
  }
}

export function checkLength(name: string, array: ArrayLike<number>, length: number): void {
  if (array.length !== length) throw new InputError(`has ${array.length} numbers; give ${length}.`, [name]);
}

export function checkFinite(name: string, array: ArrayLike<number>): void {
  for (let k = 0; k < array.length; k++) {
    if (!Number.isFinite(array[k])) throw new InputError(`is ${array[k]}; give a finite number.`, [name, k]);
  }
}
