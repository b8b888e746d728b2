import { element } from "../element.ts";
import type { Example } from "../page-html.ts";
import { button } from "../viewer/inputs.ts";

/** A dialog with a card for each example. */
export function createGallery(examples: readonly Example[], onChoice: (example: Example) => void): HTMLDialogElement {
  const cards = examples.map((example) => {
    const name = example.name.replace(/\.\w+$/, "").replaceAll("-", " ");
    const onclick = () => {
      dialog.close();
      onChoice(example);
    };
    return element(
      "button",
      { type: "button", onclick },
      element("strong", {}, name),
      element("span", {}, example.description),
    );
  });
  const close: HTMLElement = button("Close", () => dialog.close());
  const heading = element("header", {}, element("h2", {}, "Examples"), close);
  const dialog: HTMLDialogElement = element(
    "dialog",
    { className: "lab-gallery", ariaLabel: "Examples" },
    heading,
    element("div", {}, ...cards),
  );
  return dialog;
}
