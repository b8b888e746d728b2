// Newton's method for equations whose coefficients depend on the unknowns. A step is judged by the next correction that
// its matrix would give, each unknown against its own variation, so units change nothing (Deuflhard's natural monotonicity).
import { formatNumber, InputError, SolverError } from "#input";
import { Anderson } from "./anderson.ts";
import { GivenMeans } from "./given-means.ts";
import type { LinearSolver } from "./linear.ts";
import { checkSettings, type NewtonSettings, type StepSolver } from "./newton.ts";
import { NodeBlocks } from "./node-blocks.ts";
import { StepEquations } from "./step-equations.ts";
import type { Linearisation, System } from "./system.ts";
import { addScaled, firstNotFinite } from "./vectors.ts";

/** A matrix is kept while each correction is below this share of the last. */
const KEPT_CONTRACTION = 0.05;
/** A contraction that was not measured is taken to be this much worse than the last. */
const DISTRUST = 1.5;
/** The share of its residual that a linear solve may leave. */
const FORCING = 1e-3;
/** The shortest share of a step that is tried, and the most steps. In time, a shorter step in time is the better cure. */
const EFFORT = { steady: { shortest: 1 / 100, steps: 60 }, inTime: { shortest: 1 / 10, steps: 40 } };
/** Corrections that have stopped shrinking below this are the noise of rounding, or of a limiter's kinks. */
const NOISE = 1e-7;
/** The weight of pseudo-time, as a share of each row's diagonal: where it starts, is dropped, and is given up. */
const INERTIA = { first: 0.1, negligible: 1e-9, hopeless: 1e6, rounds: 150, tolerance: 1e-2 };
const MOST_PICARD_STEPS = 400;
/** A step that moves an unknown this many times less than the next would has left it at rest. */
const WAKING = 1e3;

export class DampedNewton implements StepSolver {
  readonly equations: StepEquations;
  readonly rule: { readonly tolerance: number };
  readonly isLinear = false;
  readonly isDirect = false;
  readonly firstNorm = 0;
  iterations = 0;
  linearIterations = 0;

  private readonly system: System;
  private readonly settings: NewtonSettings;
  private readonly mostIterations: number;
  private readonly blocks: NodeBlocks;
  private readonly means: GivenMeans | undefined;
  /** What each unknown's corrections are measured against. */
  private readonly scales: Float64Array;
  private readonly step: Float64Array;
  private readonly ahead: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly before: Float64Array;
  private readonly guess: Float64Array;
  private lastAnswer: Float64Array | undefined;
  private solver: LinearSolver | undefined;
  private matrix = new Float64Array(0);
  /** What the solver's matrix belongs to. */
  private factored = { shift: Number.NaN, activeVersion: -1, fixed: new Int32Array() as Int32Array };
  private shift = 0;
  private budget = 0;
  /** In pseudo-time, the equations gain weights ∘ (anchor − u), by way of `known`. */
  private inertia: { weights: Float64Array; anchor: Float64Array; known: Float64Array } | undefined;
  /** Why the last trial point was refused, and the size of the last correction. */
  private refusal: InputError | undefined;
  private size = Infinity;
  /** What the solver's matrix is expected to leave of a correction, going by the last one that was checked. */
  private expected = 1;

