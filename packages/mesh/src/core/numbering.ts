import { boundingBox } from "./geometry.ts";
import { none, type Triangulation } from "./triangulation.ts";

/** The new number of each node and triangle, or −1 for one that is left out. */
export interface Numbering {
  readonly newNode: Int32Array;
  readonly newTriangle: Int32Array;
  readonly nodes: number;
  readonly triangles: number;
}

/** Fewer nodes fit in the cache in any order. */
const FEWEST_TO_SORT = 20_000;

/**
 * Numbers the triangles that are not cut away, and their nodes. The first `given` nodes keep their order. If there are
 * many others, they and the triangles follow a Z-curve, so that neighbours in the mesh are neighbours in memory.
 */
export function numberingOf(work: Triangulation, given: number): Numbering {
  const { points, triangles, zone, nodeCount, triangleCount } = work;
  const added = points.subarray(2 * given, 2 * nodeCount);
  const bits = added.length / 2 < FEWEST_TO_SORT ? 0 : Math.floor(Math.log2(added.length / 2) / 2);
  const cells = new Int32Array(nodeCount);
  if (bits > 0) zCurveCells(added, bits, cells.subarray(given));

  const newNode = new Int32Array(nodeCount).fill(none);
  const newTriangle = new Int32Array(triangleCount).fill(none);
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    if (zone[triangle] === none) continue;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const cell = cells[triangles[edge]];
      newNode[triangles[edge]] = cell;
      if (cell > newTriangle[triangle]) newTriangle[triangle] = cell;
    }
  }
  return { newNode, newTriangle, nodes: rank(newNode, 4 ** bits), triangles: rank(newTriangle, 4 ** bits) };
}

/** Cuts the points' box into 2^bits cells each way, and writes how far along the Z-curve each point's cell is. */
function zCurveCells(points: Float64Array, bits: number, cells: Int32Array): void {
  const [left, bottom, right, top] = boundingBox(points);
  const last = 2 ** bits - 1;
  const spread = new Int32Array(last + 1);
  for (let k = 1; k <= last; k++) spread[k] = (spread[k >> 1] << 2) | (k & 1);
  for (let k = 0; k < cells.length; k++) {
    const column = (((points[2 * k] - left) / (right - left)) * last) | 0;
    const row = (((points[2 * k + 1] - bottom) / (top - bottom)) * last) | 0;
    cells[k] = spread[column] | (spread[row] << 1);
  }
}

/** Replaces each key, other than −1, by its place in a stable sort. Returns how many there are. */
function rank(keys: Int32Array, distinct: number): number {
  const start = new Int32Array(distinct + 1);
  for (let k = 0; k < keys.length; k++) if (keys[k] !== none) start[keys[k] + 1]++;
  for (let key = 0; key < distinct; key++) start[key + 1] += start[key];
  for (let k = 0; k < keys.length; k++) if (keys[k] !== none) keys[k] = start[keys[k]]++;
  return start[distinct];
}
