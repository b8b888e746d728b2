// Unknowns whose level is set by their mean. Each has a uniform source λ v in its rows, and the equation mean(u) = m.
// The matrix is made regular by a tie at one row, and two more solves for each mean take the tie out again exactly.
import { blockPattern, NodeBlocks } from "./node-blocks.ts";
import type { GivenMean, NodePattern } from "./system.ts";
import { addScaled } from "./vectors.ts";

type Solve = (b: Float64Array, x: Float64Array, tolerance?: number) => boolean;

/** The two solves nearly cancel, so they need more digits than a Newton step does. */
const RESPONSE_TOLERANCE = 1e-8;
const ONE_NODE = { rowStart: Int32Array.of(0, 1), columns: Int32Array.of(0), diagonal: Int32Array.of(0) };

export class GivenMeans {
  private readonly means: readonly GivenMean[];
  private readonly plainSolve: Solve;
  /** The latest λ, and what each mean lacks at the last point. */
  private readonly supplies: Float64Array;
  private readonly shortfalls: Float64Array;
  private readonly border: NodeBlocks;
  private ties: { row: number; strength: number }[] = [];
  /** The answers to each v, and to a unit of each tie. */
  private responses: Float64Array[] = [];

  constructor(means: readonly GivenMean[], plainSolve: Solve) {
    this.means = means;
    this.plainSolve = plainSolve;
    [this.supplies, this.shortfalls] = [0, 1].map(() => new Float64Array(means.length));
    this.border = new NodeBlocks(2 * means.length);
  }

  measure(u: Float64Array): void {
    for (const [k, mean] of this.means.entries()) this.shortfalls[k] = mean.value - mean.of(u);
  }

  /** Doubles the largest diagonal entry of each unknown. */
  tie({ diagonal }: NodePattern, matrix: Float64Array): void {
    this.responses = [];
    this.ties = this.means.map(({ spread }) => {
      let row = spread.findIndex((share) => share > 0);
      for (let other = row; other < spread.length; other++)
        if (spread[other] > 0 && matrix[diagonal[other]] > matrix[diagonal[row]]) row = other;
      const strength = Math.abs(matrix[diagonal[row]]) || 1;
      matrix[diagonal[row]] += strength;
      return { row, strength };
    });
  }

  /** The step x that answers the residual b, and brings each unknown to its mean. */
  solve(b: Float64Array, x: Float64Array): boolean {
    const { means, supplies, ties } = this;
    if (this.responses.length === 0 && !this.respond(x.length)) return false;
    x.set(b);
    for (const [k, { spread }] of means.entries()) addScaled(x, supplies[k], spread);
    if (!this.plainSolve(x, x)) return false;
    const amounts = Float64Array.from(means.flatMap((mean, k) => [this.shortfalls[k] - mean.of(x), -x[ties[k].row]]));
    this.border.decoupleRightSide(amounts.slice(), amounts);
    for (const [k, response] of this.responses.entries()) addScaled(x, amounts[k], response);
    for (let k = 0; k < means.length; k++) if (Number.isFinite(amounts[2 * k])) supplies[k] += amounts[2 * k];
    return true;
  }

  private respond(size: number): boolean {
    const { means, ties } = this;
    const responses = means.flatMap(({ spread }, k) => [
      spread.slice(),
      new Float64Array(size).fill(ties[k].strength, ties[k].row, ties[k].row + 1),
    ]);
    if (!responses.every((response) => this.plainSolve(response, response, RESPONSE_TOLERANCE))) return false;
    const conditions = means.flatMap((mean, k) => [
      ...responses.map((response) => mean.of(response)),
      ...responses.map((response, j) => response[ties[k].row] - Number(j === 2 * k + 1)),
    ]);
    const ones = new Float64Array(responses.length).fill(1);
    this.border.decouple(blockPattern(ONE_NODE, responses.length), Float64Array.from(conditions), ones);
    this.responses = responses;
    return true;
  }
}
