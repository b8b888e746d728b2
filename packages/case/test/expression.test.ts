import { expect, test } from "vitest";
import { compileExpression } from "../src/expression/expression.ts";

test.each([
  ["-2^2 + 2^3^2", 508],
  ["2**3 * 2", 16],
  ["(-2)^2 + 2^-1", 4.5],
  ["k^3 - -k", -10],
  ["1 - 2 - 3 + 8/4/2", -3],
  ["(1 < 2) + (2 && 3) + (0 || 0) + (1 != 1)", 2],
  ["if(1 >= 2, log(-1), max(1, 5, 3))", 5],
  ["atan2(1, 1)*4/pi + .5e1", 6],
  ["erf(1)", 0.842700792949715],
  ["erf(1e-20)*1e20*sqrt(pi) + erfc(0)", 3],
])("%s is %d", (text, value) => {
  expect(compileExpression(text, new Map([["k", -2]]))).toBeCloseTo(value, 13);
});

test("a function declares t only when it uses it", () => {
  const [steady, moving] = ["x - y^2", "x*t"].map((text) => compileExpression(text));
  expect([steady.length, steady(1, 3)]).toEqual([2, -8]);
  expect([moving.length, moving(2, 0, 3)]).toEqual([3, 6]);
});

test.each([
  ["2*z", /unknown name "z"/],
  ["sine(x)", /Did you mean "sin"/],
  ["sin(x, y)", /takes 1 argument/],
  ["2x", /operator/],
  ["2 x", /operator is missing/],
  ["x % 2", /unknown operator/],
  ["x^", /exponent/],
  ["0 < x < 1", /do not chain/],
  ["1/0", /finite/],
  ["", /empty/],
  ["constructor(1)", /unknown function/],
  ["x.constructor", /only numbers/],
  ["'text'", /only numbers/],
])("%j is refused", (text, message) => {
  expect(() => compileExpression(text)).toThrow(message);
});

test("nesting has a limit", () => {
  expect(compileExpression(`${"1+".repeat(499)}1`)).toBe(500);
  for (const text of [`${"(".repeat(20_000)}1${")".repeat(20_000)}`, `${"-".repeat(600)}1`]) {
    expect(() => compileExpression(text)).toThrow(/limit/);
  }
});
