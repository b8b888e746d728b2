import { type Curvature, interpolate, type Mesh, type Point, recover } from "trivol/mesh";
import { InputError } from "#input";
import { type Integrator, type SolvedEquations, type StepSolver, sum } from "#numerics";
import { negativeCoefficients } from "../geometry/negative.ts";
import { type Operator, operatorOf } from "../operator/operator.ts";
import { FiniteVolumes } from "../operator/system.ts";
import { nodalValues } from "../problem/field.ts";
import type { Round, Scalar } from "../problem/problem.ts";
import { addHatMoments } from "../quadratic/field.ts";
import { Scratch } from "../terms/scratch.ts";
import type { Balance } from "./balance.ts";
import { crossingsOf } from "./crossings.ts";
import { type Diagnostics, diagnose } from "./diagnostics.ts";
import { boundaryFluxes } from "./fluxes.ts";
import type { RunMonitor } from "./monitor.ts";
import { curvatureOf, fieldReader, locatorOf, quadraticField, rmsError } from "./probing.ts";

/** Estimates of the absolute errors of what a tolerance names. */
export interface ErrorEstimate {
  /** Of the root mean square over the domain. */
  readonly field?: number;
  readonly probes?: Record<string, number>;
  readonly fluxes?: Record<string, number>;
  readonly integrals?: Record<string, number>;
}

/** u along a line. */
export interface LineValues {
  /** From the line's start. */
  readonly distance: number[];
  /** Null where the line is outside the mesh. */
  readonly values: (number | null)[];
}

/** The solution at the final time. */
export interface Solution {
  readonly mesh: Mesh;
  /** u at each node. */
  readonly values: Float64Array;
  /**
   * With the quadratic scheme: for each half-edge, how far u at its middle lies above the mean of its ends. With
   * `values` it gives the field, which is one quadratic in each triangle.
   */
  readonly surplus?: Float64Array;
  /** With the quadratic scheme: `surplus` and the range that `at` keeps, as files and views take them. */
  readonly curvature?: Curvature;
  /** du/dt at each node, over the last step; after a fourth-order step, at its end. */
  readonly rate: Float64Array;
  /** −1 at the nodes that the lower bound holds, 1 at those that the upper holds, and 0 elsewhere. */
  readonly active: Int8Array;
  /** The area of each node's cell; about an axis, the volume of its ring. */
  readonly areas: Float64Array;
  readonly time: number;
  readonly min: number;
  readonly max: number;
  readonly integral: number;
  /** The count of interior edges whose η is negative beyond rounding. */
  readonly negativeCoefficients: number;
  /** The flow into the domain through each named boundary, by diffusion and convection. */
  readonly fluxes: Record<string, number>;
  /** The flow across each named inner line, from its left to its right as it was drawn. */
  readonly crossings: Record<string, number>;
  /** u at the problem's `probes`. */
  readonly probes?: Record<string, number>;
  /** The values of the problem's `integrals`. */
  readonly integrals?: Record<string, number>;
  /** u along the problem's `lines`. */
  readonly lines?: Record<string, LineValues>;
  /** With a tolerance: the errors of space, time, geometry and the solver together. */
  readonly errorEstimate?: ErrorEstimate;
  /** With a tolerance: every mesh that was solved on. The last is `mesh`. */
  readonly rounds?: readonly Round[];
  /** Where ∫ c u came from and went. */
  readonly balance: Balance;
  /** Why the balance does not close, if the scheme does not conserve here. */
  readonly whyUnbalanced?: string;
  /** The discrete equation, at the final time. */
  readonly operator: Operator;
  readonly steps: number;
  readonly newtonIterations: number;
  readonly linearIterations: number;
  readonly warnings: readonly string[];
  /** u at a point of the mesh: from the quadratic field, or else from quadratics fitted to the nearest nodes; or with `smooth: false` linear. */
  at(x: number, y: number, options?: { smooth?: boolean }): number;
  /** The first derivatives of u at a point, by recovery. */
  gradientAt(x: number, y: number): [number, number];
  /** The second derivatives of u at a point, by recovery. */
  hessianAt(x: number, y: number): [[number, number], [number, number]];
  /** The largest nodal error, and the root of the sum of cell area times squared nodal error. `rms` is the root mean square between the nodes too. */
  errorFrom(exact: Scalar): { max: number; l2: number; rms: number };
  diagnostics(): Diagnostics;
}

/** A problem on its way to being solved. */
export interface Run<Steps = Integrator> {
  readonly system: FiniteVolumes;
  readonly integrator: Steps;
  readonly monitor: RunMonitor;
  /** Where the mesh misses a feature of the diffusion or of a given value. */
  readonly unseen: readonly Point[];
  /** Brings a result of the quadratic scheme into range. */
  readonly limit?: (u: Float64Array, from: number, to: number) => boolean;
  /** Where the data read the unknowns: a new system and its operator, with the unknowns as they stand now. */
  readonly frozen?: () => { system: FiniteVolumes; operator: Operator };
}

