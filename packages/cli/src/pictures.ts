import { basename } from "node:path";
import type { LoadedCase } from "trivol/case";
import type { Display } from "trivol/viz";
import type { LabPlan } from "#case";
import { InputError, type Path, parseDecimal } from "#input";
import type { DisplayKeys, Lab, PageContent, Shown } from "#viz";
import { withChanges } from "./changed-case.ts";
import type { Files, Format } from "./files.ts";
import { flagOf } from "./terminal.ts";

/** A result that can be drawn. The picture is made only if a format asks for it. */
export interface Pictured {
  picture(): Promise<PageContent>;
}

async function figureOf({ picture }: Pictured): Promise<string> {
  const { views, display } = await picture();
  return (await import("#viz")).renderFigure(views, display);
}

async function pageOf({ picture }: Pictured): Promise<string> {
  return (await import("#viz")).writePage(await picture());
}

async function animationOf({ picture }: Pictured): Promise<Uint8Array> {
  const { views, display } = await picture();
  return (await import("./gif.ts")).renderGif([...(await import("#viz")).renderFrames(views, display)]);
}

/** The formats that draw, by extension. Each loads its code when it is used. */
export const pictureFormats = new Map<string, Format<Pictured>>([
  [".html", { render: async (result) => [[await pageOf(result)]] }],
  [".svg", { render: async (result) => [[await figureOf(result)]] }],
  [".png", { render: async (result) => [[await (await import("./png.ts")).renderPng(await figureOf(result))]] }],
  [".gif", { render: async (result) => [[await animationOf(result)]] }],
]);

export const isPage = (path: string) => /\.html$/i.test(path);
export const hasFrames = (path: string) => /\.(html|gif)$/i.test(path);
export const isPicture = (path: string) => /\.(html|svg|png|gif)$/i.test(path);

/** The options that say what a picture shows. */
export interface DisplayOptions {
  field?: string;
  contours?: string;
  layers?: string;
  colourMap?: string;
  range?: string;
  logarithmic?: boolean;
  levels?: string;
  title?: string;
  line?: string;
}

/** Refuses, before any time is spent, options that are unknown or would have no effect. */
export async function checkDisplayOptions(options: DisplayOptions, out: readonly string[]): Promise<void> {
  const [first] = Object.keys(keysOf(options));
  if (first === undefined) return;
  if (!out.some(isPicture)) {
    throw new InputError(`${flagOf(first)} changes a picture. Add --out with a .html, .svg, .png or .gif file.`);
  }
  await displayOf(options);
}

/** The display that a case asks for, with the command line's choices over it. */
export async function displayOf(
  options: DisplayOptions,
  { views, written = {} }: { views?: PageContent["views"]; written?: DisplayKeys } = {},
): Promise<Partial<Display>> {
  const given = keysOf(options);
  try {
    return (await import("#viz")).checkDisplay({ ...written, ...given }, views);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = ([key]: Path) => (key in given ? [flagOf(`${key}`)] : ["view", key]);
    throw new InputError(error.mistakes.map(({ path, message }) => ({ path: place(path), message })));
  }
}

function keysOf(options: DisplayOptions): DisplayKeys {
  const { field, contours, colourMap, logarithmic, title, line } = options;
  const itemsOf = (list?: string) =>
    list
      ?.split(",")
      .map((item) => item.trim())
      .filter((item) => item !== "");
  const numbersOf = (list?: string) => itemsOf(list)?.map(parseDecimal);
  const layers = itemsOf(options.layers)?.filter((name) => name !== "none");
  const range = options.range === "frame" ? "frame" : numbersOf(options.range);
  // One whole number is a count, unless a comma follows it.
  const levels = /^\d+$/.test(options.levels ?? "") ? Number(options.levels) : numbersOf(options.levels);
  const entries = Object.entries({ field, contours, colourMap, layers, range, logarithmic, levels, title, line });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Reads a file and those that it names, and keeps them, so that a page can run the case again. */
export function recordSource(files: Pick<Files, "read" | "beside">, file: string, set?: string[]) {
  const content = files.read(file);
  const named = new Map<string, Uint8Array>();
  return {
    content,
    readFile(path: string): Uint8Array | undefined {
      const found = named.get(path) ?? files.beside(file)(path);
      if (found) named.set(path, found);
      return found;
    },
    labOf: async ({ controls }: LabPlan, runAtOnce = false): Promise<Lab> => ({
      source: {
        name: basename(file),
        content: set ? await withChanges(content, file, set) : content,
        files: Object.fromEntries(named),
      },
      controls,
      runAtOnce,
    }),
  };
}

/** Checks what a case and the command line ask of a picture. Returns what makes the picture once the case has run. */
export async function planPicture(
  loaded: LoadedCase,
  source: ReturnType<typeof recordSource>,
  options: DisplayOptions & { out?: string[] },
) {
  const { out = [] } = options;
  await checkDisplayOptions(options, out);
  const { planLab } = await import("#case");
  if (out.some(isPicture)) await loaded.withPlaces((data) => displayOf(options, { written: planLab(data).display }));

  return async (view: Shown[0]): Promise<PageContent> => {
    const views = [view] as Shown;
    const plan = planLab(loaded.data);
    const display = () => displayOf(options, { views, written: plan.display });
    // A mistake in --field or --line has no place in the case.
    const checked = (options.field ?? options.line) === undefined ? loaded.withPlaces(display) : display();
    return {
      views,
      display: await checked,
      lab: out.some(isPage) ? await source.labOf(plan, plan.compares) : undefined,
    };
  };
}
