import { checkLimit, InputError } from "#input";
import { connect, nodeStars } from "./connect.ts";
import { describeNodes, orientation } from "./geometry.ts";
import { createLocator } from "./locate.ts";
import { type Mesh, mapNames, nextEdge, previousEdge } from "./mesh.ts";
import { refuseOverlap } from "./overlap.ts";
import { describeStray, type StrayLine, strayLines } from "./stray-lines.ts";

/** Triangles as another program holds them. */
export interface MeshInput {
  /** x and y of each node, interleaved. */
  points: ArrayLike<number>;
  /** Three nodes a triangle, counted from 0, in either orientation. */
  triangles: ArrayLike<number>;
  /** For each name, two nodes an edge. */
  boundaries?: Readonly<Record<string, ArrayLike<number>>>;
  /** For each name, its triangles. */
  regions?: Readonly<Record<string, ArrayLike<number>>>;
}

/**
 * Makes a mesh from any list of triangles. It drops unused nodes and keeps the others in order, turns triangles
 * counter-clockwise and counts a repeated one once. Flat and overlapping triangles are refused, and so is a named
 * line that follows edges in part and crosses triangles elsewhere.
 */
export function createMesh(input: MeshInput): Mesh {
  const { mesh, strays } = assembleMesh(input);
  const { locate } = createLocator(mesh);
  const middle = (a: number, b: number, axis: number) => (input.points[2 * a + axis] + input.points[2 * b + axis]) / 2;
  for (const stray of strays) {
    // A line may go on outside the mesh. One with no edge at all is missed as soon as its name is used.
    if (stray.missing.length === stray.count) continue;
    const missing = stray.missing.filter(([a, b]) => locate(middle(a, b, 0), middle(a, b, 1)));
    if (missing.length > 0) throw new InputError(describeStray({ ...stray, missing }, input.points), ["boundaries"]);
  }
  return mesh;
}

/** As {@link createMesh}, but the segments of named lines that are no edges are left out, and listed. */
export function assembleMesh(input: MeshInput): { mesh: Mesh; strays: StrayLine[]; newTriangle: ArrayLike<number> } {
  const { mesh, newNode, newTriangle } = connectMesh(input);
  refuseOverlap(mesh);
  return { mesh, strays: strayLines(mesh, input.boundaries ?? {}, newNode), newTriangle };
}

/** The mesh, whose triangles may yet overlap, with the new numbers of the nodes and the triangles. */
export function connectMesh(input: MeshInput): { mesh: Mesh; newNode: Int32Array; newTriangle: Int32Array } {
  const nodeCount = input.points.length / 2;
  const triangleCount = input.triangles.length / 3;
  if (!Number.isInteger(nodeCount)) throw new InputError("give an x and a y for each node.", ["points"]);
  if (!Number.isInteger(triangleCount)) throw new InputError("give three nodes a triangle.", ["triangles"]);
  if (triangleCount === 0) throw new InputError("the mesh has no triangles. Mesh the surface, not only its outline.");
  checkLimit("nodes", nodeCount, "Use a coarser mesh.");
  checkIndices(input.triangles, nodeCount, "node", ["triangles"]);

  const { points, newNode } = keepUsedNodes(input.points, input.triangles);
  const listed = new Int32Array(input.triangles);
  for (let edge = 0; edge < listed.length; edge++) listed[edge] = newNode[listed[edge]];
  turnCounterClockwise(points, listed);
  const { triangles, newTriangle } = mergeRepeats(points, listed);

  const lines = mapNames(input.boundaries ?? {}, (ends, name) => {
    checkIndices(ends, nodeCount, "node", ["boundaries", name]);
    return new Int32Array(ends).map((node) => newNode[node]);
  });
  const regions = mapNames(input.regions ?? {}, (members, name) => {
    checkIndices(members, triangleCount, "triangle", ["regions", name]);
    const sorted = new Int32Array(members).map((triangle) => newTriangle[triangle]).sort();
    return sorted.filter((triangle, k) => triangle !== sorted[k - 1]);
  });
  return { mesh: connect(points, triangles, lines, regions), newNode, newTriangle };
}

