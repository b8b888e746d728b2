// Two sides of which one is a shift of the other.
import Flatbush from "flatbush";
import { placesOf } from "./directions.ts";
import { boundingBox } from "./geometry.ts";
import { endsOf, type Mesh, type Point } from "./mesh.ts";

type Triangles = Pick<Mesh, "points" | "triangles">;

/** Pairs of boundaries by name, each a shift of the other. */
export type PeriodicSides = readonly (readonly [string, string])[];

/** Nodes match within this share of their edge, which allows for coordinates that a file has rounded. */
export const MATCH = 1e-4;

/** The shift that takes one list of half-edges to the other, if there is one. */
export function shiftBetween(mesh: Triangles, from: Int32Array, to: Int32Array): Point {
  const [a, b] = [from, to].map((edges) => boundingBox(placesOf(mesh.points, endsOf(mesh, edges))));
  return [b[0] - a[0], b[1] - a[1]];
}

/** For each half-edge of `from`, the one of `to` that runs back along it after the shift, or −1. */
export function imagesOf(mesh: Triangles, from: Int32Array, to: Int32Array, shift?: Point): Int32Array {
  if (from.length === 0 || to.length === 0) return from.map(() => -1);
  const [dx, dy] = shift ?? shiftBetween(mesh, from, to);
  const [own, other] = [from, to].map((edges) => placesOf(mesh.points, endsOf(mesh, edges)));
  const index = new Flatbush(to.length);
  for (let at = 0; at < other.length; at += 4) index.add(other[at], other[at + 1], other[at], other[at + 1]);
  index.finish();
  return from.map((_, k) => {
    const [ax, ay, bx, by] = own.subarray(4 * k, 4 * k + 4);
    const gap = MATCH * Math.hypot(bx - ax, by - ay);
    const found = index
      .search(bx + dx - gap, by + dy - gap, bx + dx + gap, by + dy + gap)
      .find((j) => Math.hypot(other[4 * j + 2] - ax - dx, other[4 * j + 3] - ay - dy) <= gap);
    return found === undefined ? -1 : to[found];
  });
}
