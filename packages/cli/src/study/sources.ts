import { readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { planStudy, type Study } from "trivol/case";
import { isStudy } from "#case";
import { InputError } from "#input";
import { attempt } from "../attempt.ts";
import type { Files } from "../files.ts";
import { pathFrom } from "../named-path.ts";
import { readBytes } from "../read.ts";

type Reader = Pick<Files, "read" | "find" | "spare">;

/** A study, with where it came from. */
export interface StudySource {
  file: string;
  study: Study;
  /** What the paths in its case are relative to. */
  caseFolder: string;
}

export function isFolder(path: string): boolean {
  return attempt(`read ${path}`, () => statSync(path).isDirectory());
}

/** Plans the studies in these files and folders, so that a mistake in any is found before the first runs. */
export async function readStudies(paths: readonly string[], files: Reader, set?: string[]): Promise<StudySource[]> {
  const sources: StudySource[] = [];
  for (const file of paths.flatMap((path) => (isFolder(path) ? studiesIn(path) : path))) {
    const beside = (path: string) => pathFrom(dirname(file), path);
    const readCase = (path: string) => {
      const content = files.find(beside(path));
      return content && { name: beside(path), content };
    };
    const study = await planStudy(files.read(file), { name: file, set, readCase });
    const caseFolder = dirname(study.caseFile === undefined ? file : beside(study.caseFile));
    for (const file of new Set(study.runs.flatMap((run) => run.dataFiles ?? [])))
      files.spare(pathFrom(caseFolder, file));
    for (const meshFile of new Set(study.runs.flatMap((run) => run.meshFile ?? []))) {
      files.spare(pathFrom(caseFolder, meshFile));
    }
    sources.push({ file, study, caseFolder: resolve(caseFolder) });
  }
  return sources;
}

function studiesIn(folder: string): string[] {
  const studies = attempt(`read ${folder}`, () =>
    readdirSync(folder)
      .filter((name) => /\.(ya?ml|json)$/i.test(name))
      .sort()
      .map((name) => join(folder, name))
      .filter((file) => !isFolder(file) && isStudy(readBytes(file))),
  );
  if (studies.length > 0) return studies;
  throw new InputError(`${folder} holds no study: none of its YAML or JSON files has the key case.`);
}
