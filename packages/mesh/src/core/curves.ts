import { InputError, type Path } from "#input";
import { type Curve, type Ellipse, type Mesh, nextEdge, type Point } from "./mesh.ts";

type Lines = Mesh["boundaries"];

/** While a mesh is changed, curve k travels as a line of this name, which no user would give. */
export const curveName = (k: number): string => `\0${k}`;

/** The named lines and the curves together, so that an operation carries both in one way. */
export function linesOf<T>(named: { boundaries?: Readonly<Record<string, T>> }, curves: readonly T[] = []) {
  return { ...named.boundaries, ...Object.fromEntries(curves.map((members, k) => [curveName(k), members])) };
}

/** The half-edges of a mesh's named lines and curves. */
export function edgesOfLines(mesh: Mesh): Lines {
  return linesOf(
    mesh,
    mesh.curves?.map(({ edges }) => edges),
  );
}

/** Parts such lines into a mesh's `boundaries` and `curves` again. A curve with no edge left is dropped. */
export function partLines(lines: Lines, ellipses: readonly Ellipse[] = []): Pick<Mesh, "boundaries" | "curves"> {
  const boundaries = { ...lines };
  const curves = ellipses.flatMap(({ centre, axes }, k): Curve[] => {
    const edges = boundaries[curveName(k)];
    delete boundaries[curveName(k)];
    return edges?.length ? [{ centre, axes, edges }] : [];
  });
  return curves.length > 0 ? { boundaries, curves } : { boundaries };
}

export function checkEllipse({ centre, axes }: Ellipse, path: Path): void {
  const numbers = [centre, axes?.[0], axes?.[1]].flat();
  const [, , ux, uy, vx, vy] = numbers;
  if (numbers.length === 6 && numbers.every(Number.isFinite) && ux * vy !== uy * vx) return;
  throw new InputError("give a finite centre [x, y] and two axes that are not parallel, as [[r, 0], [0, r]].", path);
}

/** For each half-edge, its place in `mesh.curves`, or −1 if it is straight. Twins agree. */
export function curveOfEdges({ twins, curves = [] }: Mesh): Int32Array {
  const curveOf = new Int32Array(twins.length).fill(-1);
  curves.forEach(({ edges }, k) => {
    for (const edge of edges) curveOf[edge] = curveOf[twins[edge] < 0 ? edge : twins[edge]] = k;
  });
  return curveOf;
}

/** A point in the coordinates in which an ellipse is the unit circle. */
export function toUnitCircle({ centre, axes: [[ux, uy], [vx, vy]] }: Ellipse, x: number, y: number): Point {
  const [dx, dy, determinant] = [x - centre[0], y - centre[1], ux * vy - uy * vx];
  return [(dx * vy - dy * vx) / determinant, (ux * dy - uy * dx) / determinant];
}

/** The point of an ellipse on the ray from its centre through (x, y). */
export function ontoEllipse(ellipse: Ellipse, x: number, y: number): Point {
  const [cx, cy] = ellipse.centre;
  const radius = Math.hypot(...toUnitCircle(ellipse, x, y));
  return [cx + (x - cx) / radius, cy + (y - cy) / radius];
}

/** The point at a share of the shorter arc from node a to node b. The share is of the angle θ: on a circle, of the length. */
export function pointOnArc(ellipse: Ellipse, points: Float64Array, a: number, b: number, share: number): Point {
  const [ax, ay] = toUnitCircle(ellipse, points[2 * a], points[2 * a + 1]);
  const [bx, by] = toUnitCircle(ellipse, points[2 * b], points[2 * b + 1]);
  const angle = Math.atan2(ay, ax) + share * Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  const [cos, sin, { centre, axes }] = [Math.cos(angle), Math.sin(angle), ellipse];
  return [centre[0] + cos * axes[0][0] + sin * axes[1][0], centre[1] + cos * axes[0][1] + sin * axes[1][1]];
}

/** The point at a share of a half-edge of this curve, from its start. */
export function pointOnCurve({ points, triangles }: Mesh, curve: Ellipse, edge: number, share: number): Point {
  return pointOnArc(curve, points, triangles[edge], triangles[nextEdge(edge)], share);
}
