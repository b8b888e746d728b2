import { readFileSync } from "node:fs";
import { loadCase, planStudy, runStudyCase, solveCase } from "trivol/case";
import { expect, test } from "vitest";
import { brusselator } from "../examples/reaction-diffusion.mjs";
import { turnHill } from "../examples/runge-kutta.mjs";
import { outputOf } from "./command.ts";

const rms = (errors) => Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
const range = (length) => Array.from({ length }, (_, k) => k);

/** The Brusselator by cosine collocation on n by n cells, with short unsplit midpoint steps. */
function spectralBrusselator(n, end) {
  const line = range(n + 1);
  const weight = (k) => (k % n === 0 ? 0.5 : 1);
  const mode = (k, i) => Math.cos((Math.PI * k * i) / n);
  const secondDerivative = line.map((i) =>
    line.map((j) =>
      line.reduce((sum, k) => sum - (2 / n) * weight(j) * weight(k) * (Math.PI * k) ** 2 * mode(k, i) * mode(k, j), 0),
    ),
  );
  const nodes = line.flatMap((j) => line.map((i) => [i, j]));
  const laplacian = (w, [i, j]) =>
    line.reduce(
      (sum, k) => sum + secondDerivative[i][k] * w[k + (n + 1) * j] + secondDerivative[j][k] * w[i + (n + 1) * k],
      0,
    );
  const advance = (from, size, { u, v }) => ({
    u: nodes.map((at, k) => from.u[k] + size * (0.002 * laplacian(u, at) + 1 - 3.5 * u[k] + u[k] ** 2 * v[k])),
    v: nodes.map((at, k) => from.v[k] + size * (0.016 * laplacian(v, at) + 2.5 * u[k] - u[k] ** 2 * v[k])),
  });
  let state = { u: nodes.map(([i, j]) => 1 + 0.2 * mode(1, i) * mode(2, j)), v: nodes.map(() => 2.5) };
  for (let step = 0; step < 200; step++) state = advance(state, end / 200, advance(state, end / 400, state));
  return { ...state, points: nodes.map(([i, j]) => [i / n, j / n]) };
}

test("the split reaction–diffusion pair converges to a spectral solution at second order", () => {
  const reference = spectralBrusselator(16, 1);
  const [coarse, fine] = [32, 64].map((cells) => brusselator({ cells, steps: cells / 2, end: 1 }));
  for (const species of ["u", "v"]) {
    const errors = (run) => reference.points.map(([x, y], k) => run[species].at(x, y) - reference[species][k]);
    // The four corner nodes converge as h² log h, and so coarse a sample would give them far more than their area.
    const error = (run) => rms(errors(run).filter((_, k) => !reference.points[k].every(Number.isInteger)));
    expect(Math.log2(error(coarse) / error(fine))).toBeGreaterThan(1.8);
    expect(rms(errors(fine))).toBeLessThan(1e-3);
  }
});

test("Runge–Kutta steps on the operator converge to the exact hill at second order, within its range", () => {
  // Two halvings, because the order is uneven while faces change from limited to central.
  const [coarse, fine] = [48, 192].map((cells) => {
    const { mesh, u } = turnHill({ cells, end: 0.25 });
    expect(Math.min(...u)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...u)).toBeLessThanOrEqual(1);
    const exact = (x, y) =>
      Math.exp(-((x - 0.4 * Math.cos(0.25)) ** 2 + (y - 0.4 * Math.sin(0.25)) ** 2) / 0.082) / 1.025;
    return rms(u.map((value, node) => value - exact(mesh.points[2 * node], mesh.points[2 * node + 1])));
  });
  expect(Math.log2(coarse / fine) / 2).toBeGreaterThan(1.8);
});

test.each(["reaction-diffusion", "runge-kutta"])("examples/%s.mjs runs on the built package", async (name) => {
  expect(await outputOf(process.execPath, [`examples/${name}.mjs`])).toMatch(/^At t = .* \d+\.\d+\.$/m);
});

const readFile = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
const solved = (name, set = []) => solveCase(loadCase(readFile(`${name}.yaml`), { set }).data, { readFile }).report;

/** The reports of a study's runs, in order. */
async function reportsOf(name, set = []) {
  const readCase = (path) => ({ name: path, content: readFile(path) });
  const { runs } = await planStudy(readFile(`${name}.yaml`), { name, set, readCase });
  return Promise.all(runs.map(async (run) => (await runStudyCase(run)).report));
}

// The references are from FreeFEM's quadratic elements on a sequence of meshes, extrapolated.
test("the heat sink has the finite-element values", () => {
  const { probes, fluxes } = solved("heat-sink", ["tolerance=null", "scheme.reconstruction=quadratic"]);
  expect(Math.abs(probes.tip - 57.8921)).toBeLessThan(0.02);
  expect(Math.abs(fluxes.pipe - 1.31716)).toBeLessThan(3e-4);
});

test("the bracket has the finite-element values", () => {
  const { probes, fluxes } = solved("cooled-bracket");
  expect(Math.abs(probes.corner - 47.17)).toBeLessThan(0.02);
  expect(Math.abs(fluxes.foot - 25.398)).toBeLessThan(0.02);
});

test("the stirred tank has the finite-element values", () => {
  const { probes } = solved("stirred-tank", ["mesh.refine=0"]);
  expect(Math.abs(probes.near - 53.25)).toBeLessThan(0.5);
  expect(Math.abs(probes.far - 44.35)).toBeLessThan(0.5);
});

test("both kinds of cell converge to the decaying wave at second order", async () => {
  const errors = (await reportsOf("convergence-study", ["levels=2"])).map(({ error }) => error.l2);
  for (const coarse of [0, 2]) expect(Math.log2(errors[coarse] / errors[coarse + 1])).toBeGreaterThan(1.9);
});

test("swapping and the bounded scheme keep the anisotropic spot positive", async () => {
  const [plain, swapped, bounded] = await reportsOf("anisotropic-study", ["levels=1"]);
  expect(plain.min).toBeLessThan(-1e-3);
  expect(Math.min(swapped.min, bounded.min)).toBeGreaterThanOrEqual(0);
  expect(swapped.error.max).toBeLessThan(0.02);
});

test("the lattice study's methods are near Stulz's value, as Zvan, Forsyth and Vetzal print it", async () => {
  const [closedForm, lattice, finiteVolumes] = await reportsOf("lattice-study", ["levels=1"]);
  expect(closedForm.price).toBeCloseTo(2.89055, 5);
  expect(lattice.price).toBeCloseTo(2.89055, 2);
  expect(finiteVolumes.price).toBeCloseTo(2.89055, 1);
});

test("the book's European rows have their Black–Scholes values", async () => {
  const [call, , , digital] = await reportsOf("book-study");
  expect(call.price).toBeCloseTo(6.12065, 3);
  expect(digital.price).toBeCloseTo(0.1453, 3);
});
