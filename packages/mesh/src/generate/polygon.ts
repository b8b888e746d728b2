import { checkKeys, checkLimit, InputError, limits, type Path, plainKeys } from "#input";
import type { Ellipse, Point } from "../core/mesh.ts";
import { meshWithin } from "./mesh-outline.ts";
import { type Meshed, type QualityOptions, qualityKeys, type RegionSeed } from "./outline.ts";
import { sizeAt } from "./refiner.ts";

/** Points joined in order. */
export interface Polyline {
  /** Its corners. */
  readonly points: readonly Point[];
  /** Its name in the mesh's `boundaries`. */
  readonly name?: string;
  /** A further name for each side, or null. Side k runs from point k to the next. */
  readonly sides?: readonly (string | null)[];
  /** Whether a line returns to its first point. The outline and the holes always do. */
  readonly closed?: boolean;
}

/** A circle, meshed as a regular polygon with its corners on it. The mesh keeps the circle in its `curves`. */
export interface Circle {
  /** `[x, y]` */
  readonly centre: Point;
  /** The distance from the centre to each corner. */
  readonly radius: number;
  /** Its name in the mesh's `boundaries`. */
  readonly name?: string;
  /** Makes it a polygon of so many sides, and no curve. By default there are at least 32, none longer than the triangles. */
  readonly segments?: number;
}

/** An outline, a hole or a line. */
export type Shape = readonly Point[] | Polyline | Circle;

/** A domain drawn from shapes. Without names of their own they are outer, hole1, hole2, …, line1, line2, … */
export interface PolygonOptions extends QualityOptions {
  /** The edge of the domain. */
  readonly outer: Shape;
  /** Holes may overlap each other and the outline. */
  readonly holes?: readonly Shape[];
  /** Lines that the mesh's edges follow. Closed ones, and those that run from side to side, part regions. */
  readonly lines?: readonly Shape[];
  /** Parts with a name or a largest area of their own. */
  readonly regions?: readonly RegionSeed[];
}

/** Of a circle whose `segments` are not given. */
export const fewestSides = 32;

const shapeKeys = plainKeys("points", "name", "sides", "closed", "centre", "radius", "segments");
const polygonKeys = {
  outer: shapeKeys,
  holes: { "#": shapeKeys },
  lines: { "#": shapeKeys },
  regions: { "#": plainKeys("at", "name", "maxArea") },
  ...qualityKeys,
};

/** Meshes a polygon or a circle, less its holes. */
export function meshPolygon(options: PolygonOptions): Meshed {
  checkKeys(options, polygonKeys);
  const points: number[] = [];
  const segments: number[] = [];
  const boundaries = new Map<string, number[]>();
  const curves: (Ellipse & { segments: number[] })[] = [];

  function add(shape: Shape, defaultName: string, isLoop: boolean, path: Path): readonly Point[] {
    const line = "radius" in shape ? inscribed(shape, options, path) : "points" in shape ? shape : { points: shape };
    const { points: corners, name = defaultName, sides, closed = false } = line;
    if (corners.length < (isLoop ? 3 : 2)) throw new InputError(`give at least ${isLoop ? 3 : 2} points.`, path);
    const count = isLoop || closed ? corners.length : corners.length - 1;
    const repeatsFirst = String(corners[0]) === String(corners.at(-1));
    if (sides && sides.length !== count && !(repeatsFirst && sides.length === count - 1)) {
      throw new InputError(`there are ${count} sides and ${sides.length} names. Give each a name or null.`, [
        ...path,
        "sides",
      ]);
    }
    const first = points.length / 2;
    const distinct = repeatsFirst ? corners.length - 1 : corners.length;
    for (let k = 0; k < distinct; k++) {
      if (corners[k]?.length !== 2 || !corners[k].every(Number.isFinite)) {
        throw new InputError(`point ${k + 1} is not finite, or is no pair. Write it as [x, y].`, path);
      }
      points.push(...corners[k]);
    }
    for (let k = 0; k < Math.min(count, distinct); k++) {
      for (const label of new Set([name, sides?.[k] ?? name])) {
        if (!boundaries.has(label)) boundaries.set(label, []);
        boundaries.get(label)?.push(segments.length / 2);
      }
      segments.push(first + k, first + ((k + 1) % distinct));
    }
    if ("radius" in shape && shape.segments === undefined) {
      const { centre, radius } = shape;
      const chords = corners.map((_, k) => segments.length / 2 - count + k);
      curves.push({
        centre: [centre[0], centre[1]],
        axes: [
          [radius, 0],
          [0, radius],
        ],
        segments: chords,
      });
    }
    return corners;
  }

  const outer = add(options.outer, "outer", true, ["outer"]);
  const holes = (options.holes ?? []).map((shape, k) => add(shape, `hole${k + 1}`, true, ["holes", k]));
  for (const [k, shape] of (options.lines ?? []).entries()) add(shape, `line${k + 1}`, false, ["lines", k]);
  const contains = (x: number, y: number) => surrounds(outer, x, y) && !holes.some((hole) => surrounds(hole, x, y));
  const outline = { points, segments, boundaries: Object.fromEntries(boundaries), curves, regions: options.regions };
  return meshWithin(outline, options, contains);
}

function inscribed({ centre, radius, name, segments }: Circle, quality: QualityOptions, path: Path): Polyline {
  if (!(radius > 0 && radius < Infinity)) throw new InputError("give a positive radius.", [...path, "radius"]);
  const around = (count: number) =>
    Array.from({ length: count }, (_, k): Point => {
      const angle = (2 * Math.PI * k) / count;
      return [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
    });
  // Refinement splits a side at its middle, off the circle, so the sides start as short as the triangles will be.
  const { size = Infinity, maxArea = Infinity } = quality;
  const sizes = typeof size === "number" ? [size] : around(32).map((at) => size(...at));
  const side = Math.min(
    ...[...sizes.map((length) => 0.7 * length), 1.1 * Math.sqrt(maxArea)].filter((length) => length > 0),
  );
  const count = segments ?? Math.max(fewestSides, 4 * Math.ceil((Math.PI * radius) / (2 * side)));
  // A size that changes sign on the circle is tiny somewhere, and the sign is then the mistake to name.
  if (count > limits.nodes && typeof size === "function") for (const at of around(32)) sizeAt(size, ...at);
  checkLimit("nodes", count, "Use fewer segments, or larger triangles.", path);
  if (!(Number.isInteger(count) && count >= 3))
    throw new InputError("give a whole number, 3 or more.", [...path, "segments"]);
  return { points: around(count), name, closed: true };
}

/** Whether a ring winds round a point. */
function surrounds(ring: readonly Point[], x: number, y: number): boolean {
  let winding = 0;
  for (let k = 0; k < ring.length; k++) {
    const [[ax, ay], [bx, by]] = [ring[k], ring[(k + 1) % ring.length]];
    const rise = Number(by > y) - Number(ay > y);
    if (rise * ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) > 0) winding += rise;
  }
  return winding !== 0;
}
