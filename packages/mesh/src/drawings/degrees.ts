import { boundingBox } from "../core/geometry.ts";

/** What a file says of its coordinates: that they are angles, that they are lengths, or nothing. */
export type Coordinates = "degrees" | "lengths" | undefined;

/** What the name or the definition of a reference system says. */
export function coordinatesOf(system: string | undefined): Coordinates {
  if (!system) return undefined;
  return /^\s*GEO[GD](CS|CRS)|CRS:?84|(^|\D)(4326|4269|4258|4283)\s*$/i.test(system) ? "degrees" : "lengths";
}

/**
 * A note if the points look like longitudes and latitudes. With no word from the file, they must be in range, not all
 * whole, and farther from the origin than they are wide, as a plan seldom is.
 */
export function degreesNote(points: ArrayLike<number>, stated: Coordinates): string[] {
  const [left, bottom, right, top] = boundingBox(points);
  if (stated === "lengths" || left < -180 || right > 360 || bottom < -90 || top > 90) return [];
  const isAway = Math.max(left, -right, bottom, -top) > Math.max(right - left, top - bottom);
  const isSmall = Math.max(right - left, top - bottom) <= 5;
  if (!stated && !(isAway && (isSmall || !Array.from(points).every(Number.isInteger)))) return [];
  const ratio = Math.cos(((bottom + top) / 2) * (Math.PI / 180)).toFixed(2);
  return [
    "the coordinates look like degrees of longitude and latitude, and are taken as lengths. " +
      `Here a degree east is ${ratio} of a degree north. Project them to metres first, as with ogr2ogr -t_srs.`,
  ];
}
