import type { AddToEntry, LinearResult, LinearStatus, MatrixWriter, SparsePattern, WrittenMatrix } from "#numerics";
import { markUsed, takeArena } from "./arena.ts";
import { bicgstab, type Progress } from "./bicgstab.ts";
import { factorPattern } from "./fill.ts";
import { IncompleteLu } from "./ilu.ts";
import { Multigrid } from "./multigrid/cycle.ts";
import { isConvective } from "./multigrid/decay-length.ts";
import { MultigridPolicy } from "./multigrid/policy.ts";
import type { Goal, SolverOptions } from "./options.ts";
import { bandedOrdering, type Ordering } from "./ordering.ts";
import { relaxationFor } from "./relaxation.ts";
import { ScaledSystem } from "./scaled-system.ts";

/** What is tried in turn when the iteration fails and LU cannot help. A shifted diagonal steadies the factors of a convective matrix. */
const REMEDIES = [
  { moreFill: 0, shift: 0 },
  { moreFill: 2, shift: 0 },
  { moreFill: 2, shift: 0.3 },
  { moreFill: 6, shift: 0.02 },
  { moreFill: 2, shift: 1 },
];

/** BiCGStab, preconditioned by ILU(k) or algebraic multigrid. */
export class IterativeSolver {
  private readonly id = Symbol();
  private readonly pattern: SparsePattern;
  /** The pattern of `preconditionWith`, if it is not the matrix's. */
  private readonly narrow: SparsePattern | undefined;
  private readonly options: SolverOptions;
  private readonly ordering: Ordering;
  private readonly policy: MultigridPolicy;
  private system: ScaledSystem | undefined;
  private factors: { readonly ilu: IncompleteLu; readonly fill: number; readonly address: number } | undefined;
  /** It lies after the factors, from `address` on, and smooths with them. */
  private multigrid: { readonly cycle: Multigrid; readonly address: number } | undefined;
  private matrix: WrittenMatrix = { write() {} };
  private remedy = 0;
  /** Of the matrix that was last factored. */
  private relaxation = 0;
  private isConvective = false;
  /** Whether the factors or the coarse levels are those of an earlier matrix. */
  private stale = false;

  constructor(pattern: SparsePattern, options: SolverOptions, narrow?: SparsePattern) {
    this.pattern = pattern;
    this.narrow = narrow;
    this.options = options;
    this.ordering = bandedOrdering(narrow ?? pattern);
    this.policy = new MultigridPolicy(
      narrow ?? pattern,
      options.preconditioner === "lu" ? "auto" : options.preconditioner,
    );
  }

  setMatrix(matrix: WrittenMatrix): void {
    const { write, preconditionWith, keepPreconditioner } = matrix;
    this.matrix = matrix;
    const system = this.residentSystem() ?? this.moveIn();
    system.loadMatrix(write);
    const reusable = this.policy.isWorn ? undefined : this.factors;
    if (reusable && keepPreconditioner) this.stale = true;
    else if (reusable && this.multigrid && preconditionWith && !this.narrow) {
      // Limiters change a Jacobian from node to node, which the smoother must follow but the coarse levels need not.
      system.stageMatrix(preconditionWith);
      reusable.ilu.factor(REMEDIES[this.remedy]);
      this.stale = true;
    } else this.factor(system, preconditionWith);
  }

  amendment(): AddToEntry | undefined {
    const system = this.policy.isWorn ? undefined : this.residentSystem();
    this.stale ||= system !== undefined;
    return system?.amendment(this.ordering.position);
  }

  /** Unless it `persists`, it returns at the first failure of fresh ILU factors, without trying the remedies. */
  solve(b: Float64Array, x: Float64Array, goal: Goal, persists: boolean): LinearResult {
    if (!this.residentSystem()) this.setMatrix(this.matrix);
    const system = this.system as ScaledSystem;

    let unit = 1;
    let rightSide = system.loadRightSide(b, unit);
    if (!(rightSide > 1e-50 && rightSide < 1e50)) {
      unit = system.unitOfRightSide();
      rightSide = system.loadRightSide(b, unit);
    }
    if (!Number.isFinite(rightSide)) return { status: "breakdown", iterations: 0, residual: Infinity };
    if (rightSide === 0) {
      x.fill(0);
      return { status: "converged", iterations: 0, residual: 0 };
    }
    const target = rightSide * goal.tolerance;
    const { maxIterations } = goal;
    const progress = { rightSide, target, maxIterations, iterations: 0, residual: rightSide, answer: 0 };
    const status = this.solveWithRemedies(system, x, unit, progress, persists);
    const residual = Number.isNaN(progress.residual) ? Infinity : progress.residual / rightSide;
    return { status, iterations: progress.iterations, residual, preconditioner: this.multigrid ? "multigrid" : "ilu" };
  }

  release(): void {
    const system = this.residentSystem();
    if (system) system.arena.owner = undefined;
    this.system = undefined;
  }

