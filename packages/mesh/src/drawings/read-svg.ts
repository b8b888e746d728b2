// The shapes of an SVG file. Its y axis points down, so they are turned over to look as they were drawn.
import { XmlElement } from "@rgrove/parse-xml";
import { checkLimit, formatNumber, InputError } from "#input";
import { boundingBox } from "../core/geometry.ts";
import type { Ellipse, Point } from "../core/mesh.ts";
import { inFile } from "../formats/cells.ts";
import { type Drawing, gapOf, nameFrom, type Stroke } from "./drawing.ts";
import { describeGap } from "./gaps.ts";
import { type Affine, compose, ellipseAt, IDENTITY, Pen, pointAt, scaling, shift, TURN } from "./pen.ts";
import { fitViewBox, lengthOf, rulesOf, styleOf, transformOf, UNITS, unitOf, viewBoxOf } from "./svg-attributes.ts";
import { drawPath } from "./svg-path.ts";

/** What an element takes from those around it. */
interface Context {
  readonly map: Affine;
  readonly viewport: Point;
  readonly depth: number;
  readonly name?: string;
  readonly fill?: string;
  readonly fillRule?: string;
}

/** An element's attribute as a length, if it has it. */
type Measure = (key: string) => number | undefined;

/** Elements that draw nothing where they stand, and editors' own. */
const UNDRAWN = /^(defs|symbol|title|desc|metadata|style|script|clipPath|mask|marker|pattern|filter|\w+Gradient)$|:/;

const tagOf = ({ name }: XmlElement) => name.replace(/^svg:/, "");
const elementsIn = ({ children }: XmlElement) => children.filter((child) => child instanceof XmlElement);

export function readSvg(root: XmlElement, drawing: Drawing): void {
  const all = [root];
  for (const element of all) for (const child of elementsIn(element)) all.push(child);
  const byId = new Map(all.map((element) => [`#${element.attributes.id}`, element]));
  const rules = rulesOf(all.flatMap((element) => (tagOf(element) === "style" ? [element.text] : [])).join(""));

  /** `use` is the element that calls for this one, if any does. */
  function draw(element: XmlElement, outer: Context, use?: Measure): void {
    const [tag, { attributes }] = [tagOf(element), element];
    drawing.count();
    if (UNDRAWN.test(tag) && !(use && tag === "symbol")) return;
    checkLimit("levels of nesting", outer.depth, "A <use> may be using itself. Unlink the clones.");
    const style = styleOf(element, rules);
    if (style.get("display") === "none" || style.get("visibility") === "hidden") {
      drawing.skip(`hidden <${tag}>`);
      return;
    }
    if (["clip-path", "mask"].some((key) => (style.get(key) ?? "none") !== "none")) drawing.skip("clipping or mask");
    const place = attributes.id ? `<${tag} id=${JSON.stringify(attributes.id.slice(0, 40))}>` : `<${tag}>`;
    const own = element === root ? undefined : nameFrom(attributes.id);
    const context: Context = {
      ...outer,
      map: compose(
        outer.map,
        inFile(place, () => transformOf(attributes.transform)),
      ),
      depth: outer.depth + 1,
      name: use ? (outer.name ?? own) : (own ?? outer.name),
      fill: style.get("fill") ?? outer.fill,
      fillRule: style.get("fill-rule") ?? outer.fillRule,
    };
    const [width, height] = outer.viewport;
    const measure: Measure = (key) => {
      const whole = key === "r" ? Math.hypot(width, height) / Math.SQRT2 : /y|height/.test(key) ? height : width;
      return (attributes[key] ?? "auto") === "auto" ? undefined : lengthOf(attributes[key], whole);
    };
    const moved = () => compose(context.map, shift(measure("x") ?? 0, measure("y") ?? 0));

    if (tag === "use") {
      const target = byId.get(attributes.href ?? attributes["xlink:href"]);
      if (target) draw(target, { ...context, map: moved() }, measure);
      else drawing.skip("<use> of something that is not in the file");
    } else if (element === root || tag === "g" || tag === "a" || tag === "switch") {
      for (const child of elementsIn(element)) draw(child, context);
    } else if (tag === "svg" || tag === "symbol") {
      const size: Point = [use?.("width") ?? measure("width") ?? width, use?.("height") ?? measure("height") ?? height];
      const [, , across = size[0], down = size[1]] = viewBoxOf(element) ?? [];
      const inner: Context = { ...context, map: compose(moved(), fitViewBox(element, size)), viewport: [across, down] };
      for (const child of elementsIn(element)) draw(child, inner);
    } else inFile(place, () => drawShape(element, measure, context, drawing));
  }

  const { map, viewport, height } = pageOf(root, drawing.notes);
  draw(root, { map, viewport, depth: 0 });
  const [, bottom, , top] = boundingBox(drawing.strokes.flatMap(({ points }) => points));
  turnOver(drawing.strokes, height ?? bottom + top);
}

