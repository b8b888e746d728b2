import { countOf } from "#input";
import { colourMaps, contourKinds, type Display, type LayerName, layerNames } from "../display.ts";
import { element } from "../element.ts";
import { button, choice, group, numbers, toggle } from "./inputs.ts";
import type { Scene } from "./scene.ts";
import type { Shell } from "./shell.ts";

const layerLabels: Record<LayerName, string> = {
  edges: "Edges",
  nodes: "Nodes",
  centroidCells: "Centroid cells",
  bisectorCells: "Bisector cells",
  boundaries: "Named boundaries",
  regions: "Named regions",
  eta: "Edges by η",
  limitedFaces: "Limited faces",
  flaws: "Slivers, cracks and pieces",
  arrows: "Arrows",
  streamlines: "Streamlines",
  marks: "Probes and marks",
};

interface PanelActions {
  choose(change: Partial<Display>): void;
  switchLayer(name: LayerName, on: boolean): void;
  deselect(): void;
  reset(): void;
  save(): void;
}

const rangeKinds = ["whole run", "time shown", "fixed"] as const;

/** Fills the side with the viewer's controls. They hold no state: the returned function sets them from the scenes. */
export function createPanel(shell: Shell, inspector: HTMLElement, on: PanelActions) {
  const field = choice("Field", (field) => on.choose({ field }));
  const colourMap = choice<Display["colourMap"]>("Colour map", (colourMap) => on.choose({ colourMap }));
  const contours = choice<Display["contours"]>("Contours", (contours) => on.choose({ contours }));
  const surface = toggle("Surface", (surface) => on.choose({ surface }));
  const layers = layerNames.map((name) => toggle(layerLabels[name], (shown) => on.switchLayer(name, shown)));
  /** The ends of the colour bar as it is shown, from which a fixed range starts. */
  let ends: readonly [number, number] = [0, 1];
  const rangeKind = choice<(typeof rangeKinds)[number]>("Colour range", (kind) =>
    on.choose({ range: kind === "fixed" ? ends : kind === "time shown" ? "frame" : undefined }),
  );
  const range = numbers(["From", "To"], ([low, high]) => {
    if (!(low < high)) return "Give the smaller number first.";
    if (low <= 0 && logarithmic.root.querySelector(":checked")) return "A logarithmic scale needs positive ends.";
    on.choose({ range: [low, high] });
    return undefined;
  });
  const logarithmic = toggle("Logarithmic", (logarithmic) =>
    on.choose({ logarithmic, ...(logarithmic && ends[0] <= 0 && !range.root.hidden && { range: undefined }) }),
  );
  const row = element("div", { className: "trivol-row", ariaLive: "polite" });
  shell.aside.prepend(row);
  shell.aside.append(
    group("Display", [field, colourMap, rangeKind, range, logarithmic, contours, surface]),
    inspector,
    group("Layers", layers),
    element("div", { className: "trivol-actions" }, button("Reset view", on.reset), button("Save PNG", on.save)),
  );

  return (scenes: readonly Scene[], fieldNames: readonly string[], tables: readonly HTMLElement[]): void => {
    const [{ display, model, colours, field: lead }] = scenes;
    const meshes = scenes.map((scene) => scene.model.mesh);
    const sizes = meshes.map(
      ({ points, triangles }) => `${countOf(points.length / 2, "node")}, ${countOf(triangles.length / 3, "triangle")}`,
    );
    const heading = display.title ?? (scenes.length === 1 ? model.view.title : "");
    shell.update(
      scenes.map((scene) => scene.model.view),
      heading,
      [...new Set(sizes)].join(" | "),
    );

    const [low, high] = colours.map((end) => (lead?.plain ? 10 ** end : end));
    const digits = Math.min(15, 3 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low)))) || 3);
    ends = low < high ? [Number(low.toPrecision(digits)), Number(high.toPrecision(digits))] : [low - 1, low + 1];
    const fixed = typeof display.range === "object" ? display.range : undefined;
    rangeKind.update(rangeKinds, fixed ? "fixed" : display.range ? "time shown" : "whole run", !lead);
    range.update(lead && fixed);
    logarithmic.update(!!display.logarithmic, !lead);
    const nodal = scenes.some(({ field }) => field && !field.perTriangle);
    field.update(fieldNames, display.field);
    colourMap.update(colourMaps, display.colourMap, !scenes.some(({ field }) => field));
    contours.update(contourKinds, display.contours, !nodal);
    surface.update(display.surface, !nodal);
    layerNames.forEach((name, k) => {
      const empty =
        (name === "boundaries" || name === "regions") && meshes.every((mesh) => Object.keys(mesh[name]).length === 0);
      layers[k].update(display.layers.includes(name) && !empty, empty);
    });
    const opening = tables.length > 0 && !row.hasChildNodes();
    row.replaceChildren(...tables, ...(tables.length > 0 ? [button("Close", on.deselect)] : []));
    if (opening) shell.aside.scrollTop = 0;
  };
}
