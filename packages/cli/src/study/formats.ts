import type { RunOutcome, Study, StudyTable } from "trivol/case";
import type { Format } from "../files.ts";
import { latexTable } from "./latex.ts";
import { csvTable, markdownTable } from "./tables.ts";
import type { ShownTable } from "./wording.ts";

export interface FinishedStudy {
  file: string;
  study: Study;
  outcomes: RunOutcome[];
  table: StudyTable;
}

/** What one command ran. `isOne` if it was given a single file, and not several or a folder. */
export interface StudyResult {
  studies: FinishedStudy[];
  isOne: boolean;
}

export function jsonOf({ studies, isOne }: StudyResult): string {
  const reports = studies.map(({ file, study, outcomes, table }) => {
    const runs = study.runs.map(({ id, set, variant }, k) => ({ id, set, variant, ...outcomes[k] }));
    return { file, runs, table };
  });
  return JSON.stringify(isOne ? reports[0] : { studies: reports }, null, 2);
}

export function shownTable({ table, study: { along, labels, panels } }: FinishedStudy): ShownTable {
  return { ...table, along, labels, panels };
}

const report = () => import("./report-page.ts");
const figure = async (tables: ShownTable[]) => (await report()).reportFigure(tables);

const ofTables = (text: (tables: ShownTable[]) => string | Promise<string | Uint8Array>): Format<StudyResult> => ({
  render: async ({ studies }) => [[await text(studies.map(shownTable))]],
});

export const studyFormats = new Map<string, Format<StudyResult>>([
  [".csv", ofTables(csvTable)],
  [".md", ofTables((tables) => tables.map(markdownTable).join("\n"))],
  [".tex", ofTables((tables) => tables.map(latexTable).join("\n"))],
  [".html", ofTables(async (tables) => (await report()).reportPage(tables))],
  [".svg", ofTables(figure)],
  [".png", ofTables(async (tables) => (await import("../png.ts")).renderPng(await figure(tables)))],
  [".json", { render: async (result) => [[jsonOf(result), "\n"]] }],
]);
