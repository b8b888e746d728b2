import { formatPoint, InputError } from "#input";
import { describeNodes, triangleArea } from "../core/geometry.ts";
import type { Point } from "../core/mesh.ts";
import { none, type Triangulation, triangleOf } from "../core/triangulation.ts";
import { walkTo } from "./insert-point.ts";
import type { Outline } from "./outline.ts";

export interface Carving extends Pick<Outline, "holes" | "regions"> {
  /** A node outside the outline. */
  readonly outside: number;
  /** Further says which faces belong to the domain, by a point well inside each. */
  readonly contains?: (x: number, y: number) => boolean;
}

/**
 * Labels each triangle with its face, the area that segments enclose, and cuts away the outside and the holes.
 * Returns each face's names and largest area.
 */
export function carve(work: Triangulation, { outside, holes = [], regions = [], contains }: Carving, notes: string[]) {
  const middles = labelFaces(work);
  const exterior = work.zone[triangleOf(work.leaving[outside])];
  const faceAt = ([x, y]: Point, path: (string | number)[]): number => {
    if (!(Number.isFinite(x) && Number.isFinite(y))) throw new InputError(`(${x}, ${y}) is not finite.`, path);
    const edge = walkTo(work, 0, x, y);
    return edge === none ? exterior : work.zone[triangleOf(edge)];
  };
  if (!contains) refuseLooseEnds(work, exterior);

  const kept = middles.map((middle, face) => face !== exterior && (contains?.(...middle) ?? true));
  holes.forEach((at, k) => {
    const face = faceAt(at, ["holes", k]);
    if (face === exterior) notes.push(`The hole at ${formatPoint(...at)} is outside the outline, and has no effect.`);
    kept[face] = false;
  });
  if (!kept.includes(true)) {
    throw new InputError(
      middles.length > 1
        ? "the holes cover the whole outline. Put each hole inside it, and a hole's point inside the hole."
        : "the outline encloses no area. Give segments that form a closed loop, or fill the convex hull (--hull).",
    );
  }

  const zoneNames = middles.map((): string[] => []);
  const maxAreas = new Float64Array(middles.length).fill(Infinity);
  regions.forEach(({ at, name, maxArea = Infinity }, k) => {
    const face = faceAt(at, ["regions", k, "at"]);
    if (!(maxArea > 0)) throw new InputError("give a positive area.", ["regions", k, "maxArea"]);
    if (!kept[face]) notes.push(`The region at ${formatPoint(...at)} is outside the domain, and has no effect.`);
    if (name !== undefined && !zoneNames[face].includes(name)) zoneNames[face].push(name);
    maxAreas[face] = Math.min(maxAreas[face], maxArea);
  });

  const { zone, twins } = work;
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (!kept[zone[triangleOf(edge)]]) continue;
    work.leaving[work.triangles[edge]] = edge;
    if (!kept[zone[triangleOf(twins[edge])]]) twins[edge] = none;
  }
  for (let triangle = 0; triangle < work.triangleCount; triangle++) if (!kept[zone[triangle]]) zone[triangle] = none;
  return { zoneNames, maxAreas };
}

/** Floods the faces, and returns the centroid of the largest triangle in each. */
export function labelFaces(work: Triangulation): Point[] {
  const { zone, points, triangles } = work;
  const middles: Point[] = [];
  zone.fill(none);
  for (let seed = 0; seed < work.triangleCount; seed++) {
    if (zone[seed] !== none) continue;
    let [largest, largestArea] = [seed, 0];
    zone[seed] = middles.length;
    const reached = [seed];
    for (const triangle of reached) {
      const area = triangleArea(work, triangle);
      if (area > largestArea) [largest, largestArea] = [triangle, area];
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const twin = work.twins[edge];
        if (twin < 0 || work.segment[edge] !== none || zone[triangleOf(twin)] !== none) continue;
        zone[triangleOf(twin)] = middles.length;
        reached.push(triangleOf(twin));
      }
    }
    const [a, b, c] = triangles.subarray(3 * largest);
    const mean = (axis: number) => (points[2 * a + axis] + points[2 * b + axis] + points[2 * c + axis]) / 3;
    middles.push([mean(0), mean(1)]);
  }
  return middles;
}

/** A segment that ends in the open shows a gap, through which the domain would be lost without a word. */
function refuseLooseEnds(work: Triangulation, exterior: number): void {
  const degree = new Int32Array(work.nodeCount);
  for (let edge = 0; edge < 3 * work.triangleCount; edge++)
    if (work.segment[edge] !== none) degree[work.triangles[edge]]++;
  const loose = [...degree.keys()].filter(
    (node) => degree[node] === 1 && work.zone[triangleOf(work.leaving[node])] === exterior,
  );
  if (loose.length === 0) return;
  throw new InputError(
    `the outline is open: it has loose ends at ${describeNodes(work.points, ...loose.slice(0, 4))}. ` +
      "Add the segments that close it, or fill the convex hull (--hull).",
  );
}
