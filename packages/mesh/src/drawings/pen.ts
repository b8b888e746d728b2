// Draws lines, arcs and smooth curves as strokes, through an affine map.
import type { Ellipse, Point } from "../core/mesh.ts";
import type { Drawing, Stroke } from "./drawing.ts";

/** (x, y) goes to (a x + c y + e, b x + d y + f). */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];
export const TURN = 2 * Math.PI;
export const DEGREE = Math.PI / 180;
/** Of a whole circle. Its area is then short by 0.16% until it is refined. */
const CHORDS = 64;
/** A free curve is never refined, so its chords are short: this sag over their length gives a circle 256. */
const SAG = 0.0031;
/** Halvings of a free curve. The fewest find an S bend, and the most end the halving at a cusp. */
const [FEWEST_HALVINGS, MOST_HALVINGS] = [2, 9];
/** An arc through a smaller angle is straight, to the precision with which its centre can be found. */
const LEAST_SWEEP = 1e-6;

export const shift = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];

export function rotation(degrees: number): Affine {
  const [cos, sin] = direction(degrees * DEGREE);
  return [cos, sin, -sin, cos, 0, 0];
}

/** The product of maps: the last is applied first. */
export function compose(...maps: Affine[]): Affine {
  return maps.reduce(
    ([a, b, c, d, e, f], [g, h, i, j, k, l]) => [
      a * g + c * h,
      b * g + d * h,
      a * i + c * j,
      b * i + d * j,
      a * k + c * l + e,
      b * k + d * l + f,
    ],
    IDENTITY,
  );
}

/** The cosine and the sine, exact at quarter turns. */
function direction(angle: number): Point {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [Math.abs(cos) < 1e-15 ? 0 : cos, Math.abs(sin) < 1e-15 ? 0 : sin];
}

export function ellipseAt(centre: Point, rx: number, ry = rx): Ellipse {
  return {
    centre,
    axes: [
      [rx, 0],
      [0, ry],
    ],
  };
}

export function pointAt({ centre, axes: [u, v] }: Ellipse, angle: number): Point {
  const [cos, sin] = direction(angle);
  return [centre[0] + cos * u[0] + sin * v[0], centre[1] + cos * u[1] + sin * v[1]];
}

/** Draws one stroke. */
export class Pen {
  readonly stroke: Stroke;
  /** Where it is, before the map. */
  at: Point;

  constructor(
    private readonly drawing: Drawing,
    private readonly map: Affine,
    readonly start: Point,
    name?: string,
  ) {
    this.stroke = drawing.begin(name);
    this.at = start;
    this.lineTo(start);
  }

  lineTo(to: Point, arc?: Ellipse): this {
    this.drawing.extend(this.stroke, ...this.mapped(to), arc);
    this.at = to;
    return this;
  }

  /** Follows an ellipse from the angle `from`, where the pen is, through the signed angle `sweep`. */
  arc(ellipse: Ellipse, from: number, sweep: number, to = pointAt(ellipse, from + sweep)): this {
    const [u, v] = ellipse.axes.map((axis) => this.mapped(axis, 0));
    const isCurved = Math.abs(sweep) > LEAST_SWEEP && u[0] * v[1] !== u[1] * v[0];
    const arc: Ellipse | undefined = isCurved ? { centre: this.mapped(ellipse.centre), axes: [u, v] } : undefined;
    const chords = Math.max(isCurved ? 2 : 1, Math.ceil((CHORDS * Math.abs(sweep)) / TURN - 1e-6));
    for (let k = 1; k < chords; k++) this.lineTo(pointAt(ellipse, from + (sweep * k) / chords), arc);
    return this.lineTo(to, arc);
  }

  /** Follows a smooth curve from the parameter `from`, where the pen is, to `to`. */
  curve(place: (t: number) => Point, from = 0, to = 1, halvings = 0): this {
    const [[ax, ay], end, middle] = [this.at, place(to), (from + to) / 2];
    const [dx, dy] = [end[0] - ax, end[1] - ay];
    const sags = (halvings < FEWEST_HALVINGS ? [0.25, 0.5, 0.75] : [0.5]).some((share) => {
      const [x, y] = place(from + share * (to - from));
      const allowed = (halvings < FEWEST_HALVINGS ? 1e-9 : SAG) * (dx * dx + dy * dy);
      return dx === 0 && dy === 0 ? x !== ax || y !== ay : Math.abs((x - ax) * dy - (y - ay) * dx) > allowed;
    });
    if (!sags || halvings === MOST_HALVINGS) return this.lineTo(end);
    return this.curve(place, from, middle, halvings + 1).curve(place, middle, to, halvings + 1);
  }

  private mapped([x, y]: Point, weight = 1): Point {
    const [a, b, c, d, e, f] = this.map;
    return [a * x + c * y + weight * e, b * x + d * y + weight * f];
  }
}
