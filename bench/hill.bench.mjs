import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, findProgram, inScratchFolder } from "./measure.mjs";
import { freefemCommand, race } from "./race.mjs";

export const title = "A narrow hill makes one turn, to a largest error of 0.002: whole processes, beside FreeFEM";
const LARGEST_ERROR = 0.002;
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

function trivolRuns(folder) {
  return ["limited", "central"].map((convection) => {
    const file = join(folder, `${convection}.json`);
    writeFileSync(file, JSON.stringify(hill(convection)));
    const command = [process.execPath, cli, "solve", file, "--json"];
    return { work: `Trivol, ${convection}`, ...OURS, command, errorIn: (text) => JSON.parse(text).error.max };
  });
}

function freefemRuns(program, folder) {
  return Object.entries(solvers).map(([name, solver]) => ({
    work: `FreeFEM, ${name}`,
    ...THEIRS,
    ...freefemCommand(program, folder, name, freefemScript(solver)),
  }));
}

export function run() {
  const freefem = findProgram("FreeFem++-nw");
  return inScratchFolder((folder) =>
    race(trivolRuns(folder), freefem ? freefemRuns(freefem, folder) : [], LARGEST_ERROR),
  );
}
