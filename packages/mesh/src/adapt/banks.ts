// Pairs of boundary edges that must be split alike. They are the banks of slits, and periodic sides.

import { nextEdge } from "../core/mesh.ts";
import { imagesOf, type PeriodicSides } from "../core/periodic.ts";
import { none, type Triangulation, triangleOf } from "../core/triangulation.ts";

/** The nodes of two outer edges, a → b and c → d, where c is the image of b, and d of a. */
export type Banks = readonly [a: number, b: number, c: number, d: number];

/** The place of a line's name among the periodic sides, so that 2k and 2k + 1 are a pair; or −1. */
export function periodicSideOf(names: readonly string[], periodic: PeriodicSides): number {
  return periodic.flat().findIndex((name) => names.includes(name));
}

/** Pairs the outer edges that `isBank` picks with those that run back along them, or along their periodic images. */
export function facingBanks(
  work: Triangulation,
  isBank: (edge: number) => boolean,
  sideOf: (edge: number) => number,
): Banks[] {
  const { points, triangles, twins, zone } = work;
  const place = (node: number): string => `${points[2 * node]},${points[2 * node + 1]}`;
  const seen = new Map<string, number>();
  const pairs: Banks[] = [];
  const sides: number[][] = [];
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (twins[edge] >= 0 || zone[triangleOf(edge)] === none || !isBank(edge)) continue;
    const side = sideOf(edge);
    if (side >= 0) {
      sides[side] ??= [];
      sides[side].push(edge);
      continue;
    }
    const [a, b] = [triangles[edge], triangles[nextEdge(edge)]];
    const other = seen.get(`${place(b)} ${place(a)}`);
    if (other === undefined) seen.set(`${place(a)} ${place(b)}`, edge);
    else pairs.push([a, b, triangles[other], triangles[nextEdge(other)]]);
  }
  for (let side = 0; side < sides.length; side += 2) {
    const [from, to] = [side, side + 1].map((k) => Int32Array.from(sides[k] ?? []));
    imagesOf(work, from, to).forEach((other, k) => {
      if (other >= 0) pairs.push([triangles[from[k]], work.end(from[k]), triangles[other], work.end(other)]);
    });
  }
  return pairs;
}
