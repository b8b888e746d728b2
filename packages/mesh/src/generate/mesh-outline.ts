import { checkKeys, InputError } from "#input";
import { checkIndices } from "../core/create.ts";
import { checkEllipse, linesOf } from "../core/curves.ts";
import { placesOf } from "../core/directions.ts";
import { boundingBox } from "../core/geometry.ts";
import { Labels } from "../core/labels.ts";
import { mapNames } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { type Carving, carve } from "./carve.ts";
import { convexHull } from "./hull.ts";
import { insertSegments, type Segment } from "./insert-segments.ts";
import { type Meshed, type Outline, type QualityOptions, qualityKeys } from "./outline.ts";
import { refineDraft } from "./refine.ts";
import { checkedPoints, delaunay } from "./triangulate.ts";

/** How to mesh an outline. */
export interface OutlineOptions extends QualityOptions {
  /** Fill the convex hull of the points, whether or not the segments enclose it. */
  readonly hull?: boolean;
}

/**
 * Meshes what an outline encloses, less its holes, by constrained Delaunay triangulation and refinement. Repeated
 * points and segments are merged, crossing segments are split, and a point on a segment splits it.
 */
export function meshOutline(outline: Outline, options: OutlineOptions = {}): Meshed {
  checkKeys(options, { ...qualityKeys, hull: {} });
  return meshWithin(outline, options);
}

/** As {@link meshOutline}; `contains` may say which faces to keep, and loose ends outside them are then no fault. */
export function meshWithin(outline: Outline, options: OutlineOptions, contains?: Carving["contains"]): Meshed {
  const points = checkedPoints(outline.points);
  const [pointCount, segmentCount] = [points.length / 2, outline.segments.length / 2];
  if (!Number.isInteger(segmentCount)) throw new InputError("give two points a segment.", ["segments"]);
  checkIndices(outline.segments, pointCount, "point", ["segments"]);
  const { boundaries = {}, curves = [] } = outline;
  for (const name in boundaries) checkIndices(boundaries[name], segmentCount, "segment", ["boundaries", name]);
  curves.forEach((curve, k) => {
    checkEllipse(curve, ["curves", k]);
    checkIndices(curve.segments, segmentCount, "segment", ["curves", String(k), "segments"]);
  });
  const lines = linesOf(
    outline,
    curves.map((curve) => curve.segments),
  );
  const hull = convexHull(points);

  const { work, nodeOf } = delaunay(framed(points));
  const labels = new Labels();
  const segments = Array.from(labels.of(lines, segmentCount), (label, k): Segment => {
    return [nodeOf[outline.segments[2 * k]], nodeOf[outline.segments[2 * k + 1]], label];
  });
  if (options.hull)
    for (const [k, node] of hull.entries()) segments.push([nodeOf[hull.at(k - 1) ?? node], nodeOf[node], 0]);
  const crossings = insertSegments(work, segments, labels);

  const notes: string[] = [];
  const { zoneNames, maxAreas } = carve(
    work,
    { ...outline, outside: pointCount, contains: options.hull ? () => true : contains },
    notes,
  );
  const given = Array.from(work.leaving.subarray(0, pointCount));
  const repeated = given.filter((edge) => edge === none).length;
  const dropped = given.filter((edge) => edge !== none && work.zone[triangleOf(edge)] === none).length;
  if (repeated > 0) notes.push(`Repeated points were merged: ${repeated}.`);
  if (crossings > 0) notes.push(`Points were added where segments cross: ${crossings}.`);
  if (dropped > 0) notes.push(`Points outside the domain were left out: ${dropped}.`);

  const ends = (segment: number) => [outline.segments[2 * segment], outline.segments[2 * segment + 1]];
  const drawing = mapNames(lines, (members) => placesOf(points, Array.from(members).flatMap(ends)));
  const meshed = refineDraft({ work, lineNames: labels.sets, zoneNames, curves, drawing }, options, maxAreas);
  return { ...meshed, notes: [...notes, ...meshed.notes] };
}

/** The points and the corners of a box well outside them, so that every segment has triangles on both sides. */
export function framed(points: Float64Array): Float64Array {
  const [left, bottom, right, top] = boundingBox(points);
  const margin = Math.max(right - left, top - bottom) + 1e-14 * Math.max(-left, right, -bottom, top);
  const [x0, y0, x1, y1] = [left - margin, bottom - margin, right + margin, top + margin];
  const all = new Float64Array(points.length + 8);
  all.set(points);
  all.set([x0, y0, x1, y0, x1, y1, x0, y1], points.length);
  return all;
}
