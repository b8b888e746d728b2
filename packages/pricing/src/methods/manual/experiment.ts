import { type Solution, solve } from "trivol/fvm";
import type { Tensor } from "trivol/mesh";
import { InputError, smoothData } from "#input";
import type { Claim } from "../../contracts/claim.ts";
import type { Dynamics } from "../../models/dynamics.ts";
import { type JumpIntegral, nonlocalTerm } from "../../pde/jumps/integral.ts";
import { integralOnMesh } from "../../pde/jumps/on-mesh.ts";
import { type Axis, axesOf, inCoordinates } from "../../pde/mesh/axes.ts";
import { meshOf } from "../../pde/mesh/meshes.ts";
import { Nodes } from "../../pde/mesh/value-grid.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import { boundaryOf, coefficientsOf, constraintsOf, generatorOn } from "./equation.ts";

/** A mesh for a claim, and the way to value the claim on it. */
interface Experiment {
  readonly axes: readonly Axis[];
  /** Along each axis. */
  readonly nodes: number;
  readonly warnings: readonly string[];
  /** Present if the model has jumps. */
  readonly integral?: JumpIntegral;
  /** Today's values. A model other than the one that the mesh was made for gives a sensitivity. */
  solveUnder(dynamics: Dynamics): Solution;
}

const staircaseWarning =
  "A rotated mesh meets a continuous barrier in a staircase, so the price converges at first order.";

/** Makes the mesh that the method describes, and puts the payoff on it. */
export function setUp(dynamics: Dynamics, claim: Claim, method: FiniteVolumeMethod): Experiment {
  const { nodes = 81, scheme, rannacher, cells, convection, limiter, bounded } = method;
  const dates = new Set([claim.expiry, ...claim.events.map(({ time }) => time)]).size;
  const { steps = Math.ceil(((nodes - 1) / 2) * Math.sqrt(dates)) } = method;
  const { expiry } = claim;
  const axes = axesOf(dynamics, claim, method);
  const generator = generatorOn(axes, dynamics);
  const tensorAt = (x: number, y: number): Tensor => {
    const { xx, xy, yy } = generator(x, y, expiry / 2);
    return [xx, xy, yy];
  };
  const kinks = (claim.kinks ?? []).map((kink) => inCoordinates(axes, kink));
  const mesh = meshOf({ axes, tensorAt, kinks }, { ...method, nodes });
  const onMesh = new Nodes(mesh, axes, method);
  const overhangs = method.mesh === "rotated" && axes.some(({ walled }) => walled.includes(true));
  const events = claim.events.map((event) => ({
    time: Math.max(0, expiry - event.time),
    apply: (values: Float64Array) => event.apply(onMesh.sheetOf(values)),
  }));
  const { jumps } = dynamics;
  const integral = jumps && integralOnMesh(jumps, { dynamics, claim }, { mesh, axes }, { ...method, nodes });
  const problem = {
    nonlocal: jumps && integral && nonlocalTerm(jumps, integral),
    initial: onMesh.represent(claim.payoff, claim.kinks),
    boundary: boundaryOf(axes, claim, generator(axes[0].spot, axes[1].spot, expiry / 2)),
    constraints: constraintsOf(axes, claim, overhangs),
    scheme: { cells, convection, limiter, bounded },
    time: { end: expiry, steps, scheme, rannacher, events },
  };
  // The drift of an average is singular today, so no coefficient is taken later than the middle of the last step.
  const fromToday = (left: number) => Math.max(expiry - left, expiry / steps / 2);

  return {
    axes,
    nodes,
    integral,
    warnings: [...(overhangs ? [staircaseWarning] : []), ...coarseness(axes, nodes, method)],
    solveUnder(model) {
      try {
        return solve(mesh, {
          ...smoothData,
          ...problem,
          ...coefficientsOf(generatorOn(axes, model), model.variesInTime, fromToday),
        });
      } catch (error) {
        throw error instanceof InputError ? atMethodKeys(error) : error;
      }
    },
  };
}

/** Warns of even cells that are too wide to see the spread of a factor. */
function coarseness(axes: readonly Axis[], nodes: number, { mesh = "graded" }: FiniteVolumeMethod): string[] {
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
