import type { Mesh } from "trivol/mesh";
import { pathsIn, withOneUnknown } from "./coupled/keys.ts";
import { type CoupledOperator, coupledOperatorOf, coupledSystemOf, operatorOfUnknown } from "./coupled/operator.ts";
import type { CoupledEquation, NonlinearEvolution } from "./coupled/problem.ts";
import { dependsOnUnknown } from "./coupled/split.ts";
import { type Operator, operatorOf } from "./operator/operator.ts";
import { FiniteVolumes } from "./operator/system.ts";
import { cutAtResistances } from "./problem/cut.ts";
import type { Equation } from "./problem/problem.ts";

/** Discretises an equation in space, with its coefficients at t = 0. Laws are first read at its `initial` values. */
export function discretise(given: Mesh, equation: Equation | NonlinearEvolution): Operator {
  if (dependsOnUnknown(equation))
    return operatorOfUnknown(
      coupledSystemOf(given, withOneUnknown(equation), () => []),
      0,
    );
  const { mesh, carry } = cutAtResistances(given, equation as Equation);
  const system = new FiniteVolumes(mesh, carry(equation as Equation));
  system.moveTo(0);
  return operatorOf(system, carry);
}

/** Discretises the equations of several unknowns in space, with their coefficients at t = 0. */
export function discretiseCoupled(mesh: Mesh, equation: CoupledEquation): CoupledOperator {
  return coupledOperatorOf(coupledSystemOf(mesh, equation, pathsIn(equation)));
}
