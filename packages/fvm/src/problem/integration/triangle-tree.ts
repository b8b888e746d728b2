import type { Mesh } from "trivol/mesh";
import { between, type Interval } from "#input";

/** A box round some triangles. The `change` of each side is the most that one triangle spans along it. */
export class TriangleTree {
  readonly x: Interval;
  readonly y: Interval;
  readonly triangles: Int32Array;
  private readonly mesh: Mesh;
  private made: TriangleTree[] | undefined;

  constructor(mesh: Mesh, list: Int32Array) {
    this.mesh = mesh;
    this.triangles = list;
    this.x = extent(mesh, list, 0);
    this.y = extent(mesh, list, 1);
  }

  /** Its two halves, made when they are first needed; none for a few triangles. */
  get halves(): TriangleTree[] {
    this.made ??= this.split();
    return this.made;
  }

  private split(): TriangleTree[] {
    const { mesh, x, y, triangles: list } = this;
    const { points, triangles } = mesh;
    if (list.length <= leafSize) return [];
    const axis = (x.high - x.low) / x.change > (y.high - y.low) / y.change ? 0 : 1;
    const middle = axis === 0 ? (x.low + x.high) / 2 : (y.low + y.high) / 2;
    let count = 0;
    for (let k = 0; k < list.length; k++) {
      const triangle = list[k];
      if (points[2 * triangles[3 * triangle] + axis] >= middle) continue;
      list[k] = list[count];
      list[count++] = triangle;
    }
    if (count === 0 || count === list.length) count = list.length >> 1;
    return [list.subarray(0, count), list.subarray(count)].map((half) => new TriangleTree(mesh, half));
  }
}

const leafSize = 8;

function extent({ points, triangles }: Mesh, list: Int32Array, axis: number): Interval {
  let [low, high, change] = [Infinity, -Infinity, 0];
  for (let k = 0; k < list.length; k++) {
    const first = 3 * list[k];
    const a = points[2 * triangles[first] + axis];
    const b = points[2 * triangles[first + 1] + axis];
    const c = points[2 * triangles[first + 2] + axis];
    const least = Math.min(a, b, c);
    const most = Math.max(a, b, c);
    if (least < low) low = least;
    if (most > high) high = most;
    if (most - least > change) change = most - least;
  }
  return between(low, high, change);
}
