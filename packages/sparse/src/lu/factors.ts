import type { Address, Ints, Reals } from "../address.ts";
import type { Arena } from "../arena.ts";
import type { Analysis } from "./analysis.ts";
import { PLAN_ARRAYS, type PlanArray, writePlan, writeTasks } from "./records.ts";
import { PANEL, planWaves, type Task } from "./tasks.ts";

/** The outcome of `factorFronts` from which on the matrix is singular. Anything else but 0 is a lack of room. */
const SINGULAR = 1024;
/** Delayed pivots make fronts larger than planned. Each attempt has this many times the room of the one before. */
const GROWTH = 1.6;
/** The entries of the factors that take as long to sweep as one row of a simple kernel. */
const ENTRIES_FOR_A_ROW = 16;

/** The multifrontal LU factors of matrices on one pattern. Nothing may be allocated in the arena after them. */
export class LuFactors {
  private readonly arena: Arena;
  private readonly size: number;
  private readonly tasks: readonly Task[];
  /** For each wave, the numbers of its tasks and the one after. */
  private readonly waves: number[][] = [];
  /** What a sweep is worth to the threads, in rows. */
  private readonly weight: number;
  private readonly arrays: Record<PlanArray | "updates", Ints>;
  private plan = 0 as Ints;
  /** The answer in the factors' order. */
  private readonly solution: Reals;
  private readonly roomStart: Address;
  /** The room that the tasks have, as a multiple of what was planned; 0 while they have none. */
  private room = 0;

  constructor(arena: Arena, analysis: Analysis) {
    const waves = planWaves(analysis);
    this.arena = arena;
    this.size = analysis.order.length;
    this.weight = analysis.factorEntries / ENTRIES_FOR_A_ROW;
    this.tasks = waves.flat();
    let first = 0;
    for (const { length } of waves) {
      this.waves.push(Array.from({ length: length + 1 }, (_, k) => first + k));
      first += length;
    }
    const copies = Object.fromEntries(PLAN_ARRAYS.map((name) => [name, arena.copyInts(analysis[name])]));
    this.arrays = { ...(copies as Record<PlanArray, Ints>), updates: arena.reserve(4 * analysis.firstChild.length) };
    this.solution = arena.allocate(8 * (this.size + 1));
    this.roomStart = arena.top;
  }

  /** Factors the matrix, whose `rowSums` may be 0, for none. Fails if it is singular or the memory runs out. */
  factor({ values, rowSums }: { readonly values: Reals; readonly rowSums: Reals }): boolean {
    if (this.room === 0 && !this.makeRoom(1)) return false;
    for (;;) {
      let outcome = 0;
      for (const wave of this.waves) {
        outcome ||= this.arena.runTasks("factorFronts", wave, this.weight, { plan: this.plan, values, rowSums });
      }
      if (outcome === 0) return true;
      if (outcome >= SINGULAR || !this.makeRoom(GROWTH * this.room)) return false;
    }
  }

  /** x = A⁻¹ b, both in the caller's order. They may be one array. */
  solve({ b, x }: { readonly b: Reals; readonly x: Reals }): void {
    const { arena, waves, weight, plan, solution } = this;
    for (const wave of waves) arena.runTasks("sweepLower", wave, weight, { plan, b });
    for (let k = waves.length - 1; k >= 0; k--) arena.runTasks("sweepUpper", waves[k], weight, { plan, x: solution });
    arena.run("scatter", this.size, { order: this.arrays.order, x: solution, unit: 1, target: x });
  }

  private makeRoom(room: number): boolean {
    const { arena, tasks } = this;
    const vectorBytes = 8 * (this.size + 1);
    const scratchBytes = 16 * PANEL;
    // Each of a task's four arrays is rounded up to a cache line, and the records take two more.
    const fixedBytes = vectorBytes + scratchBytes + 6 * 64;
    const bytes = tasks.reduce((sum, task) => sum + room * (task.factorBytes + task.workBytes) + fixedBytes, 0);
    arena.top = this.roomStart;
    this.room = 0;
    if (!arena.hasRoom(bytes)) return false;
    const records = tasks.map(({ firstFront, endFront, factorBytes, workBytes }) => {
      const factors = arena.reserve(room * factorBytes);
      const work = arena.reserve(room * workBytes);
      const vector = arena.reserve(vectorBytes);
      const scratch = arena.reserve(scratchBytes);
      return {
        firstFront,
        endFront,
        factors,
        factorsEnd: work,
        work,
        workEnd: vector,
        vector,
        scratch,
        lowerEnd: 0,
        upperStart: 0,
      };
    });
    this.plan = writePlan(arena, { ...this.arrays, tasks: writeTasks(arena, records), size: this.size });
    this.room = room;
    return true;
  }
}
