import { countOf } from "#input";
import { colourMaps, contourKinds, type Display, type LayerName, layerNames } from "../display.ts";
import { element } from "../element.ts";
import { sameItems } from "../plot/cache.ts";
import type { Scene } from "./scene.ts";
import { style } from "./style.ts";

const layerLabels: Record<LayerName, string> = {
  edges: "Edges",
  nodes: "Nodes",
  centroidCells: "Centroid cells",
  bisectorCells: "Bisector cells",
  boundaries: "Named boundaries",
  regions: "Named regions",
  eta: "Edges by η",
  limitedFaces: "Limited faces",
};

interface PanelActions {
  choose(change: Partial<Display>): void;
  switchLayer(name: LayerName, on: boolean): void;
  deselect(): void;
  reset(): void;
  save(): void;
}

function choice<T extends string>(label: string, onChoice: (value: T) => void) {
  const input = element("select", { ariaLabel: label, onchange: () => onChoice(input.value as T) });
  return {
    root: element("label", {}, label, input),
    update(options: readonly T[], value: T, disabled = false): void {
      const listed = Array.from(input.options, (option) => option.value);
      if (!sameItems(listed, options)) input.replaceChildren(...options.map((option) => new Option(option, option)));
      Object.assign(input, { value, disabled });
    },
  };
}

function toggle(label: string, onToggle: (on: boolean) => void) {
  const input = element("input", { type: "checkbox", onchange: () => onToggle(input.checked) });
  return {
    root: element("label", {}, input, label),
    update: (checked: boolean, disabled = false) => Object.assign(input, { checked, disabled }),
  };
}

const button = (label: string, onclick: () => void) => element("button", { type: "button", onclick }, label);

const group = (title: string, items: { root: HTMLElement }[]) =>
  element("fieldset", {}, element("legend", {}, title), ...items.map(({ root }) => root));

/** The viewer's elements, apart from the panes. They hold no state: `update` sets them from the scenes. */
export function createPanel(timeline: HTMLElement, on: PanelActions) {
  const field = choice("Field", (field) => on.choose({ field }));
  const colourMap = choice<Display["colourMap"]>("Colour map", (colourMap) => on.choose({ colourMap }));
  const contours = choice<Display["contours"]>("Contours", (contours) => on.choose({ contours }));
  const surface = toggle("Surface", (surface) => on.choose({ surface }));
  const layers = layerNames.map((name) => toggle(layerLabels[name], (shown) => on.switchLayer(name, shown)));
  const [title, counts] = [element("h1", {}), element("small", {})];
  const row = element("div", { className: "trivol-row", ariaLive: "polite" });
  const controls = element("div", {});
  const [message, obstacle] = [element("p", { hidden: true }), element("p", { hidden: true })];
  const panes = element(
    "div",
    { className: "trivol-panes" },
    element("div", { className: "trivol-messages" }, obstacle, message),
  );
  const main = element("div", { className: "trivol-main" }, element("header", {}, title, counts), panes, timeline);
  const aside = element(
    "aside",
    { ariaLabel: "Controls" },
    row,
    controls,
    group("Display", [field, colourMap, contours, surface]),
    group("Layers", layers),
    element("div", { className: "trivol-actions" }, button("Reset view", on.reset), button("Save PNG", on.save)),
  );
  const say = (line: HTMLElement, text = "", kind = "info") =>
    Object.assign(line, { role: kind === "error" ? "alert" : "status", textContent: text, hidden: !text });

  return {
    root: element(
      "div",
      { className: "trivol" },
      element("style", {}, style),
      element("div", { className: "trivol-layout" }, main, aside),
    ),
    panes,
    controls,
    notify: (text?: string, kind?: string) => void say(message, text, kind),
    /** Says why something can't be drawn. */
    explain: (text?: string) => void say(obstacle, text, "error"),
    update(scenes: readonly Scene[], fieldNames: readonly string[], tables: readonly HTMLElement[]): void {
      const [{ display, model }] = scenes;
      const meshes = scenes.map((scene) => scene.model.mesh);
      title.textContent = scenes.length === 1 ? (model.view.title ?? "") : "";
      title.hidden = !title.textContent;
      const sizes = meshes.map(
        ({ points, triangles }) =>
          `${countOf(points.length / 2, "node")}, ${countOf(triangles.length / 3, "triangle")}`,
      );
      counts.textContent = [...new Set(sizes)].join(" | ");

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
      if (opening) aside.scrollTop = 0;
    },
  };
}
