import { orthogonalise } from "trivol/fd";
import type { PricingProblem } from "../contracts/problem.ts";
import type { Dynamics, Lognormal } from "../models/dynamics.ts";
import { planAxes } from "./aligned.ts";
import { type CoordinateMap, forwardMap } from "./coordinates.ts";
import { chanceBeyond, USUAL_DEVIATIONS } from "./far-field.ts";
import { apportion, gradedSpans } from "./grading.ts";
import type { Layout } from "./layout.ts";
import { whitenedMap } from "./whitened.ts";

/** The lines of one grid, and the coordinates that they lie in. */
type FixedGrid = Pick<Layout, "axes" | "coordinates">;

/**
 * Exactly `nodes` lines for each factor, graded towards the spot and the strikes, and ending on continuous barriers.
 * With `smoothing`, strikes and discrete barriers lie on lines, so that the error does not jump from grid to grid.
 */
export function alignedGrid(problem: PricingProblem, nodes: number, smoothing = true): FixedGrid {
  const axes = planAxes(problem, { deviations: USUAL_DEVIATIONS, growth: 0, density: 1 }).map(({ plan, ...marks }) => {
    const stops = (smoothing ? plan.stops : marks.kinkLines).slice(0, nodes - 2);
    const { lengths, divide } = gradedSpans({ ...plan, stops, spots: [] });
    const lines = divide(apportion(nodes - 1, lengths));
    return { ...marks, lines: () => lines };
  });
  return { axes, coordinates: (dynamics) => forwardMap(dynamics, 0) };
}

/** A layout whose every level is this grid, with these steps. */
export function fixedLayout(grid: FixedGrid, sizes: number[]): Layout {
  return { ...grid, diagonal: "up", isExplicit: false, chance: chanceBeyond(USUAL_DEVIATIONS), stepSizes: () => sizes };
}

/** A direction that does not diffuse still needs some width. */
const leastDeviation = 1e-4;

/**
 * Lines graded towards the spot, in standard deviations of two independent coordinates that move with the drift. They
 * serve a scheme that takes no mixed derivative.
 */
export function shearedGrid({ dynamics, claim }: PricingProblem, nodes: number): FixedGrid {
  // A payment in an asset weights the paths on which that asset rises.
  const span = Math.asinh(
    USUAL_DEVIATIONS + Math.max(...dynamics.factors.map(({ deviation }) => deviation(claim.expiry))),
  );
  const lines = new Float64Array(nodes).map((_, k) => Math.sinh(span * ((2 * k) / (nodes - 1) - 1)));
  return {
    axes: [0, 1].map(() => ({ lines: () => lines, kinkLines: [], walls: [false, false] })),
    coordinates: (of) => shearedMap(of, claim.expiry),
  };
}

function shearedMap(dynamics: Dynamics, expiry: number): CoordinateMap {
  const { volatility, correlation } = dynamics.lognormal as Lognormal;
  const covariance = volatility.map((a, i) => volatility.map((b, j) => (i === j ? 1 : correlation) * a * b * expiry));
  const { diffusion, from } = orthogonalise(covariance);
  const columns = diffusion.map((row, k) => from(row.with(k, Math.max(leastDeviation, Math.sqrt(row[k])))));
  return whitenedMap(
    dynamics,
    [0, 1].map((asset) => columns.map((column) => column[asset])),
    true,
  );
}