  private solveWithRemedies(
    system: ScaledSystem,
    x: Float64Array,
    unit: number,
    progress: Progress,
    persists: boolean,
  ): LinearStatus {
    const { policy } = this;
    const firstRemedy = this.remedy;
    const limit = progress.maxIterations;
    const digits = Math.max(1, Math.min(16, Math.log10(progress.rightSide / progress.target)));
    for (;;) {
      const ilu = this.factors?.ilu as IncompleteLu;
      if (!this.multigrid && policy.wantsMultigrid(digits)) this.buildMultigrid(system, ilu);
      const allowance = this.multigrid ? policy.multigridAllowance(digits, this.stale) : policy.iluAllowance(digits);
      progress.maxIterations = Math.min(limit, progress.iterations + allowance);
      progress.answer = system.loadGuess(x, unit);
      const before = progress.iterations;
      let status = bicgstab(system, this.multigrid?.cycle ?? ilu, progress);
      if (this.multigrid) policy.multigridTook(progress.iterations - before, digits);
      else policy.iluTook(progress.iterations - before, digits);
      if (status === "converged" && system.readAnswer(x, unit)) return status;
      if (status === "converged") status = "breakdown";

      // Keep the better of the failed iterate and the guess.
      const failed = progress.residual;
      const iterate = new Float64Array(x.length);
      const usable = system.readAnswer(iterate, unit) && progress.answer < 1e12 * progress.rightSide;
      system.loadGuess(x, unit);
      progress.residual = system.residual(system.staging);
      if (usable && failed < progress.residual) {
        x.set(iterate);
        progress.residual = failed;
      }
      if (status === "rounding-limit" || (status === "iteration-limit" && progress.iterations >= limit)) return status;
      if (!Number.isFinite(progress.residual)) return "breakdown";

      if (this.multigrid) {
        if (this.stale) this.factor(system, this.writeOwn);
        else policy.multigridFailed();
        this.dropMultigrid(system);
        continue;
      }
      if (status === "iteration-limit") continue;
      if (!this.stale && !persists) return status;
      if (!this.stale) this.remedy = (this.remedy + 1) % REMEDIES.length;
      const exhausted = !this.stale && this.remedy === firstRemedy;
      this.factor(system, this.writeOwn);
      if (exhausted) return status;
    }
  }

  /** Writes the matrix that preconditioners are built from. */
  private get writeOwn(): MatrixWriter {
    return this.matrix.preconditionWith ?? this.matrix.write;
  }

  /** The system, unless another solver has taken its arena. */
  private residentSystem(): ScaledSystem | undefined {
    if (this.system?.arena.owner !== this.id) return undefined;
    markUsed(this.system.arena);
    return this.system;
  }

  private moveIn(): ScaledSystem {
    this.system = this.factors = this.multigrid = undefined;
    this.system = new ScaledSystem(takeArena(this.id, this.options.threads), this.pattern, this.ordering, this.narrow);
    markUsed(this.system.arena);
    return this.system;
  }

  private buildMultigrid(system: ScaledSystem, smoother: IncompleteLu): void {
    const { write, preconditionWith } = this.matrix;
    if (this.relaxation > 0) {
      // Modified factors remove smooth errors at the cost of rough ones, which makes them a poor smoother.
      system.stageMatrix(this.writeOwn);
      smoother.factor(REMEDIES[this.remedy]);
      this.relaxation = 0;
    }
    const address = system.arena.top;
    if (preconditionWith) system.replaceRows(preconditionWith);
    // Should the memory run out here, the next call starts afresh.
    this.system = undefined;
    this.multigrid = { cycle: new Multigrid(system, smoother, this.isConvective), address };
    if (preconditionWith && !this.narrow) system.loadMatrix(write);
    this.system = system;
  }

  private dropMultigrid(system: ScaledSystem): void {
    if (this.multigrid) system.arena.top = this.multigrid.address;
    this.multigrid = undefined;
  }

  /** Factors what is written, or else the matrix that was just loaded. Coarse levels are built when a solve wants them. */
  private factor(system: ScaledSystem, write: MatrixWriter | undefined): void {
    this.dropMultigrid(system);
    const { moreFill, shift } = REMEDIES[this.remedy];
    const fill = (this.options.fill ?? 0) + moreFill;
    if (this.factors?.fill !== fill) {
      const address = this.factors?.address ?? system.arena.top;
      system.arena.top = address;
      // Should the memory run out here, the next call starts afresh.
      this.system = undefined;
      this.factors = {
        ilu: new IncompleteLu(system, factorPattern(this.narrow ?? this.pattern, this.ordering, fill)),
        fill,
        address,
      };
      this.system = system;
    }
    const matrix = system.stageMatrix(write);
    this.isConvective = this.policy.mayWantMultigrid && isConvective(matrix);
    this.relaxation = this.remedy === 0 ? relaxationFor(matrix) : 0;
    this.policy.consider(matrix, this.relaxation);
    this.factors.ilu.factor({ shift, relaxation: this.relaxation });
    this.stale = false;
  }
}
