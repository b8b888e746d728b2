import type { LinearStatus } from "#numerics";
import type { Reals } from "./address.ts";
import type { ScaledSystem } from "./scaled-system.ts";

export interface Preconditioner {
  /** Sets the system's z to an approximation of (S A)⁻¹ r. */
  apply(r: Reals): void;
}

/** The state of one solve, which outlasts restarts and changes of preconditioner. Norms are absolute. */
export interface Progress {
  readonly rightSide: number;
  readonly target: number;
  maxIterations: number;
  iterations: number;
  residual: number;
  /** ‖x‖. */
  answer: number;
}

/** The growth of the residual that is taken for divergence. */
const DIVERGED = 1e7;
/** Restarts allowed without progress. A right side that lies on identity rows alone makes ρ zero after one iteration. */
const RETRIES = 3;
/** The rounding error of one row's product, relative to x. */
export const ROUNDING = 16 * Number.EPSILON;

/** An x so large that b drowns in the rounding of A x marks a singular matrix, whatever the residual says. */
export function looksSingular({ answer, rightSide }: Pick<Progress, "answer" | "rightSide">): boolean {
  return !(ROUNDING * answer < 0.1 * rightSide);
}

/** Van der Vorst's recurrence, preconditioned on the right. It is `unverified` when it may have drifted from b − A x. */
function iterate(
  system: ScaledSystem,
  preconditioner: Preconditioner,
  progress: Progress,
): LinearStatus | "unverified" {
  const { arena, x, z, evenSize } = system;
  const sums = arena.reals;
  const [r, shadow, p, v, t] = system.scratch;
  const start = progress.residual;
  // The plateaus of a healthy iteration lengthen with the mesh's diameter.
  const patience = 50 + Math.sqrt(system.size);
  let milestone = start;
  let deadline = progress.iterations + patience;
  let drift = ROUNDING * progress.answer;

  /** Steps along z, whose image is `image`, and says whether that reached the target. */
  function advance(step: number, image: Reals): boolean {
    progress.residual = Math.sqrt(arena.run("advance", evenSize, { step, x, z, r, v: image, w: shadow }));
    progress.answer = Math.sqrt(sums[1]);
    drift += ROUNDING * (progress.answer + progress.residual);
    return progress.residual <= progress.target;
  }

  let rho = system.copy(r, shadow);
  for (let direction = shadow; progress.iterations < progress.maxIterations; direction = p) {
    progress.iterations++;
    preconditioner.apply(direction);
    const alpha = rho / system.multiply({ x: z, y: v, w: shadow });
    if (!(Math.abs(alpha) * Math.sqrt(sums[0]) < DIVERGED * start)) return "breakdown";
    if (advance(alpha, v)) break;

    preconditioner.apply(r);
    const omega = system.multiply({ x: z, y: t, w: r }) / sums[0];
    if (!Number.isFinite(omega)) return "breakdown";
    if (advance(omega, t)) break;

    const beta = (sums[0] / rho) * (alpha / omega);
    rho = sums[0];
    if (rho === 0 || !Number.isFinite(beta)) return "breakdown";
    if (progress.residual < milestone / 2) [milestone, deadline] = [progress.residual, progress.iterations + patience];
    if (progress.iterations > deadline) return "stagnation";
    arena.run("redirect", evenSize, { beta, omega, p, previous: direction, r, v });
  }
  if (!(progress.residual <= progress.target)) return "iteration-limit";
  return progress.residual + drift <= progress.target ? "converged" : "unverified";
}

/** Improves the system's x, restarting from the true residual for as long as that pays. */
export function bicgstab(system: ScaledSystem, preconditioner: Preconditioner, progress: Progress): LinearStatus {
  const [r] = system.scratch;
  system.clearPadding();
  if (progress.answer === 0) system.copy(system.b, r);
  progress.residual = progress.answer === 0 ? progress.rightSide : system.residual(r);
  let retries = RETRIES;
  while (!(progress.residual <= progress.target)) {
    const start = progress.residual;
    const status = iterate(system, preconditioner, progress);
    if (status === "converged") return status;
    progress.residual = system.residual(r);
    if (looksSingular(progress)) return "breakdown";
    if (progress.residual <= progress.target) break;
    if (progress.iterations >= progress.maxIterations) return "iteration-limit";
    if (status !== "stagnation" && progress.residual < start / 2) continue;
    if (progress.residual < ROUNDING * progress.answer) return "rounding-limit";
    if (status === "breakdown" && progress.residual < 1e3 * start && retries-- > 0) continue;
    return status === "unverified" ? "stagnation" : status;
  }
  return "converged";
}
