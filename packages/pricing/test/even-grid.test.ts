import { project, solve } from "trivol/fvm";
import { grid } from "trivol/mesh";
import { expect, test } from "vitest";
import { stepOnEvenGrid } from "../src/methods/automatic/even-grid.ts";
import { Generator } from "../src/models/dynamics.ts";
import { meansByCutting, unbias } from "../src/pde/smoothing.ts";

const even = (count) => Float64Array.from({ length: count }, (_, k) => 0.25 * k - 1);
const onNodes = ([xs, ys], f) => Float64Array.from([...ys].flatMap((y) => Array.from(xs, (x) => f(x, y))));
const distance = (a, b) => Math.max(...a.map((value, node) => Math.abs(value - b[node])));

test("the stencil takes the finite-volume solver's explicit steps, through a floor and an event", () => {
  const lines = [even(11), even(9)];
  const [xx, xy, yy, driftX, driftY, rate] = [0.5, 0.1, 0.4, 0.3, -0.2, 0.05];
  const initial = onNodes(lines, (x, y) => Math.max(0, 1 - x * x - Math.abs(y - 0.1)));
  const floor = initial.map((value) => 0.8 * value);
  const apply = (values) => values.set(values.map((value, node) => Math.max(value, initial[node])));
  const time = { end: 0.2, sizes: new Array(10).fill(0.02), events: [{ time: 0.1, apply }] };
  const equation = Object.assign(new Generator(), { xx, xy, yy, driftX, driftY, rate });
  const { values } = solve(grid({ x: lines[0], y: lines[1], diagonal: "up" }), {
    diffusion: [
      [xx, xy],
      [xy, yy],
    ],
    ...{ initial, velocity: [-driftX, -driftY], decay: rate },
    boundary: { default: { value: initial } },
    constraints: { lower: floor },
    scheme: { convection: "central", cells: "bisector" },
    time: { ...time, scheme: "explicit" },
  });
  expect(distance(stepOnEvenGrid({ lines, equation, initial, floorAt: () => floor, time }), values)).toBeLessThan(
    1e-13,
  );
});

test.each([
  ["up", (x, y) => Math.max(x - 0.25, y - 0.25, 0)],
  ["down", (x, y) => Number(Math.min(x, y) >= 0.25)],
])("cutting gives the projection's hat means on a graded grid whose diagonals go %s", (diagonal, payoff) => {
  const lines = [even(11), even(9).map(Math.sinh)];
  const kinks = [(x) => x - 0.25, (_, y) => y - 0.25, (x, y) => x - y];
  const heights = kinks.map((kink) => onNodes(lines, kink));
  const { interpolant, missed } = meansByCutting({ lines, diagonal, payoff, nodal: onNodes(lines, payoff) }, heights);
  const projected = project(grid({ x: lines[0], y: lines[1], diagonal }), payoff, { lumped: true, kinks });
  const means = interpolant.map((mean, node) => mean + missed[node]);
  expect(distance(means, projected)).toBeLessThan(1e-12);
});

test("the interpolant of unbiased prices has the hat means of the prices", () => {
  const lines = [even(3), even(3)];
  const mesh = grid({ x: lines[0], y: lines[1], diagonal: "up" });
  const price = (x, y) => Math.exp(0.6 * x - 0.2 * y);
  const prices = onNodes(lines, price);
  unbias(prices, 3);
  expect(project(mesh, prices, { lumped: true })[4]).toBeCloseTo(project(mesh, price, { lumped: true })[4], 9);
});
