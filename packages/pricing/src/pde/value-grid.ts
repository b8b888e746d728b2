import type { OfState, ValueGrid } from "../contracts/claim.ts";
import { stencilAt } from "./stencil.ts";

/** The cells round a node, as [right, up]. A line has the first two. Cell 1 is ahead on both axes, and 2k behind on axis k. */
// biome-ignore format: a row of pairs
const quadrants = [[-1, 1], [1, 1], [1, -1], [-1, -1]];

/**
 * Values on a grid, row by row. A node stands for the mean under its hat function, so that a kink or a jump which an
 * event leaves between the nodes costs no order. Barriers and dividends need coordinates that are the prices.
 */
export class TensorValueGrid implements ValueGrid {
  private readonly values: Float64Array;
  private readonly lines: readonly Float64Array[];
  private readonly assets: number;
  private readonly sample: (f: OfState) => Float64Array;

  constructor(
    values: Float64Array,
    lines: readonly Float64Array[],
    assets: number,
    sample: (f: OfState) => Float64Array,
  ) {
    this.values = values;
    this.lines = lines;
    this.assets = assets;
    this.sample = sample;
  }

  raise(floor: OfState): void {
    this.clip(floor, 1);
  }

  lower(cap: OfState): void {
    this.clip(cap, -1);
  }

  add(amount: number | OfState): void {
    const amounts = this.sample(typeof amount === "number" ? () => amount : amount);
    for (let node = 0; node < amounts.length; node++) this.values[node] += amounts[node];
  }

  keepInside(lower: number, upper: number): void {
    for (let axis = 0; axis < this.assets; axis++) {
      const lines = this.lines[axis];
      const shares = lines.map((price, k) => {
        const [below, above] = [price > lower && price <= upper, price >= lower && price < upper];
        return price === 0
          ? Number(lower === 0)
          : Number(below) * shareOf(lines, k, -1) + Number(above) * shareOf(lines, k, 1);
      });
      this.alongRows(axis, (first, stride) => {
        for (let k = 0; k < lines.length; k++) this.values[first + k * stride] *= shares[k];
      });
    }
  }

  shift(amounts: readonly number[]): void {
    amounts.forEach((amount, axis) => {
      const lines = this.lines[axis];
      const before = this.values.slice();
      const stencils = Array.from(lines, (price) => stencilAt(lines, Math.max(lines[0], price - amount), 1));
      this.alongRows(axis, (first, stride) => {
        stencils.forEach((stencil, k) => {
          this.values[first + k * stride] = stencil.weights.reduce(
            (sum, [weight], n) => sum + weight * before[first + (stencil.first + n) * stride],
            0,
          );
        });
      });
    });
  }

  /** A bound may jump on a grid line, so it is read just inside each of the cells round a node. */
  private clip(bound: OfState, sign: number): void {
    const { values, lines } = this;
    const sides = quadrants.slice(0, 2 * lines.length);
    const gains = sides.map(([right, up]) =>
      this.sample((x, y) => bound(x + 1e-14 * right * Math.abs(x), y + 1e-14 * up * Math.abs(y))).map(
        (value, node) => sign * (value - values[node]),
      ),
    );
    const across = lines[0].length;
    sides.forEach(([right, up], side) => {
      for (let node = 0; node < values.length; node++) {
        const share =
          shareOf(lines[0], node % across, right) * (lines[1] ? shareOf(lines[1], Math.floor(node / across), up) : 1);
        values[node] += sign * share * Math.max(0, gains[side][node]);
      }
    });
    lines.forEach((places, axis) => {
      const [ahead, behind] = [gains[1], gains[2 * axis]];
      this.alongRows(axis, (first, stride) => {
        for (let k = 1, node = first + stride; k + 2 < places.length; k++, node += stride) {
          const [a, b] = [ahead[node], behind[node + stride]];
          if (!(a * b < 0)) continue;
          // Where the gain changes sign, its positive part has this much less area than the nodes alone suggest.
          const excess = (sign * (places[k + 1] - places[k]) * -a * b) / (2 * Math.abs(a - b));
          values[node] -= excess / (places[k + 1] - places[k - 1]);
          values[node + stride] -= excess / (places[k + 2] - places[k]);
        }
      });
    });
  }

  private alongRows(axis: number, visit: (first: number, stride: number) => void): void {
    const across = this.lines[0].length;
    const count = this.values.length / this.lines[axis].length;
    for (let row = 0; row < count; row++) visit(axis === 0 ? row * across : row, axis === 0 ? 1 : across);
  }
}

/** The share of line k's cell that lies below it (side −1) or above it (side 1). */
function shareOf(lines: Float64Array, k: number, side: number): number {
  const [below, above] = [lines[Math.max(k - 1, 0)], lines[Math.min(k + 1, lines.length - 1)]];
  return (side < 0 ? lines[k] - below : above - lines[k]) / (above - below);
}
