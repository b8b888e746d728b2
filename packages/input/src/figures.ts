// Numbers as a summary gives them.
import { formatNumber } from "./errors.ts";

/** Rounded to the three digits that a summary needs. */
export const brief = (value: number) => formatNumber(value, 3);

/** Beyond this many decimals, a value reads better with an exponent. */
const MOST_DECIMALS = 10;
/** More digits than these would show the rounding of a double. */
const MOST_DIGITS = 15;

/** As in `2.89055 ± 1.2e-4`: the value is cut one digit after the first that is in doubt. */
export function withError(value: number, error?: number): string {
  if (!error) return formatNumber(value, 10);
  const exponentOf = (size: number) => Number(size.toExponential(1).split("e")[1]);
  const decimals = Math.min(1 - exponentOf(error), MOST_DIGITS - 1 - exponentOf(value));
  const digits = exponentOf(value) + decimals + 1;
  const cut = () => {
    if (decimals >= 0 && decimals <= MOST_DECIMALS) return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
    return digits > 0 ? formatNumber(value, digits) : "0";
  };
  return `${cut()} ± ${error.toExponential(1)}`;
}

/** Named numbers, as in `min 0, max 1.5`, each with its error if it has one. */
export function listOf(values: Record<string, number>, errors: Record<string, number> = {}): string {
  const show = (name: string, value: number) => {
    if (!Object.hasOwn(errors, name)) return formatNumber(value);
    return withError(value, errors[name]) + (errors[name] === 0 ? " ± 0" : "");
  };
  return Object.entries(values)
    .map(([name, value]) => `${name} ${show(name, value)}`)
    .join(", ");
}
