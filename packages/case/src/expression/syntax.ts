import jsep from "jsep";
import { InputError, limits, numeralCure, withPlainMinus } from "#input";

/** The deepest nesting of operations in an expression. */
export const MAX_DEPTH = limits["levels in an expression"];

export function tooDeep(): InputError {
  return new InputError(`the expression is nested too deeply; the limit is ${MAX_DEPTH} levels. Simplify it.`);
}

// In jsep `^` is XOR, and a leading minus binds tighter than any binary operator. So we read a power as a suffix
// of its base, which gives −x^2 = −(x^2) and 2^3^2 = 2^(3^2).
jsep.hooks.add("after-token", function (env) {
  if (!env.node) return;
  this.gobbleSpaces();
  const operator = ["^", "**"].find((symbol) => this.expr.startsWith(symbol, this.index));
  if (!operator) return;
  this.index += operator.length;
  const right = this.gobbleToken();
  if (!right) this.throwError(`Expected an exponent after ${operator}`);
  env.node = { type: "BinaryExpression", operator: "^", left: env.node, right };
});

// Numbers would skip the hook above, unless a hook reads them.
jsep.hooks.add("gobble-token", function (env) {
  if (/[\d.]/.test(this.char)) env.node = this.gobbleNumericLiteral();
});

/** The syntax tree of an expression. It may hold any of jsep's constructs: the compiler picks those allowed. */
export function parseExpression(text: string): jsep.Expression {
  const cure = numeralCure(withPlainMinus(text).trim());
  if (cure) throw new InputError(`cannot read "${text}" as a number.${cure}`);
  // Brackets leave no trace in the tree, whose depth the compiler checks.
  let depth = 0;
  for (const character of text) {
    if (character === ")") depth--;
    else if (character === "(" && ++depth > MAX_DEPTH) throw tooDeep();
  }
  try {
    return jsep(withPlainMinus(text).replace(/[×·⋅]/g, "*"));
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    const { description, index } = error as { description?: string; index: number };
    if (description === undefined) throw error;
    const cause = description.startsWith("Variable names cannot start")
      ? "Expected an operator, as in 2*x,"
      : description;
    throw new InputError(`cannot read the expression. ${cause} at character ${Math.min(index + 1, text.length)}.`);
  }
}
