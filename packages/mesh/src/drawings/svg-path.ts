// The path data of SVG 1.1, section 8.3.
import { InputError } from "#input";
import { toUnitCircle } from "../core/curves.ts";
import type { Ellipse, Point } from "../core/mesh.ts";
import { type Pen, rotation, TURN } from "./pen.ts";
import { bezier } from "./splines.ts";

export const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;

/** Draws each subpath with a pen from `begin`. */
export function drawPath(data: string, begin: (start: Point) => Pen): void {
  const [numeral, blank] = [new RegExp(NUMBER, "y"), /[\s,]*/y];
  let position = 0;
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = position;
    const found = pattern.exec(data)?.[0];
    blank.lastIndex = position + (found?.length ?? 0);
    blank.exec(data);
    position = blank.lastIndex;
    return found;
  }
  function unexpected(): InputError {
    const found =
      position < data.length
        ? `can't be read from ${JSON.stringify(data.slice(position, position + 20))}`
        : "end too soon";
    return new InputError(`its points ${found}. Correct them.`);
  }
  function number(pattern = numeral): number {
    const found = take(pattern);
    if (found === undefined) throw unexpected();
    return Number(found);
  }

  let pen: Pen | undefined;
  let at: Point = [0, 0];
  let command = "";
  /** The last control point of the curve just drawn, which S and T reflect. */
  let last: { control: Point; degree: number } | undefined;
  for (take(blank); position < data.length; ) {
    // A command goes on while numbers follow it, and a move goes on as lines.
    const letter = take(command ? /[MLHVCSQTAZ]/iy : /M/iy);
    if (!letter && /^Z?$/i.test(command)) throw unexpected();
    command = letter ?? command.replace("M", "L").replace("m", "l");
    const kind = command.toUpperCase();
    const [x0, y0] = command === kind ? [0, 0] : at;
    const point = (): Point => [x0 + number(), y0 + number()];
    const previous = last;
    last = undefined;
    if (kind === "M") {
      [at, pen] = [point(), undefined];
      continue;
    }
    if (kind === "Z" && !pen) continue;
    pen ??= begin(at);
    if (kind === "Z") pen.lineTo(pen.start);
    else if (kind === "L") pen.lineTo(point());
    else if (kind === "H") pen.lineTo([x0 + number(), at[1]]);
    else if (kind === "V") pen.lineTo([at[0], y0 + number()]);
    else if (kind === "A") drawArc(pen, [number(), number()], number(), number(/[01]/y), number(/[01]/y), point());
    else {
      const degree = kind === "C" || kind === "S" ? 3 : 2;
      const controls = [at];
      if (kind === "S" || kind === "T") {
        const [x, y] = previous?.degree === degree ? previous.control : at;
        controls.push([2 * at[0] - x, 2 * at[1] - y]);
      }
      while (controls.length <= degree) controls.push(point());
      pen.curve(bezier(controls));
      last = { control: controls[degree - 1], degree };
    }
    at = pen.at;
    if (kind === "Z") pen = undefined;
  }
}

/** Finds the centre from the ends (appendix F.6), where the ellipse is the unit circle. Radii that are too short grow. */
function drawArc(pen: Pen, radii: Point, degrees: number, isLarge: number, isPositive: number, to: Point): void {
  const [[rx, ry], [cos, sin], from] = [radii.map(Math.abs), rotation(degrees), pen.at];
  if (rx === 0 || ry === 0 || String(from) === String(to)) {
    pen.lineTo(to);
    return;
  }
  const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const axesOf = (scale: number): Ellipse["axes"] => [
    [scale * rx * cos, scale * rx * sin],
    [-scale * ry * sin, scale * ry * cos],
  ];
  const [p, q] = toUnitCircle({ centre: middle, axes: axesOf(1) }, ...from);
  const half = Math.hypot(p, q);
  const offset = half > 1 - 1e-14 ? 0 : ((isLarge === isPositive ? -1 : 1) * Math.sqrt(1 - half * half)) / half;
  const [u, v] = axesOf(Math.max(1, half));
  const centre: Point = [middle[0] + offset * (q * u[0] - p * v[0]), middle[1] + offset * (q * u[1] - p * v[1])];
  const short = offset === 0 ? Math.PI : 2 * Math.asin(half);
  const sweep = (isLarge ? TURN - short : short) * (isPositive ? 1 : -1);
  pen.arc({ centre, axes: [u, v] }, Math.atan2(q + offset * p, p - offset * q), sweep, to);
}
