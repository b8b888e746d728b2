import { InputError } from "#input";
import { describeNodes, dotAt, orientation, squaredDistance } from "../core/geometry.ts";
import type { Labels } from "../core/labels.ts";
import { nextEdge, previousEdge } from "../core/mesh.ts";
import { segmentBox, segmentsCross } from "../core/overlap.ts";
import { none, type Triangulation } from "../core/triangulation.ts";
import { isBelowRounding } from "./corners.ts";
import { cornerAt, insertNode, walkTo } from "./insert-point.ts";

export type Segment = [from: number, to: number, label: number];

/**
 * Makes each segment a chain of edges, in a triangulation that surrounds them all, and keeps it constrained Delaunay.
 * Segments that overlap share their names. Returns the number of nodes added where segments cross.
 */
export function insertSegments(work: Triangulation, segments: readonly Segment[], labels: Labels): number {
  const given = work.nodeCount;
  const pending = [...segments].reverse();
  const divide = ([a, b, label]: Segment, at: number) => pending.push([at, b, label], [a, at, label]);
  const withdraw = (edge: number): Segment => {
    const segment: Segment = [work.triangles[edge], work.end(edge), work.segment[edge]];
    work.setSegment(edge, none);
    work.flipWhile([edge]);
    return segment;
  };

  for (let segment = pending.pop(), rounds = 0; segment; segment = pending.pop()) {
    const [a, b, label] = segment;
    if (a === b) continue;
    if (++rounds > 1000 * (segments.length + given) + 20 * segments.length ** 2) throw tooEntangled(work, a, b);
    const { crossed, through, blocked } = trace(work, a, b);
    if (through !== b) {
      if (through !== none) divide(segment, through);
      else {
        const other = withdraw(blocked);
        const at = meetingNode(work, a, b, other[0], other[1]);
        divide(segment, at);
        divide(other, at);
      }
      continue;
    }
    const made = flipAway(work, a, b, crossed);
    let edge = work.edgeBetween(a, b);
    work.setSegment(edge, labels.with(label, ...labels.sets[Math.max(0, work.segment[edge])]));
    work.flipWhile(made.map(([from, to]) => work.edgeBetween(from, to)));

    edge = work.edgeBetween(a, b);
    const isApart = (node: number) =>
      [a, b].every(
        (end) =>
          !isBelowRounding(squaredDistance(work.points, end, node), work.points[2 * node], work.points[2 * node + 1]),
      );
    const touching = [work.apex(edge), work.apex(work.twins[edge])].find(
      (node) => liesOn(work.points, a, b, node) && isApart(node),
    );
    if (touching !== undefined) divide(withdraw(edge), touching);
  }
  return work.nodeCount - given;
}

function tooEntangled({ points }: Triangulation, a: number, b: number): InputError {
  const where = describeNodes(points, a, b);
  return new InputError(`segments that nearly coincide cross too often along ${where}. Merge them into one.`);
}

/**
 * Whether a node is between a and b, to within the rounding of their coordinates. (0.1, 0.3) is meant to be on the
 * line from (0, 0) to (1, 3), though in binary it is not.
 */
function liesOn(points: Float64Array, a: number, b: number, node: number): boolean {
  if (!(dotAt(points, node, a, b) < 0)) return false;
  const [left, bottom, right, top] = segmentBox(points, a, b);
  const rounding = Math.max(-left, right) * (top - bottom) + Math.max(-bottom, top) * (right - left);
  return Math.abs(orientation(points, a, b, node)) <= 8 * Number.EPSILON * rounding;
}

/** Follows the line from a towards b, up to the first node on it or the first segment across it. */
function trace(work: Triangulation, a: number, b: number) {
  const crossed: [number, number][] = [];
  const turn = (node: number) => orientation(work.points, a, b, node);
  let edge = none;
  for (const leaving of work.fan(a)) {
    const [right, left] = [turn(work.end(leaving)), turn(work.apex(leaving))];
    if (right === 0 && left > 0) return { crossed, through: work.end(leaving), blocked: none };
    if (right < 0 && left > 0) edge = nextEdge(leaving);
  }
  while (work.segment[edge] === none) {
    crossed.push([work.triangles[edge], work.end(edge)]);
    const twin = work.twins[edge];
    const ahead = turn(work.apex(twin));
    if (ahead === 0) return { crossed, through: work.apex(twin), blocked: none };
    edge = ahead > 0 ? nextEdge(twin) : previousEdge(twin);
  }
  return { crossed, through: none, blocked: edge };
}

/** Flips edges until none crosses a–b (Sloan, 1993), and returns the edges that this made. */
function flipAway(work: Triangulation, a: number, b: number, crossed: [number, number][]): [number, number][] {
  const made: [number, number][] = [];
  for (let round = crossed; round.length > 0; ) {
    round = round.flatMap((ends) => {
      const edge = work.edgeBetween(...ends);
      if (!work.canFlip(edge)) return [ends];
      const diagonal: [number, number] = [work.apex(edge), work.apex(work.twins[edge])];
      work.flip(edge);
      if (segmentsCross(work.points, a, b, ...diagonal)) return [diagonal];
      made.push(diagonal);
      return [];
    });
  }
  return made;
}

/** The node where a–b crosses c–d: an end of one that lies on the other, or else a new node. */
function meetingNode(work: Triangulation, a: number, b: number, c: number, d: number): number {
  const { points } = work;
  const end = [c, d].find((node) => liesOn(points, a, b, node)) ?? [a, b].find((node) => liesOn(points, c, d, node));
  if (end !== undefined) return end;
  // The point is measured along the shorter segment, where it is rounded least.
  if (squaredDistance(points, c, d) < squaredDistance(points, a, b)) [a, b, c, d] = [c, d, a, b];
  const [before, after] = [orientation(points, c, d, a), orientation(points, c, d, b)];
  const [x, y] = [0, 1].map((axis) => {
    if (points[2 * c + axis] === points[2 * d + axis]) return points[2 * c + axis];
    return points[2 * a + axis] + (before / (before - after)) * (points[2 * b + axis] - points[2 * a + axis]);
  });
  const edge = walkTo(work, work.leaving[a], x, y);
  const equal = cornerAt(work, edge, x, y);
  if (equal !== none) return equal;
  const node = work.addNode(x, y);
  insertNode(work, edge, node);
  return node;
}
