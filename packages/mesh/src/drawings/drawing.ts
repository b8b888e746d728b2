// What every reader of drawings and maps makes: strokes, some of which bound shapes.
import { checkLimit, countOf, formatPoint, InputError } from "#input";
import type { Ellipse, Point } from "../core/mesh.ts";

/** Points joined in order. A ring ends with its first point. */
export interface Stroke {
  /** x and y of each point, interleaved. */
  points: number[];
  /** For each segment, the ellipse of which it is a chord, if there is one. */
  arcs: (Ellipse | undefined)[];
  /** Its name in the mesh's `boundaries`. */
  readonly name?: string;
  /** The shape that it is a ring of. */
  shape?: Shape;
}

/** The area that some rings enclose. */
export interface Shape {
  /** Its name in the mesh's `regions`. */
  readonly name?: string;
  /** Whether it holds every point that its rings wind round. Otherwise it holds those inside an odd number of them. */
  readonly nonzero?: boolean;
}

export class Drawing {
  readonly strokes: Stroke[] = [];
  readonly notes: string[] = [];
  private readonly skipped = new Map<string, number>();
  private work = 0;

  /** On a map, a shape inside another is a region of it. In a drawing it is a hole. */
  constructor(readonly kind: "map" | "drawing") {}

  /** Counts a point or a copy, since a few nested blocks can stand for any number of them. */
  count(): void {
    checkLimit("points and copies in a drawing", ++this.work, "Simplify it, or keep only the outline.");
  }

  begin(name?: string, shape?: Shape): Stroke {
    const stroke = { points: [], arcs: [], name, shape };
    this.strokes.push(stroke);
    return stroke;
  }

  extend({ points, arcs }: Stroke, x: number, y: number, arc?: Ellipse): void {
    if (!(Math.abs(x) < LARGEST && Math.abs(y) < LARGEST)) {
      throw new InputError(`the point ${formatPoint(x, y)} is not finite, or is too far away. Correct it.`);
    }
    this.count();
    if (points.at(-2) === x && points.at(-1) === y) return;
    if (points.length > 0) arcs.push(arc);
    points.push(x, y);
  }

  add(points: Iterable<Point>, name?: string, shape?: Shape): Stroke {
    const stroke = this.begin(name, shape);
    for (const [x, y] of points) this.extend(stroke, x, y);
    return stroke;
  }

  /** Adds the side from the last point to the first. */
  close(stroke: Stroke): void {
    if (stroke.points.length > 0) this.extend(stroke, stroke.points[0], stroke.points[1]);
  }

  /** Counts something that is not read. */
  skip(what: string): void {
    this.skipped.set(what, (this.skipped.get(what) ?? 0) + 1);
  }

  describeSkipped(): string[] {
    const total = [...this.skipped.values()].reduce((sum, count) => sum + count, 0);
    const list = Array.from(this.skipped, ([what, count]) => `${count} ${what.slice(0, 60)}`).slice(0, 12);
    return total === 0 ? [] : [`${countOf(total, "item")} ${total > 1 ? "were" : "was"} not read: ${list.join(", ")}.`];
  }
}

/** Past this, the fourth powers in the test of a point against a circle overflow. */
const LARGEST = 1e70;

/** A name from a file, or undefined if it is blank or is no text or number. */
export function nameFrom(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return String(value).replaceAll("\0", "").normalize("NFC").trim() || undefined;
}

/** The distance from a stroke's last point to its first. */
export function gapOf({ points }: Stroke): number {
  return Math.hypot(points[0] - points[points.length - 2], points[1] - points[points.length - 1]);
}
