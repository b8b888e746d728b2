// With constant coefficients on an even grid, every cell of the finite-volume scheme has the same seven weights. Stepping
// with those needs no mesh and no matrix, and is several times as fast.

import { stepTimes, stopsOf, type TimeOptions } from "#numerics";
import type { Generator } from "../../models/dynamics.ts";

interface EvenProblem {
  /** Both sets have the same, even spacing. */
  readonly lines: readonly Float64Array[];
  readonly equation: Generator;
  /** Row by row. The sides keep these values. */
  readonly initial: Float64Array;
  readonly floorAt?: (t: number) => Float64Array;
  /** The caller keeps the steps stable. */
  readonly time: Pick<TimeOptions, "end" | "sizes" | "events">;
}

/** The values at the end, by explicit steps on bisector cells with central convection. The cells' diagonals go up. */
export function stepOnEvenGrid(problem: EvenProblem): Float64Array {
  const { initial, floorAt, time } = problem;
  const stops = stopsOf(time);
  const timesTo = [[], ...stepTimes(stops, time)];
  let [values, next, now] = [initial.slice(), initial.slice(), 0];
  stops.forEach(({ time: t, changes }, k) => {
    let isChanged = true;
    for (const end of timesTo[k]) {
      step(problem, end - now, values, floorAt?.(end), next);
      // An event changes the sides too.
      if (isChanged) values.set(initial);
      [values, next, now, isChanged] = [next, values, end, false];
    }
    for (const change of changes) change(values, t);
  });
  return values;
}

/** next = max(floor, u + size · (xx u_xx + 2 xy u_xy + yy u_yy + drift · ∇u − rate u)), inside the sides. */
function step(
  { lines: [xs, ys], equation: { xx, xy, yy, driftX, driftY, rate } }: EvenProblem,
  size: number,
  u: Float64Array,
  floor: Float64Array | undefined,
  next: Float64Array,
): void {
  const across = xs.length;
  const h = (xs[across - 1] - xs[0]) / (across - 1);
  const scale = size / (h * h);
  const diagonal = scale * xy;
  const east = scale * (xx - xy + (driftX * h) / 2);
  const west = scale * (xx - xy - (driftX * h) / 2);
  const north = scale * (yy - xy + (driftY * h) / 2);
  const south = scale * (yy - xy - (driftY * h) / 2);
  const own = 1 - size * rate - 2 * scale * (xx - xy + yy);
  for (let j = 1; j + 1 < ys.length; j++) {
    const start = j * across;
    // The window slides along the row, so that a node reads three new values.
    let left = u[start];
    let here = u[start + 1];
    let belowLeft = u[start - across];
    let above = u[start + across + 1];
    for (let node = start + 1; node < start + across - 1; node++) {
      const right = u[node + 1];
      const below = u[node - across];
      const aboveRight = u[node + across + 1];
      const value =
        own * here + east * right + west * left + (north * above + south * below + diagonal * (belowLeft + aboveRight));
      next[node] = floor === undefined ? value : Math.max(value, floor[node]);
      left = here;
      here = right;
      belowLeft = below;
      above = aboveRight;
    }
  }
}
