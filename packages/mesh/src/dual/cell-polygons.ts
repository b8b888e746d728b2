import { nodeStars } from "../core/connect.ts";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";
import { type CellOptions, controlVolumes } from "./control-volumes.ts";

/** One counter-clockwise polygon a node: node i has the corners from `start[i]` up to `start[i + 1]`. */
export interface CellPolygons {
  /** x and y of each corner, interleaved. A polygon's first corner is not repeated at its end. */
  readonly points: Float64Array;
  readonly start: Int32Array;
}

/**
 * The outlines of the control volumes, for drawing. A boundary node is a corner of its own cell, and each cell can be
 * filled as a fan of triangles from its node.
 */
export function cellPolygons(mesh: Mesh, options: CellOptions = {}): CellPolygons {
  const { points, triangles, twins } = mesh;
  const { normals } = controlVolumes(mesh, options);
  const stars = nodeStars(mesh);
  const corners: number[] = [];
  const addMidpoint = (edge: number, dx = 0, dy = 0) => {
    const a = 2 * triangles[edge];
    const b = 2 * triangles[nextEdge(edge)];
    corners.push((points[a] + points[b]) / 2 + dx, (points[a + 1] + points[b + 1]) / 2 + dy);
  };
  /** Walks counter-clockwise round a node, until it is back or meets the boundary. */
  const addFan = (first: number) => {
    let edge = first;
    do {
      // A Voronoi face runs straight from centre to centre, and may not even reach the midpoint.
      if (options.cells !== "bisector" || twins[edge] < 0) addMidpoint(edge);
      // The face is its normal turned to the left, and ends at the triangle's centre.
      addMidpoint(edge, -normals[2 * edge + 1], normals[2 * edge]);
      const arriving = previousEdge(edge);
      edge = twins[arriving];
      if (edge < 0) addMidpoint(arriving);
    } while (edge >= 0 && edge !== first);
  };

  const start = new Int32Array(stars.start.length);
  for (let node = 0; node + 1 < start.length; node++) {
    // Where a hole touches the outline, a node has several fans.
    for (let k = stars.start[node]; k < stars.start[node + 1]; k++) {
      if (twins[stars.edges[k]] >= 0) continue;
      corners.push(points[2 * node], points[2 * node + 1]);
      addFan(stars.edges[k]);
    }
    if (corners.length === 2 * start[node]) addFan(stars.edges[stars.start[node]]);
    start[node + 1] = corners.length / 2;
  }
  return { points: Float64Array.from(corners), start };
}
