import { createLocator, type Location, type Mesh, nextEdge, type Point } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { placeOf } from "../geometry/place.ts";
import type { Facing } from "../geometry/seams.ts";
import { type Field, scalarField } from "./field.ts";
import type { PointSource } from "./problem.ts";

/** A point source on a mesh. */
export interface PlacedSource {
  readonly at: Point;
  readonly location: Location;
  readonly rate: Field;
}

/** A corner with less weight than this takes no part in a point. */
const ROUNDING = 1e-9;

/** Whether a point is on a bank of a resistance. A tip belongs to both banks, so it is on neither. */
function isOnWall({ triangles }: Mesh, linked: Facing, { triangle, weights }: Location): boolean {
  const corners = triangles.subarray(3 * triangle, 3 * triangle + 3).filter((_, k) => weights[k] > ROUNDING);
  const endsOf = (edge: number) => [triangles[edge], triangles[nextEdge(edge)]];
  const holds = (edge: number) => corners.every((node) => endsOf(edge).includes(node));
  return [...linked].some(([edge, image]) => holds(edge) && !holds(image));
}

export function placeSources(mesh: Mesh, linked: Facing, sources: readonly PointSource[] = []): PlacedSource[] {
  if (!Array.isArray(sources)) throw new InputError("give a list of { at, rate }.", ["pointSources"]);
  if (sources.length === 0) return [];
  const locator = createLocator(mesh);
  return sources.map(({ at, rate }: PointSource, k) => {
    const path = ["pointSources", k, "at"];
    if (at?.length !== 2 || !at.every(Number.isFinite)) throw new InputError("give a point, [x, y].", path);
    const location = placeOf(mesh, locator, at);
    if (!location)
      throw new InputError(`${formatPoint(...at)} is outside the mesh, or in a hole. Move the source inside.`, path);
    if (isOnWall(mesh, linked, location))
      throw new InputError(
        `${formatPoint(...at)} is on a resistance or a wall, so it belongs to neither side. Move the source just beside it, or give each side its own.`,
        path,
      );
    return {
      at,
      location,
      rate: scalarField(rate, { path: ["pointSources", k, "rate"], nodes: mesh.points.length / 2 }),
    };
  });
}
