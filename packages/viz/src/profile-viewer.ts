import type { Display } from "./display.ts";
import { element } from "./element.ts";
import { ofProfile } from "./plot/plots.ts";
import type { Profile } from "./view.ts";
import { choice, group } from "./viewer/inputs.ts";
import { drawPlot } from "./viewer/plots.ts";
import { createShell } from "./viewer/shell.ts";

/** Shows fields along one axis, such as a price against its spot, in the frame that the viewer of a mesh has. */
export function mountProfile(container: HTMLElement, first: Profile, display: Partial<Display>) {
  const shell = createShell();
  const figure = element("figure", { className: "trivol-profile" });
  const chosen = { ...display };
  let profile = first;
  const field = choice("Field", (name) => {
    chosen.field = name;
    update();
  });
  const shownField = () =>
    Object.keys(profile.fields).find((name) => name === chosen.field) ?? Object.keys(profile.fields)[0];

  function update(): void {
    field.update(Object.keys(profile.fields), shownField());
    shell.update([profile], chosen.title ?? profile.title);
    const { range, logarithmic } = chosen;
    const size = { width: Math.max(320, figure.clientWidth), height: Math.max(240, figure.clientHeight) };
    drawPlot(figure, ofProfile(profile, shownField()), {
      ...size,
      logarithmic,
      range: range === "frame" ? undefined : range,
    });
  }

  shell.panes.append(figure);
  shell.aside.append(group("Display", [field]));
  container.append(shell.root);
  const resizes = new ResizeObserver(update);
  resizes.observe(figure);
  update();
  return {
    controls: shell.controls,
    notify: shell.notify,
    choices: () => ({ ...chosen, field: shownField() }),
    show(next: Profile): void {
      profile = next;
      update();
    },
    unmount(): void {
      resizes.disconnect();
      shell.root.remove();
    },
  };
}
