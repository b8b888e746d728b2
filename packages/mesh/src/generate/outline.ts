import { plainKeys } from "#input";
import type { Ellipse, Mesh, Point } from "../core/mesh.ts";

/** Points joined by segments, which become edges of the mesh. Segments may cross, overlap and pass through points. */
export interface Outline {
  /** x and y of each point, interleaved. */
  readonly points: ArrayLike<number>;
  /** Two points a segment, counted from 0. */
  readonly segments: ArrayLike<number>;
  /** For each name, its segments. */
  readonly boundaries?: Readonly<Record<string, ArrayLike<number>>>;
  /** Circles and arcs, each with the segments that are its chords. A chord spans less than half a turn. */
  readonly curves?: readonly (Ellipse & { readonly segments: ArrayLike<number> })[];
  /** A point inside each hole. */
  readonly holes?: readonly Point[];
  /** Parts with a name or a largest area of their own. */
  readonly regions?: readonly RegionSeed[];
}

/** The part of the domain that can be reached from a point without crossing a segment. */
export interface RegionSeed {
  /** Any point inside it. */
  readonly at: Point;
  /** Its name in the mesh's `regions`. */
  readonly name?: string;
  /** The largest area of a triangle in this region. */
  readonly maxArea?: number;
}

/** What refinement aims for. With none of these, no point is added. */
export interface QualityOptions {
  /** The smallest angle in degrees, at most 34. */
  readonly minAngle?: number;
  /** The largest area of a triangle. */
  readonly maxArea?: number;
  /** The longest edge of a triangle. A function is asked at the triangle's centroid. */
  readonly size?: number | ((x: number, y: number) => number);
  /** Leave no obtuse angle facing a boundary or a line, as bisector cells require. */
  readonly acuteBoundary?: boolean;
}

export const qualityKeys = plainKeys("minAngle", "maxArea", "size", "acuteBoundary");

/** A mesh, with what the mesher could not or did not do. */
export interface Meshed {
  readonly mesh: Mesh;
  /** Corners of the input that are sharper than `minAngle`, which no mesh can mend. Angles are in degrees. */
  readonly sharpCorners: readonly { readonly x: number; readonly y: number; readonly angle: number }[];
  /** Sentences for the user: merged points, split segments, sharp corners. */
  readonly notes: readonly string[];
}
