import type { Claim } from "../contracts/claim.ts";
import type { PricingProblem } from "../contracts/problem.ts";
import type { Factor } from "../models/dynamics.ts";
import { forwardMap } from "./coordinates.ts";
import { periodsOf } from "./dates.ts";
import { chanceBeyond, wallsAt } from "./far-field.ts";
import { type AxisPlan, gradedAxis, seamlessAxis } from "./grading.ts";
import type { Axis, Layout } from "./layout.ts";

/** The payoff has no kink across a factor that reverts, a variance or a rate, so that takes this share of the lines. */
const REVERTING_SHARE = 0.7;
/** The most jumps that a step on level 1 should hold: the iteration on the jumps is quick only if they are few. */
export const JUMPS_A_STEP = 6;

interface AlignedOptions {
  /** How many standard deviations the grid reaches. */
  readonly deviations: number;
  /** Crowd the lines tightly at the spot, because the exercise boundary passes close by. */
  readonly isClose?: boolean;
  /** Keep the lines at fixed prices. */
  readonly isStill?: boolean;
  /** Crowd the lines within the peak of each factor's distribution. */
  readonly alternates?: boolean;
}

/** Whether the second factor is a variance or a rate, along which the value has no kink. */
function suitsAlternation({ dynamics, claim }: PricingProblem): boolean {
  const hasKink = claim.cap || claim.criticalPrices.some(({ isKink }) => isKink);
  return Boolean(dynamics.factors[1]?.mean) && !dynamics.jumps && !hasKink;
}

/** The steps on level 1. The error of splitting grows with the times that the second factor turns over, and with a floor. */
function alternatingSteps({ pace = 0 }: Factor, { expiry, floor }: Claim): number {
  return (floor ? 8 : 3) + 1.5 * Math.sqrt(Math.min(pace * expiry, 400));
}

/** Grids in the factors themselves, with lines on the strikes and barriers, graded towards them and the spot. */
export function alignedLayout({ dynamics, claim }: PricingProblem, options: AlignedOptions): Layout {
  const { factors } = dynamics;
  const growth = !options.isStill && followsForward(factors, claim) ? (factors[0].growth ?? 0) : 0;
  const density = factors.length === 1 ? 4 : 1;
  const alternates = suitsAlternation({ dynamics, claim });
  const axes = planAxes({ dynamics, claim }, { ...options, growth, density, alternates }).map(
    ({ plan, ...marks }, k): Axis => {
      const share = factors[k].mean ? REVERTING_SHARE : 1;
      const own = { ...plan, density: share * density };
      const fixedEnds = [marks.walls[0] || plan.range[0] === 0, marks.walls[1]];
      return { lines: alternates ? seamlessAxis(own, fixedEnds) : gradedAxis(own), ...marks };
    },
  );

  // An exercise boundary leaves the strike like √t, which steps that grow evenly follow.
  // With alternating directions they also put the error of the damped start among the even powers.
  const grading = claim.floor || claim.cap || alternates ? 2 : 1;
  const steps = alternates ? alternatingSteps(factors[1], claim) : 2 * density;
  return {
    axes,
    diagonal: sharesLines(factors, claim) || dynamics.correlation >= 0 ? "up" : "down",
    isExplicit: false,
    alternates,
    chance: chanceBeyond(options.deviations),
    // A changed model keeps this growth: its own would carry the lines off the strikes.
    coordinates: (of) => forwardMap(of, growth),
    stepSizes: (level) =>
      periodsOf(claim).flatMap((period) => {
        const jumps = (dynamics.jumps?.intensity ?? 0) * period;
        const count =
          level * Math.max(1, Math.round(Math.max(steps * Math.sqrt(period / claim.expiry), jumps / JUMPS_A_STEP)));
        return Array.from(
          { length: count },
          (_, k) => period * (((k + 1) / count) ** grading - (k / count) ** grading),
        );
      }),
  };
}

