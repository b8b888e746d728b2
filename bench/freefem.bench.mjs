import { drift, hill, outflowLayers, waveFront } from "./contests.mjs";
import { findProgram, inScratchFolder } from "./measure.mjs";
import { freefemCommand, race, solvers, trivolCommand } from "./race.mjs";

export const title = "The time to reach an error: whole processes, beside FreeFEM";

const targets = [
  [hill, 2],
  [waveFront, 1],
  [outflowLayers, 1],
  [drift(0.002), 2],
  [drift(1e-4), 1.5],
];

export function run() {
  const freefem = findProgram("FreeFem++-nw");
  return inScratchFolder((folder) =>
    targets.flatMap(([{ name, norm, ours, theirs, entry, error }, target]) => {
      const trivol = { work: `${name}: Trivol`, ...trivolCommand(folder, "case", ours(entry.ours), norm) };
      const peers = Object.entries(freefem ? solvers : {}).map(([solver, options]) => ({
        work: `${name}: FreeFEM, ${solver}`,
        ...freefemCommand(freefem, folder, solver, theirs(entry.theirs, options)),
      }));
      return race([trivol], peers, error, target).map(({ cells, steps, ...row }) => row);
    }),
  );
}
