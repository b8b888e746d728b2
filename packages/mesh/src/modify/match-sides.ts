import { checkNames } from "#input";
import { orientation } from "../core/geometry.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import { endsOf, type Mesh, nextEdge, type Point } from "../core/mesh.ts";
import { imagesOf, MATCH, type PeriodicSides, shiftBetween } from "../core/periodic.ts";
import { none, type Triangulation } from "../core/triangulation.ts";

/** A node that is within this share of its edge from where one is wanted slides there, since a split would leave a sliver. */
const SLIDE = 0.3;

/**
 * Gives the two sides of each pair the same nodes, by sliding nodes along them and splitting edges. Sides that differ
 * in shape are left unmatched.
 */
export function matchSides(mesh: Mesh, periodic: PeriodicSides): Mesh {
  checkNames(periodic.flat(), Object.keys(mesh.boundaries), "boundary");
  return periodic.reduce((before, [a, b]) => withImages(withImages(before, a, b), b, a), mesh);
}

/** Gives the side `to` a node for each one of `from`. */
function withImages(mesh: Mesh, from: string, to: string): Mesh {
  const [source, target] = [mesh.boundaries[from], mesh.boundaries[to]];
  if (!imagesOf(mesh, source, target).includes(-1)) return mesh;
  const [dx, dy] = shiftBetween(mesh, source, target);
  const wanted = Array.from(
    new Set(endsOf(mesh, source)),
    (node): Point => [mesh.points[2 * node] + dx, mesh.points[2 * node + 1] + dy],
  );
  const draft = draftOf(mesh);
  const { work } = draft;
  const spans = Array.from(target, (edge) => [mesh.triangles[edge], mesh.triangles[nextEdge(edge)]]);
  const spanAt = (place: Point) => spans.find(([a, b]) => !Number.isNaN(shareOf(work.points, a, b, place)));
  const placed = new Set<number>();
  // The nodes that match already are found first, so that none of them slides away.
  for (const mayChange of [false, true]) {
    for (const place of wanted) {
      const span = spanAt(place);
      if (!span) continue;
      const [a, b] = span;
      const share = shareOf(work.points, a, b, place);
      const [near, offset] = share < 0.5 ? [a, share] : [b, 1 - share];
      if (offset <= MATCH / 4) placed.add(near);
      else if (!mayChange) continue;
      else if (offset < SLIDE && !placed.has(near) && slide(work, near, place)) placed.add(near);
      else if (work.canSplit(work.edgeBetween(a, b), ...place)) {
        span[1] = work.addNode(...place);
        work.splitEdge(work.edgeBetween(a, b), span[1]);
        work.legalize();
        spans.push([span[1], b]);
        placed.add(span[1]);
      }
    }
  }
  return meshOf(draft);
}

/** How far along the edge a → b a point lies, or NaN if it is not on it. */
function shareOf(points: Float64Array, a: number, b: number, [x, y]: Point): number {
  const [ex, ey] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
  const [px, py, square] = [x - points[2 * a], y - points[2 * a + 1], ex * ex + ey * ey];
  const share = (px * ex + py * ey) / square;
  return Math.abs(px * ey - py * ex) <= MATCH * square && Math.abs(share - 0.5) <= 0.5 + MATCH / 4 ? share : Number.NaN;
}

/** Moves a node of the boundary, unless it is a corner, or ends a name or a line, or would flatten a triangle. */
function slide(work: Triangulation, node: number, place: Point): boolean {
  const { points, segment } = work;
  const fan = work.fan(node);
  const lines = fan.flatMap((edge) => [edge, nextEdge(nextEdge(edge))]).filter((edge) => segment[edge] !== none);
  if (lines.length !== 2 || segment[lines[0]] !== segment[lines[1]]) return false;
  const [a, b] = lines.map((edge) => work.triangles[edge] + work.end(edge) - node);
  const old: Point = [points[2 * node], points[2 * node + 1]];
  if (Number.isNaN(shareOf(points, a, b, old))) return false;
  const areas = () => fan.map((edge) => orientation(points, node, work.end(edge), work.apex(edge)));
  const before = areas();
  points.set(place, 2 * node);
  if (areas().every((area, k) => area > before[k] / 3)) return true;
  points.set(old, 2 * node);
  return false;
}
