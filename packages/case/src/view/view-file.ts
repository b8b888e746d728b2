import { decodeText, formatNumber, isMapping, withEntry } from "#input";
import { isCaseFile, isPriceCase } from "../load/kind.ts";
import { type LoadOptions, loadCase } from "../load/load.ts";
import { meshCase } from "../mesh/mesh.ts";
import { tableFields } from "../mesh/table.ts";
import { priceCase } from "../run/price.ts";
import type { SolveCaseOptions } from "../run/report.ts";
import { solveCase } from "../run/solve.ts";
import { underKeys } from "../schema/paths.ts";
import { hasTolerance } from "../schema/tolerance-schema.ts";
import type { CaseView } from "./case-view.ts";
import { casesFor, type LabPlan, planLab, type Settings } from "./lab.ts";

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
  views: [CaseView] | [CaseView, CaseView];
  /** Present for a case that can be run again. */
  lab?: LabPlan;
  warnings: string[];
}

/** Makes views of any file: a case is solved or priced; a mesh, an outline, points or a table of values is read. */
export async function viewFile(content: Uint8Array | string, options: ViewFileOptions): Promise<ViewedFile> {
  const { name, settings = {}, readFile } = options;
  const title = name.replace(/^.*[\\/]/, "");
  if (!isCaseFile(name, content)) return viewMeshFile(content, title, options);
  return loadCase(content, options).withPlaces(async (data): Promise<ViewedFile> => {
    if (isMapping(data) && Object.keys(data).every((key) => key === "mesh" || key === "parameters")) {
      const { view, warnings } = meshCase(data, { readFile });
      return { views: [{ ...view(), title }], warnings };
    }
    const lab = planLab(data);
    const views: CaseView[] = [];
    const warnings = new Set<string>();
    for (const { data: variant, kind } of casesFor(data, settings)) {
      const run = await runCase(variant, options);
      const heading = kind ? `${kind} mesh` : title;
      views.push({ ...run.view, title: kind || isPriceCase(data) ? `${heading}: ${run.finding}` : title });
      for (const warning of run.warnings) warnings.add(warning);
    }
    return { views: views as ViewedFile["views"], lab, warnings: [...warnings] };
  });
}

async function runCase(data: unknown, { readFile, onStep, onRound }: ViewFileOptions) {
  if (isPriceCase(data)) {
    const { view, warnings, report } = await priceCase(data, { readFile });
    return { view: view(), warnings, finding: `price ${formatNumber(report.price)}` };
  }
  // A view shows no probes, so one that a slider has moved off the mesh should not stop it. But a tolerance
  // shapes the mesh by them.
  const shown = hasTolerance(data) ? data : withEntry(data, ["probes"], undefined);
  const { view, warnings, report } = solveCase(shown, { readFile, onStep, onRound, frames: true });
  return { view: view(), warnings, finding: `${report.mesh.negativeCoefficients} negative η inside` };
}

function viewMeshFile(
  content: Uint8Array | string,
  title: string,
  { name, readFile, outline, diffusion }: ViewFileOptions,
): ViewedFile {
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
      return { views: [{ ...meshed.view(), fields, title }], warnings: meshed.warnings };
    },
  );
}
