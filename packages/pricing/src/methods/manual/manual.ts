import { recover, type Solution, solve } from "trivol/fvm";
import type { Tensor } from "trivol/mesh";
import { InputError, smoothData } from "#input";
import { type PricingProblem, problemOf } from "../../contracts/problem.ts";
import { type Dynamics, Generator } from "../../models/dynamics.ts";
import { inCoordinates, separableMap } from "../../pde/coordinates.ts";
import { eventsOn } from "../../pde/dates.ts";
import { equationOf, meshCoefficients } from "../../pde/equation.ts";
import { nonlocalTerm } from "../../pde/jumps/integral.ts";
import { integralOnMesh } from "../../pde/jumps/on-mesh.ts";
import { axesOf, type MeshAxis } from "../../pde/mesh/axes.ts";
import { conditionsOf } from "../../pde/mesh/boundary.ts";
import { meshOf } from "../../pde/mesh/meshes.ts";
import { MeshNodes } from "../../pde/mesh/value-grid.ts";
import type { FiniteVolumeMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import type { Valuation } from "../../results/valuation.ts";
import { type Solved, valueOnGrid } from "../chosen-grid.ts";
import { jetAtSpot, meshSurface } from "./readings.ts";

const staircaseWarning =
  "A rotated mesh meets a continuous barrier in a staircase, so the price converges at first order.";

/** Prices on the one mesh, and with the steps and the scheme, that the request's method describes. */
export function priceManually(request: PriceRequest, options: PriceOptions = {}): Valuation {
  const method = request.method as FiniteVolumeMethod;
  return valueOnGrid(request, options, method.nodes ?? 81, (nodes) =>
    solverOnMesh(problemOf(request), { ...method, nodes }),
  );
}

/** Makes the mesh, and puts the payoff on it. */
export function solverOnMesh(
  { dynamics, claim }: PricingProblem,
  method: FiniteVolumeMethod & { nodes: number },
): (posed: PricingProblem) => Solved & { solution: Solution } {
  const { nodes, scheme, rannacher, cells, convection, limiter, bounded } = method;
  const { expiry } = claim;
  const dates = new Set([expiry, ...claim.events.map(({ time }) => time)]).size;
  const { steps = Math.ceil(((nodes - 1) / 2) * Math.sqrt(dates)) } = method;
  const axes = axesOf(dynamics, claim, method);
  const [x, y] = axes.map(({ spot }) => spot);
  const coordinates = separableMap(axes, dynamics);
  const midway = new Generator();
  const tensorAt = (x: number, y: number): Tensor => {
    coordinates.generator(x, y, expiry / 2, midway);
    return [midway.xx, midway.xy, midway.yy];
  };
  const kinks = (claim.kinks ?? []).map((kink) => inCoordinates(coordinates, kink));
  const mesh = meshOf({ axes, tensorAt, kinks }, method);
  const onMesh = new MeshNodes(mesh, axes, coordinates, method);
  const overhangs = method.mesh === "rotated" && axes.some(({ walls }) => walls.includes(true));
  const { jumps } = dynamics;
  const integral = jumps && integralOnMesh(jumps, { dynamics, claim }, { mesh, axes }, method);
  const problem = {
    ...smoothData,
    nonlocal: jumps && integral && nonlocalTerm(jumps, integral),
    initial: onMesh.represent(claim.payoff, claim.kinks),
    ...conditionsOf(claim, { axes, coordinates, overhangs, diffusion: tensorAt(x, y) }),
    scheme: { cells, convection, limiter, bounded },
    time: { end: expiry, steps, scheme, rannacher, events: eventsOn(claim, (values) => onMesh.valueGridOf(values)) },
  };
  // The drift of an average is singular today, so no coefficient is taken later than the middle of the last step.
  const fromToday = (left: number) => Math.max(expiry - left, expiry / steps / 2);

  function solveUnder(model: Dynamics): Solution {
    const { generator } = separableMap(axes, model);
    const equation = equationOf((x, y, left, out) => generator(x, y, fromToday(left), out), model);
    try {
      return solve(mesh, { ...problem, ...meshCoefficients(equation) });
    } catch (error) {
      throw error instanceof InputError ? atMethodKeys(error) : error;
    }
  }

  return (posed) => {
    const solution = solveUnder(posed.dynamics);
    const afterJump = integral && recover(mesh, integral(solution.values, expiry)).at(x, y);
    return {
      solution,
      jet: { ...jetAtSpot(axes, solution, method.mesh === "irregular"), afterJump },
      report: () => ({
        nodes: solution.values.length,
        steps: solution.steps,
        negativeCoefficients: solution.negativeCoefficients,
        warnings: [
          ...(overhangs ? [staircaseWarning] : []),
          ...coarseness(axes, nodes, method),
          // The solver's `scheme.bounded` is this method's own key.
          ...solution.warnings.map((text) => text.replace("scheme.bounded", "method.bounded")),
        ],
        surface: () => meshSurface(axes, solution, claim.floor !== undefined),
      }),
    };
  };
}

/** Warns of even cells that are too wide to see the spread of a factor. */
function coarseness(axes: readonly MeshAxis[], nodes: number, { mesh = "graded" }: FiniteVolumeMethod): string[] {
  const coarse = axes.find(({ range, deviation }) => (range[1] - range[0]) / (nodes - 1) > deviation);
  if (!coarse || mesh === "graded" || mesh === "irregular") return [];
  return [
    `A cell is wider than a standard deviation of ${coarse.factor.name}, so the price may be far off. ` +
      "Take more nodes, a shorter reach, or a graded mesh.",
  ];
}

/** The solver's `scheme` and `time` are this method's own keys. */
function atMethodKeys({ mistakes }: InputError): InputError {
  const isOwn = (key: unknown) => key === "scheme" || key === "time";
  return new InputError(
    mistakes.map(({ path, message }) => ({ path: isOwn(path[0]) ? ["method", ...path.slice(1)] : path, message })),
  );
}
