import {
  type Balance,
  discretise,
  type LineValues,
  type Problem,
  project,
  type Solution,
  type StepState,
  solve,
} from "trivol/fvm";
import { type Mesh, type MeshReport, meshReport } from "trivol/mesh";
import { formatPoint, InputError, type Path } from "#input";
import { isRandom } from "../expression/expression.ts";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import { atKey, underKeys } from "../schema/paths.ts";
import { type Case, isQuadratic } from "../schema/schema.ts";
import type { CaseView } from "../view/case-view.ts";
import { viewOfSolution } from "../view/view.ts";
import { type DiagnosticsReport, diagnosticFields, diagnosticsReport } from "./diagnostics.ts";
import { describeEquation, formWarnings } from "./equation.ts";
import { meshedCase } from "./on-mesh.ts";
import type { ProbeHistory } from "./probes.ts";
import { startRecording } from "./recording.ts";
import type { SnapshotListener } from "./snapshots.ts";
import { planTime } from "./timeline.ts";

/** What a case needs from its surroundings, and what to take from the run. */
export interface SolveCaseOptions extends MeshCaseOptions {
  /** Called after each time step, with the time at which the run ends. With a tolerance, each round starts again at t = 0. */
  onStep?: (state: StepState, end: number) => void;
  /** With a tolerance, called after each round. */
  onRound?: (round: RoundReport) => void;
  /**
   * Called for the times in `time.snapshots`, or else for up to 51 spread over the run; once if it is steady. With a
   * tolerance, the calls come when the last round is over, and the values lie on its mesh.
   */
  onSnapshot?: SnapshotListener;
  /** Keeps snapshots for the time slider of `view()`, thinned to 1.5 million values. */
  frames?: boolean;
  /** Adds `diagnostics` to the report, and the gradient and the Péclet number to `derived`. */
  diagnostics?: boolean;
  /** Stops the run, which throws the signal's reason. */
  signal?: Problem["signal"];
}

/** One mesh that was solved on, on the way to a tolerance. */
export interface RoundReport {
  /** Of its mesh. */
  nodes: number;
  /** The time steps taken on it. */
  steps: number;
  /** The estimated error of the quantity that is furthest from its tolerance. */
  estimate: number;
  /** For this round alone. */
  seconds: number;
}

/** The figures of a solved case at its final time, as `trivol solve --json` prints them. */
export interface SolveReport {
  /** The size and shape of the mesh that gave the answer. */
  mesh: MeshReport;
  /** The least u at a node. */
  min: number;
  /** The greatest u at a node. */
  max: number;
  /** Of u over the domain. */
  integral: number;
  /** u at each probe, by name. */
  probes: Record<string, number>;
  /** The total flow into the domain through each boundary. */
  fluxes: Record<string, number>;
  /** Present when the mesh has named inner lines: the flow across each, from its left to its right as it was drawn. */
  crossings?: Record<string, number>;
  /** Present when the case has `integrals`. */
  integrals?: Record<string, number>;
  /** Present when the case has `lines`. */
  lines?: Record<string, LineValues>;
  /** Where ∫ c u came from and went. */
  balance: Balance;
  /** Present when the case has `exact`. A solve always gives `rms`; a report that was stored may lack it. */
  error?: { max: number; l2: number; rms?: number };
  /** Present when the case has `tolerance`: the estimated error of what that names. */
  errorEstimate?: {
    field?: number;
    probes?: Record<string, number>;
    fluxes?: Record<string, number>;
    integrals?: Record<string, number>;
  };
  /** Present when the case has `tolerance`. */
  rounds?: RoundReport[];
  /** Present when the case has `constraints`: how many nodes each bound holds. */
  active?: { lower: number; upper: number };
  /** Present when asked for. */
  diagnostics?: DiagnosticsReport;
  /** The time steps taken. */
  steps: number;
  /** Over the whole run. */
  newtonIterations: number;
  /** Over the whole run. */
  linearIterations: number;
  /** For checking, meshing and solving. */
  seconds: number;
  /** Present when the case has `time` and `probes`. */
  history?: ProbeHistory;
}

/** The outcome of `solveCase`. */
export interface SolvedCase {
  /** As `solve` in `trivol/fvm` gives it. */
  solution: Solution;
  /** As `trivol solve --json` prints it. */
  report: SolveReport;
  /** Nodal fields beside u: `active` with constraints; `gradient_x`, `gradient_y` and `peclet` with diagnostics. */
  derived: Record<string, Float64Array>;
  /** The equation that was solved, in symbols. */
  equation: string;
  /** From reading the case, making the mesh and solving. */
  warnings: string[];
  /** The solution, its error and its coefficients, for `trivol/viz`. */
  view(): CaseView;
}

