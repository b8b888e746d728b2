import { basename, extname } from "node:path";
import { loadCase, priceCase } from "trivol/case";
import { drawingOf, priceSummary } from "#case";
import { entryAt, InputError } from "#input";
import { openFiles } from "../files.ts";
import { type DisplayOptions, isPicture, planPicture, recordSource } from "../pictures.ts";
import { edgeTable, tableRequest } from "../solution-formats.ts";
import { needsTwoFactors, type SurfaceResult, surfaceFormats } from "../surface-formats.ts";
import { printable, table, warn } from "../terminal.ts";

interface PriceOptions extends DisplayOptions {
  json?: boolean;
  set?: string[];
  out?: string[];
  sensitivities?: boolean;
  diagnostics?: boolean;
  edges?: string;
}

export async function priceCommand(file: string, options: PriceOptions): Promise<void> {
  const { json, set, out = [], sensitivities, diagnostics, edges } = options;
  const files = await openFiles<SurfaceResult>([...out, ...tableRequest("--edges", edges, edgeTable)], surfaceFormats);
  const source = recordSource(files, file, set);
  const loaded = loadCase(source.content, { name: file, set });
  loaded.withPlaces((data) => checkHasSolution(data, options));
  loaded.withPlaces((data) => checkHasSurface(data, out));
  const pictureOf = await planPicture(loaded, source, options);
  const priced = await loaded.withPlaces((data) =>
    priceCase(data, { readFile: source.readFile, sensitivities, diagnostics }),
  );
  const { report, request, warnings, surface, solution } = priced;
  warn(warnings);
  const picture = () => pictureOf({ ...drawingOf(priced), title: basename(file) });
  if (out.length > 0 || edges !== undefined) {
    await files.write({
      surface: loaded.withPlaces(surface),
      picture,
      get solution() {
        return loaded.withPlaces(solution);
      },
    });
  }
  const summary = () => table({ ...priceSummary(request, report), Wrote: files.outputs.join(", ") });
  console.log(json ? JSON.stringify(report, null, 2) : printable(summary()));
}

/** Refuses, before any time is spent, what only a triangle mesh chosen by hand can give. */
function checkHasSolution(data: unknown, { diagnostics, edges, out = [] }: PriceOptions): void {
  const matrix = out.find((path) => extname(path).toLowerCase() === ".mtx");
  const option = (diagnostics && "--diagnostics") || (edges && "--edges") || (matrix && `--out ${matrix}`);
  const { type = "finite-volume", ...chosen } = Object(entryAt(data, ["method"]));
  if (!option || (String(type).toLowerCase() === "finite-volume" && Object.keys(chosen).length > 0)) return;
  const cure = "Use finite volumes with a key of their own, as in --set method.nodes=81, or leave the option out.";
  throw new InputError(`${option} needs one triangle mesh, chosen by hand. ${cure}`, ["method"]);
}

/** Refuses, before any time is spent, a file that the case has nothing to put in. */
function checkHasSurface(data: unknown, out: readonly string[]): void {
  const says = (path: string[], word: string) => String(entryAt(data, path)).toLowerCase() === word;
  if (out.length > 0 && says(["method", "type"], "closed-form")) {
    const cure = "Use finite-volume, or leave the option out.";
    throw new InputError(`closed-form gives one price, and no surface for --out ${out[0]}. ${cure}`, [
      "method",
      "type",
    ]);
  }
  const hasOneAsset = says(["model", "type"], "black-scholes") && entryAt(data, ["model", "spot", 1]) === undefined;
  const meshFile = out.find((path) => extname(path).toLowerCase() !== ".csv" && !isPicture(path));
  if (hasOneAsset && meshFile && !says(["contract", "underlying"], "average")) {
    throw needsTwoFactors(meshFile, ["model", "spot"]);
  }
}
