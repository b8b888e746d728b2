// Pairs of boundary edges that must be split alike. They are found by where they lie, so far only as the banks of slits.
import { nextEdge } from "../core/mesh.ts";
import { none, type Triangulation, triangleOf } from "../core/triangulation.ts";

/** The nodes of two outer edges, a → b and c → d, where c is the image of b, and d of a. */
export type Banks = readonly [a: number, b: number, c: number, d: number];

/** Pairs the outer edges that `isBank` picks with those that run back along them. */
export function facingBanks(work: Triangulation, isBank: (edge: number) => boolean): Banks[] {
  const { points, triangles, twins, zone } = work;
  const place = (node: number): string => `${points[2 * node]},${points[2 * node + 1]}`;
  const seen = new Map<string, number>();
  const pairs: Banks[] = [];
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (twins[edge] >= 0 || zone[triangleOf(edge)] === none || !isBank(edge)) continue;
    const [a, b] = [triangles[edge], triangles[nextEdge(edge)]];
    const other = seen.get(`${place(b)} ${place(a)}`);
    if (other === undefined) seen.set(`${place(a)} ${place(b)}`, edge);
    else pairs.push([a, b, triangles[other], triangles[nextEdge(other)]]);
  }
  return pairs;
}
