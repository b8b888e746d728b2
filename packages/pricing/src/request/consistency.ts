// What must hold between the keys of a case to price. Each key's own range is in schema.ts.
import { countOf, entryAt, formatNumber, limits, type Mistake, type Path, withEntry } from "#input";
import { barrierOf } from "../contracts/knock-in.ts";
import { isCurve } from "../models/curve.ts";
import { jumpConflicts } from "./jump-conflicts.ts";
import type { Contract, Model, Option, PriceRequest } from "./request.ts";

/** The most exercise times, dividends, coupons or looks at a barrier: more than one a day for fifty years. */
export const MOST_DATES = limits.dates;

interface Rule {
  /** The keys that it reads, besides their sections' `type`. It waits while any of them has a mistake of its own. */
  readonly reads: readonly string[];
  check(request: PriceRequest): Iterable<Mistake>;
}

const at = (key: string, message: string): Mistake => ({ path: key.split("."), message });
const assetsOf = ({ spot }: Model) => (typeof spot === "number" ? 1 : spot.length);
const isOption = (contract: Contract): contract is Option => !["custom", "convertible"].includes(contract.type);

function* oneForEachAsset(model: Model, path: Path): Iterable<Mistake> {
  const [given, assets] = [entryAt({ model }, path), assetsOf(model)];
  if (!Array.isArray(given) || given.length === assets) return;
  const cause = `is for ${countOf(given.length, "asset")}, but model.spot has ${assets}`;
  yield { path, message: `${cause}. Give one number, or a list as long as the spot's.` };
}

function* fewEnoughDates(key: string, expiry: number, every = Infinity): Iterable<Mistake> {
  if (expiry / every <= MOST_DATES) return;
  const least = formatNumber(expiry / MOST_DATES, 3);
  yield at(key, `makes more than the limit of ${countOf(MOST_DATES, "date")}. Give more than ${least}.`);
}

function* curveConflicts(given: unknown, path: Path): Iterable<Mistake> {
  if (Array.isArray(given)) for (const [k, entry] of given.entries()) yield* curveConflicts(entry, [...path, k]);
  if (!isCurve(given)) return;
  const { until, values } = given;
  if (values.length !== until.length) {
    const cause = `has ${countOf(values.length, "value")}, but until has ${countOf(until.length, "time")}`;
    yield { path: [...path, "values"], message: `${cause}. Give one for each time.` };
  }
  const early = until.findIndex((time, k) => time <= until[k - 1]);
  if (early < 0) return;
  const message = `${until[early]} is not after ${until[early - 1]}. Give the times in increasing order.`;
  yield { path: [...path, "until", early], message };
}

function* beforeExpiry(key: string, times: readonly number[], expiry: number): Iterable<Mistake> {
  // Times that were summed from steps may pass expiry by rounding.
  const late = times.findIndex((time) => time > expiry * (1 + 1e-12));
  if (late < 0) return;
  const message = `${times[late]} is after the expiry, ${expiry}. Give times in years from today.`;
  yield { path: [...key.split("."), late], message };
}

