import { basename, extname } from "node:path";
import { loadCase, priceCase } from "trivol/case";
import type { PriceRequest } from "trivol/pricing";
import { entryAt, InputError } from "#input";
import { openFiles } from "../files.ts";
import { type DisplayOptions, planPicture, recordSource } from "../pictures.ts";
import { summaryOf } from "../price-report.ts";
import { needsTwoFactors, surfaceFormats } from "../surface-formats.ts";
import { printable, warn } from "../terminal.ts";

interface PriceOptions extends DisplayOptions {
  json?: boolean;
  set?: string[];
  out?: string[];
  sensitivities?: boolean;
}

export async function priceCommand(file: string, options: PriceOptions): Promise<void> {
  const { json, set, out = [], sensitivities } = options;
  const files = openFiles(out, surfaceFormats);
  const source = recordSource(files, file, set);
  const loaded = loadCase(source.content, { name: file, set });
  loaded.withPlaces((data) => checkHasSurface(data, out));
  const pictureOf = await planPicture(loaded, source, options);
  const { report, warnings, surface, view } = await loaded.withPlaces((data) =>
    priceCase(data, { readFile: source.readFile, sensitivities }),
  );
  warn(warnings);
  const picture = () => pictureOf({ ...view(), title: basename(file) });
  if (out.length > 0) await files.write({ surface: loaded.withPlaces(surface), picture });
  const request = loaded.data as PriceRequest;
  console.log(json ? JSON.stringify(report, null, 2) : printable(summaryOf(request, report, files.outputs)));
}

/** Refuses, before any time is spent, a file that the case has nothing to put in. */
function checkHasSurface(data: unknown, out: readonly string[]): void {
  const says = (path: string[], word: string) => String(entryAt(data, path)).toLowerCase() === word;
  const bare = ["closed-form", "lattice"].find((type) => says(["method", "type"], type));
  if (out.length > 0 && bare) {
    const cure = "Use finite-volume, or leave the option out.";
    throw new InputError(`${bare} gives one price, and no surface for --out ${out[0]}. ${cure}`, ["method", "type"]);
  }
  const hasOneAsset = says(["model", "type"], "black-scholes") && entryAt(data, ["model", "spot", 1]) === undefined;
  const meshFile = out.find((path) => extname(path).toLowerCase() !== ".csv");
  if (hasOneAsset && meshFile && !says(["contract", "underlying"], "average")) {
    throw needsTwoFactors(meshFile, ["model", "spot"]);
  }
}
