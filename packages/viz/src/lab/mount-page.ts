// A page is a bar, an editor and a viewer. The text in the editor is the case: sliders write to it, and each change runs it.
import { decodeText } from "#input";
import { checkShown } from "../check-display.ts";
import { element } from "../element.ts";
import type { Lab, PageContent } from "../page-html.ts";
import { isProfile } from "../view.ts";
import { createBar, type RunState } from "./bar.ts";
import { starterCase, withEntryInText } from "./case-text.ts";
import { controlGroup } from "./controls.ts";
import { createEditor } from "./editor.ts";
import { createGallery } from "./gallery.ts";
import { acceptDrops, sourceOf } from "./open-files.ts";
import { createRunner } from "./runner.ts";
import { download, savers } from "./save.ts";
import { mountScreen } from "./screen.ts";
import type { Job, Outcome, Settings, Source, ViewedFile } from "./worker.ts";

/** The pause in typing after which the case runs. */
const TYPING_MS = 600;
/** The menus that choose what is shown of a case, and are none of its keys. */
const OF_THE_PAGE = ["mesh", "beside"];

/** What set a run off. A control that is being moved must stay as it is, and a file may be no case. */
type Task = Job & { readonly cause: "control" | "text" | "file" };

/** Fills a page with the viewer and its lab, and opens the files that it is given. `script` is the page's own. */
export function mountPage(body: HTMLElement, content: PageContent, script: string): void {
  const { gallery } = content;
  let { views } = content;
  let controls: Lab["controls"] = content.lab?.controls ?? [];
  /** The name of the case in the editor, if there is one, and every file that it might name. */
  let name = content.lab?.source.name;
  let files = content.lab?.source.files ?? {};
  let settings: Settings = {};
  /** What the case last asked of the display. The viewer starts afresh only when that changes. */
  let planned: string | undefined;
  let [state, isUnsaved] = ["idle" as RunState, false];
  let typing: number | undefined;

  const [side, stage] = [element("div", { className: "lab-editor" }), element("div", { className: "lab-stage" })];
  const dialog = gallery && createGallery(gallery, startCase);
  const runner = createRunner<Task>(finish, (progress) => bar.advance(progress));
  const bar = createBar(Object.keys(savers), {
    browse: dialog && (() => dialog.showModal()),
    open,
    edit: (isShown) => side.toggleAttribute("hidden", !isShown),
    save,
    solve: () => run("text"),
    stop() {
      runner.stop();
      screen.notify("The run was stopped. The view shows the last run that worked.");
      enter("stopped");
    },
  });
  const editor = createEditor(side, {
    run: () => run("text"),
    type() {
      isUnsaved = true;
      clearTimeout(typing);
      typing = window.setTimeout(() => run("text"), TYPING_MS);
    },
  });
  body.append(
    element("div", { className: "lab-page" }, bar.root, element("main", {}, side, stage), ...(dialog ? [dialog] : [])),
  );
  let screen = mountScreen(stage, views, content.display ?? {});

  if (content.lab) editor.text = decodeText(content.lab.source.content);
  // On a phone the editor would push the picture out of sight.
  bar.showEditor(!!gallery && innerWidth >= 900);
  showControls();
  enter(content.lab ? outcomeState() : "idle");
  acceptDrops(body, open);
  addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
  if (content.lab?.runAtOnce) run("control");

  function enter(next: RunState): void {
    state = next;
    body.dataset.state = state;
    bar.update(state, name !== undefined);
  }

  function outcomeState(): RunState {
    return views.some(({ warnings }) => warnings?.length) ? "warned" : "solved";
  }

  function showControls(): void {
    screen.controls.replaceChildren(...(controls.length > 0 ? [controlGroup(controls, adjust)] : []));
  }

  function adjust(key: string, value: number | string): void {
    if (OF_THE_PAGE.includes(key)) settings = { ...settings, [key]: value };
    else editor.text = withEntryInText(editor.text, key.split("."), value);
    controls = controls.map((control) => (control.key === key ? ({ ...control, value } as typeof control) : control));
    run("control");
  }

  function run(
    cause: Task["cause"],
    source = name === undefined ? undefined : ({ name, content: editor.text, files } as Source),
  ): void {
    clearTimeout(typing);
    if (!source) return;
    if (cause !== "control") settings = {};
    runner.run({ source, settings, cause });
    if (cause !== "file") enter("running");
  }

  /** Another file starts with the display that it asks for, or with none. */
  function startCase(source: Source): void {
    [name, files, planned] = [source.name, { ...files, ...source.files }, "of another file"];
    editor.text = decodeText(source.content);
    document.title = name;
    run("text");
  }

  async function open(chosen: File[]): Promise<void> {
    if (chosen.length === 0) return;
    const names = chosen.map((file) => file.name);
    screen.notify(`Opening ${names.join(", ")}…`);
    const source = await sourceOf(chosen).catch(() =>
      screen.notify(`cannot read ${names.join(", ")}. Give files, not folders.`, "error"),
    );
    if (!source) return;
    // A new file takes the place of one with its name, in whatever folder that was.
    const kept = Object.entries(files).filter(([path]) => !names.includes(path.replace(/^.*[\\/]/, "")));
    const given = { ...Object.fromEntries(kept), ...source.files, [source.name]: source.content };
    if (/\.ya?ml$/i.test(source.name)) {
      files = {};
      startCase({ ...source, files: { ...Object.fromEntries(kept), ...source.files } });
    } else if (name !== undefined && name !== source.name && editor.text.includes(source.name)) {
      files = given;
      run("text");
    } else run("file", { ...source, files: given });
  }

  function finish(outcome: Outcome, task: Task, isNewest: boolean): void {
    // While a slider is dragged, the runs that it has overtaken animate the picture.
    if (!isNewest && (task.cause !== "control" || "error" in outcome)) return;
    try {
      if ("error" in outcome) throw new Error(outcome.error);
      show(outcome, task);
      if (!isNewest) return;
      screen.notify(undefined);
      editor.mark("", "");
      enter(task.cause === "file" && !outcome.lab ? "idle" : outcomeState());
    } catch (error) {
      const { message } = error as Error;
      screen.notify(task.cause === "file" ? message : `${message}\nThe view shows the last run that worked.`, "error");
      if (task.cause !== "file") editor.mark(message, task.source.name);
      // A file that does not open leaves the case as it was, though it may have cut its run short.
      enter(task.cause !== "file" ? "failed" : state === "running" ? "stopped" : state);
    }
  }

  function show({ views: next, lab }: ViewedFile, { cause, source }: Task): void {
    // Whatever can refuse the result does so while the old view still stands.
    const display = checkShown(next, lab?.display);
    const plan = JSON.stringify(display);
    const startsAfresh = cause === "file" || (cause === "text" && plan !== (planned ?? plan));
    if (cause === "file") adopt(source, next, !!lab);
    [views, planned] = [next, plan];
    if (cause !== "control") controls = lab?.controls ?? [];
    if (startsAfresh || !screen.show(next)) {
      screen.unmount();
      screen = mountScreen(stage, next, display);
    } else if (cause === "control") return;
    showControls();
  }

  /** A file that has opened is a case, or gets one to start from. */
  function adopt(source: Source, shown: ViewedFile["views"], isCase: boolean): void {
    const boundaries = isProfile(shown) ? [] : Object.keys(shown[0].mesh.boundaries ?? {});
    // A drawing has been triangulated by its own corners alone. A series lends the mesh of one of its files.
    const isDrawing = /\.(poly|geojson|shp|wkt|dxf|svg)$/i.test(source.name);
    const isListed = (path: string) => /\.vtu$/i.test(path) && decodeText(source.content).includes(path);
    const file = (/\.pvd$/i.test(source.name) && Object.keys(source.files ?? {}).find(isListed)) || source.name;
    name = isCase ? source.name : `${source.name.replace(/\.\w+$/, "")}.yaml`;
    files = source.files ?? {};
    editor.text = isCase ? decodeText(source.content) : starterCase(file, boundaries, isDrawing);
    document.title = source.name;
  }

  function save(what: string): void {
    const { text } = editor;
    // Of the files that have been dropped, only those that go with this case travel with it.
    const stemOf = (path: string) => path.replace(/^.*[\\/]|\.\w+$/g, "");
    const named = Object.entries(files).filter(([path]) => text.includes(stemOf(path)));
    const runAtOnce = state === "failed" || state === "stopped" || state === "running";
    const lab =
      name === undefined
        ? undefined
        : { source: { name, content: text, files: Object.fromEntries(named) }, controls, runAtOnce };
    const stem = stemOf(name ?? document.title) || "trivol";
    try {
      if (runAtOnce && /results|figure/.test(what))
        throw new Error("There is no result of the case as it stands. Solve it first.");
      const file = savers[what]({ views, display: screen.choices(), lab, gallery }, stem, script);
      if (!file) throw new Error("This page was made without a case. Open one, or a mesh to start one on.");
      download(file);
      if (/case|page/.test(what)) isUnsaved = false;
    } catch (error) {
      screen.notify((error as Error).message, "error");
    }
  }
}
