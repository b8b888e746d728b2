import type { Point } from "trivol/mesh";
import { element } from "../element.ts";
import { latest } from "../plot/cache.ts";
import type { LegendEntry } from "../plot/legend.ts";
import { clip, drawContourLabels, drawSurround, plotArea } from "./annotate.ts";
import { type Camera, createProjection, homeCamera, orbit, pan, zoom } from "./camera.ts";
import { listenForGestures } from "./gestures.ts";
import { layersOf } from "./layers.ts";
import { drawMarks } from "./marks.ts";
import { createPicker } from "./pick.ts";
import { reading } from "./reading.ts";
import type { Scene } from "./scene.ts";
import { drawSelection, type Selection } from "./selection.ts";
import { createStage } from "./stage.ts";

interface PaneContent {
  readonly scene: Scene;
  readonly selection?: Selection;
  readonly legend: LegendEntry[];
  /** Those of all panes, which leave the same room for them and so keep one scale. */
  readonly legends: readonly LegendEntry[][];
}

interface PaneOptions {
  readonly camera: Camera;
  /** The picture is out of date. */
  invalidate(): void;
  select(point?: Point): void;
}

export type Pane = NonNullable<ReturnType<typeof createPane>>;

const instructions = "Plot. Arrows move it, + and - zoom, 0 resets, and Enter selects the node in the middle.";

/** One plot: three stacked canvases, for the axes, the GPU's layers and the labels. Undefined without WebGL. */
export function createPane(first: PaneContent, { camera, invalidate, select }: PaneOptions) {
  const canvases = [element("canvas", {}), element("canvas", {}), element("canvas", {})];
  const stage = createStage(canvases[1]);
  const [back, front] = [canvases[0].getContext("2d"), canvases[2].getContext("2d")];
  if (!stage || !back || !front) return undefined;
  const readout = element("output", { hidden: true });
  const marker = element("i", { hidden: true });
  const properties = { className: "trivol-pane", tabIndex: 0, role: "application", ariaLabel: instructions };
  const root = element("div", properties, ...canvases, marker, readout);
  let content = first;

  const layOut = (ratio = devicePixelRatio) => {
    const { scene, legends } = content;
    const size = { width: root.clientWidth, height: root.clientHeight, ratio };
    const area = plotArea(scene, legends, size);
    return { size, area, projection: createProjection(camera, scene.world, !!scene.heights, area) };
  };
  const pickerFor = latest((scene: Scene, ..._rows: number[]) => createPicker(scene, layOut().projection));
  function pick(x: number, y: number) {
    const { area, projection } = layOut();
    if (x < area.left || x > area.right || y < area.top || y > area.bottom) return undefined;
    return pickerFor(content.scene, ...projection.rows.flat())(x, y);
  }

  let hovered: Point | undefined;
  function showReadout(): void {
    const hit = hovered && pick(...hovered);
    readout.hidden = !hit;
    if (!hovered || !hit) return;
    const { model, field: drawn, range } = content.scene;
    const field = drawn?.plain ?? drawn;
    const extents = [model.bounds.x, model.bounds.y];
    const place = (model.view.axes ?? ["x", "y"]).map(
      (name, axis) => `${name} = ${reading(hit.point[axis], extents[axis])}`,
    );
    const value =
      hit.plain === undefined
        ? `node ${hit.node}`
        : `${field?.label} = ${reading(hit.plain, drawn?.plain?.range ?? range)}`;
    readout.textContent = [value, ...place].join("\n");
    const beside = (at: number, size: number, room: number) => `${at + 14 + size > room ? at - 14 - size : at + 14}px`;
    readout.style.left = beside(hovered[0], readout.offsetWidth, root.clientWidth);
    readout.style.top = beside(hovered[1], readout.offsetHeight, root.clientHeight);
  }

  const draw = (ratio?: number): void => {
    const { scene, legend, selection } = content;
    const { size, area, projection } = layOut(ratio);
    if (size.width === 0 || size.height === 0) return;
    for (const pen of [back, front]) {
      Object.assign(pen.canvas, { width: size.width * size.ratio, height: size.height * size.ratio });
      pen.scale(size.ratio, size.ratio);
    }
    // The margin lets a boundary's whole width show.
    const shown = { left: area.left - 3, top: area.top - 3, right: area.right + 3, bottom: area.bottom + 3 };
    drawSurround(back, scene, projection, area, legend, size);
    stage?.draw(layersOf(scene), projection, shown, size);
    clip(front, shown);
    drawContourLabels(front, scene, projection, area, pick);
    drawMarks(front, scene, projection, area);
    if (selection) drawSelection(front, scene, projection, selection);
    // A canvas's children are read out in its place.
    back.canvas.replaceChildren(element("ul", {}, ...legend.map(({ name }) => element("li", {}, name))));
    showReadout();
  };

  listenForGestures(root, {
    drag(dx, dy, sliding) {
      if (content.scene.heights && !sliding) orbit(camera, dx, dy);
      else pan(camera, layOut().projection, dx, dy);
      invalidate();
    },
    zoom(factor, about) {
      zoom(camera, layOut().projection, factor, about);
      invalidate();
    },
    reset() {
      Object.assign(camera, homeCamera);
      invalidate();
    },
    hover(at) {
      hovered = at ?? layOut().projection.centre;
      marker.hidden = !!at;
      Object.assign(marker.style, { left: `${hovered[0]}px`, top: `${hovered[1]}px` });
      showReadout();
    },
    leave() {
      hovered = undefined;
      marker.hidden = readout.hidden = true;
    },
    select(at = layOut().projection.centre) {
      const { points } = content.scene.model.mesh;
      const hit = pick(...at);
      select(hit && [points[2 * hit.node], points[2 * hit.node + 1]]);
    },
    deselect: () => select(),
  });
  canvases[1].addEventListener("webglcontextrestored", invalidate);
  const resizes = new ResizeObserver(invalidate);
  resizes.observe(root);

  return {
    root,
    canvases,
    draw,
    setContent(next: PaneContent): void {
      content = next;
    },
    dispose(): void {
      resizes.disconnect();
      stage.dispose();
      root.remove();
    },
  };
}

/** Downloads the panes as one picture, laid out as they are in the page, at twice their size or more. */
export function savePng(panes: readonly Pane[], name: string): void {
  const ratio = Math.max(2, devicePixelRatio);
  const boxes = panes.map(({ root }) => root.getBoundingClientRect());
  const [{ left, top }, { right, bottom }] = [boxes[0], boxes[boxes.length - 1]];
  const picture = element("canvas", { width: ratio * (right - left), height: ratio * (bottom - top) });
  const pen = picture.getContext("2d");
  if (!pen) return;
  pen.fillStyle = "white";
  pen.fillRect(0, 0, picture.width, picture.height);
  panes.forEach((pane, k) => {
    const [x, y] = [boxes[k].left - left, boxes[k].top - top].map((offset) => Math.round(ratio * offset));
    pane.draw(ratio);
    for (const canvas of pane.canvases) pen.drawImage(canvas, x, y);
    pane.draw();
  });
  element("a", { href: picture.toDataURL("image/png"), download: `${name}.png` }).click();
}