/** Where each factor's lines go, whatever their number. */
export function planAxes(
  { dynamics: { factors }, claim }: PricingProblem,
  options: AlignedOptions & { growth: number; density: number },
): ({ plan: AxisPlan } & Omit<Axis, "lines">)[] {
  const plans = factors.map((factor, k) => planAxis(factor, k, claim, options));
  return plans.map((own, k) => {
    const plan = sharesLines(factors, claim) ? merged(factors[1].isAverage ? [plans[0]] : plans) : own;
    return {
      plan,
      kinkLines: factors[k].isPrice
        ? claim.criticalPrices.filter(({ isKink }) => isKink).map(({ price }) => price)
        : [],
      walls: wallsAt(plan.range, factors[k], claim),
    };
  });
}

/** With the same lines on both axes, the diagonals of the cells lie where the two factors are equal. */
function sharesLines(factors: readonly Factor[], { hasRidge }: Claim): boolean {
  return Boolean(hasRidge || factors[1]?.isAverage);
}

/** A grid that moves with the forward has no convection, however small the volatility. */
export function followsForward(
  [{ growth, deviation }, second]: readonly Factor[],
  { features, criticalPrices, expiry }: Claim,
): boolean {
  if ((second && !second.mean) || growth === undefined || criticalPrices.some(({ isKink }) => isKink)) return false;
  const isCarried = Math.abs(growth) * expiry > 5 * deviation(expiry);
  return features.every((feature) => feature === "bermudan" || (feature === "american" && isCarried));
}

function planAxis(
  factor: Factor,
  index: number,
  claim: Claim,
  options: AlignedOptions & { growth: number; density: number },
): AxisPlan {
  const { expiry, walls, settledAbove = Infinity } = claim;
  const { spot, isPrice } = factor;
  const carry = isPrice ? options.growth * expiry : 0;
  let [low, high] = factor.range(expiry, options.deviations);
  [low, high] = [low * Math.exp(-Math.min(0, carry)), high * Math.exp(-Math.max(0, carry))];
  // Cash dividends can take a price to zero, where its logarithm is no scale.
  const payout = claim.payouts?.[index] ?? 0;
  if (payout > 0) low = Math.max(0, low - payout);
  const scale: Factor["scale"] = {
    to: (value) => factor.scale.to(value + payout),
    from: (y) => factor.scale.from(y) - payout,
  };
  if (isPrice) high = Math.min(high, spot < settledAbove ? settledAbove : 1.5 * spot);
  if (isPrice && walls) [low, high] = [Math.max(low, walls.lower), Math.min(high, walls.upper)];

  const widthAfter = (time: number): number => {
    const deviation = Math.min(1, factor.deviation(time));
    const peak = (options.alternates && factor.peak?.(time)) || deviation;
    return Math.max(deviation / 30, Math.min(deviation, peak));
  };
  const criticalPrices = (isPrice ? claim.criticalPrices : [])
    .map(({ price, age }) => ({ at: price * Math.exp(-carry), width: widthAfter(age) }))
    .filter(({ at }) => at >= low && at <= high);
  const nextDate = isPrice ? Math.sqrt(expiry * (periodsOf(claim).at(-1) ?? expiry)) : expiry;
  const width = widthAfter(nextDate) * (options.isClose && isPrice ? 0.1 : 1);
  return {
    range: [low, high],
    scale,
    foci: [{ at: spot, width }, ...criticalPrices, ...(factor.mean ? [{ at: factor.mean(expiry), width }] : [])],
    stops: criticalPrices.map(({ at }) => at),
    spots: [spot],
    density: options.density,
  };
}

function merged(plans: readonly AxisPlan[]): AxisPlan {
  const foci = new Map(
    plans.flatMap((plan) => plan.foci.map((focus) => [`${focus.at} ${focus.width}`, focus] as const)),
  );
  const ends = plans.flatMap(({ range }) => range);
  return {
    ...plans[0],
    range: [Math.min(...ends), Math.max(...ends)],
    foci: [...foci.values()],
    stops: plans.flatMap(({ stops }) => stops),
    spots: plans.flatMap(({ spots }) => spots),
  };
}
