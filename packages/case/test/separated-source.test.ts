import { expect, test } from "vitest";
import { formulas } from "#input";
import { compileExpression } from "../src/expression/expression.ts";

const formulaOf = (text: string) => formulas.get(compileExpression(text) as object)?.();

test.each([
  ["x + t", 2],
  ["(x - sin(t))*(y + t)/(1 + x^2) - 3", 4],
  ["if(x < 0.5, t*y + 1, exp(-t) - x)/(2 + t)", 3],
])("%s is a sum of %i products", (text, count) => {
  const formula = formulaOf(text);
  const products = formula?.products?.() ?? [];
  expect(products).toHaveLength(count);
  for (const [x, y, t] of [
    [0.2, 0.7, 0.3],
    [0.9, -0.4, 2],
  ]) {
    const total = products.reduce((sum, { amplitude, shape }) => sum + amplitude(0, 0, t) * shape(x, y), 0);
    expect(total).toBeCloseTo(formula?.at(x, y, t) ?? Number.NaN, 12);
  }
});

test.each(["exp(-(x - t)^2)", "1/(x + t)", "if(x < t, 1, 0)"])("%s is no such sum", (text) => {
  expect(formulaOf(text)?.products?.()).toBeUndefined();
});
