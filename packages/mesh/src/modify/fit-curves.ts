import { ontoEllipse, toUnitCircle } from "../core/curves.ts";
import { squaredDistance, triangleArea } from "../core/geometry.ts";
import { draftOf, ellipseOf } from "../core/labels.ts";
import { type Ellipse, endsOf, type Mesh, type Point, previousEdge } from "../core/mesh.ts";
import { none, type Triangulation } from "../core/triangulation.ts";
import { type Follower, spreadShifts } from "./spread-shifts.ts";

/** The nodes nearby give way where a triangle would keep less than this share of its area. */
const comfortableShare = 0.5;
/** No triangle keeps less than this share. */
const leastShare = 0.1;
/** Room is made over this many times a node's shift, which then squeezes nothing by much. */
const reachOfShift = 8;
/** Directions that differ by a smaller sine are one straight line, but for rounding. */
const straightSine = 1e-7;

/** What holds a node: the curves through it, and the directions of the straight lines. */
interface Ties {
  readonly ellipses: Ellipse[];
  readonly directions: Point[];
}

/**
 * Moves the nodes of curved edges from the chords onto their curves; the first `held` nodes stay. Nodes nearby give
 * way, along their lines if they are on one. Where even that would flatten a triangle, a node goes part of the way.
 */
export function fitCurves(mesh: Mesh, held = 0): Mesh {
  if (!mesh.curves) return mesh;
  const draft = draftOf(mesh);
  const { work } = draft;
  const { points, triangles } = mesh;

  function tiesOf(node: number): Ties {
    const ties: Ties = { ellipses: [], directions: [] };
    for (const edge of work.fan(node).flatMap((leaving) => [leaving, previousEdge(leaving)])) {
      if (work.segment[edge] === none) continue;
      const ellipse = ellipseOf(draft, work.segment[edge]);
      const [a, b] = [triangles[edge], work.end(edge)];
      const length = Math.sqrt(squaredDistance(points, a, b));
      const [dx, dy] = [(points[2 * b] - points[2 * a]) / length, (points[2 * b + 1] - points[2 * a + 1]) / length];
      const isNew = ties.directions.every(([x, y]) => Math.abs(x * dy - y * dx) > straightSine);
      if (!ellipse && isNew) ties.directions.push([dx, dy]);
      if (ellipse && !ties.ellipses.includes(ellipse)) ties.ellipses.push(ellipse);
    }
    return ties;
  }

  const shifts = new Float64Array(points.length);
  const rounding = 8 * Number.EPSILON * extentOf(mesh.curves);
  for (const node of new Set(mesh.curves.flatMap(({ edges }) => [...endsOf(mesh, edges)]))) {
    if (node < held) continue;
    const [x, y] = [points[2 * node], points[2 * node + 1]];
    const [toX, toY] = placeOf(tiesOf(node), x, y);
    const isRounding = Math.hypot(toX - x, toY - y) <= rounding;
    if (!isRounding) shifts.set([toX - x, toY - y], 2 * node);
  }
  if (shifts.every((shift) => shift === 0)) return mesh;

  const shifted = () => ({ ...mesh, points: points.map((value, k) => value + shifts[k]) });
  /** The moving corners of the triangles that keep less than a share of their area. */
  function squeezers(share: number): Set<number> {
    const [moved, nodes] = [shifted(), new Set<number>()];
    for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
      if (triangleArea(moved, triangle) > share * triangleArea(mesh, triangle)) continue;
      for (const node of triangles.subarray(3 * triangle, 3 * triangle + 3)) {
        if (shifts[2 * node] !== 0 || shifts[2 * node + 1] !== 0) nodes.add(node);
      }
    }
    return nodes;
  }

  // Nodes slide along a curve too, out of the way of a crossing; but new ones keep to the middles of their arcs.
  const sliders = new Map<number, Ellipse>();
  const followers = nodesNear(work, squeezers(comfortableShare), shifts).flatMap((node): Follower[] => {
    const { ellipses, directions } = tiesOf(node);
    if (held === 0 && ellipses.length === 1 && directions.length === 0) {
      const [, nx, ny] = levelOf(ellipses[0], points[2 * node], points[2 * node + 1]);
      sliders.set(node, ellipses[0]);
      return [{ node, along: [-ny / Math.hypot(nx, ny), nx / Math.hypot(nx, ny)] }];
    }
    return node < held || ellipses.length > 0 || directions.length > 1 ? [] : [{ node, along: directions[0] }];
  });
  if (followers.length > 0) spreadShifts(mesh, followers, shifts);
  for (const [node, ellipse] of sliders) {
    const [x, y] = [points[2 * node], points[2 * node + 1]];
    const [toX, toY] = ontoEllipse(ellipse, x + shifts[2 * node], y + shifts[2 * node + 1]);
    shifts.set([toX - x, toY - y], 2 * node);
  }
  // Shifts shrink until the triangles are whole, as they are with no shift at all.
  for (let pass = 0, nodes = squeezers(leastShare); nodes.size > 0; nodes = squeezers(leastShare), pass++) {
    for (const node of nodes) for (const k of [2 * node, 2 * node + 1]) shifts[k] = pass < 40 ? shifts[k] / 2 : 0;
  }
  return shifted();
}

