import { checkNames, InputError } from "#input";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";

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
  checkNames([...names], Object.keys(mesh.boundaries), "boundary");
  const cut = cutOpen(
    mesh,
    names.flatMap((name) => [...mesh.boundaries[name]]).filter((edge) => mesh.twins[edge] >= 0),
  );
  const short = names.find((name) => mesh.boundaries[name].some((edge) => cut.mesh.twins[edge] >= 0));
  if (short === undefined) return cut;
  throw new InputError(`a piece of "${short}" is only one edge long, so it has no node to part. Refine the mesh.`, [
    "boundary",
    short,
  ]);
}

/** Cuts along inner half-edges, but for any whose ends are both tips. */
export function cutOpen(mesh: Mesh, edges: readonly number[]): Cut {
  const origins = Array.from({ length: mesh.points.length / 2 }, (_, node) => node);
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
  for (const edge of banks) {
    const twin = mesh.twins[edge];
    if (triangles[edge] === triangles[nextEdge(twin)] && triangles[twin] === triangles[nextEdge(edge)])
      twins[edge] = twin;
  }
  const points = new Float64Array(2 * origins.length).map((_, k) => mesh.points[2 * origins[k >> 1] + (k & 1)]);
  const onBothBanks = (listed: Int32Array) =>
    Int32Array.from(
      [...listed].flatMap((edge) => (twins[edge] !== mesh.twins[edge] ? [edge, mesh.twins[edge]] : [edge])),
    );
  const curves = mesh.curves?.map((curve) => ({ ...curve, edges: onBothBanks(curve.edges) }));
  return { mesh: { ...mesh, points, triangles, twins, ...(curves && { curves }) }, origins: Int32Array.from(origins) };
}
