import fc from "fast-check";
import { expect, test } from "vitest";
import { distance } from "./cases.ts";
import { exactSteady, layerings, plain, resistanceOf, restatements, solveLayered } from "./layered.ts";

test("a steady layered problem has the answer of resistances in series, however it is stated", () => {
  const property = fc.property(layerings, restatements, (layering, restatement) => {
    const { xs, values, left, right, residual, warnings } = solveLayered(layering, restatement);
    const { at, flow } = exactSteady(layering);
    expect(distance(values, xs.map(at))).toBeLessThan(1e-7);
    expect(Math.abs(left / flow - 1)).toBeLessThan(1e-6);
    expect(Math.abs(right / flow + 1)).toBeLessThan(1e-6);
    expect(Math.abs(residual / flow)).toBeLessThan(1e-6);
    expect(warnings).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 150, endOnFailure: true });
});

test.each(["implicit", "crank-nicolson", "bdf2"])(
  "%s steps on layers give one answer, however it is stated",
  (scheme) => {
    const property = fc.property(
      layerings,
      restatements,
      fc.constantFrom(0.01, 1, 30),
      (layering, restatement, end) => {
        const time = { end, steps: 8, scheme };
        const expected = solveLayered({ ...layering, preconditioner: "lu" }, plain, time);
        const found = solveLayered(layering, restatement, time);
        // A datum of 1e7 rounds u by 1e-9, which the layers store and give back in each step.
        const flow = Math.abs(expected.left) + (1 + 1 / end) / resistanceOf(layering);
        expect(distance(found.values, expected.values)).toBeLessThan(1e-7);
        expect(Math.abs(found.left - expected.left)).toBeLessThan(1e-6 * flow);
        expect(Math.abs(found.right - expected.right)).toBeLessThan(1e-6 * flow);
        expect(Math.abs(found.stored - expected.stored)).toBeLessThan(1e-6);
        expect(Math.abs(found.residual)).toBeLessThan(1e-6 * (1 + end));
        expect(found.warnings.filter((text) => text.includes("balance"))).toEqual([]);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 30, endOnFailure: true });
  },
);
