import { formatNumber, InputError, type Mistake } from "#input";
import { boundingBox, describeNodes, dotAt, edgeLength, orientation } from "../core/geometry.ts";
import { besideOnBoundary, endsOf, type Mesh, mapNames, nextEdge, outerEdges, previousEdge } from "../core/mesh.ts";

/** Whether a point belongs to a boundary. A number counts as true unless it is 0 or NaN. */
export type PointCondition = (x: number, y: number) => boolean | number;

/** Where the boundary turns by more than this, it has a corner and is no curve. A hexagon still stands for a circle. */
const sharpestBend = (65 * Math.PI) / 180;

/**
 * Names the outer edges along which a condition holds: at both ends and in the middle. Existing names stay, and one
 * that is given again gains the new edges. A condition that no edge meets is refused, and so is one that rounding
 * lets hold on only part of a side.
 *
 * Conditions are read as they are meant. `x === 0.3` holds at a node that is off by rounding; `x < 0.5` takes the
 * edge that ends at 0.5; and on a curve the middle may be the arc's, so `hypot(x, y) > 0.999` takes a coarse circle.
 */
export function nameBoundaries(mesh: Mesh, conditions: Readonly<Record<string, PointCondition>>): Mesh {
  const forEdges = mapNames(conditions, (condition, name) => {
    if (typeof condition !== "function") throw new InputError("give a function of x and y.", [name]);
    return () => condition;
  });
  return nameEdges(mesh, forEdges);
}

/** As {@link nameBoundaries}, with conditions that are made for each outer edge. */
export function nameEdges(mesh: Mesh, conditions: Readonly<Record<string, (edge: number) => PointCondition>>): Mesh {
  const outer = outerEdges(mesh);
  const boundaries = new Map(Object.entries(mesh.boundaries));
  const mistakes: Mistake[] = [];
  for (const [name, conditionOn] of Object.entries(conditions)) {
    const edges = outer.filter((edge) => holdsAlong(mesh, edge, conditionOn(edge)));
    if (edges.length === 0) mistakes.push({ path: [name], message: describeNoMatch(mesh) });
    const [taken, ends] = [new Set(edges), new Set(endsOf(mesh, edges))];
    const isBeside = (edge: number) => ends.has(mesh.triangles[edge]) || ends.has(mesh.triangles[nextEdge(edge)]);
    const missed = outer.find((edge) => !taken.has(edge) && isBeside(edge) && flickers(mesh, edge, conditionOn(edge)));
    if (missed !== undefined) mistakes.push({ path: [name], message: describeFlicker(mesh, missed) });
    boundaries.set(name, Int32Array.from(new Set([...(boundaries.get(name) ?? []), ...edges])));
  }
  if (mistakes.length > 0) throw new InputError(mistakes);
  return { ...mesh, boundaries: Object.fromEntries(boundaries) };
}

function holdsAlong(mesh: Mesh, edge: number, condition: PointCondition): boolean {
  const { points, triangles } = mesh;
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  const [dx, dy] = [points[b] - points[a], points[b + 1] - points[a + 1]];
  const resolution = 1e-8 * Math.hypot(dx, dy);
  /** At a node, moved by fractions of the edge along it and out of the domain. */
  const holds = (node: number, along: number, out = 0) => {
    const [x, y] = [points[node] + along * dx + out * dy, points[node + 1] + along * dy - out * dx];
    return Boolean(condition(x, y) || condition(roundTo(x, resolution), roundTo(y, resolution)));
  };
  if (!((holds(a, 0) || holds(a, 1e-6)) && (holds(b, 0) || holds(b, -1e-6)))) return false;
  // Twice the bulge is past a curve that is no circle, which serves a condition with one bound.
  return holds(a, 0.5) || bulges(mesh, edge).some((bulge) => holds(a, 0.5, bulge) || holds(a, 0.5, 2 * bulge));
}

/** A condition that changes so often along one edge is decided by rounding, and not by a shape. */
const mostChanges = 4;
const samplesOnEdge = 251;

/** Whether a condition comes and goes along an edge, as an exact comparison does on a slanted side. */
function flickers({ points, triangles }: Mesh, edge: number, condition: PointCondition): boolean {
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  const at = (k: number, axis: number) =>
    points[a + axis] + (k / samplesOnEdge) * (points[b + axis] - points[a + axis]);
  const holds = Array.from({ length: samplesOnEdge }, (_, k) => Boolean(condition(at(k, 0), at(k, 1))));
  const changes = holds.filter((value, k) => k > 0 && value !== holds[k - 1]).length;
  // A pattern that is meant, however fine, is the same a little way inside the domain and outside it.
  const [nx, ny] = [1e-6 * (points[a + 1] - points[b + 1]), 1e-6 * (points[b] - points[a])];
  const differs = (value: boolean, k: number) =>
    [1, -1].some((side) => value !== Boolean(condition(at(k, 0) + side * nx, at(k, 1) + side * ny)));
  return changes > mostChanges && holds.filter(differs).length > 1;
}

function describeFlicker({ points, triangles }: Mesh, edge: number): string {
  return (
    `rounding decides this condition on the edge ${describeNodes(points, triangles[edge], triangles[nextEdge(edge)])}, ` +
    "so it catches only part of that side. Compare with a tolerance, as in abs(y - 2*x) < 1e-6."
  );
}

/**
 * How far the arc stands out from the middle of an outer edge, as a fraction of its length, for the circle through
 * the boundary node before it and for that through the one after: ½ tan(α/2), where the edge subtends α at that node.
 */
export function bulges(mesh: Mesh, edge: number, mostBend = sharpestBend): number[] {
  const { points, triangles } = mesh;
  const [a, b] = [triangles[edge], triangles[nextEdge(edge)]];
  return [previousEdge, nextEdge].flatMap((step) => {
    const neighbour = besideOnBoundary(mesh, edge, step);
    const [from, to] = [triangles[neighbour], triangles[nextEdge(neighbour)]];
    const [node, dot] = step === nextEdge ? [to, dotAt(points, b, a, to)] : [from, dotAt(points, a, from, b)];
    if (-dot < Math.cos(mostBend) * edgeLength(mesh, edge) * edgeLength(mesh, neighbour)) return [];
    return Math.tan(Math.atan2(orientation(points, a, b, node), dotAt(points, node, a, b)) / 2) / 2;
  });
}

/** The decimal nearest to a value that has no digit finer than the resolution, and at most 15 in all. */
function roundTo(value: number, resolution: number): number {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1;
  return digits >= 1 ? Number(value.toPrecision(Math.min(digits, 15))) : 0;
}

function describeNoMatch({ points }: Mesh): string {
  const [left, bottom, right, top] = boundingBox(points).map((value) => formatNumber(value));
  return (
    "no boundary edge meets this condition from end to end. Widen it, or use a finer mesh. " +
    `The mesh spans x from ${left} to ${right} and y from ${bottom} to ${top}.`
  );
}
