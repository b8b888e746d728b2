import { basename } from "node:path";
import {
  loadCase,
  type Snapshot,
  type SnapshotListener,
  type SolveCaseOptions,
  type SolvedCase,
  solveCase,
} from "trivol/case";
import { asFields, checkSnapshotRoom, solveSummary } from "#case";
import { countOf, entryAt, InputError } from "#input";
import { type Files, openFiles } from "../files.ts";
import { type DisplayOptions, hasFrames, planPicture, recordSource } from "../pictures.ts";
import {
  edgeTable,
  historyTable,
  lineTable,
  type SolveResult,
  solutionFormats,
  tableRequest,
} from "../solution-formats.ts";
import { createProgress, printable, table, warn } from "../terminal.ts";

interface SolveOptions extends DisplayOptions {
  json?: boolean;
  set?: string[];
  out?: string[];
  history?: string;
  lines?: string;
  diagnostics?: boolean;
  edges?: string;
}

const EDGES_NOTE =
  "--edges lists the linear scheme's coefficients on this mesh. The quadratic scheme's reach past the edges: write them with --out FILE.mtx.";

export async function solveCommand(file: string, given: SolveOptions): Promise<void> {
  const { json, set, out = [], history, lines, diagnostics, edges } = given;
  const tables = [
    ...tableRequest("--history", history, historyTable),
    ...tableRequest("--lines", lines, lineTable),
    ...tableRequest("--edges", edges, edgeTable),
  ];
  const files = await openFiles<SolveResult>([...out, ...tables], solutionFormats);
  const source = recordSource(files, file, set);
  const loaded = loadCase(source.content, { name: file, set });
  if (history !== undefined) checkHasHistory(loaded.data, file);
  if (lines !== undefined && Object.keys(entryAt(loaded.data, ["lines"]) ?? {}).length === 0)
    throw new InputError(`--lines writes u along lines, but ${file} has none. Add some, or leave the option out.`);
  const pictureOf = await planPicture(loaded, source, given);

  const snapshots: Snapshot[] = [];
  const progress = createProgress("Solving");
  const options: SolveCaseOptions = {
    readFile: source.readFile,
    frames: out.some(hasFrames),
    diagnostics,
    onStep: ({ time }, end) => progress.update(time / end),
    onRound: progress.endRound,
    onSnapshot: out.some((path) => /\.pvd$/i.test(path)) ? keepIn(snapshots, files) : undefined,
  };
  let solved: SolvedCase;
  try {
    solved = loaded.withPlaces((data) => solveCase(data, options));
  } finally {
    progress.clear();
  }
  const { solution, report, derived, errors, warnings } = solved;
  warn(edges !== undefined && solution.surplus ? [...warnings, EDGES_NOTE] : warnings);
  const { fields, curvatures } = asFields(solved.unknowns ?? { u: solution });
  const picture = () => pictureOf({ ...solved.view(), title: basename(file) });
  await files.write({ mesh: solution.mesh, fields, curvatures, derived, errors, picture, solution, report, snapshots });
  console.log(json ? JSON.stringify(report, null, 2) : printable(summaryOf(solved, snapshots.length, files.outputs)));
}

function summaryOf(solved: SolvedCase, snapshots: number, written: readonly string[]): string {
  const [shared, ...others] = solveSummary(solved);
  const Wrote = written.join(", ") + (snapshots > 0 ? `, and ${countOf(snapshots, "snapshot")}` : "");
  return [{ ...shared, Wrote }, ...others].map(table).join("\n\n");
}

function checkHasHistory(data: unknown, file: string): void {
  const missing = ["time", "probes"].filter((key) => Object.keys(entryAt(data, [key]) ?? {}).length === 0);
  if (missing.length === 0) return;
  throw new InputError(
    `--history follows probes over time, but ${file} has no ${missing.join(" and no ")}. Add that, or leave the option out.`,
  );
}

/** Snapshots wait in memory, so that a run that fails or is interrupted leaves no file behind. */
function keepIn(snapshots: Snapshot[], files: Files<SolveResult>): SnapshotListener {
  return (snapshot, most) => {
    if (snapshots.length === 0) {
      checkSnapshotRoom(snapshot, most);
      files.checkSeries(most);
    }
    snapshots.push(snapshot);
  };
}
