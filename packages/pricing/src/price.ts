import type { Solution } from "trivol/fvm";
import { InputError, SolverError } from "#input";
import { looksOf } from "./contracts/features.ts";
import { barrierOf, partsOfKnockIn } from "./contracts/knock-in.ts";
import { problemOf } from "./contracts/problem.ts";
import { priceAutomatically } from "./methods/automatic/automatic.ts";
import { type AutomaticOptions, accuracyWarnings } from "./methods/automatic/tolerance.ts";
import { checkCapability, schemeOf } from "./methods/capabilities.ts";
import { closedForm } from "./methods/closed-form/closed-form.ts";
import { priceByDifferences } from "./methods/finite-difference/finite-difference.ts";
import { priceOnLattice } from "./methods/lattice/lattice.ts";
import { priceManually } from "./methods/manual/manual.ts";
import { assetsIn } from "./models/dynamics.ts";
import { dynamicsOf } from "./models/dynamics-of.ts";
import { forgetLandings } from "./models/landings.ts";
import { checkScale } from "./pde/scale.ts";
import { percentageQuestions } from "./request/percentages.ts";
import type { Method, PriceOptions, PriceReport, PriceRequest } from "./request/request.ts";
import { checkRequest } from "./request/schema.ts";
import { arbitrageWarnings, nearestWithin, refuseArbitrage } from "./results/arbitrage.ts";
import { arbitrageBounds } from "./results/bounds.ts";
import { settled, vegaWarnings } from "./results/greeks.ts";
import { sumOfParts } from "./results/parts.ts";
import type { Surface, Valuation } from "./results/valuation.ts";

/** The solver of each method. Finite volumes are automatic unless the request chooses something of theirs. */
const solvers = {
  automatic: priceAutomatically,
  "finite-volume": priceManually,
  "finite-difference": priceByDifferences,
  lattice: priceOnLattice,
  "closed-form": closedForm,
};

/** A priced contract. */
export interface Priced extends PriceReport {
  /** What may make the price less accurate than it looks. */
  warnings: string[];
  /** Today's prices, Greeks and exercise region around the spot. This may solve once more, and has no tolerance. */
  surface(): Surface;
  /** On a mesh chosen by hand: the solver's own result, in the method's coordinates, with its diagnostics and operator. */
  solution(): Solution;
}

/** Prices a contract. Throws an `InputError` for a bad request, and a `SolverError` if the tolerance can't be reached. */
export function price(request: PriceRequest, options: PriceOptions = {}): Priced {
  const start = performance.now();
  const checked = checkRequest(request);
  checkCapability(checked);
  forgetLandings(checked.model);
  const { sensitivities } = options;
  const {
    price,
    errorEstimate,
    warnings = [],
    surface,
    solution,
    ...rest
  } = askingOfPercentages(checked, () => valueByMethod(withAbsoluteTolerance(checked), { sensitivities }));
  const report = { price, ...(errorEstimate === undefined ? {} : { errorEstimate }), ...rest };
  refuseOverflow(report);
  const noSurface = (): never => {
    throw new InputError(
      "a closed form, a flat lattice and a contract that has ended give no price surface. Use finite volumes, on one that is alive.",
      ["method"],
    );
  };
  const noSolution = (): never => {
    const cure = "Give the finite volumes a key such as nodes, on a contract that is still alive.";
    throw new InputError(`only a triangle mesh chosen by hand has diagnostics and a matrix. ${cure}`, ["method"]);
  };
  const priced = { ...report, seconds: (performance.now() - start) / 1000, warnings };
  return Object.defineProperties(priced, {
    surface: { value: surface ?? noSurface },
    solution: { value: solution ?? noSolution },
  }) as Priced;
}

function withAbsoluteTolerance({ relativeTolerance, ...request }: PriceRequest): PriceRequest {
  if (relativeTolerance === undefined) return request;
  return { ...request, tolerance: Number((relativeTolerance * [request.model.spot].flat()[0]).toPrecision(15)) };
}

