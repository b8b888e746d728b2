import type { Claim } from "../../contracts/claim.ts";
import { type PricingProblem, problemOf } from "../../contracts/problem.ts";
import { spotsOf } from "../../models/dynamics.ts";
import { dynamicsOf } from "../../models/dynamics-of.ts";
import { alignedLayout } from "../../pde/aligned.ts";
import { Level, type Setup } from "../../pde/level.ts";
import { suitsWhitening, whitenedLayout } from "../../pde/whitened.ts";
import type { PriceRequest } from "../../request/request.ts";
import { excess, nearestWithin, refuseArbitrage } from "../../results/arbitrage.ts";
import { arbitrageBounds, type Bounds } from "../../results/bounds.ts";
import { greekSizes, relativeErrors, WARNED_SHARE } from "../../results/greek-errors.ts";
import type { Jet, Valuation } from "../../results/valuation.ts";
import { exerciseBoundaryError } from "./exercise-boundary.ts";
import { combine, type Extrapolation, extrapolate } from "./extrapolation.ts";
import { greeksOnLevels } from "./level-greeks.ts";
import { type FittedLayout, fitLine } from "./line-fit.ts";
import { setupOf, surfaceOf } from "./setup.ts";
import { farFieldRounding, solveLevel } from "./solve-level.ts";
import { type AutomaticOptions, accuracyWarnings, defaultTolerance } from "./tolerance.ts";

/** The most work on one level, when a tolerance is asked for and when none is. */
const budgets = { asked: 4e7, default: 5e6 };
/** Once the price is found, levels of up to this much work are refined until delta, gamma and theta are within this share. */
const GREEKS_BUDGET = 1e5;
const GREEKS_SHARE = 0.005;
/** Where an exercise boundary falls between the nodes moves the h² term by about this share, which no level cancels. */
const SCATTER = 0.05;
/** A variance's peak is resolved late, so the changes between levels fall less steadily than those of a lognormal model. */
const SPLITTING_MARGIN = 2;

/** 1, 2, 3, 4, 6, 8, 12, …: two nested families in turn, so that each level costs three times the last, not eight. */
const levelAfter = (level: number): number => level + 2 ** Math.max(0, Math.floor(Math.log2(level)) - 1);
/** No estimate is trusted before this level. */
const leastLevel = 6;

/** The most deviations that are added to a grid. Past that, the error of its ends stays in the estimate. */
const mostWidening = 3;

/** Where the price is wanted, how closely, and for how much work on one level. */
interface Goal {
  readonly request: PriceRequest;
  readonly problem: PricingProblem;
  readonly spots: number[];
  readonly asked: number;
  readonly budget: number;
  readonly bounds: Bounds;
  /** How many deviations are added to the reach of the grid, because its ends were felt. */
  readonly widening?: number;
}

interface Refinement extends Extrapolation, FittedLayout {
  readonly levels: number[];
  readonly jets: Jet[];
  readonly finest: Level;
  /** The estimate, or the distance outside the bounds if that shows it to be too small. */
  readonly shortfall: number;
}

/** Prices on ever finer grids, until the estimate of the error is within the tolerance. */
export function priceAutomatically(request: PriceRequest, options: AutomaticOptions): Valuation {
  const tolerance = (request.tolerance ?? defaultTolerance) * (options.share ?? 1);
  const setup = setupOf(request);
  const problem = problemOf(request);
  const spots = spotsOf(dynamicsOf(request.model));
  const budget = request.tolerance === undefined ? budgets.default : budgets.asked;
  const bounds = arbitrageBounds(request);
  const { weights, estimate, layout, levels, jets, finest, isBesideExercise } = refine(setup, {
    request,
    problem,
    spots,
    asked: tolerance,
    budget,
    bounds,
  });

  const reprice = (bumped: PriceRequest, some: readonly number[]): number[] => {
    const changed = setupOf(bumped);
    return some.map(
      (level) => changed.read(solveLevel(new Level(changed, layout, level), tolerance / 100).jetAt, spots).value,
    );
  };
  const isReached = estimate <= tolerance || request.tolerance === undefined || Boolean(options.share);
  const { greeks, errors } = greeksOnLevels(
    request,
    problem,
    { levels, jets, weights, isBesideExercise },
    options.sensitivities && isReached ? reprice : undefined,
  );
  const price = nearestWithin(greeks.price, bounds);
  const found = { ...greeks, price, errorEstimate: estimate, greekErrors: errors, nodes: finest.nodes };
  const warnings = options.share ? [] : accuracyWarnings(request, found);
  refuseArbitrage(greeks.price, bounds, Math.max(tolerance, estimate));

  return {
    ...found,
    solver:
      finest.lines.length === 1 ? "line" : layout.isExplicit ? "even-grid" : layout.alternates ? "adi" : "triangles",
    steps: finest.sizes.length,
    warnings,
    surface: () => surfaceOf(request, tolerance),
  };
}

