import type { PricingProblem } from "../contracts/problem.ts";
import { Generator, logarithmic } from "../models/dynamics.ts";
import { followsForward, JUMPS_A_STEP, planAxes } from "./aligned.ts";
import { forwardMap } from "./coordinates.ts";
import { periodsOf } from "./dates.ts";
import { chanceBeyond } from "./far-field.ts";
import { type Focus, gradedAxis } from "./grading.ts";
import type { Layout } from "./layout.ts";

/** The cells for a standard deviation on level 1, and the steps for a contract's life. */
const DENSITY = 4;
const STEPS = 8;
/**
 * With early exercise the error in space is a clean h², but that in time is not, and has the other sign. Where they
 * cancel, the levels agree by chance. So many times the steps leave the error in space to dominate.
 */
const EXERCISE_STEPS = 3;
/** A fourth-order step takes five solves, and stands for this many of the second order. */
const STEPS_A_STAGED_STEP = 2;
/** No affordable grid resolves a front that is carried further than this many of its widths, so none tries. */
const MOST_PECLET = 100;
/** The times at which the drift is sampled. */
const DRIFT_SAMPLES = 16;

/** Where the exercise boundary lies today, and how far from the spot, in standard deviations. */
export interface ExerciseEdge {
  readonly at: number;
  readonly distance: number;
}

/** Within so many standard deviations of the exercise boundary, the Greeks depend on where exactly it lies. */
export const CLOSE_TO_EXERCISE = 0.25;

export interface LineOptions {
  /** How many standard deviations the grid reaches. */
  readonly deviations: number;
  readonly edge?: ExerciseEdge;
}

/** Grids for one factor. They are also fine along the path of a strong drift, in its layers, and at the exercise boundary. */
export function lineLayout(problem: PricingProblem, { deviations, edge }: LineOptions): Layout {
  const { dynamics, claim } = problem;
  const [factor] = dynamics.factors;
  const { expiry } = claim;
  const deviation = Math.min(1, factor.deviation(expiry));
  // An exercise boundary nearby would sweep through a grid that moves.
  const moves = followsForward(dynamics.factors, claim) && !(edge && edge.distance < 1);
  const growth = moves ? (factor.growth ?? 0) : 0;
  const [{ plan, ...marks }] = planAxes(problem, { deviations, growth, density: DENSITY });

  const carry = moves ? 0 : carryOf(problem);
  const peclet = Math.abs(carry) / factor.deviation(expiry);
  // Against the drift, a boundary is felt over the length diffusion / drift.
  const layer = deviation / Math.max(1, 2 * peclet);
  const foci: Focus[] = [...plan.foci];
  if (peclet > 2) {
    const halfWidth = Math.abs(carry) / 2;
    foci.push({ at: factor.spot * Math.exp(carry / 2), width: halfWidth, weight: halfWidth / deviation });
    for (const [end, isWall] of marks.walls.entries()) if (isWall) foci.push({ at: plan.range[end], width: layer });
  }
  if (edge) foci.push({ at: edge.at, width: Math.min(layer, deviation * Math.min(0.5, edge.distance)) });

  const isBounded = Boolean(claim.floor || claim.cap);
  const isStaged =
    !isBounded &&
    !claim.events.some(({ isLanding }) => isLanding) &&
    !dynamics.jumps &&
    !claim.features.includes("discrete barrier");
  const isClose = edge !== undefined && edge.distance < CLOSE_TO_EXERCISE;
  // Each dividend starts a new exercise boundary. With jumps, steps are too dear to add.
  const crowding = claim.floor && !dynamics.jumps ? EXERCISE_STEPS * (claim.payouts ? 1.5 : 1) : 1;
  const periods = periodsOf(claim);
  const stepsIn = (period: number, index: number, level: number): number[] => {
    // Gamma today needs the last period well resolved, however short it is.
    const isLast = index === periods.length - 1;
    const share = Math.max(Math.sqrt(period / expiry), isLast ? 0.5 : 0);
    const jumps = (dynamics.jumps?.intensity ?? 0) * period;
    const wanted = (STEPS * share * Math.max(crowding, peclet / 4)) / (isStaged ? STEPS_A_STAGED_STEP : 1);
    // An exercise boundary leaves the strike like √t, which steps that grow evenly follow. If it ends by the spot, they
    // shrink again, so that the last do not carry it across.
    const shrinks = isClose && isLast;
    const elapsed = (part: number) => (shrinks ? Math.sin((Math.PI * part) / 2) ** 2 : isBounded ? part ** 2 : part);
    const count = level * Math.max(1, Math.round(Math.max(wanted, jumps / JUMPS_A_STEP)));
    return Array.from({ length: count }, (_, k) => period * (elapsed((k + 1) / count) - elapsed(k / count)));
  };
  return {
    axes: [{ lines: gradedAxis({ ...plan, foci }), ...marks }],
    diagonal: "up",
    isExplicit: false,
    isStaged,
    chance: chanceBeyond(deviations),
    // A changed model keeps this growth: its own would carry the lines off the strikes.
    coordinates: (of) => forwardMap(of, growth),
    stepSizes: (level) => periods.flatMap((period, index) => stepsIn(period, index, level)),
  };
}

/** How far the drift alone takes the logarithm of a price by expiry. Jumps count theirs in the deviation. */
function carryOf({ dynamics, claim: { expiry } }: PricingProblem): number {
  const [{ spot, scale, deviation }] = dynamics.factors;
  if (scale !== logarithmic || dynamics.jumps) return 0;
  const at = new Generator();
  let carry = 0;
  for (let k = 0; k < DRIFT_SAMPLES; k++) {
    dynamics.generator(spot, 0, ((k + 0.5) * expiry) / DRIFT_SAMPLES, at);
    carry += (at.driftX * expiry) / (spot * DRIFT_SAMPLES);
  }
  return Math.abs(carry) > MOST_PECLET * deviation(expiry) ? 0 : carry;
}