/** Numbers that look like percentages are asked about, whether or not they can be priced. */
function askingOfPercentages(request: PriceRequest, value: () => Valuation): Valuation {
  const questions = percentageQuestions(request);
  try {
    const found = value();
    return { ...found, warnings: [...questions, ...(found.warnings ?? [])] };
  } catch (error) {
    if (questions.length === 0) throw error;
    const asked = (message: string) => [message, ...questions].join(" ");
    if (error instanceof SolverError) throw new SolverError(asked(error.message));
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.mistakes.map(({ path, message }) => ({ path, message: asked(message) })));
  }
}

function refuseOverflow(report: object): void {
  for (const [figure, values] of Object.entries(report)) {
    if ([values].flat(2).some((value) => typeof value === "number" && !Number.isFinite(value))) {
      throw new SolverError(
        `the ${figure} overflows. Check the sizes of the spot, the rates, the volatility and the expiry: 5% is 0.05.`,
      );
    }
  }
}

function valueByMethod(request: PriceRequest, options: AutomaticOptions): Valuation {
  if (barrierOf(request.contract)?.knock === "in") return valueInParts(request, options);
  if (request.method?.type === "closed-form") return valueExactly(request, options);
  const ended = valueIfEnded(request, options);
  if (ended) return ended;
  const found = valueNumerically(request, options);
  if (!options.sensitivities) return found;
  return { ...found, warnings: [...(found.warnings ?? []), ...vegaWarnings(request)] };
}

function valueInParts(request: PriceRequest, options: PriceOptions): Valuation {
  const holdings = partsOfKnockIn(request);
  const parts = holdings.map(({ units, contract }) =>
    valueByMethod({ ...request, contract }, { ...options, share: 1 / (holdings.length * Math.abs(units)) }),
  );
  const sum = sumOfParts(
    parts,
    holdings.map(({ units }) => units),
  );
  const { warnings = [] } = sum;
  const bounds = arbitrageBounds(request);
  if (schemeOf(request) !== "automatic")
    return { ...sum, warnings: [...warnings, ...arbitrageWarnings(sum.price, bounds)] };
  const found = { ...sum, price: nearestWithin(sum.price, bounds) };
  return { ...found, warnings: [...warnings, ...accuracyWarnings(request, found)] };
}

function valueExactly(request: PriceRequest, options: PriceOptions): Valuation {
  const found = solvers["closed-form"](request, options);
  refuseOverflow({ price: found.price });
  refuseArbitrage(found.price, arbitrageBounds(request), 0);
  return { ...found, solver: "closed-form" };
}

function valueNumerically(request: PriceRequest, options: PriceOptions): Valuation {
  const name = schemeOf(request) === "automatic" ? "automatic" : (request.method as Method).type;
  if (name !== "lattice") checkScale(request);
  const found = solvers[name](request, options);
  // Only a grid of the user's choice may break a bound, and then it is warned of.
  if (name === "automatic") return found;
  refuseOverflow({ price: found.price });
  const arbitrage = arbitrageWarnings(found.price, arbitrageBounds(request));
  return { ...found, solver: name, warnings: [...(found.warnings ?? []), ...arbitrage] };
}

/** The value of a contract that expires today, or that a barrier has already ended. */
function valueIfEnded(request: PriceRequest, options: PriceOptions): Valuation | undefined {
  const { contract } = request;
  const { dynamics, claim } = problemOf(request);
  const assets = assetsIn(dynamics).map(({ spot }) => spot);
  const barrier = barrierOf(contract) ?? {};
  const { lower = 0, upper = Infinity, rebate = 0 } = barrier;
  const isOut = claim.walls
    ? assets.some((spot) => spot <= lower || spot >= upper)
    : looksOf(barrier, claim.expiry).includes(0) && assets.some((spot) => spot < lower || spot > upper);
  if (!isOut && claim.expiry > 0) return undefined;
  const coupon = contract.type === "convertible" && contract.finalCoupon !== false ? (contract.coupon?.amount ?? 0) : 0;
  const paid = (x: number, y: number) =>
    isOut ? rebate : Math.min(claim.payoff(x, y) + coupon, claim.cap?.(x, y) ?? Infinity);
  return {
    ...settled(paid, dynamics, dynamicsOf(request.model).factors.length),
    ...(options.sensitivities ? { vega: assets.map(() => 0), rho: 0 } : {}),
    ...{ errorEstimate: 0, solver: "payoff", nodes: 0, steps: 0 },
  };
}
