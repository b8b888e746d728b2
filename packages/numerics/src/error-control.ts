import { checkLimit, formatNumber, InputError, SolverError } from "#input";
import type { Integrator } from "./integrator.ts";
import { largestDifference } from "./vectors.ts";

/** A short peak of the data in time. */
interface Pulse {
  readonly time: number;
  readonly width: number;
}

interface ControlledRun {
  /** The error allowed in a step, as a share of the range of u so far. */
  readonly tolerance: number;
  readonly end: number;
  /** The longest step. */
  readonly longest: number;
  readonly variesInTime: boolean;
  readonly pulses: readonly Pulse[];
}

/**
 * A thousandth of what the first pulses will do to u. Errors are measured against this at least: else a solution at
 * rest would be followed to full relative accuracy through the hundreds of decades of a Gaussian's tail.
 */
function foreseenScale(integrator: Integrator, pulses: readonly Pulse[], end: number): number {
  let scale = 0;
  for (const { time, width } of pulses.slice(0, 8)) {
    const given = integrator.values.slice();
    integrator.system.fixValues(given, time);
    const added = samplingError(integrator, Math.max(0, time - 2 * width), Math.min(end, time + 2 * width));
    scale = given.reduce(
      (most, value, node) => Math.max(most, Math.abs(value - integrator.values[node])),
      Math.max(scale, added),
    );
  }
  return scale / 1000;
}

/** A fourth-order step keeps its size, and so its factors, while the error asks for a change between these. */
const KEPT = { least: 0.9, most: 1.3 };

/**
 * Returns a function that advances towards a time: by a fourth-order step, which estimates its own error, or else by two
 * half steps, whose error one whole step has estimated.
 */
export function errorControl(integrator: Integrator, run: ControlledRun): (stop: number) => void {
  const { tolerance, end, longest, pulses, variesInTime } = run;
  if (!(tolerance >= 1e-10 && tolerance < 1))
    throw new InputError("give a share from 1e-10 to 1, such as 1e-4.", ["time", "tolerance"]);
  const { values } = integrator;
  const least = foreseenScale(integrator, pulses, end);
  let seen = rangeOf(values);
  let hasMoved = seen.high > seen.low;
  let proposal = end / 100;

  /** Takes the step just taken again as two halves, and returns their error. */
  const halve = (restore: () => void, order: number): number => {
    const [to, whole] = [integrator.time, values.slice()];
    restore();
    const { time } = integrator;
    integrator.stepTo((time + to) / 2);
    integrator.stepTo(to);
    const error = largestDifference(whole, values) / (2 ** order - 1);
    return Math.max(error, variesInTime ? samplingError(integrator, time, to) : 0);
  };

  return (stop) => {
    const { time, order } = integrator;
    const isEmbedded = order === 4;
    // The power of the step's size in the estimate. The embedded method is of one order less.
    const power = isEmbedded ? order : order + 1;
    const restore = integrator.checkpoint();
    checkLimit("time steps", integrator.steps, "Raise the tolerance.", ["time", "tolerance"]);
    for (let tries = 0; ; tries++) {
      const count = Math.ceil((stop - time) / Math.min(proposal, longest, integrator.longestStep()) - 1e-9);
      const size = count < Infinity ? (stop - time) / count : proposal;
      const to = count <= 1 ? stop : time + size;
      integrator.stepTo(to);
      const error = isEmbedded ? integrator.stageError() : halve(restore, order);
      const range = rangeOf(values, seen);
      const magnitude = Math.max(-range.low, range.high);
      // A datum changes nothing, and a solution that starts at rest is measured by what it would reach at its present rate.
      const scale = Math.min(magnitude, range.high - range.low) * (hasMoved ? 1 : (end - time) / size);
      const reach = Math.max(scale, least, (1e3 * Number.EPSILON * magnitude) / tolerance);
      const factor = error > 0 ? 0.85 * ((tolerance * reach) / error) ** (1 / power) : Infinity;
      const isAccepted = error <= tolerance * reach;
      const isKept = isEmbedded && factor > KEPT.least && factor < KEPT.most;
      if (!isKept)
        proposal = Math.max(isAccepted && factor > 1 ? proposal : 0, size * Math.min(3, Math.max(0.2, factor)));
      if (isAccepted) {
        seen = range;
        hasMoved = seen.high > seen.low;
        return;
      }
      restore();
      if (tries < 60 && proposal > 1e-13 * time) continue;
      throw new SolverError(
        `at t = ${formatNumber(time)}, no step meets the tolerance. If the data jumps at this time, add an event there.`,
      );
    }
  };
}

/** The least and the greatest of some values, and of an earlier range. */
function rangeOf(
  values: Float64Array,
  { low, high } = { low: Infinity, high: -Infinity },
): { low: number; high: number } {
  for (let node = 0; node < values.length; node++) {
    if (values[node] < low) low = values[node];
    if (values[node] > high) high = values[node];
  }
  return { low, high };
}

/**
 * The error of taking the coefficients at the middles of two half steps: Δt / 24 times the second difference of F
 * over the step. It also sees a jump near either end, which the whole step and its halves would miss alike.
 */
function samplingError({ system, values, time }: Integrator, from: number, to: number): number {
  const size = to - from;
  const rightSide = new Float64Array(values.length);
  // Just inside the ends, where the data may jump at an event, or be singular.
  const [first, middle, last] = [1e-3, 0.5, 1 - 1e-3].map((share) => {
    system.moveTo(from + share * size);
    system.residual(values, time, rightSide);
    return rightSide.map((value, node) => (system.mass[node] > 0 ? value / system.mass[node] : 0));
  });
  for (const node of system.fixed) first[node] = middle[node] = last[node] = 0;
  return middle.reduce((most, rate, node) => {
    // A stiff node follows its data, and keeps no error from them.
    const damping = 1 + (size * Math.abs(system.matrix[system.pattern.diagonal[node]])) / system.mass[node] || 1;
    return Math.max(most, (size * Math.abs(first[node] - 2 * rate + last[node])) / (24 * damping));
  }, 0);
}
