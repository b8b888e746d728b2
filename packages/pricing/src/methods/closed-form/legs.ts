import { isDigital } from "../../contracts/payoffs.ts";
import type { Option } from "../../request/request.ts";

/** The event Σ normal_i log S_i > level, at expiry. */
interface HalfPlane {
  readonly normal: readonly number[];
  readonly level: number;
  /** The share that is paid if the prices are certain to end on the line itself. */
  readonly onLine: number;
}

/** So many units of an asset, or of cash, paid at expiry if the prices end in one half-plane, or in both of two. */
export interface Leg {
  readonly units: number;
  /** Absent for cash. */
  readonly asset?: number;
  readonly region: readonly HalfPlane[];
}

/** An option's payoff as a sum of legs, where it is one. */
export function legsOf({ type, underlying, strike }: Option): Leg[] | undefined {
  const side = type === "put" || type === "digital-put" ? -1 : 1;
  const inTheMoney = (direction: number[], threshold: number): HalfPlane => ({
    normal: direction.map((entry) => side * entry),
    level: side * Math.log(Math.max(threshold, 0)),
    onLine: isDigital(type) ? Number(side > 0) : 0.5,
  });
  const exchange = (asset: number, price: Omit<Leg, "region">, region: HalfPlane[]): Leg[] =>
    isDigital(type)
      ? [{ units: 1, region }]
      : [
          { units: side, asset, region },
          { ...price, units: -side * price.units, region },
        ];

  if (underlying === undefined) return exchange(0, { units: strike }, [inTheMoney([1], strike)]);
  if (underlying === "spread" && strike === 0) return exchange(0, { units: 1, asset: 1 }, [inTheMoney([1, -1], 1)]);
  if (underlying !== "max" && underlying !== "min") return undefined;

  // Stulz (1982): the option is on each asset in turn, where that one is the extreme.
  const order = underlying === "max" ? 1 : -1;
  return [0, 1].flatMap((asset) => {
    const isExtreme = { normal: asset === 0 ? [order, -order] : [-order, order], level: 0, onLine: 0.5 };
    return exchange(asset, { units: strike }, [inTheMoney([1 - asset, asset], strike), isExtreme]);
  });
}
