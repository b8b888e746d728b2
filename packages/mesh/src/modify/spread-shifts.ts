import { triangleArea } from "../core/geometry.ts";
import { type Mesh, nextEdge, type Point, previousEdge } from "../core/mesh.ts";

/** A node that gives way: freely, or along a unit direction. */
export interface Follower {
  readonly node: number;
  readonly along?: Point;
}

/** The fall in the residual at which to stop. Thin layers make the system stiff, so it is small. */
const reduction = 1e-12;
const mostIterations = 2000;

/**
 * Fills in the followers' shifts d, given the others', so that Σ |∇d|² over the triangles is least. No area weights the
 * sum, so small and thin triangles move nearly rigidly and large ones take the strain. By conjugate gradients.
 */
export function spreadShifts(mesh: Mesh, followers: readonly Follower[], shifts: Float64Array): void {
  const { points, triangles } = mesh;
  const place = new Int32Array(points.length / 2).fill(-1);
  for (const [k, { node }] of followers.entries()) place[node] = k;

  // A row holds ∇φ_i · ∇φ_j for each triangle at follower i, and each of its corners j.
  const rows = followers.map(() => ({ nodes: [] as number[], weights: [] as number[], diagonal: 0 }));
  const facing = (corner: number, axis: number) =>
    points[2 * triangles[previousEdge(corner)] + axis] - points[2 * triangles[nextEdge(corner)] + axis];
  triangles.forEach((node, corner) => {
    if (place[node] < 0) return;
    const [row, scale] = [rows[place[node]], (2 * triangleArea(mesh, (corner / 3) | 0)) ** -2];
    for (const other of [corner, nextEdge(corner), previousEdge(corner)]) {
      const weight = scale * (facing(corner, 0) * facing(other, 0) + facing(corner, 1) * facing(other, 1));
      row.nodes.push(triangles[other]);
      row.weights.push(weight);
      if (other === corner) row.diagonal += weight;
    }
  });

  /** The forces on the followers from shifts of all nodes, less what their lines bear. */
  function forcesOf(field: Float64Array, forces: Float64Array): void {
    rows.forEach(({ nodes, weights }, k) => {
      let x = 0;
      let y = 0;
      for (let j = 0; j < nodes.length; j++) {
        x -= weights[j] * field[2 * nodes[j]];
        y -= weights[j] * field[2 * nodes[j] + 1];
      }
      const { along } = followers[k];
      forces[2 * k] = along ? along[0] * (x * along[0] + y * along[1]) : x;
      forces[2 * k + 1] = along ? along[1] * (x * along[0] + y * along[1]) : y;
    });
  }

  const size = 2 * followers.length;
  const entry = Int32Array.from({ length: size }, (_, k) => 2 * followers[k >> 1].node + (k & 1));
  const [residual, change, search] = [new Float64Array(size), new Float64Array(size), new Float64Array(points.length)];
  const measure = () => residual.reduce((sum, value, k) => sum + (value * value) / rows[k >> 1].diagonal, 0);
  forcesOf(shifts, residual);
  const first = measure();
  for (let step = 0, now = first, before = first; now > reduction ** 2 * first && step < mostIterations; step++) {
    for (let k = 0; k < size; k++) {
      search[entry[k]] = residual[k] / rows[k >> 1].diagonal + (now / before) * search[entry[k]];
    }
    forcesOf(search, change);
    const length = -now / change.reduce((sum, value, k) => sum + value * search[entry[k]], 0);
    if (!(length > 0 && length < Infinity)) return;
    for (let k = 0; k < size; k++) {
      shifts[entry[k]] += length * search[entry[k]];
      residual[k] += length * change[k];
    }
    before = now;
    now = measure();
  }
}
