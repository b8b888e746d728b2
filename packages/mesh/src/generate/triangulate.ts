import Delaunator from "delaunator";
import Flatbush from "flatbush";
import { checkLimit, InputError } from "#input";
import { connect } from "../core/connect.ts";
import { checkPoint, keepUsedNodes } from "../core/create.ts";
import { boundingBox, orientation } from "../core/geometry.ts";
import { type Mesh, mirroredEdge, type Point } from "../core/mesh.ts";
import { none, Triangulation } from "../core/triangulation.ts";
import { checkSpread, convexHull } from "./hull.ts";
import { cornerAt, insertNode, walkTo } from "./insert-point.ts";

/** The Delaunay triangulation of some points. */
export interface Triangulated {
  readonly mesh: Mesh;
  /** The node of each point that was given. Without duplicates, point k is node k. */
  readonly nodeOf: Int32Array;
  /** How many points were merged with an equal one. */
  readonly duplicates: number;
}

/** Triangulates points, given as pairs or interleaved. Every distinct point is a node; the result is exactly Delaunay. */
export function triangulate(input: ArrayLike<number> | readonly Point[]): Triangulated {
  const all = checkedPoints(input);
  const { work, nodeOf } = delaunay(all);
  const trimmed = (array: Int32Array) =>
    array.length > 3 * work.triangleCount ? array.slice(0, 3 * work.triangleCount) : array;
  const mesh = {
    points: all,
    triangles: trimmed(work.triangles),
    twins: trimmed(work.twins),
    boundaries: {},
    regions: {},
  };
  if (!work.leaving.includes(none)) return { mesh, nodeOf, duplicates: 0 };
  const { points, newNode } = keepUsedNodes(all, mesh.triangles);
  return {
    mesh: { ...mesh, points, triangles: mesh.triangles.map((node) => newNode[node]) },
    nodeOf: nodeOf.map((node) => newNode[node]),
    duplicates: (all.length - points.length) / 2,
  };
}

/** A copy of the points, interleaved: at least three, and all finite. */
export function checkedPoints(input: ArrayLike<number> | readonly Point[]): Float64Array {
  const arePairs = typeof input[0] === "object";
  const count = arePairs ? input.length : input.length / 2;
  checkLimit("nodes", count, "Use fewer points.");
  if (!Number.isInteger(count)) throw new InputError("give an x and a y for each point.");
  if (count < 3) throw new InputError(`a mesh needs three points that are not on one line, and there are ${count}.`);
  const points = arePairs ? interleave(input as readonly Point[]) : new Float64Array(input as ArrayLike<number>);
  for (let point = 0; point < count; point++) checkPoint(points[2 * point], points[2 * point + 1], point);
  // Nearer to zero, the products inside the exact predicates underflow.
  for (let k = 0; k < points.length; k++) if (Math.abs(points[k]) < 1e-100) points[k] *= 0;
  checkSpread(points);
  return points;
}

function interleave(pairs: readonly Point[]): Float64Array {
  const points = new Float64Array(2 * pairs.length);
  pairs.forEach((pair, k) => {
    if (pair?.length !== 2) throw new InputError(`point ${k + 1} is not a pair. Write it as [x, y].`);
    points[2 * k] = pair[0];
    points[2 * k + 1] = pair[1];
  });
  return points;
}

/** The exact Delaunay triangulation. A repeated point is left unconnected, and `nodeOf` gives its stand-in. */
export function delaunay(points: Float64Array): { work: Triangulation; nodeOf: Int32Array } {
  const nodeOf = new Int32Array(points.length / 2);
  const draft = fromDelaunator(points);
  if (draft && complete(draft, nodeOf)) return { work: draft, nodeOf };
  const work = fromHull(points);
  complete(work, nodeOf);
  return { work, nodeOf };
}

