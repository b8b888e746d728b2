import type { Jet } from "../results/valuation.ts";
import { nearestLine } from "./grid-lines.ts";

/** The weights of the values on a few consecutive lines, for a function and its first two derivatives at one place. */
interface Stencil {
  readonly first: number;
  readonly weights: readonly (readonly [number, number, number])[];
}

/** Lagrange's polynomial through the lines within `halfWidth` of x, none of them across a kink. */
export function stencilAt(
  lines: Float64Array,
  x: number,
  halfWidth: number,
  kinkLines: readonly number[] = [],
): Stencil {
  const nearest = nearestLine(lines, x);
  const last = lines[lines.length - 1];
  const before = kinkLines.filter((kink) => kink <= x && kink < last);
  const after = kinkLines.filter((kink) => kink > x);
  const low = nearestLine(lines, Math.max(...before, lines[0]));
  const high = nearestLine(lines, Math.min(...after, last));
  const count = Math.min(high - low + 1, 2 * halfWidth + (x === lines[nearest] ? 1 : 2));
  const first = Math.max(low, Math.min(nearest - halfWidth - Number(x < lines[nearest]), high + 1 - count));
  const weights = Array.from({ length: count }, (_, own) => {
    let [value, slope, bend] = [1, 0, 0];
    for (let other = 0; other < count; other++) {
      if (other === own) continue;
      const gap = lines[first + own] - lines[first + other];
      const offset = x - lines[first + other];
      [value, slope, bend] = [
        (value * offset) / gap,
        (slope * offset + value) / gap,
        (bend * offset + 2 * slope) / gap,
      ];
    }
    return [value, slope, bend] as const;
  });
  return { first, weights };
}

/**
 * The same value, with the derivatives interpolated from the three-point differences at the nodes. Those obey the
 * discrete equation, and so stay of second order where the spacing changes, at which a wider polynomial falls to first.
 */
export function schemeStencilAt(
  lines: Float64Array,
  x: number,
  halfWidth: number,
  kinkLines: readonly number[],
): Stencil {
  const plain = stencilAt(lines, x, halfWidth, kinkLines);
  const inner = lines.subarray(plain.first + 1, plain.first + plain.weights.length - 1);
  if (inner.length < 2) return plain;
  const weights = plain.weights.map(([value]): [number, number, number] => [value, 0, 0]);
  for (const [k, [share]] of stencilAt(inner, x, inner.length).weights.entries()) {
    const three = lines.subarray(plain.first + k, plain.first + k + 3);
    for (const [n, [, slope, bend]] of stencilAt(three, inner[k], 1).weights.entries()) {
      weights[k + n][1] += share * slope;
      weights[k + n][2] += share * bend;
    }
  }
  return { first: plain.first, weights };
}

/** Values on one set of lines, or row by row on two, with their derivatives at the place of the stencils. */
export function jetOf(
  values: Float64Array,
  across: number,
  [x, y = { first: 0, weights: [[1, 0, 0]] }]: Stencil[],
  factors: number,
): Jet {
  const derivative = (byX: number, byY: number): number => {
    let sum = 0;
    for (const [j, row] of y.weights.entries()) {
      for (const [i, column] of x.weights.entries())
        sum += row[byY] * column[byX] * values[(y.first + j) * across + x.first + i];
    }
    return sum;
  };
  const value = derivative(0, 0);
  if (factors === 1) return { value, gradient: [derivative(1, 0)], hessian: [[derivative(2, 0)]] };
  const mixed = derivative(1, 1);
  return {
    value,
    gradient: [derivative(1, 0), derivative(0, 1)],
    hessian: [
      [derivative(2, 0), mixed],
      [mixed, derivative(0, 2)],
    ],
  };
}
