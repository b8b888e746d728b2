import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { meshCase, solveCase } from "../src/index.ts";
import { viewFile } from "../src/internal.ts";
import { thinnedSnapshots } from "../src/run/snapshots.ts";

const example = readFileSync(new URL("../../../examples/jagged-contours.yaml", import.meta.url));
const viewsWith = async (settings) => (await viewFile(example, { name: "hill.yaml", settings })).views;
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const mesh = { grid: { x: [0, 1], y: [0, 1], cells: 4 } };

/** The most by which linear interpolation at an edge's midpoint misses a hill as round as the example's. */
function interpolationError({ mesh: { points, triangles } }) {
  const hill = (a, b) =>
    Math.exp(-((points[2 * a] + points[2 * b]) ** 2 + (points[2 * a + 1] + points[2 * b + 1]) ** 2));
  const miss = (a, b) => (hill(a, a) + hill(b, b)) / 2 - hill(a, b);
  return largest(Array.from(triangles, (a, edge) => miss(a, triangles[edge % 3 === 2 ? edge - 2 : edge + 1])));
}

test("swapping removes the negative coefficients and keeps good nodal values, but interpolates worse", async () => {
  const [regular, swapped] = await viewsWith({});
  expect(regular.title).toMatch(/^regular mesh: [1-9]/);
  expect(swapped.title).toBe("swapped mesh: 0 negative η inside");
  for (const { fields } of [regular, swapped]) expect(largest(fields.error)).toBeLessThan(0.01);
  expect(interpolationError(swapped)).toBeGreaterThan(4 * interpolationError(regular));
});

test("the rotated mesh has no negative coefficient, and converges to the same solution", async () => {
  const rotated = (n) => viewsWith({ mesh: "rotated", beside: "nothing", "parameters.n": n });
  const [[coarse], [fine]] = [await rotated(20), await rotated(40)];
  expect(fine.title).toBe("rotated mesh: 0 negative η inside");
  expect(Math.log2(largest(coarse.fields.error) / largest(fine.fields.error))).toBeGreaterThan(1.8);
});

test("frames run from the start to the end, also when the snapshots stop short", () => {
  const data = { mesh, equation: { source: 1 }, exact: "t", time: { end: 2, steps: 4, snapshots: { at: [0, 1] } } };
  const { frames, fields } = solveCase(data, { frames: true }).view();
  expect(frames.map(({ time }) => time)).toEqual([0, 1, 2]);
  for (const frame of frames) expect(frame.fields.u[7]).toBeCloseTo(frame.time, 9);
  expect(largest(fields.error)).toBeLessThan(1e-9);
});

test("snapshots are thinned evenly, and never outgrow their room", () => {
  const { add, kept } = thinnedSnapshots(100);
  for (let time = 0; time < 50; time++) {
    add({ time, values: new Float64Array(10) });
    expect(kept.length).toBeLessThan(10);
  }
  expect(kept.map(({ time }) => time)).toEqual([0, 8, 16, 24, 32, 40, 48]);
});

test("a mesh with a varying tensor carries its coefficients: D at the node, for each side of a square cell", () => {
  const { rows } = meshCase({ mesh, equation: { diffusion: "1 + x" } }).view();
  const centre = Array.from(rows.eta.subarray(rows.rowStart[12], rows.rowStart[13])).filter((eta) => eta > 1e-9);
  expect(centre).toEqual(Array(4).fill(expect.closeTo(1.5, 12)));
});