/** Delaunator's triangles, if they tile a convex area. Its in-circle test is inexact, so they may not. */
function fromDelaunator(points: Float64Array): Triangulation | undefined {
  // Its test for near duplicates is absolute, so small clouds are scaled up, by a power of two.
  const [left, bottom, right, top] = boundingBox(points);
  const extent = Math.max(right - left, top - bottom);
  if (extent === 0) return undefined;
  const scale = 2 ** -Math.floor(Math.log2(extent));
  const {
    triangles: clockwise,
    halfedges: twins,
    hull,
  } = new Delaunator(scale > 1024 ? points.map((x) => x * scale) : points);
  if (clockwise.length === 0 || !turnsOnceClockwise(points, hull)) return undefined;

  const triangles = new Int32Array(clockwise.buffer, clockwise.byteOffset, clockwise.length);
  for (let edge = 0; edge < triangles.length; edge += 3) {
    const b = triangles[edge + 2];
    triangles[edge + 2] = triangles[edge + 1];
    triangles[edge + 1] = b;
    const first = mirroredEdge(twins[edge + 2]);
    twins[edge + 2] = mirroredEdge(twins[edge]);
    twins[edge + 1] = mirroredEdge(twins[edge + 1]);
    twins[edge] = first;
    if (!(orientation(points, triangles[edge], b, triangles[edge + 2]) > 0)) return undefined;
  }
  return new Triangulation(points, triangles, twins);
}

function turnsOnceClockwise(points: Float64Array, ring: Uint32Array): boolean {
  const precedes = (a: number, b: number) =>
    (points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1]) < 0;
  let reversals = 0;
  for (let k = 0; k < ring.length; k++) {
    const [a, b, c] = [ring[k], ring[(k + 1) % ring.length], ring[(k + 2) % ring.length]];
    if (orientation(points, a, b, c) > 0) return false;
    if (precedes(a, b) !== precedes(b, c)) reversals++;
  }
  return reversals === 2;
}

/** Triangles between the hull's corners alone. Halving keeps them near Delaunay, where a fan would not be. */
function fromHull(points: Float64Array): Triangulation {
  const hull = convexHull(points);
  const corners: number[] = [];
  const fill = (first: number, last: number): void => {
    if (last - first < 2) return;
    const middle = (first + last) >> 1;
    corners.push(hull[first], hull[middle], hull[last]);
    fill(first, middle);
    fill(middle, last);
  };
  fill(0, hull.length - 1);
  const { triangles, twins } = connect(points, Int32Array.from(corners));
  return new Triangulation(points, triangles, twins);
}

/** Makes the triangles Delaunay and inserts the unconnected points. False if one of them is outside. */
function complete(work: Triangulation, nodeOf: Int32Array): boolean {
  const { points, leaving } = work;
  work.flipAll();
  const missing: number[] = [];
  for (let node = 0; node < nodeOf.length; node++) {
    nodeOf[node] = node;
    if (leaving[node] === none) missing.push(node);
  }
  let edge = 0;
  for (const node of insertionOrder(points, missing)) {
    edge = walkTo(work, edge, points[2 * node], points[2 * node + 1]);
    if (edge === none) return false;
    const equal = cornerAt(work, edge, points[2 * node], points[2 * node + 1]);
    if (equal === none) insertNode(work, edge, node);
    else nodeOf[node] = equal;
  }
  return true;
}

/** Ever denser samples, each along a Hilbert curve: walks stay short and flips few (Amenta, Choi and Rote, 2003). */
function insertionOrder(points: Float64Array, nodes: number[]): number[] {
  if (nodes.length === 0) return nodes;
  const index = new Flatbush(nodes.length, 4);
  for (const node of nodes) index.add(points[2 * node], points[2 * node + 1]);
  index.finish();
  const rounds: number[][] = Array.from({ length: 33 }, () => []);
  index.search(-Infinity, -Infinity, Infinity, Infinity).forEach((item, k) => {
    rounds[Math.clz32((k + 1) & -(k + 1)) >> 1].push(nodes[item]);
  });
  return rounds.flat();
}
