import { recover, type Solution, solve } from "trivol/fvm";
import { InputError, smoothData } from "#input";
import { type PricingProblem, problemOf } from "../../contracts/problem.ts";
import type { Dynamics } from "../../models/dynamics.ts";
import { inCoordinates, separableMap } from "../../pde/coordinates.ts";
import { eventsOn, modelTime } from "../../pde/dates.ts";
import { equationOf, meshCoefficients } from "../../pde/equation.ts";
import { nonlocalTerm } from "../../pde/jumps/integral.ts";
import { integralOnMesh } from "../../pde/jumps/on-mesh.ts";
import { asymptote } from "../../pde/mesh/asymptote.ts";
import { axesOf, type MeshAxis } from "../../pde/mesh/axes.ts";
import { conditionsOf } from "../../pde/mesh/boundary.ts";
import { meshOf } from "../../pde/mesh/meshes.ts";
import { passesWall } from "../../pde/mesh/own-mesh.ts";
import { MeshNodes } from "../../pde/mesh/value-grid.ts";
import type { FiniteVolumeMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import type { Valuation } from "../../results/valuation.ts";
import { type GridMethod, valueOnGrid } from "../chosen-grid.ts";
import { midwayTensor } from "./diffusion.ts";
import { fitWarnings } from "./mesh-fit.ts";
import { jetAtSpot, meshSurface, paidAtSpot } from "./readings.ts";

const staircaseWarning =
  "A rotated mesh meets a continuous barrier in a staircase, so the price converges at first order.";

const overhangWarning =
  "The mesh goes on past a continuous barrier. Unless its edges lie along that, the price converges at first order.";

const idlePenaltyWarning = "method.penalty does nothing here: it holds only American exercise, a conversion or a call.";

/** Prices on the one mesh, and with the steps and the scheme, that the request's method describes. */
export function priceManually(request: PriceRequest, options: PriceOptions = {}): Valuation {
  const method = request.method as FiniteVolumeMethod;
  return valueOnGrid(request, options, method.nodes ?? 81, (nodes) =>
    solverOnMesh(problemOf(request), { ...method, nodes }),
  );
}

/** Makes the mesh, and puts the payoff on it. */
function solverOnMesh(
  { dynamics, claim }: PricingProblem,
  method: FiniteVolumeMethod & { nodes: number },
): ReturnType<GridMethod> {
  const { scheme, rannacher, cells, convection, limiter, limitWhere, bounded, penalty, fill } = method;
  const isOwn = typeof method.mesh === "object";
  const nodes = nodesAcross(method);
  const { expiry } = claim;
  const dates = new Set([expiry, ...claim.events.map(({ time }) => time)]).size;
  const { steps = Math.ceil(((nodes - 1) / 2) * Math.sqrt(dates)) } = method;
  const axes = axesOf(dynamics, claim, method);
  const [x, y] = axes.map(({ spot }) => spot);
  const coordinates = separableMap(axes, dynamics);
  const tensorAt = midwayTensor(coordinates, expiry);
  const kinks = (claim.kinks ?? []).map((kink) => inCoordinates(coordinates, kink));
  const mesh = meshOf({ axes, tensorAt, kinks }, method);
  const misfits = isOwn ? fitWarnings(mesh, axes, claim, method) : [];
  const onMesh = new MeshNodes(mesh, axes, coordinates, method);
  const overhangs = (isOwn || method.mesh === "rotated") && passesWall(mesh, axes);
  const isUnstructured = isOwn || method.mesh === "irregular" || Boolean(method.refineNearStrike);
  const { jumps } = dynamics;
  const integral = jumps && integralOnMesh(jumps, { dynamics, claim }, { mesh, axes }, { ...method, nodes });
  const problem = {
    ...smoothData,
    nonlocal: jumps && integral && nonlocalTerm(jumps, integral),
    initial: onMesh.represent(claim.payoff, claim.kinks),
    scheme: { cells, convection, limiter, limitWhere, bounded },
    solver: fill === undefined ? undefined : { fill, preconditioner: "ilu" as const },
    time: {
      end: expiry,
      steps,
      scheme,
      rannacher,
      events: eventsOn(claim, (values) => onMesh.valueGridOf(values), scheme === "bdf2"),
    },
  };
  // The drift of an average is singular today, so no coefficient is taken later than the middle of the last step.
  const earliest = dynamics.factors[1].isAverage ? expiry / steps / 2 : 0;
  const fromToday = (left: number) => Math.max(modelTime(expiry, left), earliest);

  function solveUnder(model: Dynamics, request: PriceRequest): Solution {
    const farValue = method.far === "asymptotic" ? asymptote(request, claim, axes) : undefined;
    const conditions = conditionsOf(
      claim,
      { axes, coordinates, overhangs, diffusion: tensorAt(x, y) },
      { farValue, penalty },
    );
    const { generator } = separableMap(axes, model);
    const equation = equationOf((x, y, left, out) => generator(x, y, fromToday(left), out), model);
    try {
      return solve(mesh, { ...problem, ...conditions, ...meshCoefficients(equation) });
    } catch (error) {
      throw error instanceof InputError ? atMethodKeys(error) : error;
    }
  }

  return (posed, request) => {
    const solution = solveUnder(posed.dynamics, request);
    const afterJump = integral && recover(mesh, integral(solution.values, expiry)).at(x, y);
    const jet = jetAtSpot(axes, solution, isUnstructured);
    return {
      jet: { ...jet, value: paidAtSpot(axes, solution, claim) ?? jet.value, afterJump },
      report: () => ({
        nodes: solution.values.length,
        steps: solution.steps,
        negativeCoefficients: solution.negativeCoefficients,
        newtonIterations: solution.newtonIterations,
        linearIterations: solution.linearIterations,
        warnings: [
          ...(overhangs ? [isOwn ? overhangWarning : staircaseWarning] : []),
          ...idleKeys(request.method as FiniteVolumeMethod),
          ...(penalty !== undefined && !claim.floor && !claim.cap && !overhangs ? [idlePenaltyWarning] : []),
          ...misfits,
          ...coarseness(axes, nodes, method),
          ...solution.warnings.map(inPricingTerms),
        ],
        solution: () => solution,
        surface: () => meshSurface(axes, solution, claim.floor !== undefined),
      }),
    };
  };
}

/** The nodes along an axis of a grid that is about as fine as the method's mesh is near the strike. */
function nodesAcross({
  mesh,
  nodes,
  refine = 0,
  refineNearStrike = 0,
}: FiniteVolumeMethod & { nodes: number }): number {
  const coarse = typeof mesh === "object" ? Math.ceil(Math.sqrt(mesh.points.length / 2)) : nodes;
  return (coarse - 1) * 2 ** (refine + refineNearStrike) + 1;
}

/** Warns of keys that shape a mesh, beside a mesh that is given. */
function idleKeys(method: FiniteVolumeMethod): string[] {
  const idle = (["nodes", "reach", "diagonal"] as const).filter((key) => method[key] !== undefined);
  return typeof method.mesh === "object"
    ? idle.map((key) => `method.${key} does not change a mesh that is given.`)
    : [];
}

/** Warns of even cells that are too wide to see the spread of a factor. */
function coarseness(axes: readonly MeshAxis[], nodes: number, { mesh = "graded" }: FiniteVolumeMethod): string[] {
  const coarse = axes.find(({ range, deviation }) => (range[1] - range[0]) / (nodes - 1) > deviation);
  if (!coarse || mesh === "graded" || mesh === "irregular" || typeof mesh === "object") return [];
  return [
    `A cell is wider than a standard deviation of ${coarse.factor.name}, so the price may be far off. ` +
      "Take more nodes, a shorter reach, or a graded mesh.",
  ];
}

/**
 * The solver's `scheme.bounded` is this method's own key. Its "true solution" starts from the payoff as projected on the
 * nodes, which overshoots at a kink, so the range that it gives is not that of the contract's value.
 */
function inPricingTerms(warning: string): string {
  return warning
    .replace("scheme.bounded", "method.bounded")
    .replace("the true solution can't pass", "its data, with the payoff as projected on this mesh, stop at");
}

/** The solver's `scheme`, `time` and `solver` are this method's own keys. */
function atMethodKeys({ mistakes }: InputError): InputError {
  const isOwn = (key: unknown) => key === "scheme" || key === "time" || key === "solver";
  return new InputError(
    mistakes.map(({ path, message }) => ({ path: isOwn(path[0]) ? ["method", ...path.slice(1)] : path, message })),
  );
}
