import { checkLimit, formatNumber, InputError, SolverError } from "#input";
import type { Integrator } from "./integrator.ts";
import { addScaled } from "./vectors.ts";

/** A short peak of the data in time. */
interface Pulse {
  readonly time: number;
  readonly width: number;
}

interface ControlledRun {
  /** The error allowed in a step, as a share of the range of each unknown so far. */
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
function foreseenScales(integrator: Integrator, pulses: readonly Pulse[], end: number): Float64Array {
  const { system, values } = integrator;
  const scales = new Float64Array(system.unknowns ?? 1);
  for (const { time, width } of pulses.slice(0, 8)) {
    const given = values.slice();
    system.fixValues(given, time);
    addScaled(given, -1, values);
    raise(scales, given);
    raise(scales, samplingErrors(integrator, Math.max(0, time - 2 * width), Math.min(end, time + 2 * width)));
  }
  return scales.map((scale) => scale / 1000);
}

/** Raises each unknown's entry to the largest size that it has in a vector. */
function raise(largest: Float64Array, vector: Float64Array): void {
  for (let unknown = 0; unknown < largest.length; unknown++) {
    let most = largest[unknown];
    for (let row = unknown; row < vector.length; row += largest.length) most = Math.max(most, Math.abs(vector[row]));
    largest[unknown] = most;
  }
}

/** Errors below this share of an unknown's size are rounding; among several unknowns, what the others' solves leave. */
const NOISE = { alone: 1e3 * Number.EPSILON, coupled: 1e-10 };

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
  const least = foreseenScales(integrator, pulses, end);
  const width = least.length;
  const noise = width > 1 ? NOISE.coupled : NOISE.alone;
  let seen = Array.from(least, (_, unknown) => rangeOf(values, unknown, width));
  let proposal = end / 100;

  /** Takes the step just taken again as two halves, and raises `errors` to theirs. */
  const halve = (restore: () => void, order: number, errors: Float64Array): void => {
    const [to, whole] = [integrator.time, values.slice()];
    restore();
    const { time } = integrator;
    integrator.stepTo((time + to) / 2);
    integrator.stepTo(to);
    for (let row = 0; row < whole.length; row++) whole[row] = (whole[row] - values[row]) / (2 ** order - 1);
    raise(errors, whole);
    if (variesInTime) raise(errors, samplingErrors(integrator, time, to));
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
      const errors = new Float64Array(width);
      if (isEmbedded) raise(errors, integrator.stageErrors());
      else halve(restore, order, errors);
      const ranges = seen.map((before, unknown) => rangeOf(values, unknown, width, before));
      const rooms = ranges.map(({ low, high }, unknown) => {
        const magnitude = Math.max(-low, high);
        const hasMoved = seen[unknown].high > seen[unknown].low;
        // A datum changes nothing, and a solution that starts at rest is measured by what it would reach at its present rate.
        const scale = Math.min(magnitude, high - low) * (hasMoved ? 1 : (end - time) / size);
        const reach = Math.max(scale, least[unknown], (noise * magnitude) / tolerance);
        return errors[unknown] === 0 ? Infinity : (tolerance * reach) / errors[unknown];
      });
      const room = Math.min(...rooms);
      const factor = 0.85 * room ** (1 / power);
      const isAccepted = room >= 1;
      const isKept = isEmbedded && factor > KEPT.least && factor < KEPT.most;
      if (!isKept)
        proposal = Math.max(isAccepted && factor > 1 ? proposal : 0, size * Math.min(3, Math.max(0.2, factor)));
      if (isAccepted) {
        seen = ranges;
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

/** The least and the greatest of one unknown among `width`, and of an earlier range. */
function rangeOf(
  values: Float64Array,
  unknown: number,
  width: number,
  { low, high } = { low: Infinity, high: -Infinity },
): { low: number; high: number } {
  for (let node = unknown; node < values.length; node += width) {
    if (values[node] < low) low = values[node];
    if (values[node] > high) high = values[node];
  }
  return { low, high };
}

/**
 * The error of taking the coefficients at the middles of two half steps: Δt / 24 times the second difference of F
 * over the step. It also sees a jump near either end, which the whole step and its halves would miss alike.
 */
function samplingErrors({ system, values, time }: Integrator, from: number, to: number): Float64Array {
  const size = to - from;
  const rightSide = new Float64Array(values.length);
  const slopes = system.storage && system.storageJacobian?.(values);
  const mass = slopes ? values.map((_, row) => slopes[system.pattern.diagonal[row]]) : system.mass;
  // Just inside the ends, where the data may jump at an event, or be singular.
  const [first, middle, last] = [1e-3, 0.5, 1 - 1e-3].map((share) => {
    system.moveTo(from + share * size);
    system.residual(values, time, rightSide);
    return rightSide.map((value, node) => (mass[node] > 0 ? value / mass[node] : 0));
  });
  for (const node of system.fixed) first[node] = middle[node] = last[node] = 0;
  return middle.map((rate, node) => {
    // A stiff node follows its data, and keeps no error from them.
    const damping = 1 + (size * Math.abs(system.matrix[system.pattern.diagonal[node]])) / mass[node] || 1;
    return (size * Math.abs(first[node] - 2 * rate + last[node])) / (24 * damping);
  });
}
