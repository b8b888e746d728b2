import { endsOf, type Mesh, mapNames } from "../src/core/mesh.ts";

/** The area of a mesh and of its regions and the lengths of its boundaries, to ten digits. */
export function extentsOf(mesh: Mesh) {
  const side = (a: number, b: number) => [0, 1].map((axis) => mesh.points[2 * b + axis] - mesh.points[2 * a + axis]);
  const area = (triangle: number) => {
    const [a, b, c] = mesh.triangles.subarray(3 * triangle);
    const [[ux, uy], [vx, vy]] = [side(a, b), side(a, c)];
    return (ux * vy - uy * vx) / 2;
  };
  const length = (edge: number) => {
    const [a, b] = endsOf(mesh, Int32Array.of(edge));
    return Math.hypot(...side(a, b));
  };
  const total = (members: Int32Array, size: (member: number) => number) =>
    Number(members.reduce((sum, member) => sum + size(member), 0).toPrecision(10));
  const all = new Int32Array(mesh.triangles.length / 3).map((_, triangle) => triangle);
  return {
    area: total(all, area),
    boundaries: mapNames(mesh.boundaries, (edges) => total(edges, length)),
    regions: mapNames(mesh.regions, (triangles) => total(triangles, area)),
  };
}
