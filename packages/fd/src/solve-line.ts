import { InputError } from "#input";
import { Integrator, type Marcher, march, type TimeEvent } from "#numerics";
import { checkProblem, lineKeys } from "./check-problem.ts";
import { Field } from "./field.ts";
import { checkedNodes, interpolate } from "./grid.ts";
import { LineSystem } from "./line-system.ts";
import type { LineProblem, LineSolution } from "./problem.ts";
import { tridiagonalSolver } from "./tridiagonal.ts";

/** Solves u_t = D u_xx − V u_x − r u + f by finite differences, from t = 0 to the end and through the events. */
export function solveLine(problem: LineProblem): LineSolution {
  checkProblem(problem, lineKeys);
  const { time } = problem;
  const events = time.events?.map((event, k): TimeEvent => {
    const { nodes } = event;
    if (!nodes) return event;
    const apply = (_: Float64Array, t: number) => {
      integrator = regridded(integrator, problem, nodes, k);
      event.apply?.(integrator.values, t);
    };
    return { time: event.time, apply };
  });
  let integrator = integratorOf(problem, 0);
  // An event may put another integrator in the place of the first.
  const current: Marcher = {
    get time() {
      return integrator.time;
    },
    get values() {
      return integrator.values;
    },
    stepTo: (end) => integrator.stepTo(end),
    restart: () => integrator.restart(),
  };
  march(current, { ...time, events });
  const { values, rate, system, newton, steps } = integrator;
  const { operator } = system;
  const { nodes } = operator;
  return {
    nodes,
    values,
    rate,
    active: newton.equations.activeSet.held,
    steps,
    iterations: system.nonlocal ? newton.iterations : 0,
    at: (x) => interpolate(nodes, values, x),
    slopes: () => operator.slopes(values),
  };
}

function integratorOf(problem: LineProblem, start: number): Integrator<LineSystem> {
  const system = new LineSystem(problem);
  const initial = new Field(problem.initial ?? 0, system.operator.nodes, ["initial"]);
  initial.moveTo(start);
  const integrator = new Integrator(system, {
    values: initial.values,
    start,
    steps: problem.time,
    tolerance: problem.solver?.tolerance,
    linear: { create: tridiagonalSolver, accuracy: "exact" },
  });
  if (system.operator.mass && integrator.rule.theta < 0.5)
    throw new InputError("the box scheme is unstable with θ below ½. Use crank-nicolson or implicit steps.", ["time"]);
  return integrator;
}

/** The same state on the grid of an event. */
function regridded(
  old: Integrator<LineSystem>,
  problem: LineProblem,
  given: ArrayLike<number>,
  event: number,
): Integrator<LineSystem> {
  const path = ["time", "events", event, "nodes"];
  const [from, nodes] = [old.system.operator.nodes, checkedNodes(given, path)];
  const [first, last] = [from[0], from[from.length - 1]];
  const slack = 1e-12 * (last - first);
  if (nodes[0] < first - slack || nodes[nodes.length - 1] > last + slack)
    throw new InputError(`they reach outside the grid before them. Give positions from ${first} to ${last}.`, path);
  const moved = (values: Float64Array) => nodes.map((x) => interpolate(from, values, x));
  const integrator = integratorOf({ ...problem, nodes, initial: moved(old.values) }, old.time);
  integrator.rate.set(moved(old.rate));
  integrator.steps = old.steps;
  integrator.newton.iterations = old.newton.iterations;
  return integrator;
}
