import type { Point, Tensor } from "trivol/mesh";
import { checkDisplay } from "./check-display.ts";
import { type Display, type LayerName, layerNames } from "./display.ts";
import { type Bounds, boundsOf } from "./plot/aspect.ts";
import { defaultColourMap } from "./plot/colours.ts";
import type { Field, Model } from "./plot/model.ts";
import { createRounds, mostRounds, roundLabel } from "./plot/rounds.ts";
import { scaled } from "./plot/scale.ts";
import { numberLabel } from "./plot/ticks.ts";
import type { View } from "./view.ts";
import { closeIn, createWorld, homeCamera } from "./viewer/camera.ts";
import { createInspector } from "./viewer/inspector.ts";
import { legendOf } from "./viewer/key.ts";
import { createPane, type Pane, savePng } from "./viewer/pane.ts";
import { createPanel } from "./viewer/panel.ts";
import { createPlots, linesOf } from "./viewer/plots.ts";
import { createScene, type Scene } from "./viewer/scene.ts";
import { rowTable, selectionOf } from "./viewer/selection.ts";
import { createShell } from "./viewer/shell.ts";
import { createTimeline } from "./viewer/timeline.ts";

/** A mounted viewer. */
export interface Viewer {
  /** Removes the viewer from the page and frees what it allocated. */
  unmount(): void;
  /**
   * Shows another view, or two side by side. The camera and the display stay, where they still apply. A view that
   * can't be drawn is an InputError, and leaves the current one in place.
   */
  show(views: View | readonly [View, View]): void;
  /** Puts a message in the page, or clears it. */
  notify(message: string | undefined, kind?: "info" | "error"): void;
  /** A place among the viewer's controls for the host's own. */
  readonly controls: HTMLElement;
}

/** How a viewer starts. */
export interface ViewerOptions {
  /** The choices at the start. Those left out suit the view. */
  readonly display?: Partial<Display>;
}

const noWebGl = "This viewer needs WebGL 2. Turn on hardware acceleration, or try another browser.";

/** Beyond this many triangles the edges would hide the field, so they start switched off. */
const denseMesh = 20_000;

function defaultLayers(models: readonly Model[], hasField: boolean): LayerName[] {
  if (!hasField) return ["edges", "boundaries", "regions", "flaws"];
  return models.every(({ mesh }) => mesh.triangles.length / 3 <= denseMesh) ? ["edges", "marks"] : ["marks"];
}

/** The views' models, and one world that holds them all. A `tensor` takes the place of their own coefficients. */
function load(views: View | readonly [View, View], tensor?: Tensor) {
  const rounds = ("mesh" in views ? [views] : views).map((view) =>
    createRounds(tensor ? { ...view, tensor, rows: undefined, tensorName: undefined } : view),
  );
  const models = rounds.map(({ last }) => last);
  const corners = models.flatMap(({ bounds: { x, y } }) => [x[0], y[0], x[1], y[1]]);
  return { views, tensor, models, rounds, world: createWorld(boundsOf(corners)) };
}

const fieldNamesOf = (models: readonly Model[]) => [...new Set(models.flatMap((model) => model.fieldNames))];

/** Whether a camera that suits one domain suits the other. */
function alike(a: Bounds, b: Bounds): boolean {
  return (["x", "y"] as const).every((axis) =>
    a[axis].every((end, k) => Math.abs(end - b[axis][k]) < 0.25 * (a[axis][1] - a[axis][0])),
  );
}

/**
 * Shows a view, or two with linked cameras, in `container`, which it fills: give the container a height. It draws only
 * when something changes.
 */
export function mountViewer(
  container: HTMLElement,
  views: View | readonly [View, View],
  options: ViewerOptions = {},
): Viewer {
  const { unmount, show, notify, controls } = mountMeshViewer(container, views, options);
  return { unmount, show, notify, controls };
}

