// From strokes to an outline: join them, find the faces, and keep what bounds or crosses the domain.
import { countOf, formatNumber, InputError } from "#input";
import { curveName } from "../core/curves.ts";
import { boundingBox, describeNodes } from "../core/geometry.ts";
import type { Outline } from "../generate/outline.ts";
import { type Arrangement, arrange } from "./arrangement.ts";
import { type Drawing, gapOf, type Stroke } from "./drawing.ts";
import { classifyFaces, type Face } from "./faces.ts";
import { checkGaps, describeGap } from "./gaps.ts";
import { joinStrokes } from "./join.ts";

/** Points nearer than this share of the drawing's diagonal are one: files often keep only six or seven digits. */
const JOIN = 1e-6;
/** Lengths below this share of the coordinates are rounding. */
const ROUNDING = 64 * Number.EPSILON;

/** Adds to the drawing's notes. */
export function outlineOf(drawing: Drawing): Outline {
  const { notes } = drawing;
  const box = boundingBox(drawing.strokes.flatMap(({ points }) => points));
  const rounding = ROUNDING * Math.max(...box.map(Math.abs));
  const reach = Math.max(JOIN * Math.hypot(box[2] - box[0], box[3] - box[1]), rounding);

  const flat = new Set(drawing.strokes.filter((stroke) => stroke.shape && isFlat(stroke, rounding)));
  if (flat.size > 0) {
    const [{ points }] = flat;
    const place = points.length > 0 ? `, as at ${describeNodes(points, 0)}` : "";
    notes.push(`${countOf(flat.size, "ring")} with no area ${flat.size > 1 ? "were" : "was"} dropped${place}.`);
  }
  const drawn = drawing.strokes.filter((stroke) => !flat.has(stroke) && stroke.arcs.length > 0);
  const open = drawn.find((stroke) => stroke.shape && gapOf(stroke) > reach);
  if (open) {
    const ring = open.shape?.name ? `a ring of ${JSON.stringify(open.shape.name)}` : "a ring";
    const gap = describeGap(open.points, open.arcs.length, 0);
    throw new InputError(`${ring} is open: it has ${gap}. Close it, by ending it with its first point.`);
  }
  const widest = drawn.length > 0 ? joinStrokes(drawn, reach) : 0;
  if (widest > Math.max(rounding, reach / 1000)) {
    notes.push(`lines that nearly meet were joined, across gaps of up to ${formatNumber(widest, 2)}.`);
  }
  const strokes = drawn.filter(({ arcs }) => arcs.length > 0);
  if (strokes.length === 0) throw noArea(drawing);

  const arrangement = arrange(strokes, reach);
  if (arrangement.crossings > 0 && strokes.every(({ shape }) => shape)) {
    const place = describeNodes(arrangement.points, arrangement.points.length / 2 - 1);
    notes.push(
      `rings cross themselves or each other, as at ${place}. If that is not meant, check their corners' order.`,
    );
  }
  const faces = classifyFaces(arrangement, strokes, drawing);
  if (drawing.kind === "drawing" || !strokes.some(({ shape }) => shape)) checkGaps(arrangement, faces, notes);
  if (!faces.some(({ isKept }) => isKept)) throw noArea(drawing);
  return keptPart(arrangement, faces, notes);
}

function noArea(drawing: Drawing): InputError {
  const reasons = [...drawing.describeSkipped(), ...drawing.notes].map((note) => ` Note: ${note}`).join("");
  return new InputError(`nothing here encloses an area. Give a polygon, or lines that form a closed loop.${reasons}`);
}

/** Whether a ring lies on one straight line, or only goes back over its own steps. */
function isFlat({ points }: Stroke, rounding: number): boolean {
  let [far, length] = [0, 0];
  for (let k = 2; k < points.length; k += 2) {
    const distance = Math.hypot(points[k] - points[0], points[k + 1] - points[1]);
    if (distance > length) [far, length] = [k, distance];
  }
  const [dx, dy] = [points[far] - points[0], points[far + 1] - points[1]];
  const isOnLine = (k: number) =>
    Math.abs((points[k] - points[0]) * dy - (points[k + 1] - points[1]) * dx) <= rounding * length;
  return (
    points.every((_, k) => k % 2 === 1 || isOnLine(k)) ||
    points.every((value, k) => value === points[points.length - 2 - k + 2 * (k % 2)])
  );
}

function keptPart({ points, edges, ellipses, middles }: Arrangement, faces: readonly Face[], notes: string[]): Outline {
  const isKept = ({ faces: [a, b] }: (typeof edges)[number]) => faces[a].isKept || faces[b].isKept;
  const kept = edges.filter(isKept);
  const lost = edges.find((edge) => !isKept(edge));
  if (lost)
    notes.push(
      `lines outside the domain were left out, as from ${describeNodes(points, lost.ends[0])} to ${describeNodes(points, lost.ends[1])}.`,
    );

  const nodes = Int32Array.from(new Set(kept.flatMap(({ ends }) => ends))).sort();
  const numbers = new Int32Array(points.length / 2);
  for (const [k, node] of nodes.entries()) numbers[node] = k;
  const lines = new Map<string, number[]>();
  kept.forEach(({ names }, segment) => {
    // An edge follows one curve, even where two that differ by rounding were drawn on it.
    const curve = names.find((name) => name.startsWith("\0"));
    for (const name of names.filter((each) => each === curve || !each.startsWith("\0"))) {
      if (!lines.has(name)) lines.set(name, []);
      lines.get(name)?.push(segment);
    }
  });
  return {
    points: Float64Array.from({ length: 2 * nodes.length }, (_, k) => points[2 * nodes[k >> 1] + (k % 2)]),
    segments: kept.flatMap(({ ends }) => ends.map((node) => numbers[node])),
    boundaries: Object.fromEntries([...lines].filter(([name]) => !name.startsWith("\0"))),
    curves: ellipses.flatMap((ellipse, k) => {
      const segments = lines.get(curveName(k));
      return segments ? [{ ...ellipse, segments }] : [];
    }),
    holes: middles.filter((_, face) => faces[face].isHole),
    regions: faces.flatMap(({ isKept, name }, face) => (isKept && name ? [{ at: middles[face], name }] : [])),
  };
}
