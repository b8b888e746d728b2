// Which method can price what. Every refusal of a model or a contract comes from this one table.

import { InputError } from "#input";
import { isAsian } from "../contracts/problem.ts";
import { isCurve } from "../models/curve.ts";
import { dynamicsOf } from "../models/dynamics-of.ts";
import { volatilitiesOf } from "../models/volatility.ts";
import type { FiniteDifferenceMethod, LatticeMethod, Method, PriceRequest } from "../request/request.ts";
import { legsOf } from "./closed-form/legs.ts";

/** What a case has that some method can't take, in words; false if it does not have it. */
type Finding = (request: PriceRequest) => string | false | undefined;

const assetsOf = ({ model }: PriceRequest) => [model.spot].flat().length;
const isLocal = (request: PriceRequest) => volatilitiesOf(request.model).some((sigma) => typeof sigma === "function");
const hasCurve = (given: unknown) => [given].flat().some(isCurve);
const jumpsOf = ({ model }: PriceRequest) => ("jumps" in model && model.jumps?.intensity ? model.jumps : undefined);
const termsOf = ({ contract }: PriceRequest) => (contract.type === "convertible" ? undefined : contract);
const paysCash = ({ model, contract }: PriceRequest) =>
  model.dividends?.some(({ time }) => time > 0 && time <= contract.expiry);
const hasTwoFactors = (request: PriceRequest) =>
  assetsOf(request) === 2 || request.model.type !== "black-scholes" || isAsian(request.contract);

/** Each with the key at which it is reported. */
const traits = {
  otherModel: ["model.type", ({ model }) => model.type !== "black-scholes" && `the ${model.type} model`],
  localVolatility: ["model.volatility", (request) => isLocal(request) && "a volatility that varies"],
  rateCurve: ["model.rate", ({ model }) => hasCurve(model.rate) && "a curve of rates"],
  yieldCurve: ["model.dividendYield", ({ model }) => hasCurve(model.dividendYield) && "a curve of yields"],
  volatilityCurve: ["model.volatility", ({ model }) => hasCurve(volatilitiesOf(model)) && "a curve of volatilities"],
  knockIn: ["contract.barrier.knock", (request) => termsOf(request)?.barrier?.knock === "in" && "a knock-in"],
  relativeTolerance: ["relativeTolerance", (request) => request.relativeTolerance !== undefined && "to a tolerance"],
  varyingMixedTerm: [
    "model.correlation",
    (request) =>
      Boolean(request.model.correlation) &&
      (request.model.type !== "black-scholes" || dynamicsOf(request.model).variesInTime || isLocal(request)) &&
      "a correlation between factors whose coefficients vary",
  ],
  // The shear that removes a correlation takes the grid's lines off the prices.
  shearedPrices: [
    "model.correlation",
    (request) =>
      Boolean(request.model.correlation) &&
      (termsOf(request)?.barrier
        ? "a barrier with a correlation"
        : paysCash(request) && "cash dividends with a correlation"),
  ],
  noVolatility: ["model.volatility", (request) => volatilitiesOf(request.model).includes(0) && "a volatility of 0"],
  fullCorrelation: [
    "model.correlation",
    ({ model: { correlation = 0 } }) => Math.abs(correlation) === 1 && `a correlation of ${correlation}`,
  ],
  dividends: ["model.dividends", (request) => paysCash(request) && "cash dividends"],
  jumps: ["model.jumps", (request) => jumpsOf(request) && "jumps"],
  twoFactorJumps: [
    "model.jumps",
    (request) => jumpsOf(request) && hasTwoFactors(request) && "jumps in a case with two factors",
  ],
  otherJumps: [
    "model.jumps.type",
    (request) => {
      const jumps = jumpsOf(request);
      return jumps && !("deviation" in jumps) && `${jumps.type} jumps`;
    },
  ],
  otherContract: [
    "contract.type",
    ({ contract: { type } }) => (type === "convertible" || type === "custom") && `a ${type} contract`,
  ],
  exercise: [
    "contract.exercise",
    (request) => (termsOf(request)?.exercise ?? "european") !== "european" && "early exercise",
  ],
  barrier: ["contract.barrier", (request) => termsOf(request)?.barrier && "a barrier"],
  continuousBarrier: [
    "contract.barrier",
    (request) => {
      const barrier = termsOf(request)?.barrier;
      return barrier && !barrier.every && !barrier.dates && "a barrier that holds at all times";
    },
  ],
  average: ["contract.underlying", ({ contract }) => isAsian(contract) && "an option on the average"],
  otherUnderlying: [
    "contract.underlying",
    ({ contract }) =>
      "strike" in contract &&
      !legsOf(contract) &&
      (contract.underlying === "spread" ? "a spread whose strike is not 0" : `an option on the ${contract.underlying}`),
  ],
  oneFactor: ["method", (request) => !hasTwoFactors(request) && "a case with one factor"],
  twoFactors: ["method", (request) => hasTwoFactors(request) && "a case with two factors"],
} satisfies Record<string, [key: string, find: Finding]>;

