import { element } from "../element.ts";
import type { LabPlan } from "./worker.ts";

type Control = LabPlan["controls"][number];

/** The sliders and menus of a case. Each tells the dotted path of what it changes. */
export function controlGroup(
  controls: readonly Control[],
  onChange: (key: string, value: number | string) => void,
): HTMLElement {
  const rows = controls.map((control) => controlRow(control, (value) => onChange(control.key, value)));
  return element("div", { role: "group", ariaLabel: "Lab", className: "lab" }, element("strong", {}, "Lab"), ...rows);
}

/** `volatility.0` reads "volatility 1", and `pipe_radius` "pipe radius". */
const plainName = (label: string) =>
  label.replace(/\.(\d+)/g, (_, index) => ` ${Number(index) + 1}`).replace(/[_.]/g, " ");

/** A labelled menu, or a slider with a box in which any number can be typed. */
function controlRow(control: Control, onChange: (value: number | string) => void): HTMLElement {
  const { label } = control;
  const row = element("div", { className: "lab-row" }, element("span", {}, plainName(label)));
  if ("choices" in control) {
    const menu = element("select", { ariaLabel: label });
    menu.append(...control.choices.map((choice) => new Option(choice, choice, false, choice === control.value)));
    menu.addEventListener("change", () => onChange(menu.value));
    row.append(menu);
    return row;
  }

  const [min, max, step, value] = [control.min, control.max, control.step, control.value].map(String);
  const box = element("input", { type: "number", step: "any", value, ariaLabel: `Value of ${label}` });
  const slider = element("input", { type: "range", min, max, step, value, ariaLabel: label });
  slider.addEventListener("input", () => {
    box.value = slider.value;
    onChange(slider.valueAsNumber);
  });
  box.addEventListener("change", () => {
    if (!Number.isFinite(box.valueAsNumber)) box.value = slider.value;
    slider.value = box.value;
    onChange(box.valueAsNumber);
  });
  row.append(box, slider);
  return row;
}
