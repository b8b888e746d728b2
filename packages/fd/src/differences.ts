import { checkChoice } from "#input";
import { BoxOperator } from "./box.ts";
import { FittedBoxOperator } from "./fitted-box.ts";
import { LineOperator } from "./operator.ts";
import type { LineEquation } from "./problem.ts";

/** The equation in space, by the differences that it asks for. */
export function operatorOf(equation: LineEquation): LineOperator {
  const { differences = "three-point", convection = "central" } = equation;
  checkChoice(differences, ["three-point", "keller-box"], ["differences"]);
  if (differences === "three-point") return new LineOperator(equation);
  return convection === "central" ? new BoxOperator(equation) : new FittedBoxOperator(equation);
}
