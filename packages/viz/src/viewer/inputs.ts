// The viewer's kinds of control. They hold no state: `update` sets them.
import { element } from "../element.ts";
import { sameItems } from "../plot/cache.ts";

export function choice<T extends string>(label: string, onChoice: (value: T) => void) {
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

export function toggle(label: string, onToggle: (on: boolean) => void) {
  const input = element("input", { type: "checkbox", onchange: () => onToggle(input.checked) });
  return {
    root: element("label", {}, input, label),
    update: (checked: boolean, disabled = false) => Object.assign(input, { checked, disabled }),
  };
}

/** A row of boxes for numbers that belong together. `onNumbers` returns why it refuses them, if it does. */
export function numbers(names: readonly string[], onNumbers: (values: number[]) => string | undefined) {
  const refusal = element("small", { role: "alert", hidden: true });
  const onchange = () => {
    const values = boxes.map((box) => box.valueAsNumber);
    const reason = values.every(Number.isFinite) ? onNumbers(values) : "Give a number in each box.";
    Object.assign(refusal, { textContent: reason ?? "", hidden: !reason });
  };
  const boxes = names.map((name) => element("input", { type: "number", step: "any", ariaLabel: name, onchange }));
  const labels = boxes.map((box, k) => element("label", {}, names[k], box));
  const root = element("div", { className: "trivol-numbers" }, element("div", {}, ...labels), refusal);
  let shown: readonly number[] = [];
  return {
    root,
    /** What is being typed stays until the numbers themselves change. */
    update(values: readonly number[] | undefined): void {
      root.hidden = !values;
      if (!values || sameItems(values, shown)) return;
      shown = values;
      refusal.hidden = true;
      for (const [k, box] of boxes.entries()) box.value = String(values[k]);
    },
  };
}

export const button = (label: string, onclick: () => void) => element("button", { type: "button", onclick }, label);

export const group = (title: string, items: readonly { root: HTMLElement }[]) =>
  element("fieldset", {}, element("legend", {}, title), ...items.map(({ root }) => root));
