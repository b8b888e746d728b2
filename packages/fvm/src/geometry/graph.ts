import { type Mesh, nextEdge } from "trivol/mesh";
import { entryOf, type NodePattern } from "#numerics";

/** The sparsity pattern of every matrix on a mesh: each node with itself and its neighbours, columns sorted. */
export interface EdgeGraph extends NodePattern {
  readonly triangles: Int32Array;
  /** For each half-edge, the places in its first node's row of the next corner and of the previous one. */
  readonly toNext: Places;
  readonly toPrevious: Places;
}

/** Entries counted from the start of their rows. They take a byte each, unless some node has very many neighbours. */
export type Places = Uint8Array | Int32Array;

/** Room for places in the rows of a graph. */
export function placesLike({ toNext }: EdgeGraph, count: number): Places {
  return toNext instanceof Uint8Array ? new Uint8Array(count) : new Int32Array(count);
}

/** `links` are further entries, as row and column. */
export function edgeGraph(
  { points, triangles, twins }: Mesh,
  links: readonly (readonly [number, number])[] = [],
): EdgeGraph {
  const size = points.length / 2;
  const rowStart = new Int32Array(size + 1).fill(1, 1);
  for (let edge = 0; edge < triangles.length; edge++) {
    rowStart[triangles[edge] + 1]++;
    if (twins[edge] < 0) rowStart[triangles[nextEdge(edge)] + 1]++;
  }
  for (const [row] of links) rowStart[row + 1]++;
  let longestRow = 0;
  for (let node = 0; node < size; node++) {
    longestRow = Math.max(longestRow, rowStart[node + 1]);
    rowStart[node + 1] += rowStart[node];
  }

  const columns = new Int32Array(rowStart[size]);
  const filled = rowStart.slice(0, size);
  const insert = (row: number, column: number) => {
    let entry = filled[row]++;
    for (; entry > rowStart[row] && columns[entry - 1] > column; entry--) columns[entry] = columns[entry - 1];
    columns[entry] = column;
  };
  for (let node = 0; node < size; node++) insert(node, node);
  for (let edge = 0; edge < triangles.length; edge++) {
    insert(triangles[edge], triangles[nextEdge(edge)]);
    if (twins[edge] < 0) insert(triangles[nextEdge(edge)], triangles[edge]);
  }
  for (const [row, column] of links) insert(row, column);

  const pattern = { rowStart, columns };
  const diagonal = new Int32Array(size);
  for (let node = 0; node < size; node++) diagonal[node] = entryOf(pattern, node, node);
  const [toNext, toPrevious] = [0, 1].map(() => new (longestRow <= 256 ? Uint8Array : Int32Array)(triangles.length));
  for (let edge = 0; edge < triangles.length; edge++) {
    const i = triangles[edge];
    const j = triangles[nextEdge(edge)];
    toNext[edge] = entryOf(pattern, i, j) - rowStart[i];
    if (twins[edge] < 0) toPrevious[nextEdge(edge)] = entryOf(pattern, j, i) - rowStart[j];
    else toPrevious[nextEdge(twins[edge])] = toNext[edge];
  }
  return { rowStart, columns, diagonal, triangles, toNext, toPrevious };
}

/** For a half-edge from i to j, the entry (i, j). */
export function entryAlong({ rowStart, triangles, toNext }: EdgeGraph, edge: number): number {
  return rowStart[triangles[edge]] + toNext[edge];
}

/** For a half-edge from i to j, the entry (j, i). */
export function entryAgainst(graph: EdgeGraph, edge: number): number {
  return entryToPrevious(graph, nextEdge(edge));
}

/** The entry from the node where a half-edge starts to the corner that faces it. */
export function entryToPrevious({ rowStart, triangles, toPrevious }: EdgeGraph, edge: number): number {
  return rowStart[triangles[edge]] + toPrevious[edge];
}
