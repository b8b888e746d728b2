import type { Solution } from "trivol/fvm";
import { dot } from "../../models/dot.ts";
import type { MeshAxis } from "../../pde/mesh/axes.ts";

/** The powers of x and y up to degree 4, with x², xy and y² last. */
const powers = [0, 1, 3, 4, 2].flatMap((degree) => Array.from({ length: degree + 1 }, (_, k) => [degree - k, k]));

/**
 * The Hessian at the spot, from a quartic fitted to the nearest 3√n of n nodes. On an unstructured mesh the nodal error
 * is rough and of order h², so a fit to a fixed few neighbours would not converge. This patch shrinks only as √h.
 */
export function wideHessian([first, second]: readonly MeshAxis[], { mesh: { points }, values }: Solution): number[][] {
  const patch = Array.from(values, (value, node) => {
    const x = (points[2 * node] - first.spot) / first.deviation;
    const y = (points[2 * node + 1] - second.spot) / second.deviation;
    return { x, y, value, distance: Math.hypot(x, y) };
  })
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3 * Math.sqrt(values.length) + powers.length);
  const [xx, xy, yy] = leastSquares(
    powers.map(([p, q]) => patch.map(({ x, y }) => x ** p * y ** q)),
    patch.map(({ value }) => value),
  ).slice(-3);
  const cross = xy / (first.deviation * second.deviation);
  return [
    [(2 * xx) / first.deviation ** 2, cross],
    [cross, (2 * yy) / second.deviation ** 2],
  ];
}

/** The best coefficients of the columns, by modified Gram–Schmidt. One that those before it span gets 0. */
function leastSquares([column, ...later]: number[][], target: number[]): number[] {
  if (!column) return [];
  const size = dot(column, column);
  const share = (vector: number[]) => (size > 1e-20 ? dot(column, vector) / size : 0);
  const remainder = (vector: number[]) => {
    const along = share(vector);
    return vector.map((entry, k) => entry - along * column[k]);
  };
  const rest = leastSquares(later.map(remainder), remainder(target));
  return [share(target) - dot(rest, later.map(share)), ...rest];
}
