// What keeps its size however far the picture is zoomed: named places, the plotted line, and rings round slivers.
import type { Point } from "trivol/mesh";
import { usualSliverAngle } from "../display.ts";
import { sliverColour } from "../plot/colours.ts";
import { MOST_RINGS } from "../plot/flaws.ts";
import type { Box, Projection } from "./camera.ts";
import { type Pen, stroke, write } from "./pen.ts";
import { ink, type Scene } from "./scene.ts";

/** On a surface a line follows the heights, in this many pieces. */
const PIECES = 100;

export function drawMarks(pen: Pen, scene: Scene, { pixel }: Projection, area: Box): void {
  const { model, display, line } = scene;
  const pixelOf = ([x, y]: Point) => pixel(x, y, scene.heightAt(x, y));
  function circle(at: Point, radius: number, colour: string): void {
    pen.beginPath();
    pen.arc(...pixelOf(at), radius, 0, 2 * Math.PI);
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.8 }).stroke();
  }
  if (line) {
    const { from, to } = line;
    const along = (k: number, axis: number) => from[axis] + (k / PIECES) * (to[axis] - from[axis]);
    const points = Array.from({ length: PIECES + 1 }, (_, k) => pixelOf([along(k, 0), along(k, 1)]));
    stroke(pen, points, "white", 1.5);
    pen.setLineDash([5, 5]);
    stroke(pen, points, ink, 1.5);
    pen.setLineDash([]);
  }
  const slivers = display.layers.includes("flaws") ? model.flaws.slivers(display.sliverAngle ?? usualSliverAngle) : [];
  for (const triangle of slivers.slice(0, MOST_RINGS)) circle(model.flaws.centreOf(triangle), 10, sliverColour);
  for (const [name, at] of display.layers.includes("marks") ? Object.entries(model.view.marks ?? {}) : []) {
    circle(at, 3.5, ink);
    Object.assign(pen, { fillStyle: "white" }).fill();
    const [x, y] = pixelOf(at);
    const isLate = x > area.right - 80;
    write(pen, name, [x + (isLate ? -8 : 8), y < area.top + 20 ? y + 12 : y - 11], {
      align: isLate ? "right" : "left",
      halo: [["white", 0.8]],
    });
  }
}