export function checkIndices(indices: ArrayLike<number>, count: number, thing: string, path: string[]): void {
  for (let k = 0; k < indices.length; k++) {
    if (!(Number.isInteger(indices[k]) && indices[k] >= 0 && indices[k] < count)) {
      throw new InputError(`there is no ${thing} ${indices[k]}. They are numbered from 0 to ${count - 1}.`, path);
    }
  }
}

/** Past this size the products inside the exact predicates overflow. */
const largestCoordinate = 1e60;

export function checkPoint(x: number, y: number, index: number): void {
  if (Math.abs(x) <= largestCoordinate && Math.abs(y) <= largestCoordinate) return;
  const cause = Number.isFinite(x) && Number.isFinite(y) ? `is larger than ${largestCoordinate}` : "is not finite";
  throw new InputError(`point ${index + 1} is at (${x}, ${y}): a coordinate ${cause}. Correct it or leave it out.`);
}

/** The points that some triangle uses, and each old node's new number, or −1. */
export function keepUsedNodes(all: ArrayLike<number>, triangles: ArrayLike<number>) {
  const newNode = new Int32Array(all.length / 2);
  for (let edge = 0; edge < triangles.length; edge++) newNode[triangles[edge]] = 1;
  const points = new Float64Array(all.length);
  let count = 0;
  for (let node = 0; node < newNode.length; node++) {
    newNode[node] = newNode[node] ? count++ : -1;
    if (newNode[node] < 0) continue;
    checkPoint(all[2 * node], all[2 * node + 1], node);
    points[2 * count - 2] = all[2 * node];
    points[2 * count - 1] = all[2 * node + 1];
  }
  return { points: count === newNode.length ? points : points.slice(0, 2 * count), newNode };
}

function turnCounterClockwise(points: Float64Array, triangles: Int32Array): void {
  for (let edge = 0; edge < triangles.length; edge += 3) {
    const b = triangles[edge + 1];
    const c = triangles[edge + 2];
    const turn = orientation(points, triangles[edge], b, c);
    // The area is half of this, and may underflow.
    if (turn / 2 === 0) {
      const corners = describeNodes(points, triangles[edge], b, c);
      throw new InputError(`the triangle ${corners} is flat: its corners are collinear. Remove it or move a corner.`);
    }
    triangles[edge + 1] = turn > 0 ? b : c;
    triangles[edge + 2] = turn > 0 ? c : b;
  }
}

/** Keeps the first of each set of equal triangles. Gmsh 2.2 lists a triangle once for each of its groups. */
function mergeRepeats(points: Float64Array, listed: Int32Array) {
  const { start, edges } = nodeStars({ points, triangles: listed });
  const newTriangle = new Int32Array(listed.length / 3).fill(-1);
  const firstEdgeTo = new Int32Array(points.length / 2).fill(-1);
  for (let k = 0; k < start[start.length - 1]; k++) {
    const edge = edges[k];
    const end = listed[nextEdge(edge)];
    const first = firstEdgeTo[end];
    if (first < 0 || listed[first] !== listed[edge]) firstEdgeTo[end] = edge;
    else if (listed[previousEdge(first)] === listed[previousEdge(edge)]) newTriangle[(edge / 3) | 0] = (first / 3) | 0;
  }
  let count = 0;
  for (let triangle = 0; triangle < newTriangle.length; triangle++) {
    const original = newTriangle[triangle];
    newTriangle[triangle] = original < 0 ? count++ : newTriangle[original];
    if (original < 0 && count <= triangle) listed.copyWithin(3 * count - 3, 3 * triangle, 3 * triangle + 3);
  }
  return { triangles: count === newTriangle.length ? listed : listed.slice(0, 3 * count), newTriangle };
}
