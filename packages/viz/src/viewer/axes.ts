import type { Point } from "trivol/mesh";
import { shareOf } from "../plot/colours.ts";
import { widestLabel } from "../plot/labels.ts";
import { type Range, type Tick, ticksIn } from "../plot/ticks.ts";
import type { Box, Projection } from "./camera.ts";
import { fontSize, type Pen, stroke, write } from "./pen.ts";
import type { Scene } from "./scene.ts";

interface Axis {
  readonly title: string;
  readonly range: Range;
  /** The range is of logarithms. */
  readonly isLog?: boolean;
  /** The pixels of the range's two ends. */
  readonly from: Point;
  readonly to: Point;
  /** The unit vector along which the ticks point. */
  readonly outwards: Point;
}

/** Draws an axis with as many ticks as have room, and returns their values. */
export function drawAxis(pen: Pen, { title, range, isLog, from, to, outwards: [ox, oy] }: Axis): number[] {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy);
  if (length < 12) return [];
  const at = (share: number, gap: number): Point => [from[0] + share * dx + gap * ox, from[1] + share * dy + gap * oy];
  const crowded = (ticks: Tick[]) => {
    const step = ticks.length > 1 ? (ticks[1].value - ticks[0].value) / (range[1] - range[0]) : Infinity;
    return Math.abs(step * dx) < widestLabel(ticks, fontSize) + 8 && Math.abs(step * dy) < 1.4 * fontSize;
  };
  let count = Math.max(2, Math.min(8, Math.round(length / 60)));
  // A round value that misses the range by under half a pixel keeps its tick.
  const slack = (range[1] - range[0]) / (2 * length);
  const ticksFor = (count: number) => ticksIn([range[0] - slack, range[1] + slack], count, isLog);
  while (count > 1 && crowded(ticksFor(count))) count--;
  const ticks = ticksFor(count);

  stroke(pen, [from, to]);
  const sideways = Math.abs(ox) > 0.4;
  for (const { value, label } of ticks) {
    const share = shareOf(value, range);
    stroke(pen, [at(share, 0), at(share, 5)]);
    write(pen, label, at(share, 8 + 7 * Math.abs(oy)), { align: sideways ? (ox < 0 ? "right" : "left") : "center" });
  }
  const gap = 20 + Math.abs(ox) * widestLabel(ticks, fontSize) + Math.abs(oy) * 14;
  const angle = title.length <= 2 ? 0 : Math.abs(dx) < 1e-6 ? -Math.PI / 2 : Math.atan(dy / dx);
  write(pen, title, at(0.5, gap), { angle, size: fontSize + 2 });
  return ticks.map(({ value }) => value);
}

/** Draws axes round the part of the domain that is in `area`, and returns their frame. */
export function drawFlatAxes(pen: Pen, { world, model }: Scene, { pixel }: Projection, area: Box): Box {
  const { x, y } = world.bounds;
  const [[x0, y0], [x1, y1]] = [pixel(x[0], y[0]), pixel(x[1], y[1])];
  const [left, right] = [Math.max(area.left, x0), Math.min(area.right, x1)];
  const [top, bottom] = [Math.max(area.top, y1), Math.min(area.bottom, y0)];
  if (left >= right || top >= bottom) return area;
  const xAt = (at: number) => x[0] + ((at - x0) / (x1 - x0)) * (x[1] - x[0]);
  const yAt = (at: number) => y[0] + ((at - y0) / (y1 - y0)) * (y[1] - y[0]);
  // The axes stand off from the domain, so as not to hide its boundary.
  const [xLine, yLine] = [Math.round(bottom) + 5.5, Math.round(left) - 5.5];
  const [xTitle, yTitle] = model.view.axes ?? ["x", "y"];
  drawAxis(pen, {
    title: xTitle,
    range: [xAt(left), xAt(right)],
    from: [left, xLine],
    to: [right, xLine],
    outwards: [0, 1],
  });
  drawAxis(pen, {
    title: yTitle,
    range: [yAt(bottom), yAt(top)],
    from: [yLine, bottom],
    to: [yLine, top],
    outwards: [-1, 0],
  });
  return { left, right, top, bottom };
}

/** Draws axes on the near edges of a surface's floor and at its left, and a grid on the floor and the far walls. */
export function drawSurfaceAxes(pen: Pen, scene: Scene, { pixel, rows }: Projection): void {
  const { x, y } = scene.world.bounds;
  const [floor, ceiling] = [scene.world.z(0), scene.world.z(1)];
  const [nearX, farX] = rows[2][0] > 0 ? [x[1], x[0]] : x;
  const [nearY, farY] = rows[2][1] > 0 ? [y[1], y[0]] : y;
  const grid = (...points: Point[]) => stroke(pen, points, "#d9dee5");
  const middle = pixel((x[0] + x[1]) / 2, (y[0] + y[1]) / 2, floor);
  const floorAxis = (title: string, range: Range, from: Point, to: Point) => {
    const [nx, ny] = [to[1] - from[1], from[0] - to[0]];
    const size = Math.hypot(nx, ny) * (Math.sign(nx * (from[0] - middle[0]) + ny * (from[1] + 1e-6 - middle[1])) || 1);
    return drawAxis(pen, { title, range, from, to, outwards: [nx / size, ny / size] });
  };
  const [xTitle, yTitle] = scene.model.view.axes ?? ["x", "y"];
  for (const at of floorAxis(xTitle, x, pixel(x[0], nearY, floor), pixel(x[1], nearY, floor))) {
    grid(pixel(at, nearY, floor), pixel(at, farY, floor), pixel(at, farY, ceiling));
  }
  for (const at of floorAxis(yTitle, y, pixel(nearX, y[0], floor), pixel(nearX, y[1], floor))) {
    grid(pixel(nearX, at, floor), pixel(farX, at, floor), pixel(farX, at, ceiling));
  }
  const [cornerX, cornerY] = pixel(nearX, farY)[0] < pixel(farX, nearY)[0] ? [nearX, farY] : [farX, nearY];
  const [from, to] = [pixel(cornerX, cornerY, floor), pixel(cornerX, cornerY, ceiling)];
  const upright: Axis = {
    title: scene.field?.label ?? "",
    range: scene.range,
    isLog: !!scene.field?.plain,
    from,
    to,
    outwards: [-1, 0],
  };
  for (const value of drawAxis(pen, upright)) {
    const z = scene.heightOf(value);
    grid(pixel(nearX, farY, z), pixel(farX, farY, z), pixel(farX, nearY, z));
  }
}
