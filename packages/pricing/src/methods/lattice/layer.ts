import type { OfState, ValueGrid } from "../../contracts/claim.ts";
import { branchesOf, type Lattice } from "./schemes.ts";

/** Today's layer reaches this far from the spot, for the Greeks. Some lattices link only every other node. */
export const MARGIN = 2;

/** Nodes further than this in the logarithm have no weight to speak of, and their prices would overflow. */
const FURTHEST = 200;

/** Weights of a node's neighbours, each with the change in the indices that leads to it. */
export type Stencil = readonly { readonly to: readonly number[]; readonly weight: number }[];

/** A contract's values on the nodes of one step of a lattice. It starts at the last step, with zeros. */
export class Layer implements ValueGrid {
  step: number;
  private readonly lattice: Lattice;
  private readonly spots: readonly number[];
  /** Node (i, j) is stored at origin + i + j · width. With one asset, j is 0. */
  private values: Float64Array;
  private spare: Float64Array;
  /** How far today's layer reaches from the spot. */
  private readonly margin: number;
  private readonly width: number;
  private readonly origin: number;
  /** By axis and asset: the factor in the price, for each index along that axis from the lowest. */
  private readonly factors: Float64Array[][];
  private readonly branches: Stencil;

  constructor(lattice: Lattice, spots: readonly number[], steps: number, margin = MARGIN) {
    const extent = steps + margin;
    const width = 2 * extent + 1;
    this.step = steps;
    this.margin = margin;
    this.lattice = lattice;
    this.spots = spots;
    this.width = width;
    this.values = new Float64Array(width ** spots.length);
    this.spare = new Float64Array(this.values.length);
    this.origin = (this.values.length - 1) / 2;
    const powers = (move = 0) =>
      new Float64Array(width).map((_, k) => Math.exp(Math.max(-FURTHEST, Math.min(FURTHEST, (k - extent) * move))));
    this.factors = [0, 1].map((axis) => [0, 1].map((asset) => powers(lattice.axes[axis]?.[asset])));
    this.branches = branchesOf(lattice);
  }

  get nodes(): number {
    return this.values.length;
  }

  at(i: number, j: number): number {
    return this.values[this.origin + i + j * this.width];
  }

  /** U(i, j) ← discount · Σ W(α, β) U(i + α, j + β), the recursion (2.8) that all the lattices share. */
  stepBack(discount: number): void {
    this.step--;
    this.sweep(this.branches, discount, this.step + this.margin);
  }

  /** Applies a stencil that spans the margin to the nodes that can be reached from the spot, and leaves the rest. */
  perturb(stencil: Stencil): void {
    this.spare.set(this.values);
    this.sweep(stencil, 1, this.step);
  }

  raise(floor: OfState): void {
    this.update((value, x, y) => Math.max(value, floor(x, y)));
  }

  lower(cap: OfState): void {
    this.update((value, x, y) => Math.min(value, cap(x, y)));
  }

  add(amount: number | OfState): void {
    this.update((value, x, y) => value + (typeof amount === "number" ? amount : amount(x, y)));
  }

  keepInside(lower: number, upper: number): void {
    const isInside = (price: number) => price >= lower && price <= upper;
    this.update((value, x, y) => (isInside(x) && (this.spots.length === 1 || isInside(y)) ? value : 0));
  }

  shift(): never {
    throw new Error("A lattice does not recombine after a cash dividend, so checkCapability refuses one.");
  }

  /** Replaces each value within `columns` nodes of the middle by a weighted sum of its neighbours. */
  private sweep(stencil: Stencil, factor: number, columns: number): void {
    const { values: before, spare: after, origin, width } = this;
    const rows = this.spots.length > 1 ? columns : 0;
    for (let j = -rows; j <= rows; j++) {
      const first = origin + j * width - columns;
      const end = first + 2 * columns + 1;
      after.fill(0, first, end);
      for (let branch = 0; branch < stencil.length; branch++) {
        const { to } = stencil[branch];
        const offset = (to[0] + to[1] * width) | 0;
        const weight = factor * stencil[branch].weight;
        for (let node = first; node < end; node++) after[node] += weight * before[node + offset];
      }
    }
    this.values = after;
    this.spare = before;
  }

  /** The largest |i| and |j| at this step. */
  private extent(): [number, number] {
    return [this.step + this.margin, this.spots.length > 1 ? this.step + this.margin : 0];
  }

  private update(change: (value: number, x: number, y: number) => number): void {
    const { values, origin, width } = this;
    const [[xByI, yByI], [xByJ, yByJ]] = this.factors;
    const [x, y = 0] = this.spots.map((spot, asset) => spot * Math.exp(this.step * this.lattice.drift[asset]));
    const [columns, rows] = this.extent();
    const middle = (width - 1) / 2;
    for (let j = -rows; j <= rows; j++) {
      const rowX = x * xByJ[middle + j];
      const rowY = y * yByJ[middle + j];
      for (let i = -columns; i <= columns; i++) {
        const node = origin + i + j * width;
        values[node] = change(values[node], rowX * xByI[middle + i], rowY * yByI[middle + i]);
      }
    }
  }
}
