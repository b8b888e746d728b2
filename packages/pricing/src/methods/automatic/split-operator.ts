// The pricing equation on a graded grid as A = A_0 + A_x + A_y: the mixed derivative, and the terms along each axis, with
// the discounting in A_x. The differences are central, so that the error is a series in h².

import { Generator } from "../../models/dynamics.ts";
import type { Level } from "../../pde/level.ts";

/** The weights of the line before, the line itself and the line after. */
type Weights = readonly [Float64Array, Float64Array, Float64Array];

const weightsOf = (size: number): Weights => [new Float64Array(size), new Float64Array(size), new Float64Array(size)];

/**
 * For the first and second derivatives. Across an end the value is linear. For a price they are exact on 1, S and ln S:
 * far out, where each line is several times the last, a parabola would lose the diffusion.
 */
function differences(lines: Float64Array, isPrice: boolean): { slope: Weights; bend: Weights } {
  const last = lines.length - 1;
  const [slope, bend] = [weightsOf(last + 1), weightsOf(last + 1)];
  for (let i = 1; i < last; i++) {
    const before = lines[i] - lines[i - 1];
    const after = lines[i + 1] - lines[i];
    bend[0][i] = 2 / (before * (before + after));
    bend[2][i] = 2 / (after * (before + after));
    slope[0][i] = (-after * bend[0][i]) / 2;
    slope[2][i] = (before * bend[2][i]) / 2;
    if (!isPrice || lines[0] <= 0) continue;
    const fall = Math.log1p(-before / lines[i]);
    const rise = Math.log1p(after / lines[i]);
    const bendOfLog = bend[0][i] * fall + bend[2][i] * rise;
    const missed = 1 / lines[i] - slope[0][i] * fall - slope[2][i] * rise;
    for (const k of [0, 2]) {
      slope[k][i] += (missed * bend[k][i]) / bendOfLog;
      bend[k][i] /= -bendOfLog * lines[i] ** 2;
    }
  }
  slope[2][0] = 1 / (lines[1] - lines[0]);
  slope[0][last] = -1 / (lines[last] - lines[last - 1]);
  for (const [lower, own, upper] of [slope, bend]) for (let i = 0; i <= last; i++) own[i] = -lower[i] - upper[i];
  return { slope, bend };
}

/** Arrays run row by row. The first axis is a price, and may end on a barrier, where the value stays as it is. */
export class SplitOperator {
  /** A rate that is left out of A_x. On a grid that follows the forward, all that is linear decays at just this rate. */
  discount = 0;
  private readonly level: Level;
  private readonly across: number;
  private readonly axes: ReturnType<typeof differences>[];
  private readonly alongX: Weights;
  private readonly alongY: Weights;
  /** 2 D_xy / S, the multiple of S V_xy, which `crossed` holds. */
  private readonly mixed: Float64Array;
  /** The weight of the third row in the first, where a variance or a rate is zero and only drifts. */
  private readonly reach: Float64Array;
  /** For I − weight · A_x and for I − weight · A_y: the multiple of the node before, 1 / pivot, and that of the node after. */
  private readonly factors: Weights[];
  private readonly crossed: Float64Array;
  private weight = Number.NaN;

  constructor(level: Level) {
    const { lines, nodes } = level;
    this.level = level;
    this.across = lines[0].length;
    this.axes = lines.map((own, axis) => differences(own, axis === 0));
    [this.alongX, this.alongY, ...this.factors] = [0, 1, 2, 3].map(() => weightsOf(nodes));
    this.mixed = new Float64Array(nodes);
    this.crossed = new Float64Array(nodes);
    this.reach = new Float64Array(this.across);
  }

  /** Takes the coefficients at a time from today. */
  assemble(time: number): void {
    const { level, across, alongX, alongY, mixed, reach } = this;
    const [xs, ys] = level.lines;
    const [x, y] = this.axes;
    const { walls } = level.layout.axes[0];
    const at = new Generator();
    level.coordinates.generator(xs[0], level.problem.dynamics.factors[1].spot, time, at);
    this.discount = level.coordinates.moves ? at.rate : 0;
    for (let j = 0; j < ys.length; j++) {
      for (let i = Number(walls[0]); i < across - Number(walls[1]); i++) {
        const node = j * across + i;
        level.coordinates.generator(xs[i], ys[j], time, at);
        for (let k = 0; k < 3; k++) {
          alongX[k][node] = at.xx * x.bend[k][i] + at.driftX * x.slope[k][i];
          alongY[k][node] = at.yy * y.bend[k][j] + at.driftY * y.slope[k][j];
        }
        alongX[1][node] -= at.rate - this.discount;
        mixed[node] = i > 0 ? (2 * at.xy) / xs[i] : 0;
        if (j > 0 || ys[0] !== 0 || at.yy !== 0) continue;
        // A variance may spend much of its time at zero, where a slope of first order would spoil the series.
        const lean = (-at.driftY * ys[1]) / 2;
        alongY[1][i] += lean * y.bend[0][1];
        alongY[2][i] += lean * y.bend[1][1];
        reach[i] = lean * y.bend[2][1];
      }
    }
    this.weight = Number.NaN;
  }

