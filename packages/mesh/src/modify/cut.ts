import { checkNames } from "#input";
import { type Mesh, previousEdge } from "../core/mesh.ts";

/** A mesh that has been cut open. */
export interface Cut {
  /** Its triangles, its half-edges and its old nodes keep their numbers. */
  readonly mesh: Mesh;
  /** For each of its nodes, the node that it was before. */
  readonly origins: Int32Array;
}

/**
 * Cuts a mesh along named inner lines. Each side of a line gets nodes of its own, but for a tip inside the domain. The
 * name stays with the left bank, as the line was drawn.
 */
export function cutAlong(mesh: Mesh, names: readonly string[]): Cut {
  checkNames(names, Object.keys(mesh.boundaries), "boundary");
  const origins = Array.from({ length: mesh.points.length / 2 }, (_, node) => node);
  const edges = names.flatMap((name) => [...mesh.boundaries[name]]).filter((edge) => mesh.twins[edge] >= 0);
  if (edges.length === 0) return { mesh, origins: Int32Array.from(origins) };
  const [triangles, twins] = [mesh.triangles.slice(), mesh.twins.slice()];
  const banks = new Set(edges.flatMap((edge) => [edge, mesh.twins[edge]]));
  for (const edge of banks) twins[edge] = -1;
  // Each bank starts a fan. A node on the boundary has one more, which keeps its number.
  const isTaken = new Uint8Array(origins.length);
  for (let edge = 0; edge < twins.length; edge++) if (mesh.twins[edge] < 0) isTaken[triangles[edge]] = 1;
  for (const first of banks) {
    const old = mesh.triangles[first];
    const node = isTaken[old] ? origins.push(old) - 1 : old;
    isTaken[old] = 1;
    for (let edge = first; edge >= 0; edge = twins[previousEdge(edge)]) triangles[edge] = node;
  }
  const points = new Float64Array(2 * origins.length).map((_, k) => mesh.points[2 * origins[k >> 1] + (k & 1)]);
  const onBothBanks = (listed: Int32Array) =>
    Int32Array.from([...listed].flatMap((edge) => (banks.has(edge) ? [edge, mesh.twins[edge]] : [edge])));
  const curves = mesh.curves?.map((curve) => ({ ...curve, edges: onBothBanks(curve.edges) }));
  return { mesh: { ...mesh, points, triangles, twins, ...(curves && { curves }) }, origins: Int32Array.from(origins) };
}
