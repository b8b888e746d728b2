// The edges and faces into which strokes cut the plane.
import { curveName } from "../core/curves.ts";
import { Labels } from "../core/labels.ts";
import type { Ellipse, Point } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { labelFaces } from "../generate/carve.ts";
import { insertSegments, type Segment } from "../generate/insert-segments.ts";
import { framed } from "../generate/mesh-outline.ts";
import { delaunay } from "../generate/triangulate.ts";
import type { Stroke } from "./drawing.ts";

export interface Edge {
  readonly ends: readonly [number, number];
  /** The faces on its two sides. They are the same if it encloses nothing. */
  readonly faces: readonly [number, number];
  /** The names of its strokes, and the `curveName` of its ellipse. */
  readonly names: readonly string[];
}

export interface Arrangement {
  readonly points: Float64Array;
  readonly edges: readonly Edge[];
  readonly ellipses: readonly Ellipse[];
  /** A point well inside each face. */
  readonly middles: readonly Point[];
  /** The face that surrounds all the others. */
  readonly exterior: number;
  /** How many points were added where strokes cross. They come last. */
  readonly crossings: number;
}

/** A flux through a line takes its sign from the way that it was drawn, which travels with it as one of these names. */
const HEADINGS = ["\0east", "\0west", "\0north", "\0south"];

function headingOf(points: Float64Array, a: number, b: number): string {
  const [dx, dy] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
  return HEADINGS[Math.abs(dx) > Math.abs(dy) ? Number(dx < 0) : 2 + Number(dy < 0)];
}

/** Ellipses that agree to within `reach` become one. */
export function arrange(strokes: readonly Stroke[], reach: number): Arrangement {
  const given = Float64Array.from(strokes.flatMap(({ points }) => points));
  const { work, nodeOf } = delaunay(framed(given));
  const labels = new Labels();
  const ellipses: Ellipse[] = [];
  const known = new Map<string, string>();
  const nameOf = (ellipse: Ellipse): string => {
    // With the axes as the columns of A, the matrix A Aᵀ is the same for every pair of conjugate axes.
    const [[ux, uy], [vx, vy]] = ellipse.axes;
    const [width, height] = [Math.hypot(ux, vx), Math.hypot(uy, vy)];
    const lengths = [...ellipse.centre, width, height, (ux * uy + vx * vy) / (width + height)];
    const key = lengths.map((length) => Math.round(length / reach)).join();
    const name = known.get(key) ?? curveName(ellipses.push(ellipse) - 1);
    known.set(key, name);
    return name;
  };

  const segments: Segment[] = [];
  let point = 0;
  for (const { arcs, name } of strokes) {
    for (const arc of arcs) {
      const straight = name === undefined ? 0 : labels.with(0, name, headingOf(given, point, point + 1));
      segments.push([nodeOf[point], nodeOf[point + 1], arc ? labels.with(straight, nameOf(arc)) : straight]);
      point++;
    }
    point++;
  }
  const crossings = insertSegments(work, segments, labels);

  const middles = labelFaces(work);
  const faceOf = (edge: number) => work.zone[triangleOf(edge)];
  const edges: Edge[] = [];
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (work.segment[edge] === none || work.twins[edge] < edge) continue;
    const [a, b, marks] = [work.triangles[edge], work.end(edge), labels.sets[work.segment[edge]]];
    const isReversed = marks.some((mark) => {
      const k = HEADINGS.indexOf(mark);
      return k >= 0 && work.points[2 * a + (k >> 1)] < work.points[2 * b + (k >> 1)] === (k % 2 === 1);
    });
    edges.push({
      ends: isReversed ? [b, a] : [a, b],
      faces: [faceOf(edge), faceOf(work.twins[edge])],
      names: marks.filter((mark) => !HEADINGS.includes(mark)),
    });
  }
  const points = work.points.subarray(0, 2 * work.nodeCount);
  return { points, edges, ellipses, middles, crossings, exterior: faceOf(work.leaving[given.length / 2]) };
}
