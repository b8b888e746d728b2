// The box round a thin, slanted triangle is far larger than it is, and holds features that the triangle does not.
// A quadratic has close bounds on the triangle itself: it lies between its coefficients in Bernstein's basis.
import type { OfPlaceAndTime } from "#input";
import type { Rule } from "./intervals.ts";

/** Where bounds are wanted, if that is less than the box: x and y of three corners, at one time. */
export interface Triangle {
  corners: Float64Array | undefined;
  t: number;
}

/** Narrows the bounds over the box of a quadratic, or of its root. */
export function narrowing(quadratic: OfPlaceAndTime, isRoot: boolean, triangle: Triangle): Rule {
  return (out, onBox) => {
    const { corners, t } = triangle;
    let low = corners ? Infinity : -Infinity;
    let high = -low;
    let before = corners ? quadratic(corners[4], corners[5], t) : 0;
    for (let k = 0, last = 4; corners && k < 6; last = k, k += 2) {
      const here = quadratic(corners[k], corners[k + 1], t);
      const middle = quadratic((corners[k] + corners[last]) / 2, (corners[k + 1] + corners[last + 1]) / 2, t);
      const control = 2 * middle - (here + before) / 2;
      low = Math.min(low, here, control);
      high = Math.max(high, here, control);
      before = here;
    }
    if (isRoot) {
      low = Math.sqrt(Math.max(0, low));
      high = Math.sqrt(high);
    }
    // On a triangle too small for the digits of its place, rounding would make a varying term seem constant.
    const isNarrower = high - low > 1e-9 * Math.max(-low, high) && high - low < onBox.change;
    out.low = isNarrower ? Math.max(low, onBox.low) : onBox.low;
    out.high = isNarrower ? Math.min(high, onBox.high) : onBox.high;
    out.change = isNarrower ? high - low : onBox.change;
  };
}