  /** sum += ofMixed · A_0 u + ofAxes · (A_x + A_y) u */
  addProduct(ofMixed: number, ofAxes: number, u: Float64Array, sum: Float64Array): void {
    const { across, mixed, reach, crossed } = this;
    const [west, ownX, east] = this.alongX;
    const [south, ownY, north] = this.alongY;
    const [left, , right] = this.axes[0].slope;
    const [lower, , upper] = this.axes[1].slope;
    const [prices] = this.level.lines;
    const rows = lower.length;
    for (let j = 0; j < rows; j++) {
      const start = j * across;
      const down = j > 0 ? across : 0;
      const up = j + 1 < rows ? across : 0;
      const a = ofMixed * lower[j];
      const c = ofMixed * upper[j];
      // A window slides along the row, with the values and their slopes in y. Past an end its weights are zero.
      let here = u[start];
      let below = u[start - down];
      let above = u[start + up];
      let slope = a * (below - here) + c * (above - here);
      let before = here;
      let slopeBefore = slope;
      for (let i = 0, node = start; i < across; i++, node++) {
        const next = i + 1 < across ? node + 1 : node;
        const after = u[next];
        const inY = south[node] * below + north[node] * above;
        sum[node] += ofAxes * (inY + (ownX[node] + ownY[node]) * here + (west[node] * before + east[node] * after));
        below = u[next - down];
        above = u[next + up];
        const slopeAfter = a * (below - after) + c * (above - after);
        crossed[node] = prices[i] * (left[i] * (slopeBefore - slope) + right[i] * (slopeAfter - slope));
        before = here;
        here = after;
        slopeBefore = slope;
        slope = slopeAfter;
      }
      crossed[start] = crossed[start + 1];
      crossed[start + across - 1] = crossed[start + across - 2];
    }
    // A central slope spans two cells and a second difference one, so a strong correlation would leave a false diffusion
    // across its direction. Taking an eighth of the second differences off the mixed term gives both the same error.
    for (let start = across; start + across < u.length; start += across) {
      let before = crossed[start];
      let here = crossed[start + 1];
      for (let node = start + 1, end = start + across - 1; node < end; node++) {
        const after = crossed[node + 1];
        sum[node] +=
          mixed[node] * (1.5 * here - 0.125 * (before + after + (crossed[node - across] + crossed[node + across])));
        before = here;
        here = after;
      }
    }
    for (let i = 0; i < across; i++) sum[i] += ofAxes * reach[i] * u[i + 2 * across];
  }

  /** u ← (I − weight · A_y)⁻¹ (I − weight · A_x)⁻¹ u */
  solve(weight: number, u: Float64Array): void {
    if (!(Math.abs(weight - this.weight) <= 1e-12 * weight)) this.factor(weight);
    const { across, reach } = this;
    const nodes = u.length;
    const [[west, inverseX, east], [south, inverseY, north]] = this.factors;
    // The ends of the rows have no weight on each other, so all the rows are one system.
    for (let node = 0, last = 0; node < nodes; node++) u[node] = last = inverseX[node] * u[node] + west[node] * last;
    for (let node = nodes - 1, last = 0; node >= 0; node--) u[node] = last = u[node] + east[node] * last;
    for (let node = 0; node < across; node++) u[node] *= inverseY[node];
    for (let node = across; node < nodes; node++) u[node] = inverseY[node] * u[node] + south[node] * u[node - across];
    for (let node = nodes - across - 1; node >= 0; node--) u[node] += north[node] * u[node + across];
    for (let i = 0; i < across; i++) u[i] += weight * reach[i] * inverseY[i] * u[i + 2 * across];
  }

  private factor(weight: number): void {
    const { across, reach } = this;
    this.weight = weight;
    const nodes = this.mixed.length;
    const [[west, ownX, east], [south, ownY, north]] = [this.alongX, this.alongY];
    const [[left, inverseX, right], [lower, inverseY, upper]] = this.factors;
    // One loop serves both axes, so that each division is done while the other is awaited.
    for (let node = 0, last = 0; node < nodes; node++) {
      const fromWest = weight * west[node];
      const pivotX = 1 / (1 - weight * ownX[node] - fromWest * last);
      inverseX[node] = pivotX;
      left[node] = fromWest * pivotX;
      right[node] = last = weight * east[node] * pivotX;
      const back = node - across;
      const fromSouth = weight * south[node];
      const pivotY = 1 / (1 - weight * ownY[node] - (back < 0 ? 0 : fromSouth * upper[back]));
      const fill = back >= 0 && back < across ? fromSouth * reach[back] * inverseY[back] : 0;
      inverseY[node] = pivotY;
      lower[node] = fromSouth * pivotY;
      upper[node] = weight * (north[node] + fill) * pivotY;
    }
  }
}
