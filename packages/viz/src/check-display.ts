import { checkChoice, InputError } from "#input";
import { colourMaps, contourKinds, type Display, fieldNamesWith, layerNames } from "./display.ts";
import { checkView, isProfile, type Shown } from "./view.ts";

/** A display as a user wrote it. */
export type DisplayKeys = Partial<
  Omit<Display, "contours" | "colourMap" | "layers"> & {
    contours: string;
    colourMap: string;
    layers: readonly string[];
  }
>;

const MOST_LEVELS = 100;

/** Refuses an unknown name or a bad number, with the path of its key. Fields and lines are judged only if there are views. */
export function checkDisplay(keys: DisplayKeys, shown?: Shown): Partial<Display> {
  const { field, contours, colourMap, layers = [], range, logarithmic, levels, line } = keys;
  if (contours !== undefined) checkChoice(contours, contourKinds, ["contours"]);
  if (colourMap !== undefined) checkChoice(colourMap, colourMaps, ["colourMap"]);
  for (const layer of layers) checkChoice(layer, layerNames, ["layers"]);
  if (range !== undefined && range !== "frame") {
    if (!(range.length === 2 && range[0] < range[1] && Number.isFinite(range[1] - range[0])))
      throw new InputError("give two numbers with the smaller first, or frame.", ["range"]);
    if (logarithmic && !(range[0] > 0))
      throw new InputError(`a logarithmic scale can't reach ${range[0]}. Give a positive lower end.`, ["range"]);
  }
  const count = typeof levels === "object" ? (levels.every(Number.isFinite) ? levels.length : 0) : (levels ?? 1);
  if (!(count >= 1 && count <= MOST_LEVELS))
    throw new InputError(`give a count from 1 to ${MOST_LEVELS}, or a list of as many finite values.`, ["levels"]);
  if (!shown) return keys as Partial<Display>;

  const views = isProfile(shown) ? [] : shown;
  const own = views.flatMap(({ fields, frames }) => Object.keys({ ...fields, ...frames?.at(-1)?.fields }));
  if (field !== undefined)
    checkChoice(field, isProfile(shown) ? Object.keys(shown[0].fields) : fieldNamesWith(own), ["field"]);
  const lines = views.flatMap((view) => Object.keys(view.lines ?? {}));
  if (line !== undefined && lines.length === 0)
    throw new InputError(
      `there is no line to plot along. Add it to the case, as lines: { ${line}: { from: [0, 0], to: [1, 0] } }.`,
      ["line"],
    );
  if (line !== undefined) checkChoice(line, lines, ["line"]);
  return keys as Partial<Display>;
}

/** Refuses what a page would draw wrongly. */
export function checkShown(shown: Shown, keys: DisplayKeys = {}): Partial<Display> {
  if (!isProfile(shown)) shown.forEach(checkView);
  return checkDisplay(keys, shown);
}
