import { checkChoice, formatNumber, InputError, SolverError } from "#input";
import { firstNotFinite, march, stepRule } from "#numerics";
import { checkProblem, gridKeys } from "../check-problem.ts";
import { boundsOf } from "./bounds.ts";
import type { GridProblem, GridSolution } from "./problem.ts";
import { Splitting } from "./splitting.ts";
import { TensorGrid } from "./tensor-grid.ts";

const schemes = { "craig-sneyd": "craigSneyd", douglas: "douglas", "peaceman-rachford": "peacemanRachford" } as const;

/**
 * Solves u_t = Σ D_ij u_ij − Σ V_i u_i − r u + f in any number of dimensions by alternating directions, from t = 0 to
 * the end and through the events.
 */
export function solveGrid(problem: GridProblem): GridSolution {
  checkProblem(problem, gridKeys);
  const { time } = problem;
  const { scheme = "craig-sneyd", ...timing } = time;
  checkChoice(scheme, Object.keys(schemes), ["time", "scheme"]);
  const grid = new TensorGrid(problem.axes);
  const splitting = new Splitting(grid, problem);
  const { theta, rannacher } = stepRule({ ...timing, theta: weightOf(scheme, time.theta, splitting) });
  const holdWithinBounds = boundsOf(grid, problem.constraints ?? {});
  const values = grid.field(problem.initial ?? 0, ["initial"])(0);
  const force = new Float64Array(grid.size);
  splitting.fixValues(values, 0);

  let [size, steps, dampedStepsLeft] = [0, 0, rannacher];
  const advance = (end: number, by: "damp" | (typeof schemes)[typeof scheme]) => {
    // Steps that are equal but for rounding get the same size, and so share their factors.
    if (size === 0 || Math.abs(end - marcher.time - size) > 4 * Number.EPSILON * end) size = end - marcher.time;
    if (size === 0) return;
    const step = { values, size, theta, end, force };
    splitting[by](step);
    holdWithinBounds?.(step);
    splitting.fixValues(values, end);
  };
  const marcher = {
    time: 0,
    values,
    stepTo(end: number) {
      const isDamped = dampedStepsLeft-- > 0;
      for (const time of isDamped ? [(this.time + end) / 2, end] : [end]) {
        advance(time, isDamped ? "damp" : schemes[scheme]);
        this.time = time;
      }
      steps++;
      if (firstNotFinite(values) < 0) return;
      throw new SolverError(
        `at t = ${formatNumber(end)}, the solution overflowed. Check the sign of decay, or take more steps.`,
      );
    },
    restart() {
      force.fill(0);
      dampedStepsLeft = rannacher;
    },
  };
  march(marcher, timing);
  return { values, steps, at: (point) => grid.interpolate(values, point) };
}

/** θ, once the scheme is known to suit the equation. */
function weightOf(scheme: keyof typeof schemes, given: number | undefined, { directions, mixed }: Splitting): number {
  const [p, isMixed] = [directions.length, mixed.pairs.length > 0];
  if (scheme === "peaceman-rachford") {
    const refusal = (cause: string) =>
      new InputError(`peaceman-rachford ${cause} douglas or craig-sneyd.`, ["time", "scheme"]);
    if (p !== 2) throw refusal(`is for two dimensions, and this has ${p}. Use`);
    if (isMixed) throw refusal("takes no mixed derivative. Remove it with orthogonalise, or use");
    if ((given ?? 0.5) !== 0.5) throw refusal("has θ = ½. Leave theta out, or use");
  }
  // Von Neumann's condition for diffusion with mixed derivatives, at any step.
  const least = Math.max(0.5, isMixed ? (p / 2) * (1 - 1 / p) ** (scheme === "douglas" ? p - 1 : p) : 0);
  if (given === undefined || (given >= least - 1e-6 && given <= 1)) return given ?? least;
  throw new InputError(`give a weight from ${formatNumber(least)} to 1, where ${scheme} is stable.`, ["time", "theta"]);
}
