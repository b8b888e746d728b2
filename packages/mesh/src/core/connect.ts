import { InputError } from "#input";
import { describeNodes } from "./geometry.ts";
import { type Mesh, mapNames, nextEdge } from "./mesh.ts";

/** The half-edges that leave node i are `edges[start[i]]` up to `edges[start[i + 1]]`. */
interface Stars {
  readonly start: Int32Array;
  readonly edges: Int32Array;
}

/** The half-edges that leave each node, one for each triangle round it. */
export function nodeStars({ points, triangles }: Pick<Mesh, "points" | "triangles">): Stars {
  const start = new Int32Array(points.length / 2 + 1);
  for (let edge = 0; edge < triangles.length; edge++) start[triangles[edge]]++;
  for (let node = 1; node < start.length; node++) start[node] += start[node - 1];
  const edges = new Int32Array(triangles.length);
  for (let edge = triangles.length - 1; edge >= 0; edge--) edges[--start[triangles[edge]]] = edge;
  return { start, edges };
}

function findTwins(points: Float64Array, triangles: Int32Array, { start, edges }: Stars): Int32Array {
  const twins = new Int32Array(triangles.length).fill(-1);
  const latestEdgeTo = new Int32Array(start.length).fill(-1);
  for (let node = 0; node + 1 < start.length; node++) {
    for (let k = start[node]; k < start[node + 1]; k++) {
      const end = triangles[nextEdge(edges[k])];
      if (latestEdgeTo[end] >= 0 && triangles[latestEdgeTo[end]] === node) {
        throw new InputError(
          `the mesh is tangled: two triangles overlap along the edge ${describeNodes(points, node, end)}. ` +
            "Move the nodes so that no triangle is folded over, or mesh the domain again.",
        );
      }
      latestEdgeTo[end] = edges[k];
    }
    for (let k = start[node]; k < start[node + 1]; k++) {
      const arriving = nextEdge(nextEdge(edges[k]));
      const leaving = latestEdgeTo[triangles[arriving]];
      if (leaving >= 0 && triangles[leaving] === node) twins[arriving] = leaving;
    }
  }
  return twins;
}

/**
 * Completes a mesh from counter-clockwise triangles that use every node. `lines` gives each name's edges as pairs
 * of nodes; a pair that is no edge of the mesh is left out, and so is a name with nothing left.
 */
export function connect(
  points: Float64Array,
  triangles: Int32Array,
  lines: Readonly<Record<string, ArrayLike<number>>> = {},
  regions: Mesh["regions"] = {},
): Mesh {
  const stars = nodeStars({ points, triangles });
  const twins = findTwins(points, triangles, stars);
  const edgeFrom = (from: number, to: number): number => {
    for (let k = stars.start[from]; k < stars.start[from + 1]; k++) {
      if (triangles[nextEdge(stars.edges[k])] === to) return stars.edges[k];
    }
    return -1;
  };
  const boundaries = mapNames(lines, (ends) => {
    const edges = new Set<number>();
    for (let k = 0; k < ends.length; k += 2) {
      let edge = edgeFrom(ends[k], ends[k + 1]);
      if (edge < 0) edge = edgeFrom(ends[k + 1], ends[k]);
      if (edge >= 0 && !edges.has(twins[edge])) edges.add(edge);
    }
    return Int32Array.from(edges);
  });
  return { points, triangles, twins, boundaries: withoutEmpty(boundaries), regions: withoutEmpty(regions) };
}

function withoutEmpty(named: Readonly<Record<string, Int32Array>>): Record<string, Int32Array> {
  return Object.fromEntries(Object.entries(named).filter(([, members]) => members.length > 0));
}
