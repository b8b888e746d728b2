import { coincidentNodes } from "../core/coincident.ts";
import { dotAt, edgeLength, triangleArea } from "../core/geometry.ts";
import { type Mesh, outerEdges, type Point } from "../core/mesh.ts";

/** What may be wrong with a mesh. */
export interface MeshDiagnosis {
  /** How many parts share no node with each other. */
  pieces: number;
  /** How many pairs of nodes lie at one place. */
  coincidentNodes: number;
  /** The length of the outer boundary that is in no named line. */
  unnamedLength: number;
  /** The ten triangles with the smallest angles, in degrees, each with its centroid and its nodes' numbers in the file. */
  worst: { angle: number; at: Point; nodes: (number | null)[] }[];
}

const WORST = 10;

/** `numberOf` gives a node's number for the reader, or null if it has none. */
export function meshDiagnosis(mesh: Mesh, numberOf: (node: number) => number | null): MeshDiagnosis {
  const { points, triangles } = mesh;
  const isNamed = new Uint8Array(triangles.length);
  for (const edges of Object.values(mesh.boundaries)) for (const edge of edges) isNamed[edge] = 1;
  return {
    pieces: piecesOf(mesh).count,
    coincidentNodes: coincidentNodes(mesh).pairs,
    unnamedLength: outerEdges(mesh).reduce((sum, edge) => (isNamed[edge] ? sum : sum + edgeLength(mesh, edge)), 0),
    worst: sharpest(mesh).map(({ triangle, cotangent }) => {
      const nodes = Array.from(triangles.subarray(3 * triangle, 3 * triangle + 3));
      const mean = (axis: number) => nodes.reduce((sum, node) => sum + points[2 * node + axis], 0) / 3;
      return { angle: (Math.atan2(1, cotangent) * 180) / Math.PI, at: [mean(0), mean(1)], nodes: nodes.map(numberOf) };
    }),
  };
}

/** The count of parts that share no node, and the first node of a node's part. It is union–find, with path halving. */
export function piecesOf({ points, triangles }: Mesh): { count: number; rootOf(node: number): number } {
  const parent = new Int32Array(points.length / 2).map((_, node) => node);
  const rootOf = (start: number) => {
    let node = start;
    for (; parent[node] !== node; node = parent[node]) parent[node] = parent[parent[node]];
    return node;
  };
  let pieces = parent.length;
  for (let edge = 0; edge < triangles.length; edge++) {
    if (edge % 3 === 2) continue;
    const a = rootOf(triangles[edge]);
    const b = rootOf(triangles[edge + 1]);
    if (a !== b) pieces--;
    parent[Math.max(a, b)] = Math.min(a, b);
  }
  return { count: pieces, rootOf };
}

function sharpest(mesh: Mesh): { triangle: number; cotangent: number }[] {
  const { points, triangles } = mesh;
  const worst: { triangle: number; cotangent: number }[] = [];
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const dot = Math.max(dotAt(points, a, b, c), dotAt(points, b, c, a), dotAt(points, c, a, b));
    const cotangent = dot / (2 * triangleArea(mesh, triangle));
    if (worst.length === WORST && cotangent <= worst[WORST - 1].cotangent) continue;
    worst.push({ triangle, cotangent });
    worst.sort((one, other) => other.cotangent - one.cotangent).splice(WORST);
  }
  return worst;
}
