import { ontoEllipse } from "../core/curves.ts";
import { boundingBox, dotAt, orientation } from "../core/geometry.ts";
import { type Draft, ellipseOf } from "../core/labels.ts";
import type { Ellipse } from "../core/mesh.ts";
import type { PeriodicSides } from "../core/periodic.ts";
import { none } from "../core/triangulation.ts";
import { facingBanks, periodicSideOf } from "./banks.ts";

/** A run of segments with the same names, straight or on one ellipse, between two nodes that stay. */
export interface Line {
  readonly names: readonly string[];
  readonly ellipse: Ellipse | undefined;
  /** Whether it faces another line, whose nodes it must match. */
  readonly isBank: boolean;
  /** Its place among the periodic sides, or −1. */
  readonly side: number;
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** In place of its line's number: a node on no line, and one that must stay. */
export const FREE = -1;
export const FIXED = -2;

/** How far rounding may have put a node off its line, as a share of the largest coordinate. */
export const ROUNDING = 8 * Number.EPSILON;

/** Cuts a draft's segments into lines, labels each with its line's number, and finds the line of each node. */
export function traceLines(
  draft: Draft,
  kept: ArrayLike<number>,
  periodic: PeriodicSides,
): { lines: Line[]; lineOf: Int32Array } {
  const { work, lineNames } = draft;
  const ellipses = lineNames.map((_, label) => ellipseOf(draft, label));
  const { points, triangles, twins, segment, nodeCount } = work;
  const degree = new Int32Array(nodeCount);
  const meeting = new Int32Array(2 * nodeCount);
  const segments: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) {
    if (segment[edge] === none || twins[edge] > edge) continue;
    segments.push(edge);
    for (const node of [triangles[edge], work.end(edge)]) meeting[2 * node + (degree[node]++ % 2)] = edge;
  }
  const across = (edge: number, node: number): number => triangles[edge] + work.end(edge) - node;
  const [left, bottom, right, top] = boundingBox(points);
  const [reachX, reachY] = [Math.max(-left, right), Math.max(-bottom, top)];
  /** The distance of a node from the line through a and b, over what rounding explains. */
  const offset = (a: number, b: number, node: number): number => {
    const blur =
      reachX * Math.abs(points[2 * b + 1] - points[2 * a + 1]) + reachY * Math.abs(points[2 * b] - points[2 * a]);
    return blur > 0 ? Math.abs(orientation(points, a, b, node)) / (ROUNDING * blur) : Infinity;
  };

  const lineOf = degree.map((count, node) => {
    if (count !== 2) return count === 0 ? FREE : FIXED;
    const [one, other] = [meeting[2 * node], meeting[2 * node + 1]];
    const [a, b] = [across(one, node), across(other, node)];
    const isSmooth = ellipses[segment[one]] || (dotAt(points, node, a, b) < 0 && offset(a, b, node) <= 1);
    return isSmooth && segment[one] === segment[other] ? 0 : FIXED;
  });
  for (let k = 0; k < kept.length; k++) lineOf[kept[k]] = FIXED;
  const sides = lineNames.map((names) => periodicSideOf(names, periodic));
  const banks = new Set<number>();
  for (const [a, b, c, d] of facingBanks(
    work,
    () => true,
    (edge) => sides[segment[edge]],
  )) {
    lineOf[a] = lineOf[b] = lineOf[c] = lineOf[d] = FIXED;
    banks.add(a * nodeCount + b).add(c * nodeCount + d);
  }

  const lines: Line[] = [];
  const traced = new Uint8Array(twins.length);
  function trace(start: number, first: number): void {
    const [names, ellipse] = [lineNames[segment[first]], ellipses[segment[first]]];
    const side = sides[segment[first]];
    const isBank = banks.has(triangles[first] * nodeCount + work.end(first));
    const [nodes, edges] = [[start], [] as number[]];
    for (let edge = first, node = start; ; edge = meeting[2 * node] + meeting[2 * node + 1] - edge) {
      traced[edge] = 1;
      edges.push(edge);
      node = across(edge, node);
      nodes.push(node);
      if (lineOf[node] === FIXED) break;
    }
    // Bends that are each within rounding can add up, so the run is cut at its farthest node until it is straight.
    const runs = [[0, edges.length]];
    for (const [from, to] of runs) {
      const [a, b] = [nodes[from], nodes[to]];
      let [farthest, most] = [none, 2];
      for (let k = from + 1; k < to && !ellipse; k++) {
        const distance = offset(a, b, nodes[k]);
        if (distance > most) [farthest, most] = [k, distance];
      }
      if (farthest !== none) {
        lineOf[nodes[farthest]] = FIXED;
        runs.push([from, farthest], [farthest, to]);
        continue;
      }
      for (let k = from; k < to; k++) work.setSegment(edges[k], lines.length);
      for (let k = from + 1; k < to; k++) lineOf[nodes[k]] = lines.length;
      const [x, y] = [points[2 * a], points[2 * a + 1]];
      lines.push({ names, ellipse, isBank, side, x, y, dx: points[2 * b] - x, dy: points[2 * b + 1] - y });
    }
  }
  for (const edge of segments) {
    const start = [triangles[edge], work.end(edge)].find((node) => lineOf[node] === FIXED);
    if (!traced[edge] && start !== undefined) trace(start, edge);
  }
  for (const edge of segments) {
    if (traced[edge]) continue;
    lineOf[triangles[edge]] = FIXED;
    trace(triangles[edge], edge);
  }
  return { lines, lineOf };
}

/** Puts a node on a line. It is placed from the line's ends, so that rounding does not add up over many moves. */
export function putOnLine({ ellipse, x, y, dx, dy }: Line, points: Float64Array, node: number): void {
  if (ellipse) points.set(ontoEllipse(ellipse, points[2 * node], points[2 * node + 1]), 2 * node);
  else if (Math.abs(dx) > Math.abs(dy)) points[2 * node + 1] = y + ((points[2 * node] - x) / dx) * dy;
  else points[2 * node] = x + ((points[2 * node + 1] - y) / dy) * dx;
}
