import type { SparsePattern } from "#numerics";
import type { SparseMatrix } from "../matrix.ts";
import { decayLength } from "./decay-length.ts";

/** Below this many rows ILU is about as fast at its worst. */
const FEWEST_ROWS = 5000;
/** ILU's iterations for each digit of the residual and each cell of the decay length. */
const ILU_RATE = 0.3;
/** The share of them that modified factors save. */
const MODIFIED_SAVING = 0.45;
/** The time of multigrid's set-up, and of each digit that it gains, in iterations of ILU. */
const SET_UP = 18;
const DIGIT = 2.8;
/** Multigrid is not tried again after failing on this many matrices. */
const MOST_FAILURES = 3;

/**
 * Decides when a solver uses multigrid: once the time that it is forecast to save on a solve, with what it would have
 * saved on the earlier solves with the same matrix, pays for its set-up.
 */
export class MultigridPolicy {
  private readonly pattern: SparsePattern;
  private readonly choice: "auto" | "ilu" | "multigrid";
  /** The forecast of ILU's iterations for each digit, and the factor by which it last fell short. */
  private rate = 0;
  private correction = 1;
  /** The iterations that multigrid would have saved on this matrix. */
  private missed = 0;
  /** Multigrid's iterations for each digit with new levels, and what it has since taken beyond that with old ones. */
  private freshRate: number | undefined;
  private wear = 0;
  private failures = 0;
  private isGivenUp = false;

  constructor(pattern: SparsePattern, choice: "auto" | "ilu" | "multigrid" = "auto") {
    this.pattern = pattern;
    this.choice = choice === "auto" && pattern.rowStart.length <= FEWEST_ROWS ? "ilu" : choice;
  }

  /** Takes note of the matrix that the preconditioner is renewed for. */
  consider(matrix: SparseMatrix, relaxation: number): void {
    if (this.choice === "auto")
      this.rate = ILU_RATE * (1 - MODIFIED_SAVING * relaxation) * Math.max(1, decayLength(matrix));
    this.missed = this.wear = 0;
    this.freshRate = undefined;
    this.isGivenUp = this.failures >= MOST_FAILURES;
  }

  get mayWantMultigrid(): boolean {
    return this.choice !== "ilu";
  }

  wantsMultigrid(digits: number): boolean {
    if (this.isGivenUp) return false;
    if (this.choice !== "auto") return this.choice === "multigrid";
    return this.missed + Math.max(0, this.correction * this.rate - DIGIT) * digits > SET_UP;
  }

  /** The iterations after which ILU has proved the forecast so wrong that multigrid is wanted. */
  iluAllowance(digits: number): number {
    return this.choice === "auto" && !this.isGivenUp ? Math.ceil(2 * (SET_UP + DIGIT * digits)) : Infinity;
  }

  /** The iterations after which multigrid is given up, or its levels are renewed if they are an earlier matrix's. */
  multigridAllowance(digits: number, isStale: boolean): number {
    if (isStale && this.freshRate) return Math.ceil(10 + 2 * this.freshRate * digits);
    return Math.ceil(20 + digits * Math.max(10, Math.sqrt(this.pattern.rowStart.length) / 20));
  }

  iluTook(iterations: number, digits: number): void {
    this.missed = Math.max(0, this.missed + iterations - DIGIT * digits);
    this.correction = iterations / digits / this.rate;
  }

  multigridTook(iterations: number, digits: number): void {
    this.freshRate ??= iterations / digits;
    this.wear = Math.max(0, this.wear + iterations - Math.ceil(this.freshRate * digits));
  }

  /** Whether old levels have cost as much as new ones would. */
  get isWorn(): boolean {
    return this.wear * DIGIT > SET_UP;
  }

  multigridFailed(): void {
    this.failures++;
    this.isGivenUp = true;
  }
}
