import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { hill, outflowLayers, waveFront } from "./contests.mjs";
import { benchFile, findProgram, inScratchFolder, skipped } from "./measure.mjs";
import { freefemCommand, measure, solvers, trivolCommand } from "./race.mjs";

export const title = "Error against time, beside FreeFEM: single runs of whole processes, drawn in docs/error-time.svg";
const NORMS = { max: "largest error", l2: "L2 error" };

/** The charts of studies are not exported, so they are built from their source. */
async function renderCharts(charts, options) {
  const entryPoints = [benchFile("../packages/viz/src/figure/chart.ts")];
  const [{ text }] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
  return (await import(`data:text/javascript,${encodeURIComponent(text)}`)).renderCharts(charts, options);
}

function climb({ name, norm, ours, theirs, ladder }, freefem, folder) {
  const once = (program, command) => ({ ...measure([{ work: name, ...command }], 1, 1)[0], program });
  const quickest = (setting) =>
    Object.values(solvers)
      .map((solver) => once("FreeFEM", freefemCommand(freefem, folder, "script", theirs(setting, solver))))
      .reduce((best, other) => (other.s < best.s ? other : best));
  const trivol = (setting) => once("Trivol", trivolCommand(folder, "case", ours(setting), norm));
  return [...ladder.ours.map(trivol), ...ladder.theirs.map(quickest)].map(({ cells, steps, ...row }) => row);
}

export async function run() {
  const freefem = findProgram("FreeFem++-nw");
  if (!freefem) return [skipped("FreeFEM")];
  const contests = [hill, waveFront, outflowLayers];
  const rows = inScratchFolder((folder) => contests.flatMap((contest) => climb(contest, freefem, folder)));
  const charts = contests.map(({ name, norm }) => ({
    title: name,
    x: { title: "time, s", log: true },
    y: { title: NORMS[norm], log: true },
    series: ["Trivol", "FreeFEM"].map((program) => ({
      name: program,
      points: rows.filter((row) => row.work === name && row.program === program).map(({ s, error }) => [s, error]),
    })),
  }));
  writeFileSync(benchFile("../docs/error-time.svg"), await renderCharts(charts, { title: "Error against time" }));
  return rows;
}
