// The controls for inspecting a mesh: a histogram of its angles, a threshold, a tour of the worst, and the tensor of η.
import type { Tensor } from "trivol/mesh";
import { countOf } from "#input";
import { usualSliverAngle } from "../display.ts";
import { element } from "../element.ts";
import { latest } from "../plot/cache.ts";
import type { Model } from "../plot/model.ts";
import { numberLabel } from "../plot/ticks.ts";
import { button, numbers } from "./inputs.ts";
import { reading } from "./reading.ts";
import type { Scene } from "./scene.ts";

interface InspectorActions {
  setThreshold(degrees: number): void;
  /** Brings a triangle of the first mesh into view. */
  visit(triangle: number): void;
  setTensor(tensor: Tensor | undefined): void;
  opened(): void;
}

const BIN = 5;
const BINS = 60 / BIN;

/** The heights are logarithmic, so that three slivers show beside a million good triangles. */
function histogram(angles: Float64Array, threshold: number): HTMLElement[] {
  const counts = new Array<number>(BINS).fill(0);
  for (const angle of angles) counts[Math.min(BINS - 1, Math.floor((angle + 1e-9) / BIN))]++;
  const most = Math.log(2 * Math.max(...counts));
  return counts.map((count, k) => {
    const title = `${BIN * k}° to ${BIN * (k + 1)}°: ${countOf(count, "triangle")}`;
    const bar = element("span", {
      title,
      role: "listitem",
      ariaLabel: title,
      className: BIN * k < threshold ? "trivol-poor" : "",
    });
    bar.style.height = `${count > 0 ? (100 * Math.log(2 * count)) / most : 0}%`;
    return bar;
  });
}

export function createInspector(on: InspectorActions, isOpen: boolean) {
  const bars = element("div", { className: "trivol-histogram", role: "list", ariaLabel: "Smallest angles" });
  const scale = element(
    "div",
    { className: "trivol-scale" },
    ...["0°", "smallest angle", "60°"].map((text) => element("small", {}, text)),
  );
  const threshold = numbers(["Mark angles below, °"], ([degrees]) => {
    if (!(degrees >= 0 && degrees <= 60)) return "Give from 0 to 60 degrees.";
    on.setThreshold(degrees);
    return undefined;
  });
  const finding = element("small", { ariaLive: "polite" });
  const tensor = numbers(["D xx", "D xy", "D yy"], ([xx, xy, yy]) => {
    if (!(xx >= 0 && yy >= 0 && xy * xy <= xx * yy * (1 + 1e-12)))
      return "A diffusion needs xx ≥ 0, yy ≥ 0 and xy² ≤ xx · yy.";
    on.setTensor([xx, xy, yy]);
    return undefined;
  });
  const restore = button("Restore the tensor", () => on.setTensor(undefined));

  /** The latest scene, and the one that the controls show. They differ while the group is closed. */
  let scene: Scene | undefined;
  let shown: Scene | undefined;
  /** How many of the worst triangles have been visited. */
  let visited = 0;
  const tour = button("Go to the worst", () => {
    if (!scene) return;
    const { flaws, minAngles, bounds } = scene.model;
    const marked = flaws.slivers(scene.display.sliverAngle ?? usualSliverAngle).length;
    const rank = visited++ % (marked || flaws.worstFirst().length);
    const triangle = flaws.worstFirst()[rank];
    const [x, y] = flaws.centreOf(triangle);
    const which = marked > 0 ? `${rank + 1} of ${marked}` : `Number ${rank + 1}`;
    finding.textContent = `${which}: ${numberLabel(minAngles()[triangle], 3)}° near (${reading(x, bounds.x)}, ${reading(y, bounds.y)})`;
    tour.textContent = "Go to the next worst";
    on.visit(triangle);
  });
  const parts = [
    bars,
    scale,
    threshold.root,
    tour,
    finding,
    element("small", {}, "The tensor for the layer of η:"),
    tensor.root,
    restore,
  ];
  const root: HTMLDetailsElement = element(
    "details",
    { open: isOpen, ontoggle: () => root.open && scene !== shown && on.opened() },
    element("summary", {}, "Mesh quality"),
    element("div", {}, ...parts),
  );

  const measure = latest((minAngles: Model["minAngles"], degrees: number) =>
    bars.replaceChildren(...histogram(minAngles(), degrees)),
  );
  const restart = latest((_points: Float64Array, _degrees: number) => {
    visited = 0;
    finding.textContent = "";
    tour.textContent = "Go to the worst";
  });
  return {
    root,
    update(next: Scene, isTensorChanged: boolean): void {
      scene = next;
      if (!root.open) return;
      shown = next;
      const { model, display } = next;
      const { sliverAngle = usualSliverAngle } = display;
      measure(model.minAngles, sliverAngle);
      restart(model.mesh.points, sliverAngle);
      threshold.update([sliverAngle]);
      tensor.update(model.view.tensor ?? [1, 0, 1]);
      restore.hidden = !isTensorChanged;
    },
  };
}
