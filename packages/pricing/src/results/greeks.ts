import type { OfState } from "../contracts/claim.ts";
import type { PricingProblem } from "../contracts/problem.ts";
import { rootMeanSquare, shiftedCurve } from "../models/curve.ts";
import { assetsIn, type Dynamics, Generator, spotsOf } from "../models/dynamics.ts";
import { dynamicsOf } from "../models/dynamics-of.ts";
import { shiftedVolatility, volatilitiesOf } from "../models/volatility.ts";
import type { Model, PriceRequest } from "../request/request.ts";
import type { Jet } from "./valuation.ts";

/** The derivatives along A = S, where an Asian is read today. */
export function alongDiagonal({ gradient: [x, y], hessian: [[xx, xy], [, yy]], ...values }: Jet): Jet {
  return { ...values, gradient: [x + y], hessian: [[xx + 2 * xy + yy]] };
}

/** The theta that the equation gives, but for jumps. */
export function thetaOf(at: Generator, { value, gradient, hessian }: Jet): number {
  const theta = at.rate * value - at.driftX * gradient[0] - at.xx * hessian[0][0];
  if (gradient.length === 1) return theta;
  return theta - (at.driftY * gradient[1] + 2 * at.xy * hessian[0][1] + at.yy * hessian[1][1]);
}

/** The price and its Greeks, from the solution at the spot. Theta comes from the equation itself. */
export function greeksOf({ model }: PriceRequest, { dynamics, claim }: PricingProblem, solved: Jet) {
  const own = dynamicsOf(model);
  const { value, gradient, hessian } = solved.gradient.length > own.factors.length ? alongDiagonal(solved) : solved;
  const [x, y = 0] = spotsOf(dynamics);
  const now = claim.today?.(x, y) ?? -Infinity;
  if (claim.today && now > 0 && value <= now * (1 + 1e-10)) return settled(claim.today, dynamics, own.factors.length);
  const cap = claim.cap?.(x, y) ?? Infinity;
  if (claim.cap && value >= cap * (1 - 1e-10)) return settled(claim.cap, dynamics, own.factors.length);

  const at = new Generator();
  own.generator(x, y, 0, at);
  let theta = thetaOf(at, { value, gradient, hessian }) + (solved.thetaDefect ?? 0);
  if (own.jumps) theta -= own.jumps.intensity * (solved.afterJump ?? value);
  return { price: Math.max(value, now), delta: gradient, gamma: hessian, theta };
}

/** A value that is paid at once, with the mean of its slopes on either side. */
export function settled(paid: OfState, dynamics: Dynamics, count: number) {
  const [x, y = 0] = spotsOf(dynamics);
  const slope = (dx: number, dy: number): number => {
    const [near, far] = [1, 2].map(
      (steps) => paid(x + steps * dx, y + steps * dy) - paid(x - steps * dx, y - steps * dy),
    );
    // The difference of the two leaves out a jump, which has no slope to give.
    return Number(((far - near) / (2 * (dx || dy))).toPrecision(8));
  };
  const [dx, dy] = [1e-6 * x, 1e-6 * (Math.abs(y) || 1)];
  const delta = [slope(dx, dynamics.factors[1]?.isAverage ? dx : 0), slope(0, dy)].slice(0, count);
  return { price: paid(x, y), delta, gamma: delta.map(() => delta.map(() => 0)), theta: 0 };
}

/** Vega and rho: by central differences of `reprice`, or from delta where the parameter is a factor. */
export function sensitivities(
  request: PriceRequest,
  delta: readonly number[],
  reprice: (bumped: PriceRequest) => number,
  bumpShare = 1,
) {
  const { model } = request;
  const slope = (usual: number, bumped: (by: number) => Model): number => {
    const size = bumpShare * usual;
    const [down, up] = [-size, size].map((by) => reprice({ ...request, model: bumped(by) }));
    return size > 0 ? (up - down) / (2 * size) : 0;
  };
  const rho =
    model.type === "stock-and-rate"
      ? delta[1]
      : slope(rateBump(request), (by) => ({ ...model, rate: shiftedCurve(model.rate, by) }));
  if (model.type === "heston") return { vega: [2 * Math.sqrt(model.variance) * delta[1]], rho };

  const { expiry } = request.contract;
  const spots = [model.spot].flat();
  const given = volatilitiesOf(model);
  const vega = given.map((sigma, asset) => {
    const size =
      2e-3 *
      (typeof sigma === "function"
        ? sigma(spots[asset], 0) || sigma(spots[asset], expiry / 2)
        : rootMeanSquare(sigma, expiry));
    return slope(size, (by) => {
      const volatility = given.with(asset, shiftedVolatility(sigma, by));
      return { ...model, volatility: spots.length > 1 ? volatility : volatility[0] } as Model;
    });
  });
  return { vega, rho };
}

/** A basis point, or less where that would move a forward by more than a hundredth of its standard deviation. */
function rateBump({ model, contract: { expiry } }: PriceRequest): number {
  const deviations = assetsIn(dynamicsOf(model)).map(({ deviation }) => deviation(expiry));
  return Math.min(1e-4 / Math.max(1, expiry), Math.min(...deviations) / (100 * expiry));
}

/** A volatility of 0 leaves no room for a central difference, yet a correlated factor can give it a vega. */
export function vegaWarnings({ model }: PriceRequest): string[] {
  if (!model.correlation || !volatilitiesOf(model).includes(0)) return [];
  return ["The vega of a volatility of 0 is given as 0, which a correlation can make wrong. Give a small volatility."];
}
