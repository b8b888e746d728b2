import { aspectOf } from "../core/geometry.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";
import { none } from "../core/triangulation.ts";

/** The cosine of 120°. An edge that two wider angles face passes between nodes that are much nearer than its ends. */
const wideCosine = -0.5;

const shortened = new WeakMap<Mesh, Mesh>();

/**
 * The same nodes, with each edge that joins distant ones swapped for the short one across it, as after swapping for
 * a strongly anisotropic tensor. Named lines and the edges of regions stay. Most meshes are returned as they are.
 */
export function withShortEdges(mesh: Mesh): Mesh {
  const result = shortened.get(mesh) ?? swapLongEdges(mesh);
  shortened.set(mesh, result);
  return result;
}

function swapLongEdges(mesh: Mesh): Mesh {
  const { points } = mesh;
  const aspect = aspectOf(points);

  /** Whether the angle that faces a half-edge is wide, once y is multiplied by `stretch`. */
  function facesWide(triangles: Int32Array, edge: number, stretch: number): boolean {
    const a = 2 * triangles[edge];
    const b = 2 * triangles[nextEdge(edge)];
    const corner = 2 * triangles[previousEdge(edge)];
    const ux = points[a] - points[corner];
    const uy = (points[a + 1] - points[corner + 1]) * stretch;
    const vx = points[b] - points[corner];
    const vy = (points[b + 1] - points[corner + 1]) * stretch;
    return ux * vx + uy * vy < wideCosine * Math.sqrt((ux * ux + uy * uy) * (vx * vx + vy * vy));
  }

  /** The axes may have different units, so an edge must also be long with the mesh scaled to a square. */
  const isLong = ({ triangles, twins }: Pick<Mesh, "triangles" | "twins">, edge: number): boolean =>
    twins[edge] >= 0 &&
    facesWide(triangles, edge, 1) &&
    facesWide(triangles, twins[edge], 1) &&
    facesWide(triangles, edge, aspect) &&
    facesWide(triangles, twins[edge], aspect);

  if (!mesh.twins.some((twin, edge) => twin > edge && isLong(mesh, edge))) return mesh;
  const draft = draftOf(mesh);
  const { work } = draft;
  work.flipAll((edge) => work.segment[edge] === none && isLong(work, edge) && work.canFlip(edge));
  return meshOf(draft);
}
