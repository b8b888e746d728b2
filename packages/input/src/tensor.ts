// A symmetric tensor may be written as [xx, xy, yy] or as [[xx, xy], [xy, yy]].
import { formatNumber, InputError, type Path } from "./errors.ts";

type Rows<Entry> = [[Entry, Entry], [Entry, Entry]];

/** Either form as two rows, whatever its entries are. Undefined if it is neither. */
export function tensorRows<Entry>(tensor: readonly [Entry, Entry, Entry]): Rows<Entry>;
export function tensorRows(tensor: unknown): Rows<unknown> | undefined;
export function tensorRows(tensor: unknown): Rows<unknown> | undefined {
  if (!Array.isArray(tensor)) return undefined;
  if (tensor.length === 3 && !tensor.some(Array.isArray)) return [tensor.slice(0, 2), tensor.slice(1)] as Rows<unknown>;
  const isPair = (row: unknown) => Array.isArray(row) && row.length === 2;
  return isPair(tensor) && tensor.every(isPair) ? (tensor as Rows<unknown>) : undefined;
}

/** Says so if a tensor is not symmetric, beyond rounding. */
export function asymmetry(xx: number, xy: number, yx: number, yy: number): string | undefined {
  if (!(Math.abs(xy - yx) > 1e-10 * (Math.abs(xx) + Math.abs(xy) + Math.abs(yy)))) return undefined;
  return `the tensor is not symmetric: xy is ${formatNumber(xy)} and yx is ${formatNumber(yx)}`;
}

/** The xx, xy and yy of a constant tensor in either form. */
export function tensorEntries(tensor: unknown, path: Path = ["tensor"]): [number, number, number] {
  const entries = tensorRows(tensor instanceof Float64Array ? [...tensor] : tensor)?.flat();
  if (!entries?.every((entry) => typeof entry === "number")) {
    throw new InputError("give three entries, [xx, xy, yy], or two rows, [[xx, xy], [xy, yy]], of numbers.", path);
  }
  const [xx, xy, yx, yy] = entries;
  const fault = asymmetry(xx, xy, yx, yy);
  if (fault) throw new InputError(`${fault}. Make them equal.`, path);
  return [xx, Number.isFinite(yx) ? xy : yx, yy];
}
