import { dotAt, edgeLength, triangleArea } from "../core/geometry.ts";
import { type Mesh, mapNames, nextEdge, previousEdge } from "../core/mesh.ts";
import { type MeshTensor, negativeEdges, type TensorRows } from "./coefficients.ts";

/** The size and shape of a mesh. Angles are in degrees. */
export interface MeshReport {
  nodes: number;
  triangles: number;
  area: number;
  minAngle: number;
  maxAngle: number;
  /** The length of each named line. */
  boundaries: Record<string, number>;
  /** The area of each named region. */
  regions: Record<string, number>;
  /** The count of interior edges whose diffusion coefficient η is negative beyond rounding. */
  negativeCoefficients: number;
}

/** Measures a mesh. `tensor` is the diffusion that the coefficients are counted for; the identity by default. */
export function meshReport(mesh: Mesh, { tensor }: { tensor?: MeshTensor | TensorRows } = {}): MeshReport {
  const { points, triangles } = mesh;
  let [area, leastCotangent, greatestCotangent] = [0, Infinity, -Infinity];
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const size = triangleArea(mesh, triangle);
    area += size;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const dot = dotAt(points, triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]);
      leastCotangent = Math.min(leastCotangent, dot / (2 * size));
      greatestCotangent = Math.max(greatestCotangent, dot / (2 * size));
    }
  }
  const degrees = (cotangent: number) => (Math.atan2(1, cotangent) * 180) / Math.PI;
  return {
    nodes: points.length / 2,
    triangles: triangles.length / 3,
    area,
    minAngle: degrees(greatestCotangent),
    maxAngle: degrees(leastCotangent),
    boundaries: mapNames(mesh.boundaries, (edges) => edges.reduce((sum, edge) => sum + edgeLength(mesh, edge), 0)),
    regions: mapNames(mesh.regions, (members) => members.reduce((sum, t) => sum + triangleArea(mesh, t), 0)),
    negativeCoefficients: negativeEdges(mesh, tensor).length,
  };
}
