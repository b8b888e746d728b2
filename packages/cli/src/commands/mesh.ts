import { basename } from "node:path";
import { loadCase, type MeshedCase, meshCase } from "trivol/case";
import { isCaseFile } from "#case";
import { InputError, withEntry } from "#input";
import { type Argument, blameArguments, tensorArgument } from "../case-arguments.ts";
import { openFiles } from "../files.ts";
import { describeDroppedArrays, formats } from "../formats.ts";
import { reportOf, summaryOf } from "../mesh-report.ts";
import { checkDisplayOptions, type DisplayOptions, displayOf } from "../pictures.ts";
import { flagOf, printable, warn } from "../terminal.ts";

/** The options that stand for a key of the same name under a case's `mesh`. */
const MESH_KEYS = [
  "outline",
  "hull",
  "regionAreas",
  "weld",
  "rotate",
  "minAngle",
  "maxArea",
  "size",
  "acuteBoundary",
  "refine",
  "swap",
] as const;

interface MeshOptions extends DisplayOptions, Partial<Record<(typeof MESH_KEYS)[number], string | boolean>> {
  tensor?: string;
  json?: boolean;
  set?: string[];
  out?: string[];
}

/** The command line is turned into a case, so that both make a mesh in the same way. */
export async function meshCommand(input: string, options: MeshOptions): Promise<void> {
  const { json, set, out = [] } = options;
  const files = await openFiles(out, formats);
  await checkDisplayOptions(options, out);
  const content = files.read(input);
  const inputIsCase = isCaseFile(input, content);
  const loaded = loadCase(inputIsCase ? content : "{}", { name: input, set });
  const given = argumentsOf(options);
  if (!inputIsCase) given.push({ path: ["mesh", "file"], value: input, label: [] });
  const readFile = inputIsCase ? files.beside(input) : (path: string) => (path === input ? content : files.find(path));

  let meshed: MeshedCase;
  try {
    const data = given.reduce((result, { path, value }) => withEntry(result, path, value), loaded.data);
    meshed = meshCase(data, { readFile });
  } catch (error) {
    if (error instanceof InputError) blameArguments(error, given);
    if (!inputIsCase && !set) throw error;
    return loaded.withPlaces(() => {
      throw error;
    });
  }
  const report = reportOf(meshed);
  warn(meshed.warnings);
  const picture = async () => {
    const views = [{ ...meshed.view(), title: basename(input) }] as const;
    return { views, display: await displayOf(options, { views }) };
  };
  const { mesh, fields, curvatures, otherArrays } = meshed;
  await files.write({ mesh, fields, curvatures, otherArrays, picture });
  warn(describeDroppedArrays(out, meshed));
  console.log(json ? JSON.stringify(report, null, 2) : printable(summaryOf(report, files.outputs)));
}

function argumentsOf(options: MeshOptions): Argument[] {
  const given: Argument[] = MESH_KEYS.filter((key) => options[key] !== undefined).map((key) => ({
    path: ["mesh", key],
    value: options[key],
    label: [flagOf(key)],
  }));
  return options.tensor === undefined ? given : [...given, tensorArgument(options.tensor)];
}
