import { type Balance, discretise, type Problem, project, type Solution, type StepState, solve } from "trivol/fvm";
import { type Mesh, type MeshReport, meshReport } from "trivol/mesh";
import { formatPoint, InputError, type Path } from "#input";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import { atKey, underKeys } from "../schema/paths.ts";
import type { Case } from "../schema/schema.ts";
import type { CaseView } from "../view/case-view.ts";
import { viewOfSolution } from "../view/view.ts";
import { type DiagnosticsReport, diagnosticFields, diagnosticsReport } from "./diagnostics.ts";
import { describeEquation, formWarnings } from "./equation.ts";
import { meshedCase } from "./on-mesh.ts";
import { type ProbeHistory, watchProbes } from "./probes.ts";
import { type SnapshotListener, thinnedSnapshots, watchSnapshots } from "./snapshots.ts";
import { planTime } from "./timeline.ts";

/** What a case needs from its surroundings, and what to take from the run. */
export interface SolveCaseOptions extends MeshCaseOptions {
  /** Called after each time step, with the time at which the run ends. */
  onStep?: (state: StepState, end: number) => void;
  /** Called at the times in `time.snapshots`, or else at up to 51 spread over the run; once if it is steady. */
  onSnapshot?: SnapshotListener;
  /** Keeps snapshots for the time slider of `view()`, thinned to 1.5 million values. */
  frames?: boolean;
  /** Adds `diagnostics` to the report, and the gradient and the Péclet number to `derived`. */
  diagnostics?: boolean;
  /** Stops the run, which throws the signal's reason. */
  signal?: Problem["signal"];
}

/** The figures of a solved case at its final time, as `trivol solve --json` prints them. */
export interface SolveReport {
  /** Its size and shape. */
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
  /** Where ∫ c u came from and went. */
  balance: Balance;
  /** Present when the case has `exact`. */
  error?: { max: number; l2: number };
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
  const { keys, mesh, warnings: meshWarnings } = meshedCase(data, options);
  const { exact, constraints, probes = {} } = keys;
  const frames = thinnedSnapshots();
  const keepFrame: SnapshotListener = (snapshot, most) => {
    frames.add(snapshot);
    options.onSnapshot?.(snapshot, most);
  };
  const onSnapshot = options.frames ? keepFrame : options.onSnapshot;
  const { solution, history, warnings } = underKeys(caseKeys, () => run(keys, mesh, { ...options, onSnapshot }));

  const diagnostics = options.diagnostics ? solution.diagnostics() : undefined;
  const heldAt = (side: number) => solution.active.filter((held) => held === side).length;
  const report: SolveReport = {
    mesh: { ...meshReport(mesh), negativeCoefficients: solution.negativeCoefficients },
    min: solution.min,
    max: solution.max,
    integral: solution.integral,
    probes: Object.fromEntries(Object.entries(probes).map(([name, [x, y]]) => [name, solution.at(x, y)])),
    fluxes: solution.fluxes,
    balance: solution.balance,
    error: exact === undefined ? undefined : atKey(["exact"], () => solution.errorFrom(exact)),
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
    warnings: [...meshWarnings, ...formWarnings(keys), ...warnings, ...solution.warnings],
    view: () => viewOfSolution(solution, keys, derived, frames.kept),
  };
}

/** Solves on the mesh, taking snapshots and the probes' history on the way. */
function run(keys: Case, mesh: Mesh, { onStep, onSnapshot, signal }: SolveCaseOptions) {
  const { equation, regions, boundary, constraints, solver, time, probes = {} } = keys;
  const { projection, ...scheme } = keys.scheme ?? {};
  const initial = initialValues(keys, mesh);
  const problem: Problem = { ...equation, regions, initial, boundary, constraints, scheme, solver, signal };
  if (!time) {
    const solution = solve(mesh, problem);
    onSnapshot?.(
      { time: 0, values: solution.values.slice(), ...(solution.curvature && { curvature: solution.curvature }) },
      1,
    );
    return { solution, warnings: [] };
  }

  const timeline = planTime(time, mesh);
  const probing = Object.keys(probes).length > 0 ? watchProbes(mesh, probes) : undefined;
  const snapshot = onSnapshot && watchSnapshots(time.end, timeline.snapshotTimes, onSnapshot, isQuadratic(keys));
  const watch = (state: StepState) => {
    probing?.record(state);
    snapshot?.(state);
  };
  watch({ time: 0, steps: 0, values: initial });
  const solution = solve(mesh, {
    ...problem,
    // Given the function, the solver can tell what the nodes miss of it.
    initial: (projection ?? "none") === "none" ? keys.initial : initial,
    time: timeline.options,
    onStep(state) {
      watch(state);
      onStep?.(state, time.end);
    },
  });
  return { solution, history: probing?.history, warnings: timeline.warnings };
}

const isQuadratic = ({ scheme }: Case) => scheme?.reconstruction === "quadratic";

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
