// A selected node: its cell and neighbours in the picture, and its row as a table.
import type { Point } from "trivol/mesh";
import { element } from "../element.ts";
import { negativeEtaColour } from "../plot/colours.ts";
import { rowOf } from "../plot/rows.ts";
import { numberLabel } from "../plot/ticks.ts";
import type { Projection } from "./camera.ts";
import { type Pen, stroke, write } from "./pen.ts";
import { reading } from "./reading.ts";
import { ink, type Scene } from "./scene.ts";

export type Selection = NonNullable<ReturnType<typeof selectionOf>>;

export function selectionOf({ model, display, selected }: Scene) {
  if (!selected) return undefined;
  const { mesh, view } = model;
  const { triangle, weights } = model.locator.nearest(...selected);
  const node = mesh.triangles[3 * triangle + weights.indexOf(Math.max(...weights))];
  // The kind of cell that is drawn, or else the view's own.
  const drawn = (["centroid", "bisector"] as const).filter((kind) => display.layers.includes(`${kind}Cells`));
  const wanted = drawn.length === 1 ? drawn[0] : (view.cells ?? "centroid");
  const kind = model.cells[wanted]() instanceof Error ? "centroid" : wanted;
  const cells = model.cells[kind]();
  if (cells instanceof Error) throw cells;
  const cell: Point[] = [];
  for (let k = cells.start[node]; k < cells.start[node + 1]; k++)
    cell.push([cells.points[2 * k], cells.points[2 * k + 1]]);
  return { node, kind, cell, row: rowOf(mesh, view, node) };
}

export function drawSelection(pen: Pen, scene: Scene, { pixel }: Projection, { node, cell, row }: Selection): void {
  const { points } = scene.model.mesh;
  const pixelOf = (at: number) => pixel(points[2 * at], points[2 * at + 1], scene.nodeHeight(at));
  const outline = [...cell, cell[0]].map(([x, y]) => pixel(x, y, scene.heightAt(x, y)));
  const [x, y] = pixelOf(node);
  pen.lineJoin = "round";
  stroke(pen, outline, "white", 4);
  pen.fillStyle = "#ffffff99";
  pen.fill();
  stroke(pen, outline, ink, 1.5);
  for (const neighbour of row) {
    const end = pixelOf(neighbour.node);
    stroke(pen, [[x, y], end], "white", 3);
    stroke(pen, [[x, y], end], neighbour.negative ? negativeEtaColour : ink, 1.5);
  }
  for (const neighbour of row) {
    const end = pixelOf(neighbour.node);
    if (Math.hypot(end[0] - x, end[1] - y) > 24) write(pen, String(neighbour.node), end, { halo: [["white", 1]] });
  }
}

export function rowTable({ model, field: drawn, title }: Scene, { node, kind, cell, row }: Selection): HTMLElement {
  const field = drawn?.plain ?? drawn;
  const [x, y] = model.mesh.points.subarray(2 * node, 2 * node + 2);
  const area = cell.reduce((sum, [ax, ay], k) => {
    const [bx, by] = cell[(k + 1) % cell.length];
    return sum + ((ax - x) * (by - y) - (ay - y) * (bx - x)) / 2;
  }, 0);
  const facts = [
    ...(title ? [title] : []),
    `Node ${node} at (${reading(x, model.bounds.x)}, ${reading(y, model.bounds.y)})`,
    ...(field && !field.perTriangle ? [`${field.label} = ${reading(field.values[node], field.range)}`] : []),
    `Area of its ${kind} cell: ${numberLabel(area, 4)}`,
  ];
  const line = (tag: "th" | "td", texts: string[], className = "") =>
    element("tr", { className }, ...texts.map((text) => element(tag, {}, text)));
  const entries = row.map(({ node, eta, inflow, negative }) => {
    const numbers = (inflow === undefined ? [eta] : [eta, inflow]).map((value) => numberLabel(value, 4));
    return line("td", [String(node), ...numbers], negative ? "trivol-negative" : "");
  });
  return element(
    "table",
    {},
    element("caption", {}, ...facts.map((fact) => element("div", {}, fact))),
    element("thead", {}, line("th", ["Neighbour", "η", ...(model.view.rows?.inflow ? ["Flow in"] : [])])),
    element("tbody", {}, ...entries),
  );
}
