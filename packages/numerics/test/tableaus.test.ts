import { describe, expect, test } from "vitest";
import { continuing, DIAGONAL, starting } from "../src/tableaus.ts";

const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

describe.each(Object.entries({ starting, continuing }))("the %s method", (_, tableau) => {
  const { rows, times: c, errors, guesses, slopes } = tableau;
  const b = rows.at(-1);
  const A = (v) => rows.map((row) => dot(row, v));
  const power = (n) => c.map((time) => time ** n);
  /** The stages of u′ = z u from 1, as pairs of a real and an imaginary part. */
  const stages = (x, y) => {
    const [re, im] = [[], []];
    for (const [i, row] of rows.entries()) {
      const [p, q] = [dot(re, row), dot(im, row)];
      const [top, bottom] = [
        [1 + x * p - y * q, x * q + y * p],
        [1 - x * row[i], -y * row[i]],
      ];
      re.push(dot(top, bottom) / dot(bottom, bottom));
      im.push((top[1] * bottom[0] - top[0] * bottom[1]) / dot(bottom, bottom));
    }
    return [re, im];
  };
  const growth = (x, y) => Math.hypot(...stages(x, y).map((part) => part.at(-1)));
  const sizes = Array.from({ length: 81 }, (_, k) => 10 ** (k / 10 - 2));

  test("meets the eight conditions of fourth order, and its embedded method the first four", () => {
    const trees = [power(0), c, power(2), A(c), power(3), A(c).map((v, i) => v * c[i]), A(power(2)), A(A(c))];
    for (const [k, density] of [1, 2, 3, 6, 4, 8, 12, 24].entries()) {
      expect(dot(b, trees[k])).toBeCloseTo(1 / density, 13);
      if (k < 4) expect(dot(errors, trees[k])).toBeCloseTo(0, 13);
    }
  });

  test("reads data only within the step", () => {
    for (const time of c.slice(1)) expect(time > 0 && time <= 1).toBe(true);
  });

  test("is L-stable", () => {
    for (const size of sizes) expect(growth(0, size)).toBeLessThan(1 + 1e-12);
    for (const size of sizes) expect(growth(-size, 0)).toBeLessThan(Math.min(1, 10 / size));
  });

  test("does not underestimate the error of a decaying mode", () => {
    for (const size of sizes) {
      const [values] = stages(-size, 0);
      const estimate = Math.abs(size * dot(errors, values)) / (1 + DIAGONAL * size);
      expect(estimate).toBeGreaterThan(0.9 * Math.abs(values.at(-1) - Math.exp(-size)));
    }
  });

  test("guesses the last stage to fourth order", () => {
    const miss = (z) => Math.abs(dot(guesses.at(-1), stages(z, 0)[0]) - stages(z, 0)[0].at(-1));
    expect(Math.log2(miss(-0.1) / miss(-0.05))).toBeGreaterThan(3.8);
  });

  test("finds the final slope of a quintic", () => {
    const rates = [0];
    for (const row of rows.slice(1)) rates.push((c[rates.length] ** 5 - dot(rates, row)) / DIAGONAL);
    expect(dot(slopes, rates)).toBeCloseTo(5, 10);
  });
});

test("the continuing method's stages are of second order", () => {
  const { rows, times } = continuing;
  for (const [i, row] of rows.entries()) expect(dot(row, times)).toBeCloseTo(times[i] ** 2 / 2, 14);
});