/** Checks a case, given as plain data, and solves it. The paths of an InputError are keys of the case. */
export function solveCase(data: unknown, options: SolveCaseOptions = {}): SolvedCase {
  const start = performance.now();
  const { keys, mesh, warnings: meshWarnings, names } = meshedCase(data, options);
  const { exact, probes = {} } = keys;
  const constraints = keys.constraints?.mean === undefined ? keys.constraints : undefined;
  const { solution, history, frames, warnings } = underKeys(caseKeys, () => run(keys, mesh, options));

  const diagnostics = options.diagnostics ? solution.diagnostics() : undefined;
  const heldAt = (side: number) => solution.active.filter((held) => held === side).length;
  const report: SolveReport = {
    mesh: { ...meshReport(solution.mesh), negativeCoefficients: solution.negativeCoefficients },
    min: solution.min,
    max: solution.max,
    integral: solution.integral,
    probes: Object.fromEntries(
      Object.entries(probes).map(([name, [x, y]]) => [name, solution.probes?.[name] ?? solution.at(x, y)]),
    ),
    fluxes: solution.fluxes,
    crossings: Object.keys(solution.crossings).length > 0 ? solution.crossings : undefined,
    integrals: solution.integrals,
    lines: solution.lines,
    balance: solution.balance,
    error: exact === undefined ? undefined : atKey(["exact"], () => solution.errorFrom(exact)),
    errorEstimate: solution.errorEstimate,
    rounds: solution.rounds?.map(roundReport),
    active: constraints && { lower: heldAt(-1), upper: heldAt(1) },
    diagnostics: diagnostics && diagnosticsReport(diagnostics),
    steps: solution.steps,
    newtonIterations: solution.newtonIterations,
    linearIterations: solution.linearIterations,
    seconds: (performance.now() - start) / 1000,
    history,
  };
  const derived = {
    ...(constraints && { active: Float64Array.from(solution.active) }),
    ...(diagnostics && diagnosticFields(solution, diagnostics)),
  };
  return {
    solution,
    report,
    derived,
    equation: describeEquation(keys),
    warnings: [
      ...meshWarnings,
      ...formWarnings(keys),
      ...warnings,
      ...names.warnings(),
      ...lineWarnings(report),
      ...solution.warnings,
    ],
    view: () => viewOfSolution(solution, keys, derived, frames),
  };
}

/** Solves from the case's mesh, taking snapshots and the probes' history on the way. */
function run(keys: Case, mesh: Mesh, options: SolveCaseOptions) {
  const { onStep, onRound, signal } = options;
  const { equation, regions, boundary, constraints, solver, time, tolerance, probes, integrals, lines } = keys;
  const { projection = "none", ...scheme } = keys.scheme ?? {};
  const { coordinates, pointSources } = keys;
  const periodic = Array.isArray(keys.periodic) ? keys.periodic : undefined;
  const stated: Problem = {
    ...equation,
    periodic,
    coordinates,
    pointSources,
    regions,
    boundary,
    constraints,
    scheme,
    solver,
    signal,
    integrals,
    lines,
  };
  if (isRandom(keys.initial) && (tolerance !== undefined || projection !== "none")) {
    const other = tolerance === undefined ? "scheme.projection" : "tolerance";
    throw new InputError(`random() has values only at the nodes of one mesh. Leave out that or ${other}.`, ["initial"]);
  }
  // Nodal values would belong to the first mesh alone.
  const initial = tolerance === undefined ? initialValues(keys, mesh) : undefined;
  const problem: Problem = initial
    ? { ...stated, initial, probes }
    : { ...stated, initial: keys.initial, tolerance, probes, onRound: (round) => onRound?.(roundReport(round)) };
  const warnings = initial || projection === "none" ? [] : [PROJECTION_NOTE];
  if (!time) {
    const solution = solve(mesh, problem);
    const { values, curvature } = solution;
    options.onSnapshot?.({ time: 0, values: values.slice(), ...(curvature && { curvature }) }, 1);
    return { solution, frames: [], warnings };
  }

  const timeline = planTime(time, mesh);
  const recordOn = (meshInUse: Mesh) => startRecording(keys, meshInUse, timeline, options);
  let recording = recordOn(mesh);
  if (initial) recording.record({ time: 0, steps: 0, values: initial });
  const solution = solve(mesh, {
    ...problem,
    // Given the function, the solver can tell what the nodes miss of it.
    ...(projection === "none" && !isRandom(keys.initial) && { initial: keys.initial }),
    time: timeline.options,
    onStep(state) {
      // With a tolerance, each round starts again on a mesh of its own.
      if (state.steps === 0 && state.mesh) recording = recordOn(state.mesh);
      recording.record(state);
      onStep?.(state, time.end);
    },
  });
  return { solution, ...recording.finish(), warnings: [...warnings, ...timeline.warnings] };
}

function lineWarnings({ lines = {} }: SolveReport): string[] {
  return Object.keys(lines)
    .filter((name) => lines[name].values.every((value) => value === null))
    .map((name) => `no point of lines.${name} is in the mesh, so it has no values. Check its ends.`);
}

const PROJECTION_NOTE =
  "scheme.projection has no effect with a tolerance, which projects rough initial data by itself. Leave it out.";

const roundReport = ({ nodes, steps, estimate, seconds }: RoundReport) => ({ nodes, steps, estimate, seconds });

function initialValues(keys: Case, mesh: Mesh): Float64Array {
  const { initial = 0, equation, regions } = keys;
  const { projection = "none", ...scheme } = keys.scheme ?? {};
  if (projection === "lumped" && isQuadratic(keys)) {
    throw new InputError("lumped has no meaning with the quadratic scheme. Use l2 or none.", ["scheme", "projection"]);
  }
  const { points } = mesh;
  const values = new Float64Array(points.length / 2);
  if (typeof initial === "number") return values.fill(initial);
  const at = (x: number, y: number) => {
    const value = initial(x, y, 0);
    if (Number.isFinite(value)) return value;
    throw new InputError(`the value is ${value} at ${formatPoint(x, y)}. It must be a finite number there.`, [
      "initial",
    ]);
  };
  if (projection !== "none") {
    const quadratic = isQuadratic(keys) && (!regions || discretise(mesh, { ...equation, regions, scheme }).surplus);
    return project(mesh, at, { lumped: projection === "lumped", quadratic });
  }
  for (let node = 0; node < values.length; node++) values[node] = at(points[2 * node], points[2 * node + 1]);
  return values;
}

const EQUATION_KEYS: Path = ["form", "capacity", "diffusion", "velocity", "decay", "source"];

/** A problem has its coefficients at the top; a case has them under `equation`. */
function caseKeys(path: Path): Path {
  return EQUATION_KEYS.includes(path[0]) ? ["equation", ...path] : path;
}
