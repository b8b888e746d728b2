import { checkChoice, InputError } from "#input";

/** How one time step is taken. */
export interface StepOptions {
  /** Default: `crank-nicolson`. `fourth-order` is L-stable, and takes five solves with one matrix. */
  scheme?: "crank-nicolson" | "implicit" | "explicit" | "bdf2" | "fourth-order";
  /** The weight of the new time level, from 0 to 1, in place of a named scheme. */
  theta?: number;
  /**
   * How many steps, at the start and after each change by an event, are each taken as two implicit half steps to damp
   * rough data. Default: 2 for ½ ≤ θ < 1, 1 for BDF2, else 0.
   */
  rannacher?: number;
}

/** A time that a step lands on exactly. */
export interface TimeEvent {
  readonly time: number;
  /** Changes the nodal values in place. The stepping then restarts, as it starts. */
  readonly apply?: (values: Float64Array, time: number) => void;
}

/** How to step from t = 0 to `end`. Give one of `steps`, `sizes` and `tolerance`. */
export interface TimeOptions extends StepOptions {
  end: number;
  /** No step is longer than end / steps, unless they are graded. Events may add a few. */
  steps?: number;
  /** With `steps`: step k of n ends at (k / n)^grading of the way from the start, or the last change, to the next. */
  grading?: number;
  /** The size of each step. They sum to `end`; one that spans an event is split there. */
  sizes?: readonly number[];
  /** Chooses the steps so that the estimated error of each is below this share of the range of u so far. */
  tolerance?: number;
  events?: readonly TimeEvent[];
}

const weights = { "crank-nicolson": 0.5, implicit: 1, explicit: 0, bdf2: 0.5, "fourth-order": 0.5 };

/** The options of a step, checked and with their defaults. For BDF2, θ is that of a step with no history. */
export function stepRule(options: StepOptions): {
  theta: number;
  isBdf: boolean;
  hasStages: boolean;
  rannacher: number;
} {
  const { scheme = "crank-nicolson" } = options;
  checkChoice(scheme, Object.keys(weights), ["time", "scheme"]);
  const hasStages = scheme === "fourth-order";
  if (hasStages && options.theta !== undefined)
    throw new InputError("has no meaning with the fourth-order scheme. Leave one of them out.", ["time", "theta"]);
  const theta = options.theta ?? weights[scheme];
  if (!(theta >= 0 && theta <= 1)) throw new InputError("give a weight from 0 to 1.", ["time", "theta"]);
  const isBdf = scheme === "bdf2" && options.theta === undefined;
  const rannacher = options.rannacher ?? (isBdf ? 1 : !hasStages && theta >= 0.5 && theta < 1 ? 2 : 0);
  if (!(Number.isInteger(rannacher) && rannacher >= 0))
    throw new InputError("give a whole number of steps, 0 or more.", ["time", "rannacher"]);
  return { theta, isBdf, hasStages, rannacher };
}
