import { element } from "../element.ts";
import type { View } from "../view.ts";
import type { Viewer } from "../viewer.ts";
import { controlRow } from "./controls.ts";
import { createRunner } from "./runner.ts";
import type { LabPlan, Settings, Source } from "./worker.ts";

/** One view, or two side by side. */
export type Views = readonly [View] | readonly [View, View];

/** A case that a page can run again, with the controls that `planLab` gives for it. */
export interface Lab {
  readonly source: Source;
  readonly controls: LabPlan["controls"];
  /** Runs the case as soon as the page opens. */
  readonly runAtOnce?: boolean;
}

/** Adds the lab's controls to a viewer, and runs the case whenever one moves. Returns a function that ends it. */
export function mountLab(viewer: Viewer, { source, controls, runAtOnce }: Lab): () => void {
  let settings: Settings = {};
  const status = element("output", { ariaLabel: "Lab status" });
  const runner = createRunner((outcome, _, isNewest) => {
    if (!("error" in outcome)) viewer.show(oneOrTwo(outcome.views));
    if (!isNewest) return;
    status.value = "error" in outcome ? "Failed" : "Solved";
    if ("error" in outcome) viewer.notify(`${outcome.error}\nThe view shows the last run that worked.`, "error");
    else viewer.notify(outcome.warnings.join("\n") || undefined);
  });
  function run(changes: Settings): void {
    settings = { ...settings, ...changes };
    status.value = "Solving…";
    runner.run({ source, settings });
  }

  const heading = element("strong", {}, "Lab", status);
  const rows = controls.map((control) => controlRow(control, (value) => run({ [control.key]: value })));
  viewer.controls.append(element("div", { role: "group", ariaLabel: "Lab", className: "lab" }, heading, ...rows));
  if (runAtOnce) run({});
  return runner.stop;
}

/** A list of views as the viewer takes it. */
export function oneOrTwo(views: Views) {
  return views.length === 1 ? views[0] : views;
}
