// Peaceman and Rachford's scheme takes no mixed derivative, so correlated assets are priced in sheared coordinates.
import { orthogonalise } from "trivol/fd";
import { grid } from "trivol/mesh";
import type { PricingProblem } from "../../contracts/problem.ts";
import type { Dynamics, Lognormal } from "../../models/dynamics.ts";
import { reach } from "../../pde/fixed-grid.ts";
import type { Chart } from "../../pde/layout.ts";
import type { SolvedLevel } from "../../pde/solved-level.ts";
import { fieldsAt, shown } from "../../pde/surface.ts";
import { whitenedChart } from "../../pde/whitened.ts";
import type { Surface } from "../../results/valuation.ts";
import type { FixedGrid } from "./layout.ts";

/** A direction that does not diffuse still needs some width. */
const leastDeviation = 1e-4;

/** Lines graded towards the spot, in standard deviations of two independent coordinates that move with the drift. */
export function shearedGrid({ dynamics, claim }: PricingProblem, nodes: number): FixedGrid {
  // A payment in an asset weights the paths on which that asset rises.
  const span = Math.asinh(reach + Math.max(...dynamics.factors.map(({ deviation }) => deviation(claim.expiry))));
  const lines = new Float64Array(nodes).map((_, k) => Math.sinh(span * ((2 * k) / (nodes - 1) - 1)));
  return {
    axes: [0, 1].map(() => ({ lines: () => lines, creases: [], walls: [false, false] })),
    chart: (of) => shearedChart(of, claim.expiry),
  };
}

function shearedChart(dynamics: Dynamics, expiry: number): Chart {
  const { volatility, correlation } = dynamics.lognormal as Lognormal;
  const covariance = volatility.map((a, i) => volatility.map((b, j) => (i === j ? 1 : correlation) * a * b * expiry));
  const { diffusion, from } = orthogonalise(covariance);
  const columns = diffusion.map((row, k) => from(row.with(k, Math.max(leastDeviation, Math.sqrt(row[k])))));
  return whitenedChart(
    dynamics,
    [0, 1].map((asset) => columns.map((column) => column[asset])),
    true,
  );
}

/** Today's values on the sheared grid's own nodes around the spot. */
export function shearedSurface(problem: PricingProblem, { level: { lines, chart }, jetAt }: SolvedLevel): Surface {
  const [x, y] = lines.map((own) => own.filter((line) => Math.abs(line) <= shown));
  const mesh = grid({ x, y });
  const points = mesh.points.slice();
  const states = Array.from({ length: points.length / 2 }, (_, node) => {
    const state = points.subarray(2 * node, 2 * node + 2);
    chart.state(state[0], state[1], 0, state);
    return [...state];
  });
  return { mesh: { ...mesh, points }, ...fieldsAt(problem, states, jetAt) };
}
