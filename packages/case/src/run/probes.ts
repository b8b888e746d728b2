import { recover, type StepState } from "trivol/fvm";
import {
  createLocator,
  type Location,
  type Mesh,
  nextEdge,
  outerEdges,
  type Point,
  previousEdge,
  type Shape,
} from "trivol/mesh";
import { formatPoint, type Mistake } from "#input";
import { besideOnBoundary, bulges, fewestSides, side } from "#mesh";
import type { Domain } from "../mesh/domain.ts";

type Probes = Readonly<Record<string, Point>>;

/** u at each probe, at the start and after every step. */
export interface ProbeHistory {
  /** In order, from 0. */
  times: number[];
  /** For each name, a value a time. */
  probes: Record<string, number[]>;
}

/** A point of a curve that is typed to four or five digits misses it by up to this share of its radius. */
const typedRounding = 1e-4;

/**
 * Where each probe is read. A mesh has chords for curves, and no slivers, so a probe may be in the domain and yet
 * outside the mesh. It is then read at the nearest point of the boundary. `outer` is the outline of the case's polygon.
 */
export function placeProbes(mesh: Mesh, given: Probes, { source, placed }: Domain, outer?: Shape) {
  const locator = createLocator(mesh);
  const mistakes: Mistake[] = [];

  function isInDomain(x: number, y: number): boolean {
    const drawn = createLocator(source.mesh);
    const point = movedBack(x, y, placed, source.mesh);
    if (drawn.locate(...point)) return true;
    const nearest = drawn.nearest(...point);
    if (!outer) return isUnderArc(source.mesh, nearest, point);
    if (!("radius" in outer)) return false;
    const { centre, radius, segments = fewestSides } = outer;
    const [cx, cy] = pointAt(source.mesh, nearest);
    const depth = radius * (1 - Math.cos(Math.PI / segments) + typedRounding);
    const beyond = Math.hypot(point[0] - centre[0], point[1] - centre[1]) - radius;
    return beyond <= typedRounding * radius && beyond >= -depth && Math.hypot(point[0] - cx, point[1] - cy) <= depth;
  }

  const entries = Object.entries(given).map(([name, [x, y]]): [string, [number, number]] => {
    if (locator.locate(x, y)) return [name, [x, y]];
    if (isInDomain(x, y)) return [name, pointAt(mesh, locator.nearest(x, y))];
    const message = `${formatPoint(x, y)} is outside the mesh, or in a hole. Move the probe inside.`;
    mistakes.push({ path: ["probes", name], message });
    return [name, [x, y]];
  });
  return { probes: Object.fromEntries(entries), mistakes };
}

function pointAt({ points, triangles }: Mesh, { triangle, weights }: Location): [number, number] {
  const corner = (k: number, axis: number) => points[2 * triangles[3 * triangle + k] + axis];
  const along = (axis: number) => weights.reduce((sum, w, k) => sum + w * (corner(k, axis) - corner(0, axis)), 0);
  return [corner(0, 0) + along(0), corner(0, 1) + along(1)];
}

/** Where a point was before an affine map took the nodes of `before` to those of `after`. */
function movedBack(x: number, y: number, after: Mesh, before: Mesh): Point {
  if (after === before) return [x, y];
  // An affine map keeps the weights of a triangle's corners, which rounding spoils least in the nearest triangle.
  const { triangle } = createLocator(after).nearest(x, y);
  const [a, b, c] = after.triangles.subarray(3 * triangle);
  const areas = [side(after.points, b, c, x, y), side(after.points, c, a, x, y), side(after.points, a, b, x, y)];
  const sum = areas[0] + areas[1] + areas[2];
  const weights = [areas[0] / sum, areas[1] / sum, areas[2] / sum] as const;
  return pointAt({ ...after, points: before.points }, { triangle, weights });
}

/** In a file, a boundary stands for a curve where it bends at each node by at most this, as a circle of 12 sides. */
const gentleBend = Math.PI / 6 + 1e-3;
/** A lesser bulge, as a fraction of the edge, is the rounding of a straight side. */
const leastBulge = 1e-5;

/** Whether a point lies between an outer edge at a location and the arc through the neighbouring boundary nodes. */
function isUnderArc(mesh: Mesh, location: Location, [x, y]: Point): boolean {
  const { points, triangles } = mesh;
  const corners = triangles.subarray(3 * location.triangle, 3 * location.triangle + 3);
  const nearby = outerEdges(mesh).filter(
    (edge) => corners.includes(triangles[edge]) || corners.includes(triangles[nextEdge(edge)]),
  );
  return nearby.some((edge) => {
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    const [dx, dy] = [points[b] - points[a], points[b + 1] - points[a + 1]];
    // Both are fractions of the edge's length.
    const along = ((x - points[a]) * dx + (y - points[a + 1]) * dy) / (dx * dx + dy * dy);
    const out = ((x - points[a]) * dy - (y - points[a + 1]) * dx) / (dx * dx + dy * dy);
    const arcs = bulges(mesh, edge, gentleBend);
    // At the end of a curve an edge has one neighbour on it. A long side that ends at a kink has none.
    const bulge = Math.max(0, ...arcs);
    if (bulge === 0 || !isOnCurve(mesh, edge)) return false;
    const slack = Math.min(typedRounding / (8 * bulge), bulge / 4);
    // A parabola, which is lower than the steepest of these arcs by less than 2%.
    return out >= 0 && out <= 4 * 1.02 * bulge * along * (1 - along) + slack;
  });
}

/** Whether an outer edge, or one beside it, bends outwards at both of its ends. */
function isOnCurve(mesh: Mesh, edge: number): boolean {
  const edges = [edge, besideOnBoundary(mesh, edge, previousEdge), besideOnBoundary(mesh, edge, nextEdge)];
  return edges.some((one) => bulges(mesh, one, gentleBend).filter((bulge) => bulge > leastBulge).length === 2);
}

/** A history that grows with each state given to `record`. A probe that a chord cuts off is read on the chord. */
export function watchProbes(mesh: Mesh, probes: Probes) {
  const locator = createLocator(mesh);
  const entries = Object.entries(probes).map(
    ([name, [x, y]]) => [name, locator.locate(x, y) ? [x, y] : pointAt(mesh, locator.nearest(x, y))] as const,
  );
  const history: ProbeHistory = { times: [], probes: Object.fromEntries(entries.map(([name]) => [name, []])) };
  // A recovery reads its values afresh at each probe, so one serves the whole run.
  const current = new Float64Array(mesh.points.length / 2);
  const field = recover(mesh, current);
  function record({ time, values, at = field.at }: StepState): void {
    current.set(values);
    history.times.push(time);
    for (const [name, [x, y]] of entries) history.probes[name].push(at(x, y));
  }
  return { history, record };
}
