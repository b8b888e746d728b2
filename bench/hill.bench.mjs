import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, findProgram, inScratchFolder, median, rounded, skipped, timeProcess, verdict } from "./measure.mjs";

export const title = "A narrow hill makes one turn, to a largest error of 0.002: whole processes, beside FreeFEM";
const LARGEST_ERROR = 0.002;
const REPEATS = 3;
/** Each program has a grid and a count of steps with which it comes just within that error. */
const OURS = { cells: 96, steps: 97 };
const THEIRS = { cells: 128, steps: 2000 };

const DIFFUSION = 1e-5;
const variance = `(0.0025 + ${2 * DIFFUSION}*t)`;
const exact = `0.0025/${variance}*exp(-((x - 0.5 + 0.25*cos(t))^2 + (y - 0.5 + 0.25*sin(t))^2)/(2*${variance}))`;

const hill = (convection) => ({
  mesh: { grid: { x: [0, 1], y: [0, 1], cells: OURS.cells } },
  equation: { diffusion: DIFFUSION, velocity: ["0.5 - y", "x - 0.5"] },
  scheme: { reconstruction: "quadratic", convection },
  exact,
  initial: exact,
  boundary: { default: { value: 0 } },
  time: { end: "2*pi", steps: OURS.steps, scheme: "fourth-order" },
});

/** FreeFEM's sparse direct solvers. It is credited with the quicker. */
const solvers = {
  UMFPACK: { load: "", solver: "UMFPACK" },
  MUMPS: { load: 'load "MUMPS_seq"', solver: "sparsesolver" },
};

/** Linear elements and Crank–Nicolson. The matrix is factored once, and each step is one product and one solve. */
const freefemScript = ({ load, solver }) => `${load}
mesh Th = square(${THEIRS.cells}, ${THEIRS.cells});
fespace Vh(Th, P1);
real t = 0, dt = 2*pi/${THEIRS.steps};
func exact = ${exact};
Vh now = exact;
varf mass(u, v) = int2d(Th, qft = qf2pT)(4/dt*u*v);
varf step(u, v) = int2d(Th, qft = qf2pT)(2/dt*u*v + ${DIFFUSION}*(dx(u)*dx(v) + dy(u)*dy(v))
  + ((0.5 - y)*dx(u) + (x - 0.5)*dy(u))*v) + on(1, 2, 3, 4, u = 0);
matrix M = mass(Vh, Vh);
matrix A = step(Vh, Vh, solver = ${solver});
real[int] b(Vh.ndof), w(Vh.ndof);
for (int k = 0; k < ${THEIRS.steps}; k++) {
  b = M*now[];
  w = A^-1*b;
  now[] = w - now[];
}
t = 2*pi;
Vh error = exact;
error[] -= now[];
cout << "error " << error[].linfty << endl;
`;

/** The time on the clock and that of all the process's threads, which the shell's `times` prints on its last line. */
function timeWithProcessor(command, options) {
  const { seconds, stdout } = timeProcess("sh", ["-c", '"$@" && echo && times', "sh", ...command], options);
  const lines = stdout.trimEnd().split("\n");
  const spent = [...lines.at(-1).matchAll(/(\d+)m([\d.]+)s/g)];
  const processor = spent.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  return { seconds, processor, stdout: lines.slice(0, -2).join("\n") };
}

function trivolRuns(folder) {
  return ["limited", "central"].map((convection) => {
    const file = join(folder, `${convection}.json`);
    writeFileSync(file, JSON.stringify(hill(convection)));
    const command = [process.execPath, cli, "solve", file, "--json"];
    return { work: `Trivol, ${convection}`, ...OURS, command, errorIn: (text) => JSON.parse(text).error.max };
  });
}

function freefemRuns(program, folder) {
  // Debian's FreeFEM does not look for its plugins where Debian puts them.
  const env = { FF_LOADPATH: "/usr/lib/freefem++", ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  return Object.entries(solvers).map(([name, solver]) => {
    writeFileSync(join(folder, `${name}.edp`), freefemScript(solver));
    const command = [program, "-v", 0, "-ns", `${name}.edp`];
    const errorIn = (text) => Number(text.match(/^error (\S+)/m)[1]);
    return { work: `FreeFEM, ${name}`, ...THEIRS, command, options: { cwd: folder, env }, errorIn };
  });
}

/** Medians. The programs take turns, so that a change in the machine's load falls on all of them. */
function measure(runs) {
  const rounds = Array.from({ length: REPEATS }, () => runs.map((run) => timeWithProcessor(run.command, run.options)));
  return runs.map(({ work, cells, steps, errorIn }, k) => {
    const error = errorIn(rounds[0][k].stdout);
    if (!(error <= LARGEST_ERROR)) throw new Error(`${work} is ${error} away from the exact solution.`);
    const middle = (key) => rounded(median(rounds.map((round) => round[k][key])));
    return { work, cells, steps, error: rounded(error), s: middle("seconds"), "processor, s": middle("processor") };
  });
}

export function run() {
  const freefem = findProgram("FreeFem++-nw");
  return inScratchFolder((folder) => {
    const ours = trivolRuns(folder);
    const rows = measure([...ours, ...(freefem ? freefemRuns(freefem, folder) : [])]);
    const peers = rows.splice(ours.length);
    const judged = (row) => {
      if (!freefem) return skipped("FreeFEM");
      const ratios = ["s", "processor, s"].map((key) => Math.min(...peers.map((peer) => peer[key])) / row[key]);
      const [ratio, byProcessor] = ratios.map(rounded);
      return { ratio, "by processor": byProcessor, ...verdict("at least 1", Math.min(...ratios) >= 1) };
    };
    return [...peers, ...rows.map((row) => ({ ...row, ...judged(row) }))];
  });
}
