import type { PricingProblem } from "../contracts/problem.ts";
import { bilinear, dot } from "../models/dot.ts";
import type { Dynamics, Lognormal } from "../models/dynamics.ts";
import { type CoordinateMap, chainRule, logarithm } from "./coordinates.ts";
import { periodsOf } from "./dates.ts";
import { chanceBeyond } from "./far-field.ts";
import type { Axis, Layout } from "./layout.ts";

type Matrix = readonly (readonly number[])[];

/** The spacing on level 1, in standard deviations. With level² steps, Δt = h² / 3 cancels most of the error. */
const coarsest = Math.sqrt(3);
/** A kink along grid lines, or along any short lattice vector, leaves an error that jumps from level to level. */
const turn = 0.4;
const leastDeviation = 1e-6;
/** Across a grid that is thinner than this, the changes that give vega and rho would make explicit steps unstable. */
const thinnest = 0.01;
/** An even grid resolves a short period only on its finest levels. This admits monthly dates over a year. */
const MOST_PERIODS = 13;

/** Whether nothing in the claim needs a grid line, or a grid finer in one place than another. */
export function suitsWhitening({ dynamics, claim }: PricingProblem): boolean {
  const { features, criticalPrices, kinks, hasRidge, expiry } = claim;
  return (
    dynamics.lognormal?.volatility.length === 2 &&
    features.every((feature) => feature === "american" || feature === "bermudan") &&
    !hasRidge &&
    criticalPrices.every(({ isKink }) => kinks && !isKink) &&
    periodsOf(claim).every((period) => period > expiry / MOST_PERIODS)
  );
}

/**
 * Even grids about the spot, in coordinates where two lognormal assets are independent and have unit variance at
 * expiry. Every such contract becomes the same heat equation, whatever the volatilities and the correlation.
 */
export function whitenedLayout({ dynamics, claim }: PricingProblem, deviations: number): Layout {
  const { expiry } = claim;
  const model = dynamics.lognormal as Lognormal;
  const spread = squareRoot(model, expiry);
  const drift = times(
    inverse(spread),
    logDrifts(model).map((rate) => rate * expiry),
  );
  // An exercise boundary is best kept still, if the drift allows.
  const isThin = aspectOf(spread) < thinnest;
  const moves = !claim.floor || isThin || Math.hypot(...drift) > 1;

  const axes = [0, 1].map((k): Axis => {
    // A payment in an asset weights the paths on which that asset rises.
    const shifts = [0, spread[0][k], spread[1][k]].flatMap((shift) => [shift, moves ? shift : shift + drift[k]]);
    return {
      kinkLines: [],
      walls: [false, false],
      lines(level) {
        const spacing = coarsest / level;
        const first = Math.floor((Math.min(...shifts) - deviations) / spacing);
        const last = Math.ceil((Math.max(...shifts) + deviations) / spacing);
        return new Float64Array(last - first + 1).map((_, line) => (first + line) * spacing);
      },
    };
  });
  // Gershgorin's bound on level 2, the coarsest that is used.
  const stiffness = 16 / 3 + (moves ? 0 : 2.4 * Math.hypot(...drift)) + Math.abs(model.rate) * expiry;
  const pace = Math.max(1, (1.05 * stiffness) / 8);
  return {
    axes,
    diagonal: "up",
    isExplicit: true,
    chance: chanceBeyond(deviations),
    coordinates: (of) => whitenedMap(of, isThin ? stretched(spread, model, of.lognormal as Lognormal) : spread, moves),
    stepSizes: (level) =>
      periodsOf(claim).flatMap((period) => {
        const count = Math.ceil((level * level * Math.ceil(pace) * period) / expiry - 1e-9);
        return new Array<number>(count).fill(period / count);
      }),
  };
}

