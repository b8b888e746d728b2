// Whole processes beside FreeFEM's, each held to the same error.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, median, rounded, skipped, timeProcess, verdict } from "./measure.mjs";

const REPEATS = 3;

/** The time on the clock and that of all the process's threads, which the shell's `times` prints on its last line. */
function timeWithProcessor(command, options) {
  const { seconds, stdout } = timeProcess("sh", ["-c", '"$@" && echo && times', "sh", ...command], options);
  const lines = stdout.trimEnd().split("\n");
  const spent = [...lines.at(-1).matchAll(/(\d+)m([\d.]+)s/g)];
  const processor = spent.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  return { seconds, processor, stdout: lines.slice(0, -2).join("\n") };
}

/** FreeFEM's sparse direct solvers. It is credited with the quicker. */
export const solvers = {
  UMFPACK: { load: "", solver: "UMFPACK" },
  MUMPS: { load: 'load "MUMPS_seq"', solver: "sparsesolver" },
};

/** Solves a case, and reads its error in a norm. */
export function trivolCommand(folder, name, input, norm = "max") {
  const file = join(folder, `${name}.json`);
  writeFileSync(file, JSON.stringify(input));
  return { command: [process.execPath, cli, "solve", file, "--json"], errorIn: (text) => JSON.parse(text).error[norm] };
}

/** The script must print a line that starts with "error". */
export function freefemCommand(program, folder, name, script) {
  // Debian's FreeFEM does not look for its plugins where Debian puts them.
  const env = { FF_LOADPATH: "/usr/lib/freefem++", ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  writeFileSync(join(folder, `${name}.edp`), script);
  const errorIn = (text) => Number(text.match(/^error (\S+)/m)[1]);
  return { command: [program, "-v", 0, "-ns", `${name}.edp`], options: { cwd: folder, env }, errorIn };
}

/** Medians. The programs take turns, so that a change in the machine's load falls on all of them. */
export function measure(runs, largestError, repeats = REPEATS) {
  const rounds = Array.from({ length: repeats }, () => runs.map((run) => timeWithProcessor(run.command, run.options)));
  return runs.map(({ work, cells, steps, errorIn }, k) => {
    const error = errorIn(rounds[0][k].stdout);
    if (!(error <= largestError)) throw new Error(`${work} is ${error} away from the exact solution.`);
    const middle = (key) => rounded(median(rounds.map((round) => round[k][key])));
    return { work, cells, steps, error: rounded(error), s: middle("seconds"), "processor, s": middle("processor") };
  });
}

/** The peers' rows, and then ours, each against the quickest peer. */
export function race(ours, theirs, largestError, target = 1) {
  const rows = measure([...ours, ...theirs], largestError);
  const peers = rows.splice(ours.length);
  const judged = (row) => {
    if (peers.length === 0) return skipped("FreeFEM");
    const ratios = ["s", "processor, s"].map((key) => Math.min(...peers.map((peer) => peer[key])) / row[key]);
    const [ratio, byProcessor] = ratios.map(rounded);
    return { ratio, "by processor": byProcessor, ...verdict(`at least ${target}`, Math.min(...ratios) >= target) };
  };
  return [...peers, ...rows.map((row) => ({ ...row, ...judged(row) }))];
}