const rules: readonly Rule[] = [
  ...["rate", "volatility", "dividendYield"].map((key) => ({
    reads: [`model.${key}`],
    check: ({ model }: PriceRequest) => curveConflicts(entryAt(model, [key]), ["model", key]),
  })),
  {
    reads: ["tolerance", "relativeTolerance"],
    *check({ tolerance, relativeTolerance }) {
      if (tolerance === undefined || relativeTolerance === undefined) return;
      yield at("relativeTolerance", "takes the place of tolerance, which is given too. Remove one of them.");
    },
  },
  {
    reads: ["contract.expiry", "contract.barrier"],
    *check({ contract }) {
      const { dates, every } = barrierOf(contract) ?? {};
      if (!dates) return;
      if (every)
        yield at("contract.barrier.dates", "takes the place of every, which is given too. Remove one of them.");
      yield* beforeExpiry("contract.barrier.dates", dates, contract.expiry);
    },
  },
  {
    reads: ["contract.exercise", "contract.barrier"],
    *check({ contract }) {
      if (contract.type === "convertible" || contract.barrier?.knock !== "in") return;
      if ((contract.exercise ?? "european") === "european") return;
      yield at("contract.barrier.knock", "no method prices a knock-in with early exercise. Give exercise: european.");
    },
  },
  ...["volatility", "dividendYield"].map((key) => ({
    reads: ["model.spot", `model.${key}`],
    check: ({ model }: PriceRequest) => oneForEachAsset(model, ["model", key]),
  })),
  {
    reads: ["model.spot", "model.dividends"],
    *check({ model }) {
      for (const k of model.dividends?.keys() ?? []) yield* oneForEachAsset(model, ["model", "dividends", k, "amount"]);
    },
  },
  {
    reads: ["model.spot", "model.correlation"],
    *check({ model }) {
      if (model.type !== "black-scholes" || assetsOf(model) === 2 || !model.correlation) return;
      yield at("model.correlation", "needs two assets, but model.spot has one. Remove it, or give two spots.");
    },
  },
  {
    reads: ["model.spot", "model.jumps"],
    *check({ model }) {
      if (model.type !== "black-scholes" || !model.jumps) return;
      const lengths = Object.keys(model.jumps).flatMap((key) => [...oneForEachAsset(model, ["model", "jumps", key])]);
      yield* lengths.length > 0 ? lengths : jumpConflicts(model.jumps, assetsOf(model));
    },
  },
  ...(["rate", "longRate"] as const).map((key) => ({
    reads: ["model.ratePower", `model.${key}`],
    *check({ model }: PriceRequest) {
      if (model.type !== "stock-and-rate" || model.ratePower === 0 || model[key] >= 0) return;
      yield at(`model.${key}`, `is ${model[key]}, and only a model with ratePower: 0 has negative rates.`);
    },
  })),
  {
    reads: ["model.spot", "contract.underlying"],
    *check({ model, contract }) {
      if (!isOption(contract)) return;
      const { underlying } = contract;
      const mistake = (message: string) => at("contract.underlying", message);
      if (assetsOf(model) === 2) {
        const cause = underlying ? "average is for one asset" : "missing";
        if (!underlying || underlying === "average")
          yield mistake(`${cause}. For two assets, give max, min, spread or basket.`);
      } else if (underlying === "average") {
        if (model.type !== "black-scholes") yield mistake(`average needs the black-scholes model, not ${model.type}.`);
      } else if (underlying) {
        yield mistake(`${underlying} needs two assets, but the model has one. Remove it, or give average.`);
      }
    },
  },
  {
    reads: ["model.spot", "contract.type"],
    *check({ model, contract }) {
      if (contract.type !== "convertible" || assetsOf(model) === 1) return;
      yield at("contract.type", "a convertible is on one asset, but model.spot has two. Give one spot.");
    },
  },
  {
    reads: ["contract.underlying", "contract.weights"],
    *check({ contract }) {
      if (!isOption(contract)) return;
      const { underlying, weights } = contract;
      if (underlying !== "basket") {
        if (weights)
          yield at("contract.weights", "only a basket has weights. Remove them, or give underlying: basket.");
      } else if (!weights) {
        yield at("contract.weights", "missing. A basket needs one for each asset, as in [0.5, 0.5].");
      } else if (weights.every((weight) => weight === 0)) {
        yield at("contract.weights", "are both zero, which leaves the basket empty. Give one that is not.");
      }
    },
  },
  {
    reads: ["contract.underlying", "contract.strike"],
    *check({ contract }) {
      if (!isOption(contract) || contract.strike >= 0) return;
      if (contract.underlying === "spread" || contract.underlying === "basket") return;
      yield at(
        "contract.strike",
        `must be at least 0, but is ${contract.strike}. Only a spread's or a basket's may be negative.`,
      );
    },
  },
  {
    reads: ["contract.expiry", "contract.exercise"],
    *check({ contract }) {
      if (contract.type === "convertible" || typeof contract.exercise !== "object") return;
      yield* beforeExpiry("contract.exercise", contract.exercise, contract.expiry);
    },
  },
  {
    reads: ["contract.barrier"],
    *check({ contract }) {
      if (contract.type === "convertible" || !contract.barrier) return;
      const { lower, upper } = contract.barrier;
      if (lower === undefined && upper === undefined)
        yield at("contract.barrier", "has no level. Give lower, upper or both.");
      if (lower === undefined || upper === undefined || lower < upper) return;
      yield at("contract.barrier.lower", `must be less than upper, ${upper}, but is ${lower}.`);
    },
  },
  {
    reads: ["contract.expiry", "contract.barrier.every", "contract.coupon.every"],
    check: ({ contract }) =>
      contract.type === "convertible"
        ? fewEnoughDates("contract.coupon.every", contract.expiry, contract.coupon?.every)
        : fewEnoughDates("contract.barrier.every", contract.expiry, contract.barrier?.every),
  },
  {
    reads: ["method.far", "model.dividends", "contract.barrier", "contract.underlying"],
    *check({ model, contract, method }) {
      if (method?.type !== "finite-volume" || method.far !== "asymptotic") return;
      const obstacle =
        (contract.type === "convertible" && "a convertible") ||
        (model.type === "stock-and-rate" && "a rate that moves") ||
        (isOption(contract) && contract.underlying === "average" && "an option on the average") ||
        (barrierOf(contract)?.dates && "a barrier with dates") ||
        (model.dividends?.length && "cash dividends");
      if (obstacle) yield at("method.far", `there is no asymptotic value for ${obstacle}. Give tangential.`);
    },
  },
];

/** Where the keys of a request contradict each other, leaving aside those that have `known` mistakes. */
export function conflictsIn(data: unknown, known: readonly Mistake[]): Mistake[] {
  const isSound = (key: string) => known.every(({ path }) => !overlap(path, key.split(".")));
  const typeOf = (key: string) => key.replace(/\..*/, ".type");
  const ready = rules.filter(({ reads }) => reads.every((key) => isSound(key) && isSound(typeOf(key))));
  const request = WORDS.reduce(inLowerCase, data) as PriceRequest;
  return ready.flatMap((rule) => [...rule.check(request)]);
}

/** The schema takes these in any letter case, but gives no respelt copy of a request that has other mistakes. */
const WORDS = [
  "model.type",
  "model.jumps.type",
  "contract.type",
  "contract.underlying",
  "contract.exercise",
  "contract.barrier.knock",
  "method.type",
].map((key) => key.split("."));

function inLowerCase(data: unknown, path: Path): unknown {
  const word = entryAt(data, path);
  return typeof word === "string" ? withEntry(data, path, word.toLowerCase()) : data;
}

/** Whether one path leads through the other. */
function overlap(first: Path, second: Path): boolean {
  return first.every((key, k) => k >= second.length || key === second[k]);
}