function refine(setup: Setup, goal: Goal, isClose = false): Refinement {
  const { spots, asked, budget, bounds, widening = 0 } = goal;
  const size = payoffSize(setup);
  const rounding = 1e-11 * size;
  const tolerance = Math.max(asked, 10 * rounding);
  // The paths that reach the sides of the grid carry well under a twentieth of the tolerance.
  const deviations = widening + Math.sqrt(2 * Math.log(Math.max(1e3, (5 * size) / tolerance)));
  const isLine = setup.dynamics.factors.length === 1;
  const fitted: FittedLayout = isLine
    ? fitLine(setup, spots, deviations, tolerance)
    : {
        layout:
          suitsWhitening(setup) && !isClose
            ? whitenedLayout(setup, deviations)
            : alignedLayout(setup, { deviations, isClose }),
      };
  const { layout } = fitted;
  const levels: number[] = [];
  const jets: Jet[] = [];
  const allowance = Math.min(tolerance, size / 200) / 20;
  let cutOff = layout.alternates ? Infinity : Math.max(allowance, fitted.cutOff ?? 0);
  let best: Refinement | undefined;
  for (let level = new Level(setup, layout, firstLevel(setup)); ; ) {
    levels.push(level.fineness);
    const isTrusted = level.fineness >= leastLevel;
    const solved = solveLevel(level, tolerance);
    jets.push(setup.read(solved.jetAt, spots));
    if (layout.alternates && level.fineness % 2 === 0 && cutOff > allowance) {
      // A variance or a rate has fat tails, whose range is only a guess. A wider grid shows what lies beyond it, mixed
      // with the error of its own outer cells; so this is measured again on finer levels until it is small.
      const wider = new Level(setup, alignedLayout(setup, { deviations: deviations + 2, isClose }), level.fineness);
      const { value } = setup.read(solveLevel(wider, tolerance).jetAt, spots);
      cutOff = Math.max(allowance, 2 * Math.abs(value - jets[jets.length - 1].value));
      if (cutOff > tolerance / 5 && isTrusted && widening < mostWidening)
        return refine(setup, { ...goal, widening: widening + 1 }, isClose);
    }
    const boundaryError = exerciseBoundaryError(solved);
    if (boundaryError > tolerance / 2 && isTrusted && !isClose && !isLine) return refine(setup, goal, true);

    const prices = jets.map(({ value }) => value);
    const { weights, estimate } = extrapolate(levels, prices, isSmooth(setup.claim));
    const scatter =
      isLine && setup.claim.floor ? SCATTER * Math.abs(combine(weights, prices) - prices[prices.length - 1]) : 0;
    const margin = layout.alternates ? SPLITTING_MARGIN : 1;
    const total =
      Math.max(Math.max(margin * estimate, scatter) + boundaryError, rounding, farFieldRounding(solved)) + cutOff;
    const shortfall = Math.max(total, excess(combine(weights, prices), bounds));
    if (!best || shortfall < Math.max(best.shortfall, tolerance) || level.fineness <= leastLevel)
      best = { weights, estimate: total, shortfall, ...fitted, levels: [...levels], jets: [...jets], finest: level };
    const isReached = isTrusted && best.shortfall <= tolerance;
    if (isReached && (level.work > GREEKS_BUDGET || hasSteadyGreeks(goal, best))) return best;
    level = new Level(setup, layout, levelAfter(level.fineness));
    // Each further level costs about three times as much, and gains a factor of 30 at the very most.
    const levelsLeft = 1 + Math.log(budget / level.work) / Math.log(2.5);
    if (isTrusted && (level.work > budget || shortfall > tolerance * 30 ** levelsLeft)) return best;
  }
}

function hasSteadyGreeks({ request, problem }: Goal, refinement: Refinement): boolean {
  const { greeks, errors } = greeksOnLevels(request, problem, refinement);
  // Nobody hedges with a second derivative by a variance or a rate, so those need only stay clear of a warning.
  const { factors } = problem.dynamics;
  const gamma = errors.gamma.map((row, i) =>
    row.map((error, j) => (factors[i].isPrice && factors[j].isPrice ? error : (error * GREEKS_SHARE) / WARNED_SHARE)),
  );
  return relativeErrors(greeks, { ...errors, gamma }, greekSizes(problem)).every(([, share]) => share <= GREEKS_SHARE);
}

/** Level 1 costs next to nothing and allows one more term of the error to be cancelled, if it follows the same series. */
function firstLevel({ dynamics, claim }: Setup): number {
  const isPlain = claim.kinks && !claim.hasJump && claim.features.length === 0;
  return isPlain && dynamics.factors.some(({ mean }) => mean) && !dynamics.jumps ? 1 : 2;
}

/** Whether no boundary or kink falls between the nodes at random. */
function isSmooth({ kinks, features }: Claim): boolean {
  return kinks !== undefined && features.every((feature) => feature.endsWith("barrier"));
}

/** How large the payoff gets within a few deviations of the spot. */
function payoffSize({ dynamics, claim }: Setup): number {
  const [xs, ys = [0]] = dynamics.factors.map(({ spot, range }) => [
    spot,
    ...range(claim.expiry, 1).map((end) => Math.min(end, 4 * Math.abs(spot) + 1)),
    ...(spot > 0 ? [spot / 2, 2 * spot] : []),
  ]);
  const strikes = claim.criticalPrices
    .flatMap(({ price }) => [price / 2, 2 * price])
    .filter((price) => price < 20 * xs[0]);
  const sizes = [...xs, ...strikes].flatMap((x) => [...ys, ...strikes].map((y) => Math.abs(claim.payoff(x, y))));
  return Math.max(...sizes, claim.rebate ?? 0) || Math.abs(xs[0]) || 1;
}
