import type { RunOutcome, Study, StudyTable } from "trivol/case";
import type { Format } from "../files.ts";
import { csvTable, markdownTable } from "./tables.ts";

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

const report = () => import("./report-page.ts");
const figure = async (tables: StudyTable[]) => (await report()).reportFigure(tables);

const ofTables = (text: (tables: StudyTable[]) => string | Promise<string | Uint8Array>): Format<StudyResult> => ({
  render: async ({ studies }) => [[await text(studies.map(({ table }) => table))]],
});

export const studyFormats = new Map<string, Format<StudyResult>>([
  [".csv", ofTables(csvTable)],
  [".md", ofTables((tables) => tables.map(markdownTable).join("\n"))],
  [".html", ofTables(async (tables) => (await report()).reportPage(tables))],
  [".svg", ofTables(figure)],
  [".png", ofTables(async (tables) => (await import("../png.ts")).renderPng(await figure(tables)))],
  [".json", { render: async (result) => [[jsonOf(result), "\n"]] }],
]);
