import { boundingBox } from "#mesh";
import type { Range } from "./ticks.ts";

/** The rectangle round some points. */
export interface Bounds {
  readonly x: Range;
  readonly y: Range;
}

export function boundsOf(points: ArrayLike<number>): Bounds {
  const [left, bottom, right, top] = boundingBox(points);
  return { x: [left, right], y: [bottom, top] };
}

/** Up to this ratio of its sides, a domain is drawn in its true shape. */
const longestTrueShape = 12;

/** The height over the width at which a domain is drawn: its own, or 3 to 4 where that would leave only a sliver. */
export function drawnAspect({ x, y }: Bounds): number {
  const aspect = (y[1] - y[0]) / (x[1] - x[0]);
  return aspect <= longestTrueShape && aspect >= 1 / longestTrueShape ? aspect : 0.75;
}
