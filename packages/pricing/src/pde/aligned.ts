import type { Claim } from "../contracts/claim.ts";
import type { PricingProblem } from "../contracts/problem.ts";
import type { Dynamics, Factor } from "../models/dynamics.ts";
import { type AxisPlan, gradedAxis } from "./grading.ts";
import { type Axis, type Chart, type Layout, periodsOf } from "./layout.ts";

interface AlignedOptions {
  /** How many standard deviations the grid reaches. */
  readonly deviations: number;
  /** Crowd the lines tightly at the spot, because the exercise boundary passes close by. */
  readonly isClose?: boolean;
  /** Keep the lines at fixed prices. */
  readonly isStill?: boolean;
}

/** Grids in the factors themselves, with lines on the strikes and barriers, graded towards them and the spot. */
export function alignedLayout({ dynamics, claim }: PricingProblem, options: AlignedOptions): Layout {
  const { factors } = dynamics;
  const growth = !options.isStill && followsForward(factors, claim) ? (factors[0].growth ?? 0) : 0;
  const density = factors.length === 1 ? 4 : 1;
  const axes = planAxes({ dynamics, claim }, { ...options, growth, density }).map(({ plan, ...marks }, k): Axis => {
    // The payoff has no kink across a factor that reverts, a variance or a rate, so that needs fewer lines.
    const share = factors[k].mean ? 0.7 : 1;
    return { lines: gradedAxis({ ...plan, density: share * density }), ...marks };
  });

  // An exercise boundary leaves the strike like √t, which steps that grow evenly follow.
  const grading = claim.floor || claim.cap ? 2 : 1;
  return {
    axes,
    diagonal: sharesLines(factors, claim) || dynamics.correlation >= 0 ? "up" : "down",
    isExplicit: false,
    chance: Math.exp(-(options.deviations ** 2) / 2),
    // A changed model keeps this growth: its own would carry the lines off the strikes.
    chart: (of) => forwardChart(of, growth),
    stepSizes: (level) =>
      periodsOf(claim).flatMap((period) => {
        // The iteration on the jumps is quick only if a step holds few of them.
        const jumps = (dynamics.jumps?.intensity ?? 0) * period;
        const count =
          level * Math.max(1, Math.round(Math.max(2 * density * Math.sqrt(period / claim.expiry), jumps / 6)));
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
    const { lower = 0, upper = Infinity } = (factors[k].isPrice && claim.walls) || {};
    return {
      plan,
      creases: factors[k].isPrice ? claim.landmarks.filter(({ isCrease }) => isCrease).map(({ price }) => price) : [],
      walls: [lower > 0 && plan.range[0] === lower, plan.range[1] === upper],
    };
  });
}

/** With the same lines on both axes, the diagonals of the cells lie where the two factors are equal. */
function sharesLines(factors: readonly Factor[], { hasRidge }: Claim): boolean {
  return Boolean(hasRidge || factors[1]?.isAverage);
}

/** A grid that moves with the forward has no convection, however small the volatility. */
function followsForward(
  [{ growth, deviation }, second]: readonly Factor[],
  { features, landmarks, expiry }: Claim,
): boolean {
  if (second || growth === undefined || landmarks.some(({ isCrease }) => isCrease)) return false;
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
  const carry = options.growth * expiry;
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

  const landmarks = (isPrice ? claim.landmarks : [])
    .map(({ price, age }) => ({ at: price * Math.exp(-carry), width: Math.min(1, factor.deviation(age)) }))
    .filter(({ at }) => at >= low && at <= high);
  const nextDate = isPrice ? Math.sqrt(expiry * (periodsOf(claim).at(-1) ?? expiry)) : expiry;
  const width = Math.min(1, factor.deviation(nextDate)) * (options.isClose && isPrice ? 0.1 : 1);
  return {
    range: [low, high],
    scale,
    foci: [{ at: spot, width }, ...landmarks, ...(factor.mean ? [{ at: factor.mean(expiry), width }] : [])],
    stops: landmarks.map(({ at }) => at),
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

/** The first factor is its coordinate times exp(growth · t). */
export function forwardChart(dynamics: Dynamics, growth: number): Chart {
  return {
    moves: growth !== 0,
    isCurved: false,
    state(x, y, t, out) {
      out[0] = growth === 0 ? x : x * Math.exp(growth * t);
      out[1] = y;
    },
    point: (state) => [...state],
    byFactors: (jet) => jet,
    generator(x, y, t, out) {
      dynamics.generator(x, y, t, out);
      out.driftX -= growth * x;
    },
  };
}
