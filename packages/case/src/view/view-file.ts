import { decodeText, InputError, isMapping, withEntry } from "#input";
import { isCaseFile, isPriceCase } from "../load/kind.ts";
import { type LoadOptions, loadCase } from "../load/load.ts";
import { meshCase } from "../mesh/mesh.ts";
import { tableFields } from "../mesh/table.ts";
import { drawingOf, priceCase } from "../run/price.ts";
import type { SolveCaseOptions } from "../run/report.ts";
import { solveCase } from "../run/solve.ts";
import { underKeys } from "../schema/paths.ts";
import { hasTolerance } from "../schema/tolerance-schema.ts";
import type { CaseProfile, CaseView } from "./case-view.ts";
import { casesFor, type LabPlan, planLab, type Settings } from "./lab.ts";
import { viewOfSeries } from "./series.ts";

/** Where a file came from, and for a case what to change in it. */
interface ViewFileOptions extends LoadOptions, Pick<SolveCaseOptions, "readFile" | "onStep" | "onRound"> {
  name: string;
  settings?: Settings;
  /** For a file that is no case, the tensor of its η, written as a case's `equation.diffusion`. */
  diffusion?: unknown;
  /** Takes a table of points as the corners of an outline. */
  outline?: boolean;
}

/** The outcome of `viewFile`. */
export interface ViewedFile {
  views: [CaseView] | [CaseView, CaseView] | [CaseProfile];
  /** Present for a case that can be run again. */
  lab?: LabPlan;
}

/** Makes views of any file: a case is solved or priced; a mesh, an outline, points or a table of values is read. */
export async function viewFile(content: Uint8Array | string, options: ViewFileOptions): Promise<ViewedFile> {
  const { name, settings = {}, readFile } = options;
  const title = name.replace(/^.*[\\/]/, "");
  if (/\.pvd$/i.test(name)) {
    const read = (path: string) => {
      const found = readFile?.(path);
      if (found !== undefined) return viewOfMeshFile(found, { ...options, name: path });
      throw new InputError(`${name}: it lists ${path}, which is missing. Keep a series' files together.`);
    };
    return { views: [{ ...viewOfSeries(content, name, read), title }] };
  }
  if (!isCaseFile(name, content)) return { views: [{ ...viewOfMeshFile(content, options), title }] };
  return loadCase(content, options).withPlaces(async (data): Promise<ViewedFile> => {
    if (isMapping(data) && Object.keys(data).every((key) => key === "mesh" || key === "parameters")) {
      return { views: [{ ...meshCase(data, { readFile }).view(), title }] };
    }
    const lab = planLab(data);
    if (isPriceCase(data)) {
      const [{ data: changed }] = casesFor(data, settings);
      return { views: [{ ...drawingOf(await priceCase(changed, { readFile })), title }] as ViewedFile["views"], lab };
    }
    const views = casesFor(data, settings).map(({ data: variant, kind }) => {
      const { view, report } = solveShown(variant, options);
      return { ...view(), title: kind ? `${kind} mesh: ${report.mesh.negativeCoefficients} negative η inside` : title };
    });
    return { views: views as ViewedFile["views"], lab };
  });
}

/** A probe that a slider has moved off the mesh should not stop a view, unless a tolerance shapes the mesh by it. */
function solveShown(data: unknown, { readFile, onStep, onRound }: ViewFileOptions) {
  const solve = (shown: unknown) => solveCase(shown, { readFile, onStep, onRound, frames: true });
  try {
    return solve(data);
  } catch (error) {
    const isOfProbes = error instanceof InputError && error.mistakes.every(({ path }) => path[0] === "probes");
    if (!isOfProbes || hasTolerance(data)) throw error;
    const solved = solve(withEntry(data, ["probes"], undefined));
    solved.warnings.push(`the probes are left out. ${error.message}`);
    return solved;
  }
}

function viewOfMeshFile(
  content: Uint8Array | string,
  { name, readFile, outline, diffusion }: ViewFileOptions,
): CaseView {
  // The user wrote no case, so its keys would mean nothing in a mistake.
  return underKeys(
    (path) => (path[0] === "equation" ? path : []),
    () => {
      const meshed = meshCase(
        { mesh: { file: name, outline }, equation: { diffusion } },
        { readFile: (path) => (path === name ? content : readFile?.(path)) },
      );
      const fields =
        !outline && /\.[ct]sv$/i.test(name) ? tableFields(decodeText(content), name, meshed.mesh) : meshed.fields;
      return { ...meshed.view(), fields };
    },
  );
}
