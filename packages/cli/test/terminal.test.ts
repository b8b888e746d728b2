import { expect, test, vi } from "vitest";
import { InputError, listOf, withError } from "#input";
import { reportFailure } from "../src/failure.ts";
import { createProgress } from "../src/terminal.ts";

test.each([
  [true, 2000, /50%, 2 s left/],
  [true, 50, /^$/],
  [false, 2000, /^$/],
])("progress shows only on a terminal (%s) and in a long run (%d ms)", (isTTY, elapsed, shown) => {
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const written = [];
  const progress = createProgress("Solving", { isTTY, write: (text) => written.push(text) });
  clock.mockReturnValue(elapsed);
  progress.update(0.5);
  clock.mockRestore();
  expect(written.join("")).toMatch(shown);
});

test.each([true, false])("a terminal (%s) is told of each round, within its width", (isTTY) => {
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const written = [];
  const progress = createProgress("Solving", { isTTY, write: (text) => written.push(text) });
  clock.mockReturnValue(50_000);
  progress.endRound({ nodes: 123_456, estimate: 0.00314 });
  clock.mockReturnValue(150_000);
  progress.update(0.5);
  clock.mockRestore();
  expect(written).toHaveLength(isTTY ? 2 : 0);
  if (!isTTY) return;
  expect(written[1]).toMatch(/Round 2, after ± 3.1e-3 on 123,456 nodes .* 50%, 100 s left/);
  expect(written[1].length).toBeLessThan(80);
});

test.each([
  [18.253761, 4.2e-4, "18.25376 ± 4.2e-4"],
  [0.25, 9.97e-5, "0.25000 ± 1.0e-4"],
  [10287.949, 0.31, "10287.95 ± 3.1e-1"],
  [1234567, 4200, "1234600 ± 4.2e+3"],
  [1.234567e-12, 2e-15, "1.2346e-12 ± 2.0e-15"],
  [-3e-9, 2e-5, "0.000000 ± 2.0e-5"],
  [1 / 3, 1e-20, "0.333333333333333 ± 1.0e-20"],
])("%d with an error of %d reads %s", (value, error, text) => {
  expect(withError(value, error)).toBe(text);
});

test("only a figure with an estimate has a ±", () => {
  expect(listOf({ a: 1, constructor: 2, wall: 0 }, { a: 0.01, wall: 0 })).toBe(
    "a 1.000 ± 1.0e-2, constructor 2, wall 0 ± 0",
  );
});

test("bad input exits 2 with its message alone", () => {
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  expect(reportFailure(new InputError("bad \x1b[2J name"))).toBe(2);
  expect(error.mock.calls).toEqual([["bad \ufffd[2J name"]]);
  error.mockRestore();
});
