import { formatPoint, InputError } from "#input";
import type { CustomOption, Option } from "../request/request.ts";
import type { Claim, OfState } from "./claim.ts";

/** What is paid at expiry, and where that is not smooth. */
type Payoff = Pick<Claim, "payoff" | "kinks" | "hasJump" | "criticalPrices" | "hasRidge">;

const first: OfState = (x) => x;
const second: OfState = (_, y) => y;

export const isDigital = (type: Option["type"]): boolean => type === "digital-call" || type === "digital-put";

export function optionPayoff({ type, underlying, weights = [1, 1], strike, expiry, exercise }: Option): Payoff {
  const [a, b] = weights;
  const levels = {
    max: Math.max,
    min: Math.min,
    spread: (x, y) => x - y,
    basket: (x, y) => a * x + b * y,
    average: second,
  } satisfies Record<string, OfState>;
  const level = underlying ? levels[underlying] : first;
  const payoffs = {
    call: (x, y) => Math.max(level(x, y) - strike, 0),
    put: (x, y) => Math.max(strike - level(x, y), 0),
    "digital-call": (x, y) => Number(level(x, y) >= strike),
    "digital-put": (x, y) => Number(level(x, y) < strike),
  } satisfies Record<string, OfState>;

  const isExtreme = underlying === "max" || underlying === "min";
  const isMixed = underlying === "spread" || underlying === "basket";
  const kinks: OfState[] = isExtreme
    ? [(x) => x - strike, (_, y) => y - strike, (x, y) => x - y]
    : [(x, y) => level(x, y) - strike];
  const isEarly = exercise !== undefined && exercise !== "european";
  return {
    payoff: payoffs[type],
    kinks,
    hasJump: isDigital(type),
    criticalPrices: isMixed ? [] : [{ price: strike, age: expiry, isKink: isEarly && isDigital(type) }],
    hasRidge: isEarly && ((type === "call" && underlying === "min") || (type === "put" && underlying === "max")),
  };
}

export function customPayoff({ payoff, strikes = [], expiry }: CustomOption): Payoff {
  return {
    payoff(x, y) {
      const value = payoff(x, y);
      if (Number.isFinite(value)) return value;
      throw new InputError(`it is ${value} at ${formatPoint(x, y)}. It must be a finite number.`, [
        "contract",
        "payoff",
      ]);
    },
    criticalPrices: strikes.map((price) => ({ price, age: expiry })),
  };
}
