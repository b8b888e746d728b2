import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { planStudy, runStudyCase } from "trivol/case";
import { expect, test } from "vitest";
import { root } from "./command.ts";

const folder = join(root, "examples/papers");
const read = (path) => readFileSync(join(folder, path), "utf8");
const plan = (name, set = []) =>
  planStudy(read(name), { name, set, readCase: (path) => ({ name: path, content: read(path) }) });

/** The reports of the runs of a study that have these labels, each with its warnings. */
async function reports(name, labels, set = []) {
  const { runs } = await plan(`${name}.yaml`, set);
  return Promise.all(
    labels.map(async (label) => {
      const outcome = await runStudyCase(runs.find((run) => run.labels.join(" ") === label));
      if ("error" in outcome) throw new Error(outcome.error);
      return { ...outcome.report, warnings: outcome.warnings };
    }),
  );
}

const errorsFrom = (exact, runs) => runs.map(({ price }) => Math.abs(price - exact));

test.each(readdirSync(folder).filter((name) => name.endsWith(".yaml")))("%s is valid and documented", async (name) => {
  const { runs, warnings } = await plan(name);
  expect(runs.length).toBeGreaterThan(1);
  expect(warnings).toEqual([]);
  expect(read("../../docs/papers.md")).toContain(`examples/papers/${name}`);
});

test.each([
  ["call", { "hull-white": 2.89428, "finite-difference": 2.89276, "finite-element": 2.88776, gao: 2.88931 }],
  [
    "digital",
    { "hull-white without ties": 0.407732, "finite-difference": 0.450678, "finite-element": 0.454974, gao: 0.405284 },
  ],
  ["barrier", { "hull-white": 1.75998, "finite-difference": 1.71568, "finite-element": 1.70926, gao: 1.70869 }],
])("the lattices give the published prices of the %s at 40 steps", async (contract, published) => {
  for (const [scheme, expected] of Object.entries(published)) {
    const [{ price }] = await reports(`lattices-${contract}`, [`${scheme} 0`]);
    expect(price).toBeCloseTo(expected, 5);
  }
});

test.each([
  ["call", 2.89055],
  ["digital", 0.410929],
])("finite volumes price the %s at second order, for all their negative coefficients", async (contract, exact) => {
  const runs = await reports(`lattices-${contract}`, ["finite-volume 0", "finite-volume 1"]);
  const [coarse, fine] = errorsFrom(exact, runs);
  expect(runs[1].negativeCoefficients).toBeGreaterThan(0);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.9);
});

test("swapping and rotating remove the negative coefficients, and swapping costs accuracy", async () => {
  const runs = await reports("swapped-and-rotated", ["regular 0", "swapped 0", "rotated 0"]);
  const [regular, swapped] = errorsFrom(2.89055, runs);
  expect(runs.map((run) => run.negativeCoefficients > 0)).toEqual([true, false, false]);
  expect(swapped).toBeGreaterThan(regular);
});

test("rule (4.20) gives the thesis's table 6.11, and our own rule does not", async () => {
  const labels = ["regular 0.5 0", "regular 0.7 0", "swapped 0.7 1", "ours 0.5 0"];
  const runs = await reports("both-correlations", labels);
  const isPublished = [2.811, 2.693, 2.82, 2.811].map((value, k) => Math.abs(runs[k].probes.spot - value) < 2e-3);
  expect(isPublished).toEqual([true, true, true, false]);
});

test("the thesis's scheme gives the first European put of table 6.1", async () => {
  const [{ price }] = await reports("european-put", ["thesis 35 0"]);
  expect(price).toBeCloseTo(1.671, 3);
});

test("limited and central convection give the same American put, near tables 6.3 and 6.4", async () => {
  const [limited, central] = await reports("american-put", ["limited 45", "central 45"]);
  expect(Math.abs(limited.price - central.price)).toBeLessThan(1e-3);
  expect(Math.abs(limited.price - 8.131)).toBeLessThan(2e-3);
});

test("the penalty's error falls as 1 / L", async () => {
  const [held, ...penalised] = await reports("penalty", ["active set", "L = 1e2", "L = 1e4"], ["method.nodes=20"]);
  const [loose, tight] = errorsFrom(held.price, penalised);
  expect(Math.log10(loose / tight)).toBeCloseTo(2, 1);
});