type Trait = keyof typeof traits;
type Lacks<Scheme extends string | undefined> = Record<NonNullable<Scheme>, Trait[]>;

const curves: Trait[] = ["rateCurve", "yieldCurve", "volatilityCurve"];
const line: Trait[] = ["twoFactors", "relativeTolerance"];
const plane: Trait[] = ["twoFactorJumps", "oneFactor", "relativeTolerance"];
const lattice: Trait[] = [
  "otherModel",
  "localVolatility",
  ...curves,
  "dividends",
  "jumps",
  "continuousBarrier",
  "average",
  "relativeTolerance",
];

/** What each scheme of each method can't price. The closed form has only one. */
const lacks: Record<Method["type"], Record<string, Trait[]>> = {
  "finite-volume": { automatic: [], manual: ["oneFactor", "knockIn", "relativeTolerance"] },
  "finite-difference": {
    "crank-nicolson": line,
    implicit: line,
    fitted: line,
    hybrid: line,
    "keller-box": line,
    "fitted-box": line,
    "craig-sneyd": plane,
    douglas: plane,
    "peaceman-rachford": [...plane, "varyingMixedTerm", "shearedPrices"],
  } satisfies Lacks<FiniteDifferenceMethod["scheme"]>,
  lattice: {
    binomial: [...lattice, "twoFactors", "noVolatility"],
    trinomial: [...lattice, "twoFactors"],
    "hull-white": [...lattice, "oneFactor", "noVolatility", "fullCorrelation"],
    "finite-difference": [...lattice, "oneFactor"],
    "finite-element": [...lattice, "oneFactor"],
    gao: [...lattice, "oneFactor"],
  } satisfies Lacks<LatticeMethod["scheme"]>,
  "closed-form": {
    only: [
      "otherModel",
      "localVolatility",
      "dividends",
      "otherJumps",
      "otherContract",
      "exercise",
      "barrier",
      "otherUnderlying",
    ],
  },
};

/** The row of the table that a request asks for. Any key besides `type` makes the finite volumes manual. */
export function schemeOf(request: PriceRequest): string {
  const { method = { type: "finite-volume" } } = request;
  switch (method.type) {
    case "finite-volume":
      return Object.entries(method).some(([key, value]) => key !== "type" && value !== undefined)
        ? "manual"
        : "automatic";
    case "finite-difference":
      return method.scheme ?? (hasTwoFactors(request) ? "craig-sneyd" : "crank-nicolson");
    case "lattice":
      return method.scheme ?? (hasTwoFactors(request) ? "finite-element" : "binomial");
    case "closed-form":
      return "only";
  }
}

/** Refuses a case that its method can't price, and names the methods and schemes that can. */
export function checkCapability(request: PriceRequest): void {
  const [type, scheme] = [request.method?.type ?? "finite-volume", schemeOf(request)];
  const found = (trait: Trait) => traits[trait][1](request);
  const obstacle = lacks[type][scheme].find(found);
  if (!obstacle) return;

  const ableSchemes = (method: Method["type"]) =>
    Object.keys(lacks[method]).filter((name) => !lacks[method][name].some(found));
  const others = (["finite-difference", "lattice", "closed-form"] as const)
    .filter((method) => ableSchemes(method).length > 0)
    .map((method) => (method === "closed-form" ? method : `${method} (scheme ${either(ableSchemes(method))})`));
  const cure = `Use ${["the finite-volume method", ...others].join(", or ")}.`;
  const path = traits[obstacle][0].split(".");
  if (scheme === "manual") {
    const cause = `a triangle mesh chosen by hand can't price ${found(obstacle)}`;
    throw new InputError(`${cause}. ${cure} For the automatic finite volumes, leave only the type.`, path);
  }
  const subject = ableSchemes(type).length > 0 ? `${scheme} scheme` : `${type} method`;
  throw new InputError(
    `the ${subject} can't price ${found(obstacle)}. ${cure}`,
    path[0] === "method" ? ["method", "scheme"] : path,
  );
}

const either = (names: string[]) => names.join(", ").replace(/, (?=[^,]*$)/, " or ");