/** What a solution reads of an integrator. */
type Progress = Pick<Integrator, "time" | "steps" | "lastSize" | "rule" | "values" | "rate"> & {
  readonly newton: Pick<StepSolver, "iterations" | "linearIterations" | "rule"> & {
    readonly equations: SolvedEquations;
  };
};

function once<T>(compute: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= compute());
}

/** The solution as it stands. If the run is over, it takes over the integrator's arrays in place of copying them. */
export function solutionOf(run: Run<Progress>, { isOver = false } = {}): Solution {
  const { system, integrator, monitor } = run;
  const { newton, time, steps, lastSize } = integrator;
  const { ledger, range } = monitor;
  const { mesh, volumes: areas, girth } = system.dual;
  const { tolerance } = newton.rule;
  const arrays = [integrator.values, integrator.rate, newton.equations.remainder];
  const [solved, rate, remainder] = arrays.map((array) => (isOver ? array : array.slice()));
  const active = newton.equations.activeSet.held.slice();
  // The flows of a steady problem are those of the values that solve its equations.
  const balanced = isOver && steps === 0 && run.limit ? solved.slice() : solved;
  if (balanced !== solved) run.limit?.(solved, 0, 0);
  if (steps > 0) ledger.catchUp(solved);
  const values = system.shown(solved, time);
  let [min, max, integral] = [Infinity, -Infinity, 0];
  for (let node = 0; node < values.length; node++) {
    min = Math.min(min, values[node]);
    max = Math.max(max, values[node]);
    integral += values[node] * areas[node];
  }

  range.check(min, max);

  const { data, time: lastEvaluated } = system;
  /** Takes the final coefficients; if they are singular at that very time, those of the last step. */
  const atEnd = (moved: FiniteVolumes) => {
    try {
      moved.moveTo(time);
    } catch (error) {
      if (!(error instanceof InputError && lastEvaluated < time)) throw error;
      moved.moveTo(lastEvaluated);
    }
    return moved;
  };
  // A stepper may update its equation after this solution is taken, and so may the holder of the operator.
  const ownSystem = () => {
    const own = new FiniteVolumes(mesh, data.equation);
    if (system.wide) own.wide?.layers.adopt(system.wide.layers);
    return atEnd(own);
  };
  const final = () => (system.data === data ? atEnd(system) : ownSystem());
  const fluxes = once(() => {
    const last = final();
    return boundaryFluxes(last, { values: balanced, remainder, t: last.time }, rate);
  });
  const crossings = once(() => {
    const last = final();
    return crossingsOf(last, { values: balanced, remainder, t: last.time }, rate);
  });
  const frozen = run.frozen && once(run.frozen);
  const examined = () => frozen?.().system ?? final();
  const negative = once(() => {
    const { terms, dual, edgeMatrix: matrix, matrixTime } = isOver ? final() : examined();
    const count = (room: Float64Array) => negativeCoefficients(dual, terms.diffusion.addEta(matrixTime, room)).length;
    return terms.diffusion.negativeCount ?? new Scratch(matrix.length).lend(count);
  });
  const operator = once(() => frozen?.().operator ?? operatorOf(ownSystem()));
  const recovery = once(() => recover(mesh, values));
  const locate = locatorOf(mesh);
  const field = system.wide && quadraticField(system.wide.reconstruction ? system : final(), solved);
  if (field) integral = sum(addHatMoments(field, new Float64Array(values.length), girth));
  const read = field && fieldReader(run, values, (edge) => field.surplus[edge], time);
  const smoothAt = (x: number, y: number) => (read ? read(x, y, locate(x, y)) : recovery().at(x, y));

  const curvature = field && curvatureOf(run, values, field.surplus);

  return {
    ...(field && { surplus: field.surplus, curvature }),
    ...{ mesh, values, rate, active, areas, time, min, max, integral, steps },
    newtonIterations: newton.iterations,
    linearIterations: newton.linearIterations,
    balance: ledger.balance(),
    whyUnbalanced: ledger.explanation(tolerance),
    warnings: monitor.warnings(min, max, tolerance),
    get negativeCoefficients() {
      return negative();
    },
    get fluxes() {
      return fluxes();
    },
    get crossings() {
      return crossings();
    },
    get operator() {
      return operator();
    },
    at: (x, y, { smooth = true } = {}) => (smooth ? smoothAt(x, y) : interpolate(mesh, values, locate(x, y))),
    gradientAt: (x, y) => recovery().gradientAt(x, y),
    hessianAt: (x, y) => recovery().hessianAt(x, y),
    errorFrom(exact) {
      const expected = nodalValues(exact, mesh, time, ["exact"]);
      let [largest, squares] = [0, 0];
      for (let node = 0; node < values.length; node++) {
        const error = Math.abs(values[node] - expected[node]);
        largest = Math.max(largest, error);
        squares += areas[node] * error * error;
      }
      return { max: largest, l2: Math.sqrt(squares), rms: rmsError({ mesh, values, curvature }, exact, time, girth) };
    },
    diagnostics() {
      const before = steps > 0 ? values.map((value, node) => value - lastSize * rate[node]) : undefined;
      return diagnose(examined(), { values, before, active, theta: integrator.rule.theta });
    },
  };
}
