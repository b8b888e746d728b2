import { createLocator, type Location, type Mesh, type Point } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { banksOf } from "../geometry/banks.ts";
import { placeOf } from "../geometry/place.ts";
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

/** Whether a point is at a node of a bank, or on an edge that another runs back along. */
function isOnWall(mesh: Mesh, { triangle, weights }: Location): boolean {
  const banks = banksOf(mesh);
  const [a, b, c] = mesh.triangles.subarray(3 * triangle, 3 * triangle + 3).filter((_, k) => weights[k] > ROUNDING);
  if (b === undefined) return banks.has(a);
  const faces = (from: number, to: number) =>
    banks.get(from)?.neighbours.includes(to) &&
    banks
      .get(from)
      ?.copies.some(
        (copy) =>
          copy !== from && (banks.get(to)?.copies ?? [to]).some((end) => banks.get(copy)?.neighbours.includes(end)),
      );
  return c === undefined && Boolean(faces(a, b) || faces(b, a));
}

export function placeSources(mesh: Mesh, sources: readonly PointSource[] = []): PlacedSource[] {
  if (!Array.isArray(sources)) throw new InputError("give a list of { at, rate }.", ["pointSources"]);
  if (sources.length === 0) return [];
  const locator = createLocator(mesh);
  return sources.map(({ at, rate }: PointSource, k) => {
    const path = ["pointSources", k, "at"];
    if (at?.length !== 2 || !at.every(Number.isFinite)) throw new InputError("give a point, [x, y].", path);
    const location = placeOf(mesh, locator, at);
    if (!location)
      throw new InputError(`${formatPoint(...at)} is outside the mesh, or in a hole. Move the source inside.`, path);
    if (isOnWall(mesh, location))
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
