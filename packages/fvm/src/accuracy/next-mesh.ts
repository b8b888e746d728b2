// From a round's estimates to the mesh of the next.

import { createLocator, type Mesh, type Point, remesh } from "trivol/mesh";
import { boundingBox } from "#mesh";
import { sum } from "#numerics";
import { integralSlopes, type Quantity, quantitiesOf } from "../results/integrals.ts";
import { Adjoint, type Aim } from "./adjoint.ts";
import { gapBetweenLevels } from "./differences.ts";
import type { Estimate } from "./estimate.ts";
import { guideOf } from "./guide.ts";
import { keptEdges } from "./kept-edges.ts";
import { linearised } from "./linearised.ts";
import { localErrors } from "./local-errors.ts";
import { sourceNodes } from "./points.ts";
import { Sizing } from "./sizing.ts";
import type { Subject } from "./subject.ts";
import { solutionsOf, type Trial } from "./trial.ts";

/** A place where the data have a feature that a mesh once missed, and the spacing that it now gets. */
export interface Anchor {
  readonly at: Point;
  readonly size: number;
}

export interface Plan {
  /** The factor by which each goal's error in space is to change. */
  readonly reductions: ReadonlyMap<Estimate, number>;
  /** The last mesh did far less than was expected, so the local errors can't be trusted to show the cause. */
  readonly hasStalled: boolean;
  readonly anchors: readonly Anchor[];
  /** For the coarse mesh. */
  readonly mostNodes: number;
}

/** A round has at most this many times the nodes of the last, since a coarse solution is a poor guide to a far finer mesh. */
const GROWTH = 5;
const SMALLEST_GROWN = 400;
/** The spacing may grow by this factor from one node to the next. */
const GRADATION = 2;
/** So many of the flows that are furthest from their tolerance get an adjoint each. */
const AIMED_FLOWS = 4;
/** A field that is not asked for may get this much worse in a round. */
const NEGLECT = 1.5;
/** The share of its size that the solver may leave in an unknown. */
const NOISE = 1e-10;

/** `isCapped` tells that the limit on nodes, and not the plan, has set the mesh's size. */
export function nextMesh(
  trials: readonly Trial[],
  subject: Subject,
  plan: Plan,
): { mesh: Mesh; reduction: number; isCapped: boolean } {
  const problem = guideOf(subject);
  const [{ coarse, fine }] = trials;
  const { mesh } = coarse;
  const nodes = coarse.values.length;
  const adjoint = new Adjoint(
    linearised(subject, trials),
    trials[0].snapshots.map(({ time }) => time),
  );
  const aimed = aimsOf(adjoint, trials, subject, plan);
  const order = trials.every((trial) => trial.fine.surplus) ? 3 : 2;
  // The local errors of all the unknowns add up, as those of the snapshots do.
  const snapshots = trials.flatMap((trial) => trial.snapshots);
  const survival = adjoint.survival();
  const none = new Float64Array(nodes);
  const ofFields = trials.map((_, unknown) => survival.map((own, k) => (k === unknown ? own : own.map(() => none))));
  const weights = [...ofFields, ...adjoint.weights(aimed.map(({ aim }) => aim))].map((set) => set.flat());
  const { frames, errors } = localErrors({ fine: fine.mesh, nodes, cuts: adjoint.cuts, order, snapshots }, weights);

  const hardest = Math.min(...new Set(plan.reductions.values()));
  const ofField = (unknown: number) =>
    [...plan.reductions].find(([{ goal }]) => goal.kind === "field" && goal.unknown === unknown)?.[1];
  // The adjoint of a run in time is smeared, so there the field keeps part of the pace.
  const unasked = plan.hasStalled ? Math.max(0.4, hardest) : problem.time ? Math.sqrt(hardest) : NEGLECT;
  const area = sum(coarse.areas);
  const areas = coarse.areas.map((own) => own / area);
  const demands = [
    ...trials.flatMap((trial, unknown) =>
      trials.length > 1 && isExact(trial)
        ? []
        : [{ errors: errors[unknown], areas, reduction: Math.min(ofField(unknown) ?? Infinity, unasked) }],
    ),
    ...aimed.map(({ reduction }, k) => ({ errors: errors[trials.length + k], reduction })),
  ];
  const sizing = new Sizing(mesh, fine.mesh, frames, order, adjoint.cuts);
  const most = Math.min(plan.mostNodes, Math.max(SMALLEST_GROWN, GROWTH * nodes));
  const expected = demands.map((demand) => sizing.meet(demand, most));
  if (plan.hasStalled) sizing.densify(1.3);
  const locator = createLocator(mesh);
  for (const { at, size } of plan.anchors) {
    const { triangle } = locator.nearest(...at);
    for (const node of mesh.triangles.subarray(3 * triangle, 3 * triangle + 3)) sizing.hold(node, size);
  }

  const metric = sizing.metric(1e-11 * Math.max(...boundingBox(mesh.points).map(Math.abs)));
  const keepEdges = keptEdges(mesh, problem, adjoint.cuts);
  const options = {
    metric,
    gradation: GRADATION,
    keepNodes: sourceNodes(mesh, problem),
    keepEdges,
    periodic: problem.periodic,
  };
  let next = remesh(mesh, options);
  const isFull = next.points.length / 2 > 0.8 * plan.mostNodes;
  for (let share = 0.95; next.points.length / 2 > plan.mostNodes && share > 0.5; share -= 0.1)
    next = remesh(mesh, { ...options, nodes: Math.floor(share * plan.mostNodes) });
  const asked = expected.filter((_, k) => demands[k].reduction === hardest);
  const reduction = Math.min(1, Math.max(hardest, ...asked));
  return { mesh: next, reduction, isCapped: isFull || (most === plan.mostNodes && reduction > 1.5 * hardest) };
}

