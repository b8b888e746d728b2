// SVG's lengths, transforms, viewports and styles.
import type { XmlElement } from "@rgrove/parse-xml";
import { InputError } from "#input";
import type { Point } from "../core/mesh.ts";
import { type Affine, compose, DEGREE, IDENTITY, rotation, scaling, shift } from "./pen.ts";
import { NUMBER } from "./svg-path.ts";

/** CSS's units, in pixels. */
export const UNITS: Record<string, number> = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, pc: 16 };
const LENGTH = new RegExp(`^\\s*(${NUMBER.source})(px|in|cm|mm|pt|pc|%)?\\s*$`);

export function numbersIn(text = ""): number[] {
  return (text.match(new RegExp(NUMBER, "g")) ?? []).map(Number);
}

/** In user units. A percentage is of `whole`. */
export function lengthOf(text: string, whole: number): number {
  const [, number, unit = "px"] = LENGTH.exec(text) ?? [];
  const length = Number(number) * (unit === "%" ? whole / 100 : UNITS[unit]);
  if (Number.isFinite(length)) return length;
  throw new InputError(`the length ${JSON.stringify(text.slice(0, 40))} can't be measured. Give a plain number.`);
}

/** The unit of a length that is fixed. */
export function unitOf(text = ""): string | undefined {
  const [, number, unit = "px"] = LENGTH.exec(text) ?? [];
  return Number(number) > 0 && unit !== "%" ? unit : undefined;
}

export function transformOf(text = ""): Affine {
  const steps = text.split(")").filter((step) => /[^\s,]/.test(step) && step.trim() !== "none");
  return steps.reduce((map, step) => {
    const [kind, list] = step.split("(");
    const numbers = numbersIn(list);
    const [a, b, c = 0, d, e, f] = numbers;
    switch (`${kind.replaceAll(",", "").trim()} ${numbers.length}`) {
      case "matrix 6":
        return compose(map, [a, b, c, d, e, f]);
      case "translate 1":
      case "translate 2":
        return compose(map, shift(a, b ?? 0));
      case "scale 1":
      case "scale 2":
        return compose(map, scaling(a, b ?? a));
      case "rotate 1":
      case "rotate 3":
        return compose(map, shift(b ?? 0, c), rotation(a), shift(-(b ?? 0), -c));
      case "skewX 1":
        return compose(map, [1, 0, Math.tan(a * DEGREE), 1, 0, 0]);
      case "skewY 1":
        return compose(map, [1, Math.tan(a * DEGREE), 0, 1, 0, 0]);
      default:
        throw new InputError(
          `the transform ${JSON.stringify(`${step.trim().slice(0, 40)})`)} is not SVG's. Correct it.`,
        );
    }
  }, IDENTITY);
}

export function viewBoxOf({ attributes }: XmlElement): number[] | undefined {
  const box = numbersIn(attributes.viewBox);
  return box.length === 4 && box[2] > 0 && box[3] > 0 ? box : undefined;
}

/** The map that fits an element's viewBox to a viewport of this size (SVG 2, section 8.2). */
export function fitViewBox(element: XmlElement, [width, height]: Point): Affine {
  const box = viewBoxOf(element);
  if (!box) return IDENTITY;
  const fit = element.attributes.preserveAspectRatio ?? "";
  const scales = [width / box[2], height / box[3]];
  const even = fit.includes("slice") ? Math.max(...scales) : Math.min(...scales);
  const [sx, sy] = fit.includes("none") ? scales : [even, even];
  const share = (axis: string) => (fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5);
  const spare = shift(share("x") * (width - sx * box[2]), share("Y") * (height - sy * box[3]));
  return compose(spare, scaling(sx, sy), shift(-box[0], -box[1]));
}

/** The declarations of a style sheet, by their selectors. */
export function rulesOf(sheet: string): Map<string, string> {
  const rules = new Map<string, string>();
  for (const rule of sheet.replace(/\/\*.*?(\*\/|$)/gs, "").split("}")) {
    const [selectors, declarations = ""] = rule.split("{");
    for (const selector of selectors.split(",").map((each) => each.trim())) {
      rules.set(selector, `${rules.get(selector) ?? ""};${declarations}`);
    }
  }
  return rules;
}

/** An element's attributes, overridden by the rules for its tag, its classes and its id, and then by its `style`. */
export function styleOf({ name, attributes }: XmlElement, rules: Map<string, string>): Map<string, string> {
  const selectors = [name, ...(attributes.class ?? "").split(/\s+/).map((each) => `.${each}`), `#${attributes.id}`];
  const style = new Map(Object.entries(attributes));
  for (const declaration of [...selectors.map((selector) => rules.get(selector)), attributes.style]
    .join(";")
    .split(";")) {
    const [property, value] = declaration.split(":");
    if (value) style.set(property.trim(), value.trim());
  }
  return style;
}
