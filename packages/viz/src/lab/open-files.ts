import { element } from "../element.ts";
import type { Source } from "./worker.ts";

/** Of files that belong together, the one to open: a case before its mesh, and a format's main file before the rest. */
const RANKS = [/\.ya?ml$/i, /\.pvd$/i, /\.json$/i, /\.ele$/i, /\.(poly|shp)$/i, /^(?!.*\.(node|edge)$)/i, /\.node$/i];

export async function sourceOf(chosen: readonly File[]): Promise<Source> {
  const { name } = RANKS.flatMap((rank) => chosen.filter((file) => rank.test(file.name)))[0] ?? chosen[0];
  const read = async (file: File) => [file.name, new Uint8Array(await file.arrayBuffer())] as const;
  const { [name]: content, ...files } = Object.fromEntries(await Promise.all(chosen.map(read)));
  return { name, content, files };
}

/** A button that asks for files, for those who cannot drop them. */
export function openButton(onFiles: (files: File[]) => void): HTMLElement {
  const picker = element("input", { type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", () => {
    onFiles([...(picker.files ?? [])]);
    // So that the same file can be chosen again after it was mended.
    picker.value = "";
  });
  const title = "Open a case, a mesh, a drawing, a table or a result, or drop it on the page";
  const button = element("button", { type: "button", title }, "Open…");
  button.addEventListener("click", () => picker.click());
  return element("div", { className: "lab-open" }, button, picker);
}

export function acceptDrops(target: HTMLElement, onFiles: (files: File[]) => void): void {
  const highlight = (on: boolean) => target.classList.toggle("lab-dropping", on);
  target.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  target.addEventListener("dragleave", () => highlight(false));
  const onDrop = (event: DragEvent) => {
    highlight(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    onFiles([...event.dataTransfer.files]);
  };
  // Before the editor has its turn, which would paste a file's text into the case.
  target.addEventListener("drop", onDrop, { capture: true });
}
