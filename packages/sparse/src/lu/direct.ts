import type { LinearResult, LinearStatus, SparsePattern, WrittenMatrix } from "#numerics";
import { type Arena, markUsed, takeArena } from "../arena.ts";
import { looksSingular, ROUNDING } from "../bicgstab.ts";
import type { Goal } from "../options.ts";
import { type Analysis, analyse } from "./analysis.ts";
import { LuFactors } from "./factors.ts";
import { PlainSystem } from "./system.ts";

/** A generous count of what the arena holds beside the factors, in bytes for each row and each entry of the matrix. */
const [ROW_BYTES, ENTRY_BYTES] = [128, 24];

interface Resident {
  readonly arena: Arena;
  readonly system: PlainSystem;
  readonly factors: LuFactors;
}

/** Sparse LU, with iterative refinement where the growth of entries has cost digits. */
export class DirectSolver {
  private readonly id = Symbol();
  private readonly pattern: SparsePattern;
  private readonly threads: number | undefined;
  /** It is made when first needed, and is null if the factors cannot fit. */
  private analysis: Analysis | null | undefined;
  private resident: Resident | undefined;
  private matrix: WrittenMatrix = { write() {} };
  private isFactored = false;

  constructor(pattern: SparsePattern, threads: number | undefined) {
    this.pattern = pattern;
    this.threads = threads;
  }

  analyse(): Analysis | null {
    if (this.analysis === undefined) {
      const arena = takeArena(this.id);
      this.analysis = analyse(arena, this.pattern) ?? null;
      arena.owner = undefined;
    }
    return this.analysis;
  }

  setMatrix(matrix: WrittenMatrix): void {
    this.matrix = matrix;
    this.isFactored = false;
  }

  /** Returns nothing, and leaves `x` as it was, if the matrix is singular or its factors do not fit in memory. */
  solve(b: Float64Array, x: Float64Array, { tolerance, maxIterations }: Goal): LinearResult | undefined {
    const resident = this.factored();
    if (!resident) return undefined;
    const { system, factors } = resident;
    // Exact row sums make a pivot trustworthy however small it is, so that a huge answer is no sign of singularity.
    const mayBeHuge = this.matrix.rowSums !== undefined || this.matrix.isIllConditioned;
    const answer = system.vector(system.x);
    system.vector(system.b).set(b);
    factors.solve({ b: system.b, x: system.x });
    for (let iterations = 1, before = Infinity; ; iterations++) {
      const norms = system.findResidual();
      const { residual, rightSide } = norms;
      if (!Number.isFinite(residual + norms.answer)) return undefined;
      if (rightSide > 0 && !mayBeHuge && looksSingular(norms)) return undefined;
      let status: LinearStatus | undefined;
      if (residual <= tolerance * rightSide) status = "converged";
      else if (residual <= ROUNDING * norms.answer) status = "rounding-limit";
      else if (!(residual < before / 2) || iterations >= maxIterations) return undefined;
      if (status) {
        x.set(answer);
        return { status, iterations, residual: residual && residual / rightSide, preconditioner: "lu" };
      }
      before = residual;
      factors.solve({ b: system.r, x: system.r });
      const correction = system.vector(system.r);
      for (let i = 0; i < answer.length; i++) answer[i] += correction[i];
    }
  }

  release(): void {
    if (this.resident?.arena.owner === this.id) this.resident.arena.owner = undefined;
    this.resident = undefined;
  }

  private factored(): Resident | undefined {
    if (this.resident?.arena.owner !== this.id) this.moveIn();
    if (!this.resident) return undefined;
    const { arena, system, factors } = this.resident;
    markUsed(arena);
    if (!this.isFactored) {
      system.loadMatrix(this.matrix);
      this.isFactored = factors.factor(system);
    }
    return this.isFactored ? this.resident : undefined;
  }

  private moveIn(): void {
    const { pattern } = this;
    this.resident = undefined;
    this.isFactored = false;
    const analysis = this.analyse();
    if (!analysis) return;
    const arena = takeArena(this.id, this.threads);
    const bytes = ROW_BYTES * pattern.rowStart.length + ENTRY_BYTES * pattern.columns.length;
    if (arena.hasRoom(bytes + 8 * (analysis.border.length + analysis.factorEntries))) {
      this.resident = { arena, system: new PlainSystem(arena, pattern), factors: new LuFactors(arena, analysis) };
    } else {
      arena.owner = undefined;
      this.analysis = null;
    }
  }
}
