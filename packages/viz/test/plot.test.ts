import fc from "fast-check";
import { expect, test } from "vitest";
import { colourMaps } from "../src/display.ts";
import { drawnAspect } from "../src/plot/aspect.ts";
import { colourAt, colourRange, fieldRange, palette } from "../src/plot/colours.ts";
import { placeLabels } from "../src/plot/labels.ts";
import { contourLevels, linearTicks, logTicks, type Tick } from "../src/plot/ticks.ts";

const labels = (ticks: Tick[]) => ticks.map(({ label }) => label).join(" ");

test.each([
  [-0.3, 0.31, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"],
  [0, 3000, "0 500 1000 1500 2000 2500 3000"],
  [0, 2.4e-7, "0 5×10⁻⁸ 10⁻⁷ 1.5×10⁻⁷ 2×10⁻⁷"],
  [5_000_000, 5_000_024, "5000000 5000005 5000010 5000015 5000020"],
  [2.5, 2.5, "2.5"],
])("the ticks from %d to %d are round", (min, max, expected) => {
  expect(labels(linearTicks([min, max]))).toBe(expected);
});

test("any range has a few ticks inside it, with labels that differ", () => {
  const ranges = [fc.integer({ min: -200, max: 200 }), fc.integer(), fc.integer({ min: 1, max: 1e6 })] as const;
  const property = fc.property(...ranges, fc.integer({ min: 1, max: 10 }), (power, start, length, count) => {
    const [min, max] = [start, start + length].map((value) => value * 10 ** power);
    const ticks = linearTicks([min, max], count);
    expect(ticks.length).toBeGreaterThan(1);
    expect(ticks.length).toBeLessThanOrEqual(2 * count + 4);
    expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
    for (const { value } of ticks) expect(Math.abs((value - min) / (max - min) - 0.5)).toBeLessThan(0.500001);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  [1, 100, "1 2 5 10 20 50 100"],
  [3e-6, 0.2, "10⁻⁵ 10⁻⁴ 10⁻³ 10⁻² 10⁻¹"],
  [1e-12, 1, "10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 1"],
  [16, 64, "20 30 40 50 60"],
])("logarithmic ticks from %d to %d", (min, max, expected) => {
  expect(labels(logTicks([min, max]))).toBe(expected);
});

test("no contour follows the noise on a plateau", () => {
  expect(labels(contourLevels([-1e-9, 1 + 1e-9], 5))).toBe("0.2 0.4 0.6 0.8");
  expect(contourLevels(fieldRange([3, 3 + 4e-16, 3]))).toEqual([]);
});

test.each(colourMaps.filter((map) => map !== "diverging"))("%s rises in luminance", (map) => {
  const luminance = palette(map, 16).map((colour) =>
    [0.2126, 0.7152, 0.0722].reduce(
      (sum, weight, k) => sum + weight * (Number(`0x${colour.slice(2 * k + 1, 2 * k + 3)}`) / 255) ** 2.2,
      0,
    ),
  );
  expect(luminance.slice(1).every((value, k) => value > luminance[k])).toBe(true);
});

test("the diverging map is palest at zero", () => {
  expect(colourRange({ range: [-1, 4] }, "diverging")).toEqual([-4, 4]);
  expect(colourAt("diverging", 0.5)).toMatch(/^#([ef].){3}$/);
});

test("a channel keeps its shape, and a thousandfold ratio does not", () => {
  expect(drawnAspect({ x: [0, 10], y: [0, 1] })).toBe(0.1);
  expect(drawnAspect({ x: [0, 1000], y: [0, 1] })).toBe(0.75);
  expect(drawnAspect({ x: [0, 1], y: [0, 1000] })).toBe(0.75);
});

test("labels on close lines stay upright, inside and clear of each other", () => {
  const lines = Array.from({ length: 12 }, (_, k) => ({ points: [300, 2 + 9 * k, 0, 2 + 9 * k], text: `0.${k + 10}` }));
  const placed = placeLabels(lines, { fontSize: 10, width: 300, height: 120 });
  expect(placed.map(({ line }) => line)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  for (const a of placed) {
    expect(a.angle).toBeCloseTo(0);
    expect(placed.filter((b) => Math.abs(a.x - b.x) < a.width && Math.abs(a.y - b.y) < 10)).toEqual([a]);
  }
});

test("a contour along an outline gets no label", () => {
  const points = [0, 50, 300, 50];
  const count = (obstacles: number[][]) => placeLabels([{ points, text: "40" }], { fontSize: 10, obstacles }).length;
  expect([count([]), count([[0, 80, 300, 80]]), count([points])]).toEqual([1, 1, 0]);
});
