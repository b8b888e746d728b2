// Solving to a tolerance: solve, estimate, make a metric, remesh, and again.

import { createLocator, type Mesh, meshQuality, type Point, remesh, subdivide } from "trivol/mesh";
import { countOf, formatPoint, mistakesOf, SolverError } from "#input";
import { sum } from "#numerics";
import { under } from "../coupled/member.ts";
import type { CoupledProblem, CoupledSolution, NonlinearProblem } from "../coupled/problem.ts";
import { cutAtResistances } from "../problem/cut.ts";
import { triangleArea } from "../problem/integration/pieces.ts";
import type { Problem, Round } from "../problem/problem.ts";
import { pointAt } from "./differences.ts";
import { type Earlier, type Estimate, estimate } from "./estimate.ts";
import { describeGoal, goalsOf } from "./goals.ts";
import { guideOf } from "./guide.ts";
import { infiniteFlow } from "./infinite-flows.ts";
import { fitJumps } from "./jumps.ts";
import { type Anchor, nextMesh } from "./next-mesh.ts";
import { refusePointLimits, withSourceNodes } from "./points.ts";
import { checkProbes } from "./portable.ts";
import { Subject } from "./subject.ts";
import { type Outcome, trialOn } from "./trial.ts";
import { errorEstimateOf, excessOf, finestPlace, outOfReach } from "./verdict.ts";

/** A first mesh with fewer nodes is split, so that every node has a quadratic. */
const FEWEST_NODES = 30;
/** A first mesh is made anew if obtuse triangles with an angle below so many degrees cover this share of it. */
const SLIVERS = { angle: 12, obtuse: 91, share: 0.1 };
/** The integrals of rough data come out `margin` times better than their tolerance, which is never above `loosest`. */
const DATA = { margin: 4, loosest: 4e-3 };
/** The shares of the tolerance that the next round aims at, in space and in time. */
const AIM = { space: 0.55, time: 0.2 };
/** Each new mesh aims at this reduction at least, so that two rounds differ enough to check each other. */
const LEAST_REDUCTION = 0.45;
const STEP_TOLERANCE = { first: 1e-3, loosest: 1e-2, tightest: 1e-10 };
/** So many rounds in a row may bring no gain, and so many may be spent on looking for features of the data. */
const PATIENCE = { gain: 6, unseen: 8 };
/** So many times a mesh on which Newton's method fails is split; until one has had a solution, to no more than so many nodes. */
const RETRIES = { count: 4, nodes: 1500 };
/** From the first count of nodes on, a run ends early if it would need this many times the nodes that it may have. */
const HOPELESS = { nodes: 50_000, factor: 30 };

