// The entities of a DXF file's model space, seen from above.
import { checkLimit } from "#input";
import type { Ellipse, Point } from "../core/mesh.ts";
import { type Drawing, nameFrom } from "./drawing.ts";
import { type DxfFile, type DxfRecord, parseDxf } from "./dxf-records.ts";
import {
  type Affine,
  compose,
  DEGREE,
  ellipseAt,
  IDENTITY,
  Pen,
  pointAt,
  rotation,
  scaling,
  shift,
  TURN,
} from "./pen.ts";
import { splinePoint } from "./splines.ts";

/** Bits of group 70: of a polyline or a spline, and of a vertex. */
const [CLOSED, IN_SPACE, SURFACE, SPLINE_FRAME] = [1, 8, 16 | 64, 16];
/** The highest degree of a spline that AutoCAD makes. */
const HIGHEST_DEGREE = 25;

/** Starts a stroke of the entity that is being drawn. */
type Begin = (start: Point) => Pen;

/** How each entity is drawn; each returns whether it is closed, or undefined if it is of a kind that is not read. */
const ENTITIES: Record<string, (entity: DxfRecord, begin: Begin) => boolean | undefined> = {
  LINE(entity, begin) {
    begin(entity.point(10)).lineTo(entity.point(11));
    return false;
  },
  CIRCLE: (entity, begin) => drawArc(ellipseAt(entity.point(10), entity.number(40)), 0, TURN, begin),
  ARC: (entity, begin) =>
    drawArc(
      ellipseAt(entity.point(10), entity.number(40)),
      entity.number(50) * DEGREE,
      entity.number(51) * DEGREE,
      begin,
    ),
  ELLIPSE(entity, begin) {
    const [[x, y], ratio] = [entity.point(11), entity.number(40) * Math.sign(entity.number(230, 1))];
    const ellipse: Ellipse = {
      centre: entity.point(10),
      axes: [
        [x, y],
        [-ratio * y, ratio * x],
      ],
    };
    return drawArc(ellipse, entity.number(41, 0), entity.number(42, TURN), begin);
  },
  LWPOLYLINE(entity, begin) {
    const bulges: number[] = [];
    for (const [code, value] of entity.groups) {
      if (code === 10) bulges.push(0);
      if (code === 42 && bulges.length > 0) bulges[bulges.length - 1] = entity.parse(value);
    }
    return drawPolyline(entity, entity.points(10), bulges, begin);
  },
  POLYLINE(entity, begin) {
    if (entity.number(70, 0) & SURFACE) return undefined;
    const vertices = entity.members.filter((vertex) => !(vertex.number(70, 0) & SPLINE_FRAME));
    const bulges = vertices.map((vertex) => vertex.number(42, 0));
    return drawPolyline(
      entity,
      vertices.map((vertex) => vertex.point(10)),
      bulges,
      begin,
    );
  },
  SPLINE(entity, begin) {
    const spline = {
      degree: entity.number(71, 3),
      knots: entity.numbers(40),
      controls: entity.points(10),
      weights: entity.numbers(41),
    };
    const { degree, knots, controls, weights } = spline;
    if (controls.length === 0) return undefined;
    const isOrdered =
      knots.every((knot, k) => k === 0 || knot >= knots[k - 1]) && knots[degree] < knots[controls.length];
    const isDegree = Number.isInteger(degree) && degree >= 1 && degree <= HIGHEST_DEGREE;
    if (
      !isDegree ||
      !isOrdered ||
      knots.length !== controls.length + degree + 1 ||
      weights.some((weight) => weight <= 0)
    ) {
      throw entity.error("has a degree, knots and control points that do not fit together. Export it as a polyline.");
    }
    let pen: Pen | undefined;
    for (let span = degree; span < controls.length; span++) {
      if (knots[span] === knots[span + 1]) continue;
      pen ??= begin(splinePoint(spline, span, knots[span]));
      pen.curve((t) => splinePoint(spline, span, t), knots[span], knots[span + 1]);
    }
    const isClosed = (entity.number(70, 0) & CLOSED) !== 0;
    if (isClosed && pen) pen.lineTo(pen.start);
    return isClosed;
  },
};