  constructor(system: System, settings: NewtonSettings) {
    const { tolerance, maxIterations } = checkSettings(settings);
    const width = system.unknowns ?? 1;
    this.system = system;
    this.settings = settings;
    this.rule = { tolerance };
    this.mostIterations = maxIterations;
    this.equations = new StepEquations(system);
    this.blocks = new NodeBlocks(width);
    this.means = system.means && new GivenMeans(system.means, this.solveLinear.bind(this));
    this.scales = new Float64Array(width);
    [this.step, this.ahead, this.rightSide, this.before, this.guess] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(system.mass.length),
    );
  }

  solve(shift: number, known: Float64Array, u: Float64Array, t: number): void {
    const { equations, guess, lastAnswer, system } = this;
    const { tolerance } = this.rule;
    this.shift = shift;
    this.budget = this.mostIterations;
    this.refusal = undefined;
    equations.activeSet.clip(u);
    equations.pose(shift, known, t);
    if (!this.evaluate(u)) {
      // An extrapolated guess may lie where the coefficients have no meaning.
      for (let node = 0; lastAnswer && node < u.length; node++) if (!system.isFixed[node]) u[node] = lastAnswer[node];
      if (!lastAnswer || !this.evaluate(u)) throw shift === 0 && this.refusal ? this.refusal : this.failure(u, t);
    }
    guess.set(u);
    const isSolved = this.converge(u, tolerance) || (shift === 0 && this.continueInPseudoTime(u, known, t));
    if (!isSolved || (shift > 0 && system.isOutrun)) {
      this.factored.shift = Number.NaN;
      throw this.failure(u, t);
    }
    equations.activeSet.clip(u, true);
    this.lastAnswer ??= u.slice();
    this.lastAnswer.set(u);
  }

  responseTo(change: Float64Array): Float64Array | undefined {
    const { held } = this.equations.activeSet;
    for (let node = 0; node < change.length; node++) if (this.system.isFixed[node] || held[node]) change[node] = 0;
    const response = new Float64Array(change.length);
    return this.solver && this.solveLinear(change, response) ? response : undefined;
  }

  release(): void {
    this.solver?.release?.();
    this.system.release?.();
  }

  /** The equations must have been evaluated at u. If it succeeds, they have been at the answer. */
  private converge(u: Float64Array, tolerance: number): boolean {
    return (
      this.takeNewtonSteps(u, tolerance) ||
      (this.system.hasLaggedJacobian === true && this.takePicardSteps(u, tolerance))
    );
  }

  private takeNewtonSteps(u: Float64Array, tolerance: number): boolean {
    const { equations, step, ahead, before, factored, system } = this;
    const { activeSet } = equations;
    const effort = this.shift > 0 || this.inertia ? EFFORT.inTime : EFFORT.steady;
    const serves = Math.abs(factored.shift - this.shift) <= 1e-9 * this.shift && factored.fixed === system.fixed;
    let next: "factor" | "solve" | "known" =
      serves && this.shift > 0 && factored.activeVersion === activeSet.version ? "solve" : "factor";
    // The edge of an active set may move by only a cell in an iteration.
    let setMoves = 20 + 2 * Math.sqrt(u.length);
    for (let count = 0; count < effort.steps && this.budget-- > 0; count++) {
      const isFresh: boolean = next === "factor";
      if (isFresh) this.factor(u, "newton");
      if (next !== "known" && !this.solveFor(equations.residual, step)) {
        if (isFresh) return false;
        next = "factor";
        continue;
      }
      this.measureScales(u, step);
      const size = this.sizeOf(step);
      const { version } = activeSet;
      this.size = size;
      before.set(u);
      let [length, contraction] = [1, Infinity];
      for (; ; length /= contraction === Infinity ? 4 : 2) {
        if (length < effort.shortest || (length < 1 && !isFresh)) break;
        u.set(before);
        addScaled(u, length, step);
        contraction = Infinity;
        if (!this.evaluate(u)) continue;
        if (activeSet.version !== version && setMoves-- > 0) contraction = Number.NaN;
        else if (size <= tolerance) contraction = 0;
        else if (length === 1 && count === 0 && this.trustsStep(size, tolerance)) contraction = 0;
        else if (this.solveFor(equations.residual, ahead)) {
          // Against the scale of an unknown that is still zero, the next correction overflows.
          contraction = Math.min(Number.MAX_VALUE, this.sizeOf(ahead) / size);
          this.expected = isFresh || length < 1 ? 1 : Math.max(contraction, FORCING);
        }
        if (contraction > 1 && contraction < Infinity && this.wakes(before, step, ahead) && setMoves-- > 0)
          contraction = Number.NaN;
        if (!(contraction > 1 - length / 4)) break;
        if (size < NOISE && isFresh && contraction < 10) return true;
      }
      if (contraction > 1 - length / 4 || length < effort.shortest) {
        u.set(before);
        this.evaluate(u);
        if (isFresh) return false;
        next = "factor";
        continue;
      }
      this.iterations++;
      // The next correction is known, and what it leaves is smaller again by the same factor.
      if (length === 1 && contraction < 0.5 && size * contraction * Math.max(2 * contraction, FORCING) <= tolerance) {
        if (contraction === 0) return true;
        addScaled(u, 1, ahead);
        if (!this.evaluate(u)) return false;
        if (activeSet.version === version) return true;
        contraction = Number.NaN;
      }
      if (Number.isNaN(contraction)) count--;
      next = length === 1 && contraction < KEPT_CONTRACTION ? "known" : "factor";
      step.set(ahead);
    }
    return false;
  }

  /** Whether a kept matrix has lately done so well that a step of this size needs no check. Each trust is less than the last. */
  private trustsStep(size: number, tolerance: number): boolean {
    this.expected *= DISTRUST;
    return this.expected < 0.5 && !this.system.hasLaggedJacobian && size * this.expected <= tolerance;
  }

  /**
   * Whether a step has only begun to drive one of several unknowns, which was uniform, as a current does a temperature.
   * Such an unknown has no scale yet to judge the next correction by.
   */
  private wakes(before: Float64Array, step: Float64Array, ahead: Float64Array): boolean {
    const width = this.scales.length;
    for (let unknown = 0; width > 1 && unknown < width; unknown++) {
      let [moved, next] = [0, 0];
      for (let row = unknown; row < step.length; row += width) {
        moved = Math.max(moved, Math.abs(step[row]), before[row] === before[unknown] ? 0 : Infinity);
        next = Math.max(next, Math.abs(ahead[row]));
      }
      if (next > WAKING * moved) return true;
    }
    return false;
  }

  /** Where the Jacobian lags a limiter, Newton's steps can stall at its kinks. */
  private takePicardSteps(u: Float64Array, tolerance: number): boolean {
    const { step, before } = this;
    const anderson = new Anderson(8);
    let [least, since] = [Infinity, 0];
    before.set(u);
    for (let count = 0; count < MOST_PICARD_STEPS && since < 40 && this.budget-- > 0; count++) {
      this.factor(u, "picard");
      if (!this.solveFor(this.equations.residual, step)) break;
      this.measureScales(u, step);
      this.size = this.sizeOf(step);
      if (this.size <= tolerance || (this.size < NOISE && since > 10)) return true;
      [least, since] = this.size < 0.9 * least ? [this.size, 0] : [least, since + 1];
      this.iterations++;
      anderson.advance(u, step);
      if (!this.evaluate(u)) break;
    }
    u.set(before);
    this.evaluate(u);
    return false;
  }

  /** Follows u_τ = F(u) / diagonal from the first guess, in steps that grow while they converge. */
  private continueInPseudoTime(u: Float64Array, known: Float64Array, t: number): boolean {
    const { equations } = this;
    const { tolerance } = this.rule;
    const inertia = { weights: new Float64Array(u.length), anchor: this.guess.slice(), known: known.slice() };
    const attempt = (share: number): boolean => {
      u.set(inertia.anchor);
      this.inertia = undefined;
      equations.pose(0, known, t);
      if (!this.evaluate(u)) return false;
      if (share < INERTIA.negligible) return this.converge(u, tolerance);
      this.weigh(u, share, inertia.weights);
      this.inertia = inertia;
      equations.pose(0, inertia.known, t);
      return this.evaluate(u) && this.converge(u, INERTIA.tolerance * Math.min(1, Math.sqrt(share)));
    };
    let [share, failedAt] = [INERTIA.first, -Infinity];
    for (let round = 0; round < INERTIA.rounds && share < INERTIA.hopeless && this.budget > 0; round++) {
      const before = this.iterations;
      if (!attempt(share)) [share, failedAt] = [5 * Math.max(share, INERTIA.negligible), round];
      else if (share < INERTIA.negligible) return true;
      else {
        inertia.anchor.set(u);
        // Just after a failure, a long stride would only fail again.
        share /= round - failedAt <= 2 ? 1.5 : this.iterations - before <= 3 ? 8 : 2;
      }
    }
    this.inertia = undefined;
    u.set(inertia.anchor);
    return false;
  }

  /** A share of each row's diagonal, but at least of a thousandth of the largest of its unknown. */
  private weigh(u: Float64Array, share: number, weights: Float64Array): void {
    const { diagonal } = this.system.pattern;
    const width = this.scales.length;
    const matrix = new Float64Array(this.system.pattern.columns.length);
    this.system.jacobian(u, 0, "picard", matrix);
    const largest = new Float64Array(width);
    for (let row = 0; row < u.length; row++)
      largest[row % width] = Math.max(largest[row % width], Math.abs(matrix[diagonal[row]]));
    for (let row = 0; row < u.length; row++) {
      const own = Math.abs(matrix[diagonal[row]]) || 1e-3 * largest[row % width] || this.system.mass[row];
      weights[row] = this.system.isFixed[row] ? 0 : share * own;
    }
  }

  /** Tells whether the coefficients have a meaning at u, and the residual is finite. */
  private evaluate(u: Float64Array): boolean {
    const { inertia } = this;
    for (let row = 0; inertia && row < u.length; row++)
      inertia.known[row] = inertia.weights[row] * (inertia.anchor[row] - u[row]);
    this.means?.measure(u);
    try {
      return firstNotFinite(u) < 0 && Number.isFinite(this.equations.evaluate(u));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusal = error;
      return false;
    }
  }

  private factor(u: Float64Array, kind: Linearisation): void {
    const { equations, inertia, system } = this;
    const { pattern, fixed } = system;
    const { activeSet, conditioning } = equations;
    this.settings.signal?.throwIfAborted();
    this.expected = 1;
    if (this.matrix.length !== pattern.columns.length) {
      this.solver?.release?.();
      this.solver = this.settings.linear.create({ rowStart: pattern.rowStart, columns: pattern.columns });
      this.matrix = new Float64Array(pattern.columns.length);
    }
    const matrix = equations.linearise(u, kind, this.matrix);
    for (let row = 0; inertia && row < u.length; row++)
      if (!activeSet.held[row]) matrix[pattern.diagonal[row]] += inertia.weights[row];
    this.means?.tie(pattern, matrix);
    this.measureScales(u, u);
    this.blocks.decouple(
      pattern,
      matrix,
      this.scales.map((scale) => (scale > 1e-200 ? scale : 1)),
    );
    this.solver?.setMatrix(matrix, { isIllConditioned: conditioning.isIllConditioned, mayLast: this.shift > 0 });
    Object.assign(this.factored, {
      shift: kind === "newton" ? this.shift : Number.NaN,
      activeVersion: activeSet.version,
      fixed,
    });
  }

  private solveFor(b: Float64Array, x: Float64Array): boolean {
    const isSolved = this.means ? this.means.solve(b, x) : this.solveLinear(b, x);
    this.system.join?.(x);
    return isSolved;
  }

  private solveLinear(b: Float64Array, x: Float64Array, tolerance = FORCING): boolean {
    const { rightSide, blocks } = this;
    blocks.decoupleRightSide(b, rightSide);
    const result = (this.solver as LinearSolver).solve(rightSide, x.fill(0), { tolerance });
    this.linearIterations += result.iterations;
    blocks.restore(x);
    return result.status === "converged" || result.status === "rounding-limit";
  }

  /** Each unknown's range before and after a step, and no less than what rounding leaves of its size. */
  private measureScales(u: Float64Array, step: Float64Array): void {
    const { scales } = this;
    const moves = step !== u;
    for (let unknown = 0; unknown < scales.length; unknown++) {
      let [low, high] = [Infinity, -Infinity];
      for (let row = unknown; row < u.length; row += scales.length) {
        const after = moves ? u[row] + step[row] : u[row];
        if (u[row] < low || after < low) low = Math.min(u[row], after);
        if (u[row] > high || after > high) high = Math.max(u[row], after);
      }
      scales[unknown] = Math.max(high - low, 1e-5 * Math.max(-low, high), 1e-290);
    }
  }

  /** The root mean square of a correction over the scales. */
  private sizeOf(step: Float64Array): number {
    const { scales } = this;
    let squares = 0;
    for (let unknown = 0; unknown < scales.length; unknown++) {
      const inverse = 1 / scales[unknown];
      for (let row = unknown; row < step.length; row += scales.length)
        squares += inverse * step[row] * (inverse * step[row]);
    }
    return Math.sqrt(squares / step.length);
  }

  private failure(u: Float64Array, t: number): SolverError {
    const reached = this.system.describe?.(u) ?? "";
    const how = `It got as far as ${reached}, where the correction was still ${formatNumber(this.size, 2)} of the solution.`;
    const cause = this.refusal ? ` A step from there was refused: ${this.refusal.message}` : "";
    const [start, cure] =
      this.shift > 0
        ? [
            `at t = ${formatNumber(t)}, Newton's method did not converge, however short the step.`,
            "The solution may blow up then.",
          ]
        : [
            "Newton's method did not converge, even by way of pseudo-time.",
            "There may be no steady solution. Try another initial guess, or solve in time.",
          ];
    return new SolverError(`${start} ${how}${cause} ${cure}`);
  }
}
