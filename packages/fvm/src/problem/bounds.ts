import { formatNumber, formatPoint, InputError } from "#input";
import { type Field, nodeSites, sample, scalarField } from "./field.ts";
import type { Constraints } from "./problem.ts";

/** The bounds that the constraints ask for, if any. */
export function boundsOf(
  points: Float64Array,
  areas: Float64Array,
  constraints: Constraints = {},
): NodalBounds | undefined {
  const { lower, upper, penalty, mean } = constraints;
  if (mean !== undefined && !Number.isFinite(mean))
    throw new InputError("give a finite number.", ["constraints", "mean"]);
  if (mean !== undefined && (lower ?? upper) !== undefined)
    throw new InputError("a mean and a bound would each set the level of u. Leave one out.", ["constraints", "mean"]);
  const path = ["constraints", "penalty"];
  if (penalty !== undefined && !(typeof penalty === "number" && penalty > 0 && penalty < Infinity))
    throw new InputError(
      `is ${penalty}; give a positive number, such as 1e6, or leave it out to hold the bounds exactly.`,
      path,
    );
  if (lower !== undefined || upper !== undefined) return new NodalBounds(points, areas, constraints);
  if (penalty !== undefined)
    throw new InputError("there is no bound to penalise. Give lower or upper, or leave it out.", path);
  return undefined;
}

/** The lower and upper bound at each node. */
export class NodalBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly penalty: Float64Array | undefined;
  private readonly points: Float64Array;
  readonly fields: [lower: Field, upper: Field];
  private time = Number.NaN;

  constructor(
    points: Float64Array,
    areas: Float64Array,
    { lower = -Infinity, upper = Infinity, penalty }: Constraints,
  ) {
    this.penalty = penalty === undefined ? undefined : areas.map((area) => area * penalty);
    const nodes = points.length / 2;
    this.points = points;
    this.fields = [
      scalarField(lower, { path: ["constraints", "lower"], nodes, unbounded: true }),
      scalarField(upper, { path: ["constraints", "upper"], nodes, unbounded: true }),
    ];
    this.lower = new Float64Array(nodes);
    this.upper = new Float64Array(nodes);
  }

  get variesInTime(): boolean {
    return this.fields.some((field) => field.variesInTime);
  }

  appliesAt(node: number): boolean {
    return this.lower[node] > -Infinity || this.upper[node] < Infinity;
  }

  moveTo(t: number): void {
    const { lower, upper, points } = this;
    const stale = this.fields.map((field) => Number.isNaN(this.time) || (field.variesInTime && t !== this.time));
    if (!stale.includes(true)) return;
    for (const k of [0, 1]) if (stale[k]) sample(this.fields[k], nodeSites(points), t, undefined, k ? upper : lower);
    this.time = t;
    for (let node = 0; node < lower.length; node++) {
      if (lower[node] <= upper[node] && lower[node] < Infinity && upper[node] > -Infinity) continue;
      const place = `${formatPoint(points[2 * node], points[2 * node + 1])}, t = ${formatNumber(t)}`;
      throw new InputError(
        `the bounds cross at ${place}: the lower is ${formatNumber(lower[node])} and the upper ` +
          `${formatNumber(upper[node])}. Leave room for a value between them.`,
        ["constraints"],
      );
    }
  }
}
