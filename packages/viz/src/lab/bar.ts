// The bar at the top of a page: what can be opened, edited and saved, and how the run stands.
import { countOf } from "#input";
import { element } from "../element.ts";
import { button } from "../viewer/inputs.ts";
import { openButton } from "./open-files.ts";
import type { Progress } from "./worker.ts";

interface BarActions {
  /** Present in the workbench. */
  browse?(): void;
  open(files: File[]): void;
  edit(isShown: boolean): void;
  save(what: string): void;
  solve(): void;
  stop(): void;
}

const STATES = {
  idle: "",
  running: "Solving…",
  solved: "Solved",
  warned: "Solved, with warnings",
  failed: "Failed",
  stopped: "Stopped",
};

export type RunState = keyof typeof STATES;

export function createBar(saves: readonly string[], on: BarActions) {
  const edit = button("Edit", () => showEditor(edit.ariaPressed !== "true"));
  const save = element(
    "select",
    { ariaLabel: "Save" },
    element("option", { value: "", hidden: true }, "Save…"),
    ...saves.map((what) => new Option(what)),
  );
  save.onchange = () => {
    on.save(save.value);
    save.value = "";
  };
  const status = element("output", { ariaLabel: "Lab status" });
  const meter = element("progress", { ariaLabel: "Progress", hidden: true });
  const [solve, stop] = [button("Solve", on.solve), button("Stop", on.stop)];
  const run = element("div", { className: "lab-run" }, status, meter, solve, stop);
  const root = element(
    "nav",
    { className: "lab-bar" },
    element("b", {}, "Trivol"),
    ...(on.browse ? [button("Examples", on.browse)] : []),
    openButton(on.open),
    edit,
    save,
    run,
  );

  function showEditor(isShown: boolean): void {
    edit.ariaPressed = String(isShown);
    on.edit(isShown);
  }
  return {
    root,
    showEditor,
    update(state: RunState, hasCase: boolean): void {
      status.value = STATES[state];
      edit.hidden = run.hidden = !hasCase;
      stop.hidden = meter.hidden = state !== "running";
      solve.hidden = state === "running";
      meter.removeAttribute("value");
    },
    advance({ share, rounds, last }: Progress): void {
      if (share === undefined) meter.removeAttribute("value");
      else meter.value = share;
      if (last)
        status.value = `Round ${rounds + 1}, after ± ${last.estimate.toExponential(1)} on ${countOf(last.nodes, "node")}`;
    },
  };
}
