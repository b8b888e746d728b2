import type jsep from "jsep";
import { type Compiled, compileExpression, type Parameters } from "./expression.ts";
import { parseExpression } from "./syntax.ts";

export type Test = (x: number, y: number) => boolean;
/** The left side of a comparison less the right. */
export type Difference = (x: number, y: number) => number;

/** A condition, as its comparisons and the `&&` and `||` that join them. */
export interface Condition {
  /** As it is written, without regard to rounding. */
  readonly holds: Test;
  readonly operator?: string;
  readonly parts?: readonly Condition[];
  readonly difference?: Difference;
}

/** What each comparison gives when its sides are equal. */
export const WHEN_EQUAL: Record<string, boolean> = {
  "==": true,
  "<=": true,
  ">=": true,
  "!=": false,
  "<": false,
  ">": false,
};

/** `asTest` makes a test of a compiled expression, or refuses it. */
export function compileCondition(
  text: string | number,
  parameters: Parameters,
  asTest: (compiled: Compiled) => Test,
): Condition {
  function split(node: jsep.CoreExpression, holds: Test): Condition {
    if (node.type !== "BinaryExpression") return { holds };
    const { operator, left, right } = node;
    const [sides, isLogical] = [[left, right] as jsep.CoreExpression[], ["&&", "||"].includes(operator)];
    if (isLogical) return { holds, operator, parts: sides.map((side) => split(side, testOf(side))) };
    if (!(operator in WHEN_EQUAL)) return { holds };
    const [a, b] = sides.map(functionOf);
    return { holds, operator, difference: (x, y) => a(x, y) - b(x, y) };
  }
  // A constant part may be infinite, which only a whole expression must not be.
  const functionOf = (node: jsep.Expression) => compileExpression(`${textOf(node)} + 0*x`, parameters) as Difference;
  const testOf = (node: jsep.Expression): Test => {
    const value = functionOf(node);
    return (x, y) => Boolean(value(x, y));
  };
  const holds = asTest(compileExpression(text, parameters));
  return typeof text === "number" ? { holds } : split(parseExpression(text) as jsep.CoreExpression, holds);
}

/** The text of a part of a valid expression. */
function textOf(expression: jsep.Expression): string {
  const node = expression as jsep.CoreExpression;
  if (node.type === "BinaryExpression") return `(${textOf(node.left)} ${node.operator} ${textOf(node.right)})`;
  if (node.type === "UnaryExpression") return `(${node.operator}${textOf(node.argument)})`;
  if (node.type === "CallExpression") return `${textOf(node.callee)}(${node.arguments.map(textOf).join(", ")})`;
  return String(node.type === "Literal" ? node.raw : node.name);
}
