import { InputError } from "#input";
import { acrossGreeks, type Greeks } from "./greek-errors.ts";
import type { Valuation } from "./valuation.ts";

/** The value of several contracts held together. Their errors add, whatever the signs of the holdings. */
export function sumOfParts(parts: readonly Valuation[], units: readonly number[]): Valuation {
  const sum = (values: number[]) => values.reduce((total, value, k) => total + units[k] * value, 0);
  const sumOfSizes = (values: number[]) => values.reduce((total, value, k) => total + Math.abs(units[k]) * value, 0);
  // The last part that is alive names the route: one that has ended says nothing of the method.
  const alive = parts.filter(({ solver }) => solver !== "payoff");
  const [{ delta, vega, errorEstimate, greekErrors, solver, weights }] = [...alive.toReversed(), ...parts];
  // A flat lattice gives only vega and rho.
  const sets = parts.map((part) => ({ delta: [], gamma: [], theta: 0, ...part }));
  const greeks = acrossGreeks(sets, sum);
  const none = acrossGreeks(sets, () => 0);
  const errors: Greeks[] = parts.map((part) => part.greekErrors ?? none);
  return {
    price: sum(parts.map(({ price }) => price)),
    ...(errorEstimate !== undefined && { errorEstimate: sumOfSizes(parts.map((part) => part.errorEstimate ?? 0)) }),
    ...(delta ? greeks : vega && { vega: greeks.vega, rho: greeks.rho }),
    ...(greekErrors && { greekErrors: acrossGreeks(errors, sumOfSizes) }),
    solver,
    nodes: Math.max(...parts.map(({ nodes = 0 }) => nodes)),
    steps: Math.max(...parts.map(({ steps = 0 }) => steps)),
    ...(weights && { weights }),
    warnings: [...new Set(parts.flatMap(({ warnings = [] }) => warnings))],
    surface() {
      const cause = "a knock-in is priced in parts, on different grids, and so has no surface";
      throw new InputError(`${cause}. Vary model.spot in a study.`, ["contract", "barrier", "knock"]);
    },
  };
}