test("the limiter lowers the convertible on centroid cells about as much as in tables 6.7 and 6.8", async () => {
  const [central, limited] = await reports("centroid-and-bisector", ["centroid central 0", "centroid limited 0"]);
  expect(Math.abs(central.price - limited.price - (95.095 - 95.036))).toBeLessThan(0.02);
});

test("a mesh that is refined still takes bisector cells", async () => {
  const coarse = ["method.nodes=15"];
  const [near] = await reports("american-put", ["limited finer 40"], coarse);
  const [first, second] = await reports("european-put", ["damped 40 0", "damped 40 1"], coarse);
  expect(near.price).toBeGreaterThan(4.268);
  expect(second.nodes).toBeGreaterThan(3.5 * first.nodes);
  expect(Math.abs(second.price - 4.268)).toBeLessThan(Math.abs(first.price - 4.268));
});

test("the call's delta on the contours' mesh is near the closed form's", async () => {
  const { runs } = await plan("contours.yaml");
  const { report } = await runStudyCase(runs.find(({ labels }) => labels[0] === "swapped"));
  const [exact] = await reports("swapped-and-rotated", ["exact "]);
  expect(Math.abs(report.delta[1] / exact.delta[1] - 1)).toBeLessThan(0.01);
});

test("under jumps, cutting the domain at 160 in place of 300 costs less than a cent", async () => {
  const { runs } = await plan("jumps-domain.yaml", ["method.steps=5"]);
  const priceOn = async (range) => (await runStudyCase(runs.find(({ labels }) => labels[0] === range))).report.price;
  expect(Math.abs((await priceOn("20 to 160")) - (await priceOn("4 to 300")))).toBeLessThan(0.01);
});

test("central convection takes an Asian call below zero, and a limiter all but stops it", async () => {
  const coarse = ["case.mesh.polygon.size=1.5"];
  const [central, limited] = await reports("asian-oscillations", ["central", "van-leer"], coarse);
  expect(central.min).toBeLessThan(-0.01);
  expect(limited.min).toBeGreaterThan(central.min / 100);
});

test("a price that leaves its range names the method's own cure", async () => {
  const [{ price, warnings }] = await reports("asian-prices", ["central 100 0"]);
  expect(price).toBeCloseTo(1.852, 2);
  expect(warnings.join()).toContain("method.bounded prevents it");
});

test("the coarsest American put with jumps is nearer the finest published price than the paper’s own", async () => {
  const [put] = await reports("jumps-american", ["marshall-olkin 0"]);
  expect(Math.abs(put.price - 6.8565)).toBeLessThan(6.8565 - 6.8295);
});

test("a graded grid beats a rotated one under jumps", async () => {
  const [graded, rotated] = errorsFrom(13.6116, await reports("jumps-rotated", ["graded 0", "rotated 0"]));
  expect(graded).toBeLessThan(0.02);
  expect(rotated).toBeGreaterThan(2 * graded);
});

test("at a tiny volatility Crank–Nicolson's Greeks leave their range, and the fitted scheme's do not", async () => {
  const isInRange = ({ delta, gamma }) => delta[0] <= 1 + 1e-9 && gamma[0][0] >= -1e-9;
  const atSpots = (scheme) => reports("tiny-volatility", [`${scheme} 95`, `${scheme} 96`, `${scheme} 98`]);
  expect((await atSpots("crank-nicolson")).map(isInRange)).toEqual([false, false, false]);
  expect((await atSpots("fitted")).map(isInRange)).toEqual([true, true, true]);
});

test.each([
  ["van-leer", 1],
  ["smooth", 2],
])("the %s limiter carries a front at order %i", async (limiter, order) => {
  const [coarse, fine] = await reports("smooth-limiter", [`${limiter} 0`, `${limiter} 1`]);
  expect(Math.abs(Math.log2(coarse.error.l2 / fine.error.l2) - order)).toBeLessThan(0.1);
});

test("`bounded` and swapping each remove an undershoot", async () => {
  const runs = await reports("bounded", ["plain 1", "bounded 1", "swapped 1"]);
  expect(runs.map(({ min }) => min < -1e-10)).toEqual([true, false, false]);
});