/** A lone unknown is called `u` in the answer, and has the estimates of the integrals too. */
export function solveToTolerance(start: Mesh, given: NonlinearProblem | CoupledProblem): CoupledSolution {
  const owners = "unknowns" in given ? Object.keys(given.unknowns) : [undefined];
  const { goals, maxNodes } = goalsOf(start, given, owners);
  const { probes = {} } = given;
  const subject = new Subject(start, given);
  const { outlines, names } = subject;
  const problem = guideOf(subject);
  const fitted = subdivide(start, { onCurves: true, times: 0 });
  checkProbes(fitted, probes);
  for (const [unknown, outline] of outlines.entries())
    under(subject.pathOf(names[unknown]), () => refusePointLimits(start, outline, goals));
  const mostNodes = Math.floor(maxNodes / 4);
  const rounds: Round[] = [];
  const anchors: Anchor[] = [];
  let mesh = fitJumps(withSourceNodes(firstMesh(cutOpen(fitted, problem), mostNodes, problem), problem), problem);
  let stepTolerance = given.time?.tolerance ?? STEP_TOLERANCE.first;
  let dataTolerance = DATA.loosest;
  let earlier: Earlier | undefined;
  let guess: CoupledSolution | undefined;
  let failures = 0;
  let best = { excess: Infinity, estimates: [] as Estimate[], nodes: 0, round: 0 };
  let [searches, atLimit, isCapped] = [0, 0, false];

  for (let clock = performance.now(); ; ) {
    let outcome: Outcome;
    try {
      outcome = trialOn(mesh, subject, { stepTolerance, dataTolerance, guess });
    } catch (error) {
      // A coarse mesh may have no solution where the equation has one, as near a fold.
      const finer = subdivide(mesh, { onCurves: true });
      const mayRetry =
        ++failures <= RETRIES.count && finer.points.length / 2 <= Math.min(guess ? Infinity : RETRIES.nodes, mostNodes);
      if (subject.linear || !(error instanceof SolverError) || !mayRetry) throw error;
      mesh = fitJumps(finer, problem);
      continue;
    }
    const { trials, answer, unseen } = outcome;
    const [{ fine }] = trials;
    const estimates = estimate(trials, goals, subject, earlier);
    const worst = estimates.reduce((a, b) => (excessOf(b) > excessOf(a) ? b : a));
    const [nodes, excess] = [fine.values.length, excessOf(worst)];
    const seconds = (performance.now() - clock) / 1000;
    const round = {
      nodes,
      steps: fine.steps,
      estimate: worst.total,
      seconds,
      mesh: fine.mesh,
      values: fine.values,
      ...(subject.isNamed && { unknowns: Object.fromEntries(names.map((name, k) => [name, trials[k].fine.values])) }),
    };
    clock = performance.now();
    rounds.push(round);
    given.onRound?.(round);

    const isSearching = unseen.length > 0 && searches++ < PATIENCE.unseen;
    if (excess < 0.8 * best.excess || isSearching) best.round = rounds.length;
    if (excess < best.excess || isSearching) best = { ...best, excess, estimates, nodes };
    const fail = (cause: string) => outOfReach(cause, best.estimates, best.nodes);
    const infinite = earlier
      ? undefined
      : outlines
          .map((outline, k) =>
            infiniteFlow(
              mesh,
              outline,
              goals.filter(({ unknown }) => unknown === k),
            ),
          )
          .find(Boolean);
    if (infinite) {
      throw fail(
        `${describeGoal(infinite.goal)} has no finite value, since the given value jumps at ${formatPoint(...infinite.at)}. ` +
          "Make the value continuous there, use a Robin condition, or ask for probes in place of fluxes.",
      );
    }
    // Loose integrals may pass over a faint feature on both meshes alike.
    const isTrusted = !outlines.some(hasSourceFunction) || dataTolerance <= 4 * dataToleranceFor(estimates, 0);
    if (excess <= 1 && !isSearching && isTrusted) {
      const locator = createLocator(fine.mesh);
      const isShared = ({ goal }: Estimate) => subject.isNamed && goal.kind === "integrals";
      for (const [unknown, { fine }] of trials.entries()) {
        const values = Object.entries(probes).map(([name, at]) => [
          name,
          fine.at(...pointAt(fine, locator.nearest(...at))),
        ]);
        const own = estimates.filter((found) => found.goal.unknown === unknown && !isShared(found));
        Object.assign(fine, { probes: Object.fromEntries(values), errorEstimate: errorEstimateOf(own), rounds });
      }
      return { ...answer, errorEstimate: errorEstimateOf(estimates.filter(isShared)), rounds };
    }
    if (earlier && excess > 1 && estimates.some(({ floor, goal }) => floor > 0.8 * goal.tolerance))
      throw fail("it is below the error of the solver and of rounding. Raise it, or lower solver.tolerance.");
    const needed = nodes * (worst.asymptotic / worst.goal.tolerance) ** 0.5;
    const hasGivenUp = rounds.length - best.round >= PATIENCE.gain;
    if (
      (isCapped && excess > 1 && (++atLimit > 2 || hasGivenUp)) ||
      (nodes > HOPELESS.nodes && needed > HOPELESS.factor * maxNodes)
    )
      throw fail(`it needs more than ${countOf(maxNodes, "node")}. Raise the tolerance, or tolerance.maxNodes.`);
    if (hasGivenUp) {
      throw fail(
        `the estimate for ${describeGoal(worst.goal)} has stopped falling. The mesh is finest near ${finestPlace(fine.mesh)}, ` +
          "where the solution may be infinite. Smooth the data there, or raise the tolerance.",
      );
    }

    if (isSearching) anchors.push(...anchorsOf(fine.mesh, unseen));
    const needsMesh =
      isSearching ||
      estimates.some(
        ({ space, floor, goal }) => space + floor > (1 - 1.5 * AIM.time * Number(!!problem.time)) * goal.tolerance,
      );
    const hasStalled =
      !!earlier &&
      !earlier.hasSameMesh &&
      rounds.length > 2 &&
      worst.gap > 0.8 * earlier.estimates[estimates.indexOf(worst)].gap;
    const reductions = new Map(estimates.map((own) => [own, reductionFor(own, !!earlier)]));
    const next = needsMesh
      ? nextMesh(trials, subject, { reductions, hasStalled, anchors, mostNodes })
      : { mesh, reduction: 1, isCapped: false };
    isCapped = next.isCapped;
    guess = answer;
    earlier = {
      answers: trials.map((trial) => trial.fine),
      estimates,
      reduction: next.reduction,
      hasSameMesh: !needsMesh,
    };
    dataTolerance = dataToleranceFor(estimates, next.reduction);
    stepTolerance = nextStepTolerance(stepTolerance, estimates, next.reduction);
    if (needsMesh) mesh = fitJumps(next.mesh, problem);
  }
}

