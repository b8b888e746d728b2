import { addScaled, dot } from "./vectors.ts";

/**
 * Anderson's acceleration of u ← u + step(u): of the latest iterates, it takes the combination whose step is least.
 * The differences of the steps are kept orthonormal, which makes this GMRES on a linear problem.
 */
export class Anderson {
  private readonly depth: number;
  /** Orthonormal changes of the step, each with the change of u + step that goes with it. */
  private readonly history: { step: Float64Array; image: Float64Array }[] = [];
  private last: { step: Float64Array; image: Float64Array } | undefined;

  constructor(depth: number) {
    this.depth = depth;
  }

  /** Moves u to the next iterate, given its plain step. */
  advance(u: Float64Array, step: Float64Array): void {
    const { history, last } = this;
    addScaled(u, 1, step);
    this.last = { step: step.slice(), image: u.slice() };
    if (!last) return;
    addScaled(last.step, -1, step);
    addScaled(last.image, -1, u);
    if (history.length === this.depth) history.length = 0;
    const before = Math.sqrt(dot(last.step, last.step));
    for (const earlier of history) {
      const overlap = dot(last.step, earlier.step);
      addScaled(last.step, -overlap, earlier.step);
      addScaled(last.image, -overlap, earlier.image);
    }
    const size = Math.sqrt(dot(last.step, last.step));
    if (size > 1e-6 * before)
      history.push({ step: last.step.map((x) => x / size), image: last.image.map((x) => x / size) });
    else history.length = 0;
    for (const earlier of history) addScaled(u, -dot(step, earlier.step), earlier.image);
  }
}
