// The weight of every integral: 1 in the plane, and about an axis the circumference 2πx of the circle through a point.
import type { Mesh } from "trivol/mesh";
import { checkChoice, formatPoint, InputError } from "#input";
import type { Equation } from "../problem/problem.ts";

/** A node this share of the greatest radius from the axis is on it: meshers round a zero to either side. */
const ON_AXIS = 1e-10;

export class Girth {
  readonly isRound: boolean;
  private readonly points: Float64Array;
  private readonly rounding: number = 0;

  constructor({ points }: Mesh, coordinates: Equation["coordinates"] = "planar") {
    checkChoice(coordinates, ["planar", "axisymmetric"], ["coordinates"]);
    this.isRound = coordinates === "axisymmetric";
    this.points = points;
    if (!this.isRound) return;
    let least = 0;
    for (let k = 0; k < points.length; k += 2) {
      this.rounding = Math.max(this.rounding, ON_AXIS * points[k]);
      if (points[k] < points[least]) least = k;
    }
    if (points[least] >= -this.rounding) return;
    throw new InputError(
      `x is the radius, and it is negative at ${formatPoint(points[least], points[least + 1])}. Mesh only the half with x ≥ 0.`,
      ["coordinates"],
    );
  }

  at(x: number): number {
    if (!this.isRound) return 1;
    return x > this.rounding ? 2 * Math.PI * x : 0;
  }

  atNode(node: number): number {
    return this.at(this.points[2 * node]);
  }

  /** Its mean along an edge, under the hat function of the first node. */
  nearEnd(node: number, other: number): number {
    return (2 * this.atNode(node) + this.atNode(other)) / 3;
  }

  /**
   * Turns ∫ f N_k over a triangle into ∫ f N_k times the girth, and keeps their sum exact. With `keepsSign` each takes
   * its corner's girth; otherwise f is taken as the linear function that has those moments.
   */
  weigh(corners: ArrayLike<number>, moments: readonly number[], keepsSign: boolean): readonly number[] {
    if (!this.isRound) return moments;
    const w = moments.map((_, k) => this.atNode(corners[k]));
    if (keepsSign) return moments.map((moment, k) => moment * w[k]);
    const [total, girths] = [moments[0] + moments[1] + moments[2], w[0] + w[1] + w[2]];
    // The area times f at each corner.
    const f = moments.map((moment) => 12 * moment - 3 * total);
    const common = 3 * total * girths + f[0] * w[0] + f[1] * w[1] + f[2] * w[2];
    return f.map((own, k) => (common + own * girths + 3 * total * w[k] + 2 * own * w[k]) / 60);
  }
}