/** The mesh cut along its resistances. It is split first if one of them is too short to cut. */
function cutOpen(start: Mesh, problem: Problem): Mesh {
  const isShort = mistakesOf(() => cutAtResistances(start, problem)).length > 0;
  return cutAtResistances(isShort ? subdivide(start, { onCurves: true }) : start, problem).mesh;
}

function firstMesh(start: Mesh, mostNodes: number, { periodic }: Problem): Mesh {
  const nodes = Math.max(2 * FEWEST_NODES, start.points.length / 2);
  let mesh = isMostlySlivers(start) ? remesh(start, { metric: [1, 0, 1], nodes, periodic }) : start;
  while (mesh.points.length / 2 < FEWEST_NODES && mesh.points.length * 2 < mostNodes)
    mesh = subdivide(mesh, { onCurves: true });
  return mesh.points.length / 2 > mostNodes
    ? remesh(mesh, { metric: [1, 0, 1], nodes: Math.floor(mostNodes / 4), periodic })
    : mesh;
}

/** The right angles of a stretched grid do no harm. */
function isMostlySlivers(mesh: Mesh): boolean {
  const { areas, slivers, maxAngles } = meshQuality(mesh, { sliverAngle: SLIVERS.angle }).details;
  const obtuse = slivers.filter((triangle) => maxAngles[triangle] > SLIVERS.obtuse);
  return obtuse.reduce((total, triangle) => total + areas[triangle], 0) > SLIVERS.share * sum(areas);
}

/** Rough data are integrated as well as a mesh should do that has these errors times `reduction`. */
function dataToleranceFor(estimates: readonly Estimate[], reduction: number): number {
  return estimates.reduce(
    (least, { goal, asymptotic, scale }) =>
      Math.min(least, (DATA.margin * Math.max(goal.tolerance, reduction * asymptotic)) / scale),
    DATA.loosest,
  );
}

function hasSourceFunction(problem: Problem): boolean {
  return [problem, ...Object.values(problem.regions ?? {})].some(({ source }) => typeof source === "function");
}

/** The cautious part of an estimate tends to go once the solution is resolved, so only half of it is planned for. */
function reductionFor({ space, asymptotic, goal }: Estimate, isChecked: boolean): number {
  const wanted = (AIM.space * goal.tolerance) / (isChecked ? Math.sqrt(space * asymptotic) : asymptotic);
  return Math.min(space > AIM.space * goal.tolerance ? LEAST_REDUCTION : 1, wanted);
}

/** The steps need be no better than the next mesh will be. */
function nextStepTolerance(before: number, estimates: readonly Estimate[], reduction: number): number {
  const factor = estimates.reduce(
    (least, { goal, asymptotic, time }) =>
      Math.min(least, (AIM.time * Math.max(goal.tolerance, reduction * asymptotic)) / time),
    3,
  );
  return Math.max(STEP_TOLERANCE.tightest, Math.min(STEP_TOLERANCE.loosest, before * Math.max(1e-3, factor)));
}

/** The next coarse mesh is half as fine again at those places as this round's fine one. */
function anchorsOf(mesh: Mesh, unseen: readonly Point[]): Anchor[] {
  const locator = createLocator(mesh);
  return unseen.map((at) => ({ at, size: Math.sqrt(triangleArea(mesh, 3 * locator.nearest(...at).triangle)) }));
}