/** The same, which also tells its present `choices`, for a page that saves itself or a figure. */
export function mountMeshViewer(container: HTMLElement, views: View | readonly [View, View], options: ViewerOptions) {
  const chosen = { ...options.display };
  checkDisplay(chosen);
  const switched = new Map(chosen.layers && layerNames.map((name) => [name, chosen.layers?.includes(name)]));
  const camera = { ...homeCamera };
  const panes: Pane[] = [];
  let shown: ReturnType<typeof load> | undefined = load(views);
  let selected: Point | undefined;
  let time = Infinity;
  let round = Infinity;
  let request = 0;

  const timeline = createTimeline({
    name: "Time",
    longestFrame: 250,
    labelOf: (at) => `t = ${numberLabel(at)}`,
    onTime(next) {
      time = next;
      update();
    },
  });
  const roundSlider = createTimeline({
    name: "Round",
    // A new mesh takes longer to look over than a new frame.
    longestFrame: 800,
    labelOf: (at) => roundLabel(shown?.rounds ?? [], at),
    onTime(next) {
      round = next;
      update();
    },
  });
  roundSlider.root.classList.add("trivol-rounds");
  const shell = createShell();
  shell.stage.append(timeline.root);
  const inspector = createInspector(
    {
      setThreshold(sliverAngle) {
        chosen.sliverAngle = sliverAngle;
        switchOn("flaws");
      },
      visit(triangle) {
        if (!shown) return;
        chosen.surface = false;
        closeIn(camera, shown.world, shown.rounds[0].at(round).flaws.cornersOf(triangle));
        switchOn("flaws", "edges");
        shell.panes.scrollIntoView({ block: "nearest" });
      },
      setTensor(tensor) {
        shown &&= load(shown.views, tensor);
        switchOn("eta");
      },
      opened: update,
    },
    shown.models.every((model) => model.fieldNames[0] === "none"),
  );
  const plots = createPlots(shell.plots, (line) => {
    chosen.line = line;
    update();
    shell.plots.scrollIntoView({ block: "nearest" });
  });
  shell.aside.append(plots.control);
  const updatePanel = createPanel(shell, inspector.root, {
    choose(change) {
      Object.assign(chosen, change);
      if ("surface" in change) Object.assign(camera, homeCamera);
      update();
    },
    switchLayer(name, on) {
      switched.set(name, on);
      update();
    },
    reset() {
      Object.assign(camera, homeCamera);
      invalidate();
    },
    deselect: () => select(),
    save: () => panes.length > 0 && savePng(panes, shown?.models[0].view.title || "trivol"),
  });

  /** Asks for one frame, however many changes come before it. */
  function invalidate(): void {
    request ||= requestAnimationFrame(() => {
      request = 0;
      for (const pane of panes) pane.draw();
    });
  }

  function switchOn(...layers: LayerName[]): void {
    for (const name of layers) switched.set(name, true);
    update();
  }

  function select(point?: Point): void {
    selected = point;
    update();
  }

  /** A choice that does not apply to these views gives way to the default, but is remembered for the next. */
  function scenesOf({ rounds, world }: ReturnType<typeof load>): Scene[] {
    const models = rounds.map(({ at }) => at(round));
    const nameAmong = (names: string[]) => names.find((name) => name === chosen.field) ?? names[0];
    const onScale = (field?: Field) => field && scaled(field, chosen);
    const fields = models.map((model) => onScale(model.field(nameAmong(model.fieldNames), time)));
    // The answer's range keeps the colours from changing with the round. An error shrinks, so it keeps its own.
    const answers = rounds.map(({ last }, k) =>
      fields[k]?.name === last.fieldNames[0] ? onScale(last.field(last.fieldNames[0], time)) : undefined,
    );
    const lead = fields.find((field) => field);
    const usual = defaultLayers(models, !!lead);
    const display: Display = {
      ...chosen,
      line: chosen.line ?? Object.keys(models[0].view.lines ?? {})[0],
      field: nameAmong(fieldNamesOf(models)),
      surface: chosen.surface ?? false,
      contours: chosen.contours ?? "none",
      colourMap: chosen.colourMap ?? defaultColourMap(lead ?? { range: [0, 0] }),
      layers: layerNames.filter((name) => switched.get(name) ?? usual.includes(name)),
    };
    const line = lead && !lead.perTriangle ? linesOf(models[0], selected).get(display.line ?? "") : undefined;
    return models.map((model, k) => {
      const title = models.length > 1 ? model.view.title : undefined;
      return createScene({
        model,
        world,
        display,
        field: fields[k],
        fields: [...fields, ...answers],
        selected,
        title,
        line,
      });
    });
  }

  function update(): void {
    if (!shown) return;
    const scenes = scenesOf(shown);
    const legends = scenes.map(legendOf);
    const contents = scenes.map((scene, k) => ({ scene, selection: selectionOf(scene), legend: legends[k], legends }));
    for (const pane of panes.splice(scenes.length)) pane.dispose();
    for (const [k, content] of contents.entries()) {
      const pane = panes[k] ?? createPane(content, { camera, invalidate, select });
      if (!pane) break;
      panes[k] = pane;
      pane.setContent(content);
      if (!pane.root.parentNode) shell.panes.append(pane.root);
    }

    const tables = contents.flatMap(({ scene, selection }) => (selection ? [rowTable(scene, selection)] : []));
    updatePanel(scenes, fieldNamesOf(scenes.map(({ model }) => model)), tables);
    inspector.update(scenes[0], !!shown.tensor);
    plots.update(scenes);
    const refusal = scenes
      .map(({ display, model }) => display.layers.includes("bisectorCells") && model.cells.bisector())
      .find((cells) => cells instanceof Error);
    shell.explain(panes.length < scenes.length ? noWebGl : refusal?.message);
    const timed = scenes.map(({ field, model }) => (field?.time === undefined ? [] : model.times));
    timeline.update(
      timed.reduce((most, times) => (times.length > most.length ? times : most)),
      time,
    );
    roundSlider.update([...Array(mostRounds(shown.rounds)).keys()], round);
    if (roundSlider.root.hidden) roundSlider.root.remove();
    else if (!roundSlider.root.parentNode) timeline.root.after(roundSlider.root);
    invalidate();
  }

  update();
  container.append(shell.root);
  return {
    controls: shell.controls,
    notify: shell.notify,
    /** What the controls now say, and the time shown. Only a line of the view's own has a meaning elsewhere. */
    choices(): Partial<Display> & { time?: number } {
      const [{ display, model }] = shown ? scenesOf(shown) : [];
      const line = Object.keys(model.view.lines ?? {}).find((name) => name === chosen.line);
      return { ...display, colourMap: chosen.colourMap, line, time };
    },
    show(next: View | readonly [View, View]) {
      if (!shown) return;
      const { bounds } = shown.world;
      shown = load(next, shown.tensor);
      round = Infinity;
      if (!alike(bounds, shown.world.bounds)) {
        Object.assign(camera, homeCamera);
        selected = undefined;
      }
      update();
    },
    unmount() {
      shown = undefined;
      timeline.pause();
      roundSlider.pause();
      cancelAnimationFrame(request);
      for (const pane of panes.splice(0)) pane.dispose();
      shell.root.remove();
    },
  };
}