/**
 * All the probes share one adjoint, since theirs have one sign and can't cancel. The field's is that of its own error,
 * which finds where that comes from, as at a corner that pollutes the whole domain.
 */
function aimsOf(
  adjoint: Adjoint,
  trials: readonly Trial[],
  { problem, names }: Subject,
  { reductions }: Plan,
): { aim: Aim; reduction: number }[] {
  const { probes = {} } = problem;
  const quantities = quantitiesOf(trials[0].coarse.mesh, problem, names);
  const of = (kind: string) => [...reductions].filter(([{ goal }]) => goal.kind === kind).sort((a, b) => a[1] - b[1]);
  const ofUnknowns = trials.flatMap((trial, unknown) => {
    if (trials.length > 1 && isExact(trial)) return [];
    const { coarse, fine } = trial;
    const [field, points] = ["field", "probes"].map((kind) =>
      of(kind).filter(([{ goal }]) => goal.unknown === unknown),
    );
    const largest = points.reduce((most, [{ space }]) => Math.max(most, space), Number.MIN_VALUE);
    const weighted = points.map(([{ goal, space }]) => [probes[goal.name], 0.1 + space / largest] as const);
    const load = coarse.areas.map((area, node) => area * (fine.values[node] - coarse.values[node]));
    return [
      ...field.map(([, reduction]) => ({ aim: adjoint.aimAtOne(unknown, load), reduction })),
      ...points.slice(0, 1).map(([, reduction]) => ({ aim: adjoint.atProbes(unknown, weighted), reduction })),
    ];
  });
  return [
    ...ofUnknowns,
    ...of("integrals").map(([{ goal }, reduction]) => ({
      aim: adjoint.aimAt(integralSlopes(solutionsOf(trials, names, "coarse"), quantities.get(goal.name) as Quantity)),
      reduction,
    })),
    ...of("fluxes")
      .slice(0, AIMED_FLOWS)
      .map(([{ goal }, reduction]) => ({ aim: adjoint.through(goal.unknown, goal.name), reduction })),
  ];
}

/** An unknown that both meshes have exactly, such as a uniform one, has only noise for local errors. */
function isExact({ coarse, fine }: Trial): boolean {
  const noise = NOISE * Math.max(-fine.min, fine.max);
  return gapBetweenLevels({ coarse, fine }) <= noise;
}