/** ln S = ln spot + spread · point, plus the drift if the coordinate map moves. */
export function whitenedMap({ factors, lognormal }: Dynamics, spread: Matrix, moves: boolean): CoordinateMap {
  const model = lognormal as Lognormal;
  const {
    volatility: [first, second],
    correlation,
  } = model;
  const back = inverse(spread);
  // For each asset, the derivatives of the coordinates by its logarithm.
  const byLog = [0, 1].map((asset) => back.map((row) => row[asset]));
  const [[a, b], [c, d]] = spread;
  const [spotX, spotY] = factors.map(({ spot }) => spot);
  const [carryX, carryY] = moves ? logDrifts(model) : [0, 0];
  const drift = moves ? [0, 0] : times(back, logDrifts(model));
  const noises = [
    times(back, [first, correlation * second]),
    times(back, [0, Math.sqrt(1 - correlation ** 2) * second]),
  ];
  const diffusion = (i: number, j: number) => (noises[0][i] * noises[0][j] + noises[1][i] * noises[1][j]) / 2;
  const coefficients = {
    xx: diffusion(0, 0),
    xy: diffusion(0, 1),
    yy: diffusion(1, 1),
    driftX: drift[0],
    driftY: drift[1],
    rate: model.rate,
  };
  return {
    moves,
    isCurved: true,
    state(x, y, t, out) {
      out[0] = spotX * Math.exp(a * x + b * y + carryX * t);
      out[1] = spotY * Math.exp(c * x + d * y + carryY * t);
    },
    statesOn: (xs, ys, t) => [
      outerProduct(
        xs.map((x) => Math.exp(a * x)),
        ys.map((y) => spotX * Math.exp(b * y + carryX * t)),
      ),
      outerProduct(
        xs.map((x) => Math.exp(c * x)),
        ys.map((y) => spotY * Math.exp(d * y + carryY * t)),
      ),
    ],
    point: ([x, y]) => times(back, [Math.log(x / spotX), Math.log(y / spotY)]),
    generator: (_x, _y, _t, out) => void Object.assign(out, coefficients),
    byFactors({ value, gradient, hessian }, state) {
      const bend = (i: number, j: number) => bilinear(byLog[Math.min(i, j)], hessian, byLog[Math.max(i, j)]);
      const inLogs = {
        value,
        gradient: byLog.map((row) => dot(gradient, row)),
        hessian: [0, 1].map((i) => [bend(i, 0), bend(i, 1)]),
      };
      return chainRule(inLogs, [logarithm, logarithm], state);
    },
  };
}

function outerProduct(row: Float64Array, column: Float64Array): Float64Array {
  const product = new Float64Array(row.length * column.length);
  for (let j = 0, node = 0; j < column.length; j++)
    for (let i = 0; i < row.length; i++) product[node++] = row[i] * column[j];
  return product;
}

function logDrifts({ growth, volatility }: Lognormal): number[] {
  return growth.map((rate, asset) => rate - volatility[asset] ** 2 / 2);
}

/** M with M Mᵀ the covariance of the logarithms at expiry, widened just enough to have an inverse. */
function squareRoot({ volatility: [first, second], correlation }: Lognormal, expiry: number): Matrix {
  const [xx, xy, yy] = [first * first, correlation * first * second, second * second].map((entry) => entry * expiry);
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const major = (xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy);
  const minor = major > 0 ? (xx * yy * (1 - correlation ** 2)) / major : 0;
  const [long, short] = [major, minor].map((variance) => Math.hypot(Math.sqrt(variance), leastDeviation));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  // Where only one direction diffuses, the grid follows it.
  const by = short > 10 * leastDeviation ? turn : 0;
  const turned = (x: number, y: number) => [x * Math.cos(by) + y * Math.sin(by), y * Math.cos(by) - x * Math.sin(by)];
  return [turned(long * cos, -short * sin), turned(long * sin, short * cos)];
}

/** About the ratio of a matrix's smaller singular value to its larger. */
function aspectOf([[a, b], [c, d]]: Matrix): number {
  return Math.abs(a * d - b * c) / Math.hypot(a, b, c, d) ** 2;
}

/** The spread of one model, stretched along each asset to suit the volatilities of another. */
function stretched(spread: Matrix, from: Lognormal, to: Lognormal): Matrix {
  const ratios = from.volatility.map((sigma, asset) => (sigma > 0 ? to.volatility[asset] / sigma : 1));
  return spread.map((row, asset) => row.map((entry) => entry * ratios[asset]));
}

function inverse([[a, b], [c, d]]: Matrix): Matrix {
  const determinant = a * d - b * c;
  return [
    [d, -b],
    [-c, a],
  ].map((row) => row.map((entry) => entry / determinant));
}

function times(matrix: Matrix, [x, y]: readonly number[]): number[] {
  return matrix.map(([a, b]) => a * x + b * y);
}