/** The map to the page's own unit, the size that percentages refer to, and the sum of the y of its top and bottom. */
function pageOf(root: XmlElement, notes: string[]): { map: Affine; viewport: Point; height?: number } {
  const [box, { width, height }] = [viewBoxOf(root), root.attributes];
  const unit = unitOf(height) && unitOf(width);
  const size: Point = unit ? [lengthOf(width, 0), lengthOf(height, 0)] : [Number.NaN, Number.NaN];
  if (!box) return { map: IDENTITY, viewport: size, height: unit ? size[1] : undefined };
  const viewport: Point = [box[2], box[3]];
  // Pixels are only how large it is shown.
  if (!unit || unit === "px") return { map: IDENTITY, viewport, height: 2 * box[1] + box[3] };
  const fit = fitViewBox(root, [size[0] / UNITS[unit], size[1] / UNITS[unit]]);
  const [sx, sy] = [fit[0], fit[3]].map((scale) => Number(scale.toPrecision(14)));
  if (Math.abs(sx - 1) > 1e-6)
    notes.push(`lengths are in the page's unit, ${unit}: one unit of its viewBox is ${formatNumber(sx)} ${unit}.`);
  return { map: scaling(sx, sy), viewport, height: sy * (2 * box[1] + box[3]) };
}

function turnOver(strokes: readonly Stroke[], height: number): void {
  const turned = ({ centre: [x, y], axes: [u, v] }: Ellipse): Ellipse => ({
    centre: [x, height - y],
    axes: [
      [u[0], -u[1]],
      [v[0], -v[1]],
    ],
  });
  for (const stroke of strokes) {
    stroke.points = stroke.points.map((value, k) => (k % 2 ? height - value : value));
    stroke.arcs = stroke.arcs.map((arc) => arc && turned(arc));
  }
}

function drawShape(
  element: XmlElement,
  measure: Measure,
  { map, name, fill, fillRule }: Context,
  drawing: Drawing,
): void {
  const [tag, { d = "", points = "" }] = [tagOf(element), element.attributes];
  const pens: Pen[] = [];
  const begin = (start: Point) => pens[pens.push(new Pen(drawing, map, start, name)) - 1];
  const point = (x: string, y: string): Point => [measure(x) ?? 0, measure(y) ?? 0];
  const [rx, ry] = [measure("rx") ?? measure("ry") ?? 0, measure("ry") ?? measure("rx") ?? 0];

  if (tag === "path") drawPath(d, begin);
  else if (tag === "polygon" || tag === "polyline")
    drawPath(points && `M${points}${tag === "polygon" ? "Z" : ""}`, begin);
  else if (tag === "line") begin(point("x1", "y1")).lineTo(point("x2", "y2"));
  else if (tag === "circle" || tag === "ellipse") {
    const ellipse =
      tag === "circle" ? ellipseAt(point("cx", "cy"), measure("r") ?? 0) : ellipseAt(point("cx", "cy"), rx, ry);
    begin(pointAt(ellipse, 0)).arc(ellipse, 0, TURN, pointAt(ellipse, 0));
  } else if (tag === "rect") {
    const [[x, y], [width, height]] = [point("x", "y"), point("width", "height")];
    if (Math.min(width, height, rx, ry) < 0) throw new InputError("it has a negative size. Correct it.");
    const [a, b] = rx * ry > 0 ? [Math.min(rx, width / 2), Math.min(ry, height / 2)] : [0, 0];
    const [left, top] = [x + a, y + b];
    const [right, bottom] = [left + (width - 2 * a), top + (height - 2 * b)];
    const centres: Point[] = [
      [right, bottom],
      [left, bottom],
      [left, top],
      [right, top],
    ];
    const pen = begin([right + a, bottom]);
    centres.forEach((centre, k) => {
      const corner = ellipseAt(centre, a, b);
      pen.lineTo(pointAt(corner, (k * TURN) / 4)).arc(corner, (k * TURN) / 4, TURN / 4);
    });
    pen.lineTo(pen.start);
  } else drawing.skip(`<${tag}>`);

  const shape = { name, nonzero: fill !== "none" && fillRule !== "evenodd" };
  for (const { stroke } of pens) {
    const [left, bottom, right, top] = boundingBox(stroke.points);
    // Relative steps may miss the start by rounding.
    const isClosed = gapOf(stroke) <= 1e-9 * Math.hypot(right - left, top - bottom);
    const isFilled = fill !== undefined && fill !== "none" && stroke.arcs.length > 1;
    if (!isClosed && isFilled) {
      const gap = describeGap(stroke.points, stroke.arcs.length, 0);
      drawing.notes.push(`a filled <${tag}> is open, and was closed across ${gap}.`);
      drawing.close(stroke);
    }
    if (isClosed || isFilled) stroke.shape = shape;
  }
}
