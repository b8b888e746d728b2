// What cash and assets delivered later are worth today. This needs no volatility, so it holds in every model.

import { meanOf, type Stepped, stepsOf, valueAt } from "../models/curve.ts";
import { meanDecay } from "../models/factors.ts";
import { perAsset } from "../models/per-asset.ts";
import type { Model } from "../request/request.ts";

export type Interval = readonly [low: number, high: number];

/** So much cash, and so many units of the first asset and of the second. An Asian's second asset is the average. */
export type Portfolio = readonly [cash: number, first: number, second: number];

/** For each entry of a portfolio, what a unit of it delivered at a time is worth today. */
export type UnitValues = (time: number) => Interval[];

const decay = (rate: Stepped, to: number, from = 0) => Math.exp(meanOf(rate, from) * from - meanOf(rate, to) * to);

export function unitValuesOf(model: Model, hasAverage: boolean): UnitValues {
  const spots = [model.spot].flat();
  const yields = perAsset(model.dividendYield ?? 0, spots.length);
  const paidBy = (time: number) => (model.dividends ?? []).filter((paid) => paid.time > 0 && paid.time <= time);

  function discount(time: number): Interval {
    if (model.type !== "stock-and-rate") return [decay(model.rate, time), decay(model.rate, time)];
    // Of a random rate only the sign is known, and under Vasicek's model not even that.
    return time === 0 ? [1, 1] : [0, model.ratePower === 0 ? Infinity : 1];
  }

  /** A dividend is cut short where it would take the price below zero, so it costs at most its amount. */
  function prepaidForward(asset: number, time: number): Interval {
    const whole = spots[asset] * decay(yields[asset], time);
    const lost = paidBy(time).reduce((sum, { time: date, amount }) => {
      const paid = perAsset(amount, spots.length)[asset];
      return sum + product(paid, discount(date)[1] * decay(yields[asset], time, date));
    }, 0);
    return [Math.max(0, whole - lost), whole];
  }

  function average(time: number): Interval {
    const starts = [0, ...stepsOf([model.rate, yields[0]], time)];
    const whole = starts.reduce((sum, start, k) => {
      const length = (starts[k + 1] ?? time) - start;
      const atStart = spots[0] * decay(yields[0], start) * decay(model.rate, time, start);
      const mean = meanDecay((valueAt(yields[0], start) - valueAt(model.rate, start)) * length);
      return sum + atStart * mean * (time > 0 ? length / time : 1);
    }, 0);
    return [paidBy(time).length > 0 ? 0 : whole, whole];
  }

  return (time) => [
    discount(time),
    prepaidForward(0, time),
    hasAverage ? average(time) : spots.length > 1 ? prepaidForward(1, time) : [0, 0],
  ];
}

/** The least that a portfolio can be worth. */
export function leastWorth(portfolio: Portfolio, units: readonly Interval[]): number {
  return portfolio.reduce((sum, held, k) => sum + product(held, units[k][held < 0 ? 1 : 0]), 0);
}

/** The most that a portfolio's long positions can be worth, given the most that a unit of each can. */
export function mostWorth(portfolio: Portfolio, most: readonly number[]): number {
  return portfolio.reduce((sum, held, k) => sum + product(Math.max(0, held), most[k]), 0);
}

/** A product in which 0 · ∞ is 0, since ∞ stands for a finite amount that has no bound. */
function product(held: number, unit: number): number {
  return held === 0 || unit === 0 ? 0 : held * unit;
}