export function readDxf(text: string, drawing: Drawing): void {
  const file = parseDxf(text);

  /** What a block has on layer 0 takes the layer of its INSERT. */
  function draw(entity: DxfRecord, outer: Affine, inherited: string, depth: number): void {
    drawing.count();
    const own = entity.text(8) ?? "0";
    const layer = own === "0" ? inherited : own;
    const { type } = entity;
    const reason = reasonToSkip(entity, layer, file);
    if (reason) {
      drawing.skip(`${type} ${reason}`);
      return;
    }
    // A flat entity's own x axis is reversed when its normal points down. The others are in the world's axes.
    const isInWorld = /^(LINE|ELLIPSE|SPLINE)$/.test(type) || (type === "POLYLINE" && entity.number(70, 0) & IN_SPACE);
    const map = !isInWorld && entity.number(230, 1) < 0 ? compose(outer, scaling(-1, 1)) : outer;
    if (type === "INSERT") {
      insert(entity, map, layer, depth + 1);
      return;
    }

    const name =
      layer === "0"
        ? undefined
        : nameFrom(layer.replace(/\\U\+([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));
    let pen: Pen | undefined;
    const isClosed = ENTITIES[type]?.(entity, (start) => {
      pen = new Pen(drawing, map, start, name);
      return pen;
    });
    if (isClosed === undefined) drawing.skip(type === "SPLINE" ? "SPLINE with no control points" : type);
    if (isClosed && pen) pen.stroke.shape = { name };
  }

  function insert(entity: DxfRecord, map: Affine, layer: string, depth: number): void {
    checkLimit("levels of nesting", depth, "A block may be inserting itself. Explode the blocks.");
    const block = file.blocks.get(entity.text(2)?.toUpperCase() ?? "");
    if (!block?.members.length) {
      drawing.skip("INSERT of a block that is empty or not in the file");
      return;
    }
    const placed = compose(map, shift(...entity.point(10)), rotation(entity.number(50, 0)));
    const scaled = compose(
      scaling(entity.number(41, 1), entity.number(42, 1)),
      shift(-block.number(10, 0), -block.number(20, 0)),
    );
    const [columns, rows] = [70, 71].map((code) => Math.max(1, entity.number(code, 1)));
    checkLimit("points and copies in a drawing", columns * rows, "Insert the block fewer times.");
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const copy = compose(placed, shift(column * entity.number(44, 0), row * entity.number(45, 0)), scaled);
        for (const member of block.members) draw(member, copy, layer, depth);
      }
    }
  }

  for (const entity of file.entities) draw(entity, IDENTITY, "0", 0);
}

function reasonToSkip(entity: DxfRecord, layerName: string, { layers }: DxfFile): string | undefined {
  const layer = layers.get(layerName.toUpperCase());
  if (entity.number(67, 0) === 1) return "in paper space";
  // A layer is off if its colour is negative, and frozen by the lowest bit of its flags.
  const isOff = layer && (layer.number(62, 0) < 0 || layer.number(70, 0) & 1);
  if (isOff || entity.number(60, 0) === 1 || /^defpoints$/i.test(layerName)) return "hidden";
  const lineType = /^(bylayer)?$/i.test(entity.text(6) ?? "") ? layer?.text(6) : entity.text(6);
  if (/^center/i.test(lineType ?? "")) return "drawn as a centre line";
  const isTilted = Math.hypot(entity.number(210, 0), entity.number(220, 0)) > 1e-9;
  return isTilted && entity.type !== "LINE" ? "outside the xy plane" : undefined;
}

/** Counter-clockwise from one angle to the other. */
function drawArc(ellipse: Ellipse, from: number, to: number, begin: Begin): boolean {
  const sweep = (((to - from) % TURN) + TURN) % TURN;
  // A whole turn may be written with as few as six digits.
  const isWhole = Math.abs(Math.abs(to - from) - TURN) < 1e-5 || sweep === 0;
  const pen = begin(pointAt(ellipse, from));
  pen.arc(ellipse, from, isWhole ? TURN : sweep, isWhole ? pen.start : undefined);
  return isWhole;
}

/** A side's bulge is the tangent of a quarter of the angle that it turns through, counter-clockwise. */
function drawPolyline(entity: DxfRecord, points: Point[], bulges: number[], begin: Begin): boolean | undefined {
  if (points.length === 0) return undefined;
  const isClosed = (entity.number(70, 0) & CLOSED) !== 0;
  const pen = begin(points[0]);
  for (let k = 0; k < points.length - (isClosed ? 0 : 1); k++) {
    const [[ax, ay], to, bulge] = [points[k], points[(k + 1) % points.length], bulges[k]];
    if (Math.abs(bulge) < 1e-9) pen.lineTo(to);
    else {
      const [dx, dy, offset] = [to[0] - ax, to[1] - ay, (1 / bulge - bulge) / 4];
      const [rx, ry] = [dx / 2 - offset * dy, dy / 2 + offset * dx];
      pen.arc(ellipseAt([ax + rx, ay + ry], Math.hypot(rx, ry)), Math.atan2(-ry, -rx), 4 * Math.atan(bulge), to);
    }
  }
  return isClosed || (points.length > 2 && String(points[0]) === String(points.at(-1)));
}
