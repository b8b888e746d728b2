import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";

/** The nodes around a centre that it can see along straight lines that cross no boundary and leave no region. */
export interface Patch {
  /** The centre's neighbours first, then the nodes beyond them. Only the first `size` belong to the patch. */
  readonly nodes: number[];
  size: number;
  /** How many of the nodes are neighbours. */
  neighbours: number;
  /** The half-edges that leave the centre, counter-clockwise. Only the first `fanSize` belong to the patch. */
  readonly fan: number[];
  fanSize: number;
  /** Centres the patch where this half-edge starts, on its side of any slit or region's edge, and finds the neighbours. */
  centreOn(corner: number): void;
  /** Adds the nodes that are seen across at most `depth` edges. */
  widen(depth: number): void;
}

/** A node this close to a line of sight, as a share of the areas that measure it, lies on it. */
const grazing = 1e-7;

/**
 * Prepares one reusable patch. It walks the half-edges, so it needs no index of the mesh. It can't see across an inner
 * half-edge that `isCut`: by default, the edge of a region.
 */
export function createPatch(mesh: Mesh, isCut = regionEdges(mesh)): Patch {
  const { points, triangles, twins } = mesh;
  const patch: Patch = { nodes: [], size: 0, neighbours: 0, fan: [], fanSize: 0, centreOn, widen };
  const { nodes, fan } = patch;
  let centre = 0;

  /** The twin of a half-edge, or −1 if it is on the boundary or is cut. */
  function across(edge: number): number {
    const twin = twins[edge];
    return isCut && twin >= 0 && isCut(edge) ? -1 : twin;
  }

  /** Twice the area of the triangle (centre, a, b): positive if b is to the left of the ray through a. */
  function turn(a: number, b: number): number {
    const x = points[2 * centre];
    const y = points[2 * centre + 1];
    return (points[2 * a] - x) * (points[2 * b + 1] - y) - (points[2 * a + 1] - y) * (points[2 * b] - x);
  }

  function add(node: number): void {
    for (let k = 0; k < patch.size; k++) if (nodes[k] === node) return;
    nodes[patch.size++] = node;
  }

  function centreOn(corner: number): void {
    centre = triangles[corner];
    let first = corner;
    for (let twin = across(first); twin >= 0; twin = across(first)) {
      first = nextEdge(twin);
      if (first === corner) break;
    }
    patch.size = patch.fanSize = 0;
    let edge = first;
    do {
      fan[patch.fanSize++] = edge;
      nodes[patch.size++] = triangles[nextEdge(edge)];
      const back = previousEdge(edge);
      edge = across(back);
      if (edge < 0) add(triangles[back]);
    } while (edge >= 0 && edge !== first);
    patch.neighbours = patch.size;
  }

  /** Looks across an edge between the rays through two nodes; the node beyond splits the view in two. */
  function look(edge: number, right: number, left: number, depth: number): void {
    const twin = across(edge);
    if (twin < 0) return;
    const apex = triangles[previousEdge(twin)];
    const fromRight = turn(right, apex);
    const toLeft = turn(apex, left);
    const slack = grazing * (Math.abs(fromRight) + Math.abs(toLeft));
    if (fromRight >= -slack && toLeft >= -slack) add(apex);
    if (depth === 1) return;
    if (fromRight > slack) look(nextEdge(twin), right, toLeft > slack ? apex : left, depth - 1);
    if (toLeft > slack) look(previousEdge(twin), fromRight > slack ? apex : right, left, depth - 1);
  }

  function widen(depth: number): void {
    for (let k = 0; k < patch.fanSize; k++) {
      const facing = nextEdge(fan[k]);
      look(facing, triangles[facing], triangles[nextEdge(facing)], depth);
    }
  }
  return patch;
}

function regionEdges(mesh: Mesh): ((edge: number) => boolean) | undefined {
  const zones = zonesOf(mesh);
  return zones && ((edge) => zones[(mesh.twins[edge] / 3) | 0] !== zones[(edge / 3) | 0]);
}

/** A number for each triangle, shared by those with the same region names; undefined if all have the same. */
function zonesOf({ regions, triangles }: Mesh): Int32Array | undefined {
  const parts = Object.values(regions).filter((members) => members.length !== triangles.length / 3);
  if (parts.length === 0) return undefined;
  const zones = new Int32Array(triangles.length / 3);
  const splitInto = [0];
  for (const members of parts) {
    const firstNew = splitInto.length;
    for (const triangle of members) {
      const zone = zones[triangle];
      if (zone >= firstNew) continue;
      if (splitInto[zone] < firstNew) splitInto[zone] = splitInto.push(0) - 1;
      zones[triangle] = splitInto[zone];
    }
  }
  return zones;
}
