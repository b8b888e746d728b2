import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, findProgram, inScratchFolder } from "./measure.mjs";
import { freefemCommand, race } from "./race.mjs";

export const title = "The Brusselator on 65,536 nodes, to a largest error of 2e-6: whole processes, beside FreeFEM";
/** The mesh alone leaves 8e-7. */
const LARGEST_ERROR = 2e-6;
const CELLS = 255;
/** With these counts of steps, each program comes just within that error. */
const STEPS = { ours: 9, theirs: 280 };

const exact = { a: "exp(-x - y - t/2)", b: "exp(x + y + t/2)" };
const species = (value, source) => ({
  equation: { diffusion: 0.25, source },
  exact: value,
  initial: value,
  boundary: { default: { value } },
});
const brusselator = (solver) => ({
  mesh: { grid: { x: [0, 1], y: [0, 1], cells: CELLS } },
  unknowns: { a: species(exact.a, "a^2*b - 2*a"), b: species(exact.b, "a - a^2*b") },
  time: { end: 1, steps: STEPS.ours, scheme: "fourth-order" },
  solver,
});

/**
 * Linear elements with lumped mass, and BDF2 with the reaction extrapolated, so nothing is iterated. Both species share
 * one Cholesky factor, and a step is two solves and some vector sums. It is given the exact values one step before 0.
 */
const freefemScript = `
mesh Th = square(${CELLS}, ${CELLS});
fespace Vh(Th, P1);
real t = 0, dt = 1./${STEPS.theirs};
func exactA = ${exact.a};
func exactB = ${exact.b};
Vh a = exactA, b = exactB;
t = -dt;
Vh aOld = exactA, bOld = exactB;
varf lumped(u, v) = int2d(Th, qft = qf1pTlump)(v);
varf rim(u, v) = on(1, 2, 3, 4, u = 1);
varf step(u, v) = int2d(Th, qft = qf1pTlump)(1.5/dt*u*v + 0.25*(dx(u)*dx(v) + dy(u)*dy(v))) + on(1, 2, 3, 4, u = 0);
matrix A = step(Vh, Vh, solver = "CHOLMOD", sym = 1, positive = 1);
real[int] mass = lumped(0, Vh), given = rim(0, Vh), a0 = a[], b0 = b[];
real[int] aRim = given .* a0, bRim = given .* b0;
real[int] p(Vh.ndof), q(Vh.ndof), r(Vh.ndof), f(Vh.ndof), g(Vh.ndof);
for (int k = 1; k <= ${STEPS.theirs}; k++) {
  p = 2*a[] - aOld[];
  q = 2*b[] - bOld[];
  r = p .* p; r .*= q;
  f = 2/dt*a[] - 0.5/dt*aOld[]; f += r; f -= 2*p; f .*= mass; f += exp(-k*dt/2)*aRim;
  g = 2/dt*b[] - 0.5/dt*bOld[]; g -= r; g += p; g .*= mass; g += exp(k*dt/2)*bRim;
  aOld[] = a[];
  bOld[] = b[];
  a[] = A^-1*f;
  b[] = A^-1*g;
}
a[] -= exp(-0.5)*a0;
b[] -= exp(0.5)*b0;
cout << "error " << max(a[].linfty, b[].linfty) << endl;
`;

const solvers = { "LU to 1e-7": { preconditioner: "lu", tolerance: 1e-7 }, "default solver": undefined };

export function run() {
  const freefem = findProgram("FreeFem++-nw");
  return inScratchFolder((folder) => {
    const ours = Object.entries(solvers).map(([name, solver], k) => {
      const file = join(folder, `${k}.json`);
      writeFileSync(file, JSON.stringify(brusselator(solver)));
      const command = [process.execPath, cli, "solve", file, "--json"];
      const errorIn = (text) => Math.max(...Object.values(JSON.parse(text).unknowns).map(({ error }) => error.max));
      return { work: `Trivol, ${name}`, cells: CELLS, steps: STEPS.ours, command, errorIn };
    });
    const peer = () => ({
      work: "FreeFEM, CHOLMOD",
      cells: CELLS,
      steps: STEPS.theirs,
      ...freefemCommand(freefem, folder, "brusselator", freefemScript),
    });
    return race(ours, freefem ? [peer()] : [], LARGEST_ERROR);
  });
}