/** The size of the numbers that a point of these curves is computed from. */
function extentOf(ellipses: readonly Ellipse[]): number {
  return Math.max(...ellipses.map(({ centre, axes }) => Math.hypot(...centre, ...axes[0], ...axes[1])));
}

/** Where a node belongs: on its curve, or where that crosses its other curve or line. A corner of more stays. */
function placeOf({ ellipses, directions }: Ties, x: number, y: number): Point {
  const count = ellipses.length + directions.length;
  if (count === 1) return ontoEllipse(ellipses[0], x, y);
  if (count > 2) return [x, y];
  // Newton's method on two equations f = 0, each given as [f, ∂f/∂x, ∂f/∂y].
  let [px, py] = [x, y];
  for (let step = 0; step < 20; step++) {
    const [[f, fx, fy], [g, gx, gy]] = [
      ...ellipses.map((ellipse) => levelOf(ellipse, px, py)),
      ...directions.map(([dx, dy]) => [(px - x) * dy - (py - y) * dx, dy, -dx]),
    ];
    if (Math.abs(f) + Math.abs(g) === 0) break;
    const determinant = fx * gy - fy * gx;
    px -= (f * gy - g * fy) / determinant;
    py -= (g * fx - f * gx) / determinant;
  }
  // Curves that only touch, or miss, have no crossing to go to.
  const [[fromX, fromY], [toX, toY]] = [toUnitCircle(ellipses[0], x, y), toUnitCircle(ellipses[0], px, py)];
  const isFound = ellipses.every((ellipse) => Math.abs(levelOf(ellipse, px, py)[0]) < 1e-9);
  return isFound && Math.hypot(toX - fromX, toY - fromY) < 0.5 ? [px, py] : [x, y];
}

/** (|q|² − 1) / 2 and its gradient, where q is the point in the coordinates of the unit circle. */
function levelOf(ellipse: Ellipse, x: number, y: number): number[] {
  const [[ux, uy], [vx, vy]] = ellipse.axes;
  const [[p, q], determinant] = [toUnitCircle(ellipse, x, y), ux * vy - uy * vx];
  return [(p * p + q * q - 1) / 2, (p * vy - q * uy) / determinant, (q * ux - p * vx) / determinant];
}

/** The nodes within reach of these, and their neighbours. A node reaches past its longest edge. */
function nodesNear(work: Triangulation, sources: Set<number>, shifts: Float64Array): number[] {
  const neighbours = (node: number) => work.fan(node).flatMap((edge) => [work.end(edge), work.apex(edge)]);
  const distance = (a: number, b: number) => Math.sqrt(squaredDistance(work.points, a, b));
  const found = new Map<number, { source: number; reach: number }>();
  for (const source of sources) {
    const longest = Math.max(...neighbours(source).map((node) => distance(source, node)));
    const reach = longest + reachOfShift * Math.hypot(shifts[2 * source], shifts[2 * source + 1]);
    found.set(source, { source, reach });
  }
  for (const [node, from] of found) {
    if (distance(from.source, node) > from.reach) continue;
    for (const next of neighbours(node)) if (!found.has(next)) found.set(next, from);
  }
  return [...found.keys()];
}
