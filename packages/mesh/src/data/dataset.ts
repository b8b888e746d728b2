import { formatNumber, formatPoint, InputError } from "#input";

/** Measured or computed values as a function, which may stand wherever a problem takes one. */
export interface Dataset {
  /** Throws an InputError at a gap in the data. A series uses only t, and the others only x and y. */
  (x: number, y: number, t?: number): number;
  /** A sentence if it has been called far outside the extent of its data. */
  warning(): string | undefined;
}

/** How messages refer to some data. */
export interface DataOptions {
  /** Such as the file's name. */
  name?: string;
}

/** A place is far outside data when it is more than this share of their diagonal from the box around them. */
const FAR = 0.25;

/** `valueAt` gives NaN at a gap, which `describeGap` may tell more of. */
export function spatialData(
  name: string,
  [left, bottom, right, top]: readonly number[],
  valueAt: (x: number, y: number) => number,
  describeGap: (x: number, y: number) => string = () => "",
): Dataset {
  const furthest = { distance: FAR * Math.hypot(right - left, top - bottom), x: Number.NaN, y: Number.NaN };
  function at(x: number, y: number): number {
    if (x < left || x > right || y < bottom || y > top) {
      const distance = Math.hypot(Math.max(0, left - x, x - right), Math.max(0, bottom - y, y - top));
      if (distance > furthest.distance) Object.assign(furthest, { distance, x, y });
    }
    const value = valueAt(x, y);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `${name} has a gap at ${formatPoint(x, y)}, where a value is needed${describeGap(x, y)}. Fill the gap, or use the data only elsewhere.`,
    );
  }
  function warning(): string | undefined {
    if (Number.isNaN(furthest.x)) return undefined;
    return (
      `${name} spans ${formatPoint(left, bottom)} to ${formatPoint(right, top)}, but is used at ${formatPoint(furthest.x, furthest.y)}, ` +
      `${formatNumber(furthest.distance, 3)} outside that. The nearest value stands in there. Check the units and the origin.`
    );
  }
  return Object.assign(at, { warning });
}
