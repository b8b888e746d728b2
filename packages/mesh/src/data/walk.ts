import { side } from "../core/geometry.ts";
import { createLocator, type Location } from "../core/locate.ts";
import type { Mesh } from "../core/mesh.ts";

/** A longer walk is slower than the index. */
const MOST_STEPS = 30;
/** A point nearer to an edge is left to the index, so that its triangle does not depend on where the walk began. */
const CLEAR = 1e-9;

/** `nearest` of a locator, for points that mostly follow close on one another. A result lasts until the next call. */
export function createWalker(mesh: Mesh): (x: number, y: number) => Location {
  const { points, triangles, twins } = mesh;
  const locator = createLocator(mesh);
  const here = { triangle: 0, weights: [0, 0, 0] as [number, number, number] };
  return (x, y) => {
    for (let step = 0; step < MOST_STEPS; step++) {
      const first = 3 * here.triangle;
      const a = side(points, triangles[first + 1], triangles[first + 2], x, y);
      const b = side(points, triangles[first + 2], triangles[first], x, y);
      const c = side(points, triangles[first], triangles[first + 1], x, y);
      const least = Math.min(a, b, c);
      const sum = a + b + c;
      if (least > CLEAR * sum) {
        here.weights[0] = a / sum;
        here.weights[1] = b / sum;
        here.weights[2] = c / sum;
        return here;
      }
      const across = twins[first + (least === a ? 1 : least === b ? 2 : 0)];
      if (!(least < 0) || across < 0) break;
      here.triangle = Math.floor(across / 3);
    }
    const found = locator.nearest(x, y);
    here.triangle = found.triangle;
    return found;
  };
}
