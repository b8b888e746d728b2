import { createLocator, type Location, type Mesh, type Point } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { placeOf } from "../geometry/place.ts";
import { type Field, scalarField } from "./field.ts";
import type { PointSource } from "./problem.ts";

/** A point source on a mesh. */
export interface PlacedSource {
  readonly at: Point;
  readonly location: Location;
  readonly rate: Field;
}

export function placeSources(mesh: Mesh, sources: readonly PointSource[] = []): PlacedSource[] {
  if (!Array.isArray(sources)) throw new InputError("give a list of { at, rate }.", ["pointSources"]);
  const locator = createLocator(mesh);
  return sources.map(({ at, rate }: PointSource, k) => {
    const path = ["pointSources", k, "at"];
    if (at?.length !== 2 || !at.every(Number.isFinite)) throw new InputError("give a point, [x, y].", path);
    const location = placeOf(mesh, locator, at);
    if (!location)
      throw new InputError(`${formatPoint(...at)} is outside the mesh, or in a hole. Move the source inside.`, path);
    return {
      at,
      location,
      rate: scalarField(rate, { path: ["pointSources", k, "rate"], nodes: mesh.points.length / 2 }),
    };
  });
}
