import { Band } from "./band.ts";

/** The cells that a quintic B-spline covers. */
export const ORDER = 6;
/** The cells that the sharpening filter reaches each way. */
export const SHARPENING = 8;

/** Gauss's four points on [0, 1], with their weights. */
export const gauss = [-1, 1].flatMap((side) =>
  [-1, 1].map((ring) => ({
    at: (1 + side * Math.sqrt((3 + 2 * ring * Math.sqrt(6 / 5)) / 7)) / 2,
    weight: (18 - ring * Math.sqrt(30)) / 72,
  })),
);
gauss.sort((a, b) => a.at - b.at);

/** The B-splines of a lattice of integers that cover z, by de Boor's recurrence, and the centre of the first quintic. */
export function splinesAt(z: number, order = ORDER): { first: number; values: number[] } {
  const offset = z - Math.floor(z);
  const values = [1];
  for (let degree = 1; degree < order; degree++) {
    values.push(0);
    for (let k = degree; k >= 0; k--)
      values[k] = ((k > 0 ? (offset + degree - k) * values[k - 1] : 0) + (k + 1 - offset) * values[k]) / degree;
  }
  return { first: Math.floor(z) - ORDER / 2 + 1, values };
}

/** The factor by which a mean under the spline magnifies e^x, on a lattice of this spacing. */
export function magnification(spacing: number): number {
  return (Math.sinh(spacing / 2) / (spacing / 2)) ** ORDER;
}

/**
 * Undoes the blur of three splines: the law's, and those to and from the lattice. Each damps a wave by
 * (s / arcsin s)^ORDER, with s = sin(k h / 2). The filter is the start of the inverse's series in s² = −δ² / 4, so it
 * stays local and never makes a wave larger than it was.
 */
export function sharpening(inputs: number): Band {
  // arcsin s / s = Σ base[n] s^2n, and its power by Miller's recurrence.
  const [base, series] = [[1], [1]];
  for (let n = 1; n <= SHARPENING; n++) {
    base.push((base[n - 1] * (2 * n - 1) ** 2) / (2 * n * (2 * n + 1)));
    series.push(series.reduce((sum, term, k) => sum + (3 * ORDER * (n - k) - k) * base[n - k] * term, 0) / n);
  }
  const taps = series.reduceRight(
    (inner, term) =>
      inner.map((tap, k) => (2 * tap - (inner[k - 1] ?? 0) - (inner[k + 1] ?? 0)) / 4 + (k === SHARPENING ? term : 0)),
    new Array<number>(2 * SHARPENING + 1).fill(0),
  );
  const band = new Band(inputs + 2 * SHARPENING, inputs);
  for (let input = 0; input < inputs; input++) for (const [k, tap] of taps.entries()) band.add(input + k, input, tap);
  return band;
}
