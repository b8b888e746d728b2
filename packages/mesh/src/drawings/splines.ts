import type { Point } from "../core/mesh.ts";

/** The point at t of a rational B-spline, in the span from knot `span` to the next, by de Boor's algorithm. */
export function splinePoint(
  { degree, knots, controls, weights }: { degree: number; knots: number[]; controls: Point[]; weights: number[] },
  span: number,
  t: number,
): Point {
  const first = span - degree;
  const rows = controls.slice(first, span + 1).map(([x, y], k) => {
    const weight = weights[first + k] ?? 1;
    return [weight * x, weight * y, weight];
  });
  for (let level = 1; level <= degree; level++) {
    for (let k = degree; k >= level; k--) {
      const share = (t - knots[first + k]) / (knots[span + 1 + k - level] - knots[first + k]);
      rows[k] = rows[k].map((value, axis) => (1 - share) * rows[k - 1][axis] + share * value);
    }
  }
  const [x, y, weight] = rows[degree];
  return [x / weight, y / weight];
}

/** A Bézier curve is a B-spline of one span. */
export function bezier(controls: Point[]): (t: number) => Point {
  const knots = [...controls.map(() => 0), ...controls.map(() => 1)];
  const spline = { degree: controls.length - 1, knots, controls, weights: [] };
  return (t) => splinePoint(spline, spline.degree, t);
}
