// The conditions of `mesh.boundaries`. The nodes of a slanted side are on its line only to within rounding, so a
// comparison such as y == 4*x - 0.3 is settled for whole edges: its two sides are equal along those on that line.
import { type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { boundingBox, endsOf, nameEdges, sizeAt } from "#mesh";
import { type Condition, type Difference, type Test, WHEN_EQUAL } from "../expression/condition.ts";
import type { Domain } from "./domain.ts";

/** Names the outer edges that meet each condition. */
export function nameByConditions(mesh: Mesh, conditions: Readonly<Record<string, Condition>>, domain: Domain): Mesh {
  const outer = outerEdges(mesh);
  const rounding = roundingOf(domain);

  /** The test for an edge, or undefined if rounding has no say on it. */
  function settle({ holds, operator = "", parts, difference }: Condition): (edge: number) => Test | undefined {
    if (parts) {
      const settled = parts.map(settle);
      return (edge) => {
        const tests = settled.map((part) => part(edge));
        if (!tests.some(Boolean)) return undefined;
        const [a, b] = tests.map((test, k) => test ?? parts[k].holds);
        return operator === "&&" ? (x, y) => a(x, y) && b(x, y) : (x, y) => a(x, y) || b(x, y);
      };
    }
    if (!difference) return () => undefined;
    const widths = edgesOnLine(mesh, outer, difference, rounding);
    const endsOfEdge = (edge: number) => [mesh.triangles[edge], mesh.triangles[nextEdge(edge)]];
    const atNodes = new Map([...widths].flatMap(([edge, width]) => endsOfEdge(edge).map((node) => [node, width])));
    return (edge) => {
      const [a, b] = endsOfEdge(edge);
      const width = widths.get(edge) ?? atNodes.get(a) ?? atNodes.get(b);
      if (width === undefined) return undefined;
      // An edge that only ends on the line is there as it is in its middle.
      const middle = (axis: number) => (mesh.points[2 * a + axis] + mesh.points[2 * b + axis]) / 2;
      const onLine = widths.has(edge) ? WHEN_EQUAL[operator] : holds(middle(0), middle(1));
      return (x, y) => (isWithin(difference, x, y, width) ? onLine : holds(x, y));
    };
  }

  const forEdges = Object.entries(conditions).map(([name, condition]) => {
    const settled = settle(condition);
    return [name, (edge: number) => settled(edge) ?? condition.holds] as const;
  });
  return nameEdges(mesh, Object.fromEntries(forEdges));
}

/** Whether moving each coordinate by up to `width` could bring a difference to zero. */
function isWithin(difference: Difference, x: number, y: number, width: number): boolean {
  const here = difference(x, y);
  // The lesser slope of the two ways, so that a jump is not taken for a crossing.
  const slope = (dx: number, dy: number) =>
    Math.min(Math.abs(difference(x + dx, y + dy) - here), Math.abs(difference(x - dx, y - dy) - here)) || 0;
  return Number.isFinite(here) && Math.abs(here) <= slope(width, 0) + slope(0, width);
}

/** How far rounding may have moved a node: in arithmetic, and to the digits of a file. */
interface Rounding {
  readonly computed: number;
  readonly written: number;
}

/** Coordinates with few digits may well be exact, so their rounding counts up to this share of a triangle's size. */
const mostRounding = 0.01;
/** Naming tries a condition at points that it has itself rounded, by less than this share of the edge. */
const roundingInNaming = 1e-7;

/** The outer edges with both ends where a difference is zero but for rounding, and the width of that zone on each. */
function edgesOnLine(mesh: Mesh, outer: Int32Array, difference: Difference, rounding: Rounding): Map<number, number> {
  const { points, triangles } = mesh;
  const [exact, rounded] = [new Map<number, number>(), new Map<number, number>()];
  const signs = new Set<number>();
  for (const edge of outer) {
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    const [dx, dy] = [Math.abs(points[b] - points[a]), Math.abs(points[b + 1] - points[a + 1])];
    const endsWithin = (width: number) => [a, b].every((k) => isWithin(difference, points[k], points[k + 1], width));
    // Rounding leaves the nodes of a side along an axis in line.
    const written = dx > 0 && dy > 0 ? Math.min(rounding.written, mostRounding * sizeAt(mesh, edge)) : 0;
    const width = Math.max(rounding.computed, written);
    if (!endsWithin(width)) continue;
    const zone = width + roundingInNaming * (dx + dy);
    rounded.set(edge, zone);
    if (endsWithin(rounding.computed)) exact.set(edge, zone);
    for (const k of [a, b]) signs.add(Math.sign(difference(points[k], points[k + 1])));
  }
  // A side that is wholly to one side of the line is meant to be, as in abs(y - x) < 1e-6.
  return signs.size > 1 ? rounded : exact;
}

/** A node has been through a few sums and products, and so has each side of a comparison. */
const roundingsInArithmetic = 16;

function roundingOf({ source: { mesh }, placed }: Domain): Rounding {
  const [before, after] = [boundingBox(mesh.points), boundingBox(placed.points)];
  const magnitude = (box: number[]) => Math.max(...box.map(Math.abs));
  const diagonal = ([left, bottom, right, top]: number[]) => Math.hypot(right - left, top - bottom);
  const scale = diagonal(after) / diagonal(before);
  const nodes = endsOf(mesh, outerEdges(mesh));
  const coordinates = Array.from(nodes).flatMap((node) => [mesh.points[2 * node], mesh.points[2 * node + 1]]);
  const digits = coordinates.reduce((most, x) => Math.max(most, Math.abs(x).toExponential().indexOf("e") - 1), 1);
  const decimal = 10 ** (Math.floor(Math.log10(magnitude(before))) + 1 - digits);
  const single = coordinates.every((x) => Math.fround(x) === x) ? 2 ** -23 * magnitude(before) : 0;
  return {
    computed: roundingsInArithmetic * Number.EPSILON * Math.max(magnitude(after), scale * magnitude(before)),
    written: scale * Math.max(decimal, single),
  };
}
