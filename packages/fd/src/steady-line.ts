import { checkKeys, InputError } from "#input";
import { Newton } from "#numerics";
import { steadyKeys } from "./check-problem.ts";
import { interpolate } from "./grid.ts";
import { LineSystem } from "./line-system.ts";
import type { SteadyLineProblem, SteadyLineSolution } from "./problem.ts";
import { createFactors, factorShifted, solveFactored, tridiagonalSolver } from "./tridiagonal.ts";

/** The share of u that rounding may change in one solve. A singular matrix gives about 1, or more. */
const MOST_ROUNDING = 1e-2;

/** Each solve after the first refines the one before, and leaves at most that share of its error. */
const SOLVES = 4;

/** Solves the two-point problem 0 = D u_xx − V u_x − r u + f by finite differences. */
export function solveSteadyLine(problem: SteadyLineProblem): SteadyLineSolution {
  checkKeys(problem, steadyKeys);
  const system = new LineSystem(problem);
  system.moveTo(0);
  checkDetermined(system);
  const { operator } = system;
  const { nodes } = operator;
  const [values, known] = [0, 1].map(() => new Float64Array(nodes.length));
  const newton = new Newton(system, { linear: { create: tridiagonalSolver, accuracy: "exact" } });
  const { activeSet } = newton.equations;
  system.fixValues(values, 0);
  activeSet.moveTo(0, 1);
  for (let solve = 0; solve < SOLVES; solve++) newton.solve(0, known, values, 0);
  return {
    nodes,
    values,
    active: activeSet.held,
    at: (x) => interpolate(nodes, values, x),
    slopes: () => operator.slopes(values),
  };
}

/** A⁻¹ |A| 1 estimates Skeel's condition number, and is equal to it for a monotone scheme. */
function checkDetermined({ operator: { matrix }, isFixed }: LineSystem): void {
  const { lower, diagonal, upper } = matrix;
  const factors = createFactors(diagonal.length);
  factorShifted(matrix, 0, Int8Array.from(isFixed), factors);
  const growth = diagonal.map((own, i) => (isFixed[i] ? 1 : Math.abs(lower[i]) + Math.abs(own) + Math.abs(upper[i])));
  solveFactored(factors, growth);
  if (growth.every((factor) => Math.abs(factor) * Number.EPSILON <= MOST_ROUNDING)) return;
  throw new InputError(
    "the steady equations are singular, or too nearly so to determine u. Give `left` and `right` a value or a Robin " +
      "condition, above all where the flow enters, or add decay. Where diffusion is tiny, use fitted convection.",
  );
}
