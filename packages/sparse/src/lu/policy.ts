import type { LinearResult, SparsePattern } from "#numerics";
import type { Analysis } from "./analysis.ts";

type Effort = Pick<Analysis, "factorEntries" | "multiplications">;

// Times are in nanoseconds, fitted to triangle meshes of 1,000 to 250,000 nodes. Only their ratios matter.
const ITERATION_FOR_AN_ENTRY = { ilu: 2.8, multigrid: 8, lu: 0 };
/** The part of an iteration's time that its products with the matrix take. */
const PRODUCTS_FOR_AN_ENTRY = 1.2;
const ANALYSIS_FOR_A_ROW = 900;
const FACTORING_FOR_A_ROW = 350;
const MULTIPLICATION = 0.18;
const SWEEPS_FOR_A_FACTOR_ENTRY = 1;
/** Larger factors, of over 256 MB, are not worth their memory for speed alone. */
const MOST_ENTRIES = 2 ** 25;
/** One solve may iterate for this many times as long as LU would take. */
const PATIENCE = 2;
/** Once a matrix that may last has outlived the solves of one Newton iteration, each stands for several to come. */
const LASTING = { solves: 4, outlook: 6 };
/** After the first stall, LU keeps this many more matrices. Each further stall doubles the number. */
const FIRST_STAY = 4;

/** What nested dissection gives on a triangle mesh, with separators thickened for a wider stencil than its 7 points. */
function forecast(rows: number, entries: number): Effort {
  const width = Math.max(1, entries / (7 * rows));
  return {
    factorEntries: width * rows * Math.max(12, 7 * Math.log2(rows) - 34),
    multiplications: 18 * width ** 2 * rows ** 1.5,
  };
}

/**
 * Decides when a solver that may iterate uses LU: after a stall, and once the time that LU would have saved pays for
 * its factors. It counts operations and reads no clock, so a run repeats exactly.
 */
export class LuPolicy {
  private readonly rows: number;
  private readonly entries: number;
  private readonly seeksSpeed: boolean;
  private effort: Effort;
  private isAnalysed = false;
  /** The time that LU would have saved, less that of factoring the matrices before the current one. */
  private missed = 0;
  /** The time that LU saves on a solve, going by the last iteration. */
  private saving = 0;
  /** The solves with the current matrix, if LU has it. */
  private solves = 0;
  /** Those that the iteration has made, and whether many more may follow. */
  private iterated = 0;
  private mayLast = false;
  private isChosen = false;
  private stalls = 0;
  /** The further matrices that LU keeps because of a stall. */
  private stay = 0;

  constructor({ rowStart, columns }: SparsePattern, seeksSpeed: boolean) {
    this.rows = rowStart.length - 1;
    this.entries = columns.length;
    this.seeksSpeed = seeksSpeed;
    this.effort = forecast(this.rows, this.entries);
  }

  /** Replaces the forecast, which is far too low for a pattern that is no plane mesh. */
  learn({ factorEntries, multiplications }: Effort): void {
    this.effort = { factorEntries, multiplications };
    this.isAnalysed = true;
  }

  matrixChanged(mayLast = false): void {
    this.mayLast = mayLast;
    this.iterated = 0;
    this.isChosen &&= this.stay-- > 0 || this.solves * this.saving > this.factoringTime;
    this.missed = Math.max(0, this.missed - this.factoringTime);
    this.solves = 0;
  }

  get wantsLu(): boolean {
    return this.isChosen || (this.isAffordable && this.saving > 0 && this.missed >= this.setUpTime);
  }

  /** The iterations after which a solve has taken so long that LU is wanted. */
  get allowance(): number {
    const iteration = ITERATION_FOR_AN_ENTRY.ilu * this.entries;
    return this.isAffordable ? Math.ceil((PATIENCE * (this.setUpTime + this.sweepTime)) / iteration) : Infinity;
  }

  /** The iterations that take as long as LU would, with a preconditioner from a matrix of so many entries. */
  narrowAllowance(entries: number): number {
    return Math.ceil((this.setUpTime + this.sweepTime) / this.iterationTime("ilu", entries));
  }

  /** What defeats such a preconditioner nearly always defeats the matrix's own ILU too. */
  narrowFailed(): void {
    this.missed = Math.max(this.missed, this.setUpTime);
    this.saving = Math.max(this.saving, this.factoringTime);
  }

  took({ iterations, preconditioner = "ilu" }: LinearResult, entries = this.entries): void {
    if (preconditioner === "lu") {
      this.solves++;
      this.missed = 0;
    } else {
      this.saving = iterations * this.iterationTime(preconditioner, entries) - this.sweepTime;
      const outlook = this.mayLast && ++this.iterated > LASTING.solves ? LASTING.outlook : 1;
      this.missed = Math.max(0, this.missed + outlook * this.saving);
    }
  }

  choose(): void {
    this.isChosen = true;
  }

  stalled(): void {
    this.isChosen = true;
    this.stay = FIRST_STAY * 2 ** this.stalls++;
  }

  private iterationTime(preconditioner: "ilu" | "multigrid", entries: number): number {
    return ITERATION_FOR_AN_ENTRY[preconditioner] * entries + PRODUCTS_FOR_AN_ENTRY * (this.entries - entries);
  }

  private get isAffordable(): boolean {
    return this.seeksSpeed && this.effort.factorEntries <= MOST_ENTRIES;
  }

  private get sweepTime(): number {
    return SWEEPS_FOR_A_FACTOR_ENTRY * this.effort.factorEntries;
  }

  private get factoringTime(): number {
    return FACTORING_FOR_A_ROW * this.rows + MULTIPLICATION * this.effort.multiplications;
  }

  private get setUpTime(): number {
    return this.factoringTime + (this.isAnalysed ? 0 : ANALYSIS_FOR_A_ROW * this.rows);
  }
}
