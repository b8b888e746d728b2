import { checkLimit, formatNumber, InputError, SolverError, type Stop, stepTimes, stopsOf } from "#input";
import { landingsOf } from "../problem/landings.ts";
import type { Pulse } from "../problem/pulses.ts";
import type { Problem, TimeOptions } from "../problem.ts";
import type { Integrator } from "./integrator.ts";

/** Steps from t = 0 to the end, through the events and the times at which the data switch. */
export function march(integrator: Integrator, options: TimeOptions, onStep: Problem["onStep"]): void {
  const {
    stops: [start, ...stops],
    cross,
    pulses,
  } = scheduleOf(integrator, options);
  const finish = (stop: Stop): void => {
    const { time, steps, values } = integrator;
    if (time === stop.time && stop.changes.length > 0) {
      for (const change of stop.changes) change(values, time);
      integrator.restart();
    }
    if (steps > 0) onStep?.({ time, steps, values });
    if (time === stop.time) cross();
  };
  const least = foreseenScale(integrator, pulses, options.end);
  finish(start);
  if (options.tolerance !== undefined) {
    const step = errorControl(integrator, options.tolerance, options.end, least);
    for (const stop of stops) {
      while (integrator.time < stop.time) {
        step(stop.time);
        finish(stop);
      }
    }
    return;
  }
  for (const [k, times] of stepTimes([start, ...stops], options).entries()) {
    for (const time of times) {
      if (!(time > integrator.time)) continue;
      integrator.stepTo(time);
      finish(stops[k]);
    }
  }
}

/** With a tolerance, data that vary in time are looked at this often at least, to notice a pulse after a lull. */
const leastLooks = 16;
/** Data are taken this share of the run away from a switch: further than a stop can be from a time that it stands for. */
const besideSwitch = 4e-12;

/** The stops of a run, and a function to call on leaving each, which takes the data past any switch there. */
function scheduleOf(integrator: Integrator, options: TimeOptions): { stops: Stop[]; pulses: Pulse[]; cross(): void } {
  const { space } = integrator;
  const { end, steps, sizes, grading = 1, events = [] } = options;
  const asked = stopsOf(options);
  const step =
    sizes?.reduce((most, size) => Math.max(most, size), 0) ?? (Math.max(1, grading) * end) / (steps ?? leastLooks);
  if (space.scrutiny.isOff || !space.variesInTime || !(step > 0)) return { stops: asked, pulses: [], cross() {} };
  const { switches, times, pulses, warnings } = landingsOf(space.mesh, space.varyingData, {
    end,
    step,
    adapts: !steps && !sizes,
  });
  for (const warning of warnings) space.warnings.add(warning);
  const margin = besideSwitch * end;
  let passed = 0;
  return {
    stops: stopsOf({ ...options, events: [...events, ...switches, ...times.map((time) => ({ time }))] }),
    pulses,
    cross() {
      if (integrator.time === end) return;
      let { from } = space.window;
      let jumps = false;
      for (; passed < switches.length && switches[passed].time <= integrator.time + margin / 2; passed++) {
        from = switches[passed].time + margin;
        jumps ||= switches[passed].jumps;
      }
      space.window = { from, to: Math.max(from, (switches[passed]?.time ?? Infinity) - margin) };
      if (jumps) integrator.restartAfterJump();
    },
  };
}

/**
 * A thousandth of what the first pulses will do to u. Errors are measured against this at least: else a solution at
 * rest would be followed to full relative accuracy through the hundreds of decades of a Gaussian's tail.
 */
function foreseenScale(integrator: Integrator, pulses: Pulse[], end: number): number {
  let scale = 0;
  for (const { time, width } of pulses.slice(0, 8)) {
    const given = new Float64Array(integrator.values.length);
    integrator.space.fixValues(given, time);
    const added = samplingError(integrator, Math.max(0, time - 2 * width), Math.min(end, time + 2 * width));
    scale = given.reduce((most, value) => Math.max(most, Math.abs(value)), Math.max(scale, added));
  }
  return scale / 1000;
}

/** Returns a function that advances towards a time by two half steps, whose error one whole step has estimated. */
function errorControl(integrator: Integrator, tolerance: number, end: number, least: number): (stop: number) => void {
  if (!(tolerance >= 1e-10 && tolerance < 1))
    throw new InputError("give a share from 1e-10 to 1, such as 1e-4.", ["time", "tolerance"]);
  const { values } = integrator;
  const largest = (of: Float64Array) => of.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const longest = integrator.space.variesInTime ? end / leastLooks : end;
  let scale = 0;
  let proposal = end / 100;

  return (stop) => {
    const { time, order } = integrator;
    const restore = integrator.checkpoint();
    checkLimit("time steps", integrator.steps, "Raise the tolerance.", ["time", "tolerance"]);
    for (let tries = 0; ; tries++) {
      const count = Math.ceil((stop - time) / Math.min(proposal, longest, integrator.longestStep()) - 1e-9);
      const size = count < Infinity ? (stop - time) / count : proposal;
      const to = count <= 1 ? stop : time + size;
      integrator.stepTo(to);
      const whole = values.slice();
      restore();
      integrator.stepTo((time + to) / 2);
      integrator.stepTo(to);
      // A solution that starts from zero is measured against what it would reach at its present rate.
      const reach = Math.max(scale || (largest(values) * (end - time)) / size, largest(values), least);
      const difference = largest(whole.map((value, node) => value - values[node]));
      const error = Math.max(difference / (2 ** order - 1), samplingError(integrator, time, to));
      const factor = error > 0 ? 0.85 * ((tolerance * reach) / error) ** (1 / (order + 1)) : Infinity;
      const isAccepted = error <= tolerance * reach;
      proposal = Math.max(isAccepted && factor > 1 ? proposal : 0, size * Math.min(3, Math.max(0.2, factor)));
      if (isAccepted) {
        scale = Math.max(scale, largest(values));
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

/**
 * The error of taking the coefficients at the middles of two half steps: Δt / 24 times the second difference of F
 * over the step. It also sees a jump near either end, which the whole step and its halves would miss alike.
 */
function samplingError({ space, values }: Integrator, from: number, to: number): number {
  if (!space.variesInTime) return 0;
  const size = to - from;
  const flow = new Float64Array(values.length);
  // Just inside the ends, where the data may jump at an event, or be singular.
  const [first, middle, last] = [1e-3, 0.5, 1 - 1e-3].map((share) => {
    space.moveTo(from + share * size);
    space.flow(values, flow);
    return flow.map((value, node) => value / space.mass[node]);
  });
  for (const node of space.fixed) first[node] = middle[node] = last[node] = 0;
  return middle.reduce((most, rate, node) => {
    // A stiff node follows its data, and keeps no error from them.
    const damping = 1 + (size * Math.abs(space.matrix[space.graph.diagonal[node]])) / space.mass[node];
    return Math.max(most, (size * Math.abs(first[node] - 2 * rate + last[node])) / (24 * damping));
  }, 0);
}
