// What a tolerance is asked of: one unknown or several, linear or not, in a form that can be solved on any mesh.
import type { Mesh, Point } from "trivol/mesh";
import { isMapping, type Path } from "#input";
import { isNonlinear } from "../coupled/laws.ts";
import { asCoupled } from "../coupled/lone.ts";
import { under } from "../coupled/member.ts";
import type { CoupledProblem, CoupledSolution, NonlinearProblem, Unknown } from "../coupled/problem.ts";
import { CoupledRun } from "../coupled/run.ts";
import { dependsOnUnknown } from "../coupled/split.ts";
import { integralTolerance } from "../problem/integration/resolution.ts";
import type { Problem, Scalar, TimeOptions } from "../problem/problem.ts";
import { solutionOf } from "../results/solution.ts";
import { runToEnd } from "../run-to-end.ts";
import { portable, reconstructionOf } from "./portable.ts";

/** How one solve of a round differs from the problem as given. */
export interface Changes {
  /** For each unknown. Without one it keeps its own. */
  readonly initial: readonly (Scalar | undefined)[];
  readonly steps?: Pick<TimeOptions, "tolerance" | "sizes">;
  /** The relative error allowed in the integrals of rough data. */
  readonly dataTolerance: number;
  readonly onStep?: CoupledProblem["onStep"];
}

export class Subject {
  readonly problem: CoupledProblem;
  readonly names: readonly string[];
  /** Whether its unknowns have names of their own. */
  readonly isNamed: boolean;
  /** The problem, if it is linear and has one unknown. */
  readonly linear: Problem | undefined;
  /** For each unknown, a linear problem with the same features in space. It is looked at, and never solved. */
  readonly outlines: readonly Problem[];

  constructor(mesh: Mesh, given: NonlinearProblem | CoupledProblem) {
    const lone = "unknowns" in given ? undefined : portable(mesh, given as Problem);
    this.isNamed = !lone;
    this.linear = lone && !dependsOnUnknown(lone) ? lone : undefined;
    const { probes = {}, integrals, onStep } = "unknowns" in given ? given : asCoupled(given);
    const problem = lone ? asCoupled(lone) : portableUnknowns(mesh, given as CoupledProblem);
    this.problem = { ...problem, probes, integrals, onStep };
    const { unknowns, ...shared } = problem;
    this.names = Object.keys(unknowns);
    this.outlines = Object.values(unknowns).map(
      (own) => ({ ...(this.linear ?? { ...shared, ...(outlineOf(own) as Unknown) }), probes }) as Problem,
    );
  }

  /** Where an unknown's keys stand in the problem as it was given. */
  readonly pathOf = (name: string): Path => (this.isNamed ? ["unknowns", name] : []);

  /** Also tells where the mesh misses a feature of the data. */
  solve(mesh: Mesh, changes: Changes): { solution: CoupledSolution; unseen: readonly Point[] } {
    const { initial, steps, dataTolerance, onStep } = changes;
    const { problem, linear } = this;
    const changed = <Own extends Unknown>(own: Own, unknown: number): Own => ({
      ...own,
      initial: initial[unknown] ?? own.initial,
      [integralTolerance]: dataTolerance,
    });
    const stepped = <Time extends object>(time: Time | undefined) =>
      time && { ...time, steps: undefined, grading: undefined, sizes: undefined, tolerance: undefined, ...steps };
    if (linear) {
      const run = runToEnd(mesh, {
        ...changed(linear, 0),
        time: stepped(linear.time),
        onStep: onStep && ((u) => onStep({ time: u.time, steps: u.steps, unknowns: { u } })),
      });
      const u = solutionOf(run, { isOver: true });
      const { time, steps, newtonIterations, linearIterations, warnings } = u;
      const solution = { mesh, time, steps, newtonIterations, linearIterations, warnings, unknowns: { u } };
      return { solution, unseen: run.unseen };
    }
    const unknowns = Object.fromEntries(this.names.map((name, k) => [name, changed(problem.unknowns[name], k)]));
    const run = new CoupledRun(mesh, { ...problem, unknowns, time: stepped(problem.time), onStep }, this.pathOf);
    run.solve();
    return { solution: run.solution(), unseen: run.unseen };
  }
}

/** An unknown that names no reconstruction is linear if another is, and one that is bounded sets the steps of all. */
function portableUnknowns(mesh: Mesh, { unknowns, ...shared }: CoupledProblem): CoupledProblem {
  const all = Object.values(unknowns);
  const reconstruction = all.some(({ scheme }) => reconstructionOf(scheme) === "linear") ? "linear" : "quadratic";
  const entries = Object.entries(unknowns).map(([name, own]) => {
    const scheme = { ...own.scheme, reconstruction: own.scheme?.reconstruction ?? reconstruction };
    const { time, signal, solver, ...rest } = under(["unknowns", name], () =>
      portable(mesh, { ...own, scheme } as Problem),
    );
    return [name, rest];
  });
  const bounded = all.some(({ scheme }) => scheme?.bounded);
  const { scheme: _, ...rest } = portable(mesh, { ...shared, scheme: { bounded } } as Problem);
  return { ...rest, unknowns: Object.fromEntries(entries) } as CoupledProblem;
}

/** The data without what depends on the unknowns. A diffusion keeps its jumps in space, as it is where they are 1. */
function outlineOf(part: unknown, key = ""): unknown {
  if (key === "capacity" || key === "storage") return undefined;
  if (isNonlinear(part)) {
    if (key !== "diffusion") return key === "source" || key === "flux" ? (part.plus ?? 0) : 1;
    const ones = new Float64Array(part.uses.length).fill(1);
    return (x: number, y: number) => {
      const size = Math.abs(part.value(x, y, 0, ones));
      return size > 0 && size < Infinity ? size : 1;
    };
  }
  if (key === "diffusion") return [part].flat(2).some(isNonlinear) ? 1 : part;
  if (key === "velocity") return isMapping(part) && "fluxOf" in part ? undefined : outlineOf(part);
  if (Array.isArray(part)) return part.map((entry) => outlineOf(entry));
  if (!isMapping(part) || ArrayBuffer.isView(part)) return part;
  // The keys of regions and sides are the user's names.
  const hasNames = key === "regions" || key === "boundary";
  const entries = Object.entries(part).map(([name, entry]) => [name, outlineOf(entry, hasNames ? "" : name)]);
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}
