import type { Nonlinear } from "trivol/fvm";
import { expect, test } from "vitest";
import { formulas } from "#input";
import { compileLaw, compileSupply } from "../src/expression/law.ts";

const names = Object.assign(new Map([["dx", 3]]), { unknowns: ["a", "b"] });
const lawOf = (text: string) => compileLaw(text, names) as Nonlinear;

function slopesOf({ derivative }: Nonlinear, at: number[]): number[] {
  const out = new Float64Array(at.length);
  derivative?.(0.3, 0.8, 0.5, Float64Array.from(at), out);
  return [...out];
}

test.each([
  ..."sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs floor erf erfc".split(" ").map((f) => `${f}(a*b)`),
  ..."atan2 min max hypot".split(" ").flatMap((f) => [`${f}(a, b^2)`, `${f}(x, -a)`]),
  "min(b, 2*a, a*b, 5) + max(a, b, x*a) + hypot(a, 1, b)",
  "a^b + 2^-a + (-a)^3 - b^2/a",
  "if(a < b, a*t, b) - if(a > b && x > 0, a, -b^2) + (a <= b)",
  "dx*dx(a)*dy(b)/sqrt(1 + dx(a)^2 + dy(a)^2)",
])("the derivatives of %s agree with differences", (text) => {
  const law = lawOf(text);
  const at = [0.4, 0.7, -0.2].slice(0, law.uses.length);
  const moved = (k: number, step: number) => law.value(0.3, 0.8, 0.5, Float64Array.from(at.with(k, at[k] + step)));
  for (const [k, slope] of slopesOf(law, at).entries())
    expect(slope).toBeCloseTo((moved(k, 1e-6) - moved(k, -1e-6)) / 2e-6, 7);
});

test.each([
  ["abs(a)", 0, 0],
  ["max(a, 0)", 0, 0.5],
  ["max(a, 0)^0.5", -1, 0],
  ["hypot(a, 0)", 0, 0],
  ["sqrt(a^2)", 0, 0],
  ["a^0 + a^1", 0, 1],
  ["if(a > 0, log(a), a)", 0, 1],
])("%s at %d has the slope %d", (text, at, slope) => {
  expect(slopesOf(lawOf(text), [at])).toEqual([slope]);
});

test("a source's terms that use no unknown stay data, and its parts in time are named", () => {
  const { plus, value, timeParts } = compileSupply("x - (a*if(t < 1, 2, 0) - y) - 1", names) as Nonlinear;
  expect(value(9, 9, 0, Float64Array.of(5))).toBe(-10);
  expect((plus as (x: number, y: number) => number)(2, 4)).toBe(5);
  expect(plus).toHaveLength(2);
  expect(formulas.has(plus as object)).toBe(true);
  expect(timeParts?.map((part) => [part(0, 0, 0), part(0, 0, 2)])).toEqual([[2, 0]]);
  expect(lawOf("a*x").timeParts).toEqual([]);
});

test("an expression that uses no unknown is plain data", () => {
  expect(compileLaw("2*dx", names)).toBe(6);
  expect(compileSupply("u*x", new Map([["u", 2]]))).toBeTypeOf("function");
});
