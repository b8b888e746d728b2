// Makes strokes that nearly meet share their points.
import Flatbush from "flatbush";
import { ontoEllipse } from "../core/curves.ts";
import type { Ellipse } from "../core/mesh.ts";
import { gapOf, type Stroke } from "./drawing.ts";

/** Joins the points of different strokes, and a stroke's own ends, within `reach`. Returns the widest gap closed. */
export function joinStrokes(strokes: readonly Stroke[], reach: number): number {
  let widest = 0;
  for (const stroke of strokes) {
    const { points } = stroke;
    if (points.length <= 4 || gapOf(stroke) > reach) continue;
    widest = Math.max(widest, gapOf(stroke));
    points.splice(-2, 2, points[0], points[1]);
  }
  if (strokes.length === 1) return widest;
  widest = Math.max(widest, mergePoints(strokes, reach));
  return Math.max(widest, splitAtPoints(strokes, reach));
}

/** All the points, with the stroke that each belongs to. */
function indexPoints(strokes: readonly Stroke[]) {
  const all = strokes.flatMap(({ points }) => points);
  const owners = strokes.flatMap(({ points }, k) => new Array<number>(points.length / 2).fill(k));
  const index = new Flatbush(owners.length);
  for (let k = 0; k < all.length; k += 2) index.add(all[k], all[k + 1]);
  index.finish();
  return { all, owners, index };
}

/** Each point that has not moved draws the later strokes' points to itself. */
function mergePoints(strokes: readonly Stroke[], reach: number): number {
  const { all, owners, index } = indexPoints(strokes);
  const isMerged = new Uint8Array(owners.length);
  let widest = 0;
  for (let point = 0; point < owners.length; point++) {
    if (isMerged[point]) continue;
    const [x, y] = [all[2 * point], all[2 * point + 1]];
    for (const other of index.search(x - reach, y - reach, x + reach, y + reach)) {
      if (isMerged[other] || owners[other] <= owners[point]) continue;
      widest = Math.max(widest, Math.hypot(all[2 * other] - x, all[2 * other + 1] - y));
      [all[2 * other], all[2 * other + 1], isMerged[other]] = [x, y, 1];
    }
  }
  let next = 0;
  for (const stroke of strokes) stroke.points = stroke.points.map(() => all[next++]);
  return widest;
}

/** A point on another stroke's side, or on the arc over that side, becomes a point of that stroke too. */
function splitAtPoints(strokes: readonly Stroke[], reach: number): number {
  const { all, owners, index } = indexPoints(strokes);
  let widest = 0;
  strokes.forEach((stroke, owner) => {
    const points = stroke.points.slice(0, 2);
    const arcs: (Ellipse | undefined)[] = [];
    stroke.arcs.forEach((arc, k) => {
      const [ax, ay, bx, by] = stroke.points.slice(2 * k, 2 * k + 4);
      const [dx, dy, length] = [bx - ax, by - ay, Math.hypot(bx - ax, by - ay)];
      if (length === 0) return;
      const margin = reach + (arc ? length / 4 : 0);
      const [left, right] = [Math.min(ax, bx) - margin, Math.max(ax, bx) + margin];
      const found: [along: number, x: number, y: number][] = [];
      for (const point of index.search(left, Math.min(ay, by) - margin, right, Math.max(ay, by) + margin)) {
        const [x, y] = [all[2 * point], all[2 * point + 1]];
        const along = ((x - ax) * dx + (y - ay) * dy) / length;
        if (owners[point] === owner || along <= reach || along >= length - reach) continue;
        const onArc = arc && ontoEllipse(arc, x, y);
        const aside = Math.abs((x - ax) * dy - (y - ay) * dx) / length;
        const gap = onArc ? Math.hypot(onArc[0] - x, onArc[1] - y) : aside;
        if (!(gap <= reach && aside <= margin)) continue;
        widest = Math.max(widest, gap);
        found.push([along, x, y]);
      }
      found.sort((a, b) => a[0] - b[0]).push([length, bx, by]);
      for (const [, x, y] of found) {
        if (points.at(-2) === x && points.at(-1) === y) continue;
        points.push(x, y);
        arcs.push(arc);
      }
    });
    Object.assign(stroke, { points, arcs });
  });
  return widest;
}
