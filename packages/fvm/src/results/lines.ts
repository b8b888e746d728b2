// u at equal steps along straight lines.
import { createLocator } from "trivol/mesh";
import { InputError } from "#input";
import type { Problem } from "../problem/problem.ts";
import type { LineValues, Solution } from "./solution.ts";

/** A hundred steps draw a smooth curve, and a million points take a few seconds. */
const POINTS = { usual: 101, most: 1_000_000 };

export function checkLines({ lines = {} }: Pick<Problem, "lines">): void {
  for (const [name, line] of Object.entries(lines)) {
    const { from, to, points = POINTS.usual } = line ?? {};
    for (const [key, end] of Object.entries({ from, to })) {
      if (!(end?.length === 2 && end.every(Number.isFinite)))
        throw new InputError("give a point, as [x, y].", ["lines", name, key]);
    }
    if (from[0] === to[0] && from[1] === to[1])
      throw new InputError("the line has no length. Give two different ends, or use a probe.", ["lines", name, "to"]);
    if (!(Number.isInteger(points) && points >= 2 && points <= POINTS.most))
      throw new InputError(`give a whole number from 2 to ${POINTS.most}.`, ["lines", name, "points"]);
  }
}

/** The values are those that probes would give. */
export function readLines(solution: Solution, lines: NonNullable<Problem["lines"]>): Record<string, LineValues> {
  const locator = createLocator(solution.mesh);
  const entries = Object.entries(lines).map(([name, { from, to, points = POINTS.usual }]) => {
    const shares = Array.from({ length: points }, (_, k) => k / (points - 1));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const values = shares.map((share) => {
      const [x, y] = [0, 1].map((axis) => from[axis] + share * (to[axis] - from[axis]));
      return locator.locate(x, y) ? solution.at(x, y) : null;
    });
    return [name, { distance: shares.map((share) => share * length), values }];
  });
  return Object.fromEntries(entries);
}
