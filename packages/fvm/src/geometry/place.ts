import type { Location, Locator, Mesh, Point } from "trivol/mesh";

/** Where a point of the domain is. One just outside the chords of the mesh's curves is taken on the chord. */
export function placeOf(mesh: Mesh, locator: Locator, [x, y]: Point): Location | undefined {
  const inside = locator.locate(x, y);
  if (inside || !mesh.curves) return inside;
  const nearest = locator.nearest(x, y);
  const { triangle, weights } = nearest;
  const corners = [...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3)].map((node) =>
    mesh.points.subarray(2 * node),
  );
  const [dx, dy] = [x, y].map((own, axis) =>
    corners.reduce((rest, corner, k) => rest - weights[k] * corner[axis], own),
  );
  const longest = Math.max(
    ...corners.map(([a, b], k) => Math.hypot(a - corners[(k + 1) % 3][0], b - corners[(k + 1) % 3][1])),
  );
  return Math.hypot(dx, dy) < longest / 8 ? nearest : undefined;
}
