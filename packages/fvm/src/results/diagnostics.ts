import type { SparseMatrix } from "#sparse";
import { Row } from "../space/assembly.ts";
import { negativeCoefficients } from "../space/diffusion.ts";
import type { Discretisation } from "../space/discretisation.ts";
import { positiveStep, stableStep } from "../time/step-limits.ts";

/** How the mesh and the coefficients bear on a solution. */
export interface Diagnostics {
  /** η_ij, the diffusion coefficient of neighbour j in the row of node i. The diagonal is zero. */
  readonly eta: SparseMatrix;
  /** The flow into cell i through its face with cell j, on the same pattern. */
  readonly inflow: SparseMatrix;
  /** The count of interior edges whose η is negative beyond rounding, in either direction. */
  readonly negativeCount: number;
  /** The most negative η on those edges, or 0. */
  readonly leastCoefficient: number;
  /** |V| h / D at each node, with h and D along the flow. Past 2, central differences give negative coefficients. */
  readonly peclet: Float64Array;
  readonly maxPeclet: number;
  /** The longest step that keeps each node's own coefficient positive, at the run's θ. */
  readonly positiveStep: number;
  /** The longest explicit step that is sure to be stable. */
  readonly stableExplicitStep: number;
  /** The share of faces that take the limiter in place of central differences. */
  readonly limitedShare: number;
  /** How far a node lies outside the range of its neighbours, now and a step before, with no source to explain it. */
  readonly maximumPrincipleViolation: number;
}

interface Moment {
  readonly values: Float64Array;
  /** The values before the last step. */
  readonly before?: Float64Array;
  readonly active?: Int8Array;
  readonly theta: number;
}

export function diagnose(space: Discretisation, moment: Moment): Diagnostics {
  const { rowStart, columns } = space.graph;
  const eta = space.eta();
  const negative = negativeCoefficients(space, eta);
  const peclet = pecletNumbers(space);
  return {
    eta: { rowStart, columns, values: eta },
    inflow: { rowStart, columns, values: space.inflow() },
    negativeCount: negative.length,
    leastCoefficient: negative.reduce((a, b) => Math.min(a, b), 0),
    peclet,
    maxPeclet: peclet.reduce((a, b) => Math.max(a, b)),
    positiveStep: positiveStep(space) / (1 - moment.theta),
    stableExplicitStep: stableStep(space),
    limitedShare: (2 * space.faces.count) / (columns.length - space.rows.length),
    maximumPrincipleViolation: violation(space, moment),
  };
}

function pecletNumbers(space: Discretisation): Float64Array {
  const { points } = space.mesh;
  const { rowStart, columns } = space.graph;
  const [diffusion, velocity] = [space.atNodes("diffusion"), space.atNodes("velocity")];
  return space.areas.map((_, i) => {
    const [vx, vy] = [velocity[2 * i], velocity[2 * i + 1]];
    let carried = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      carried = Math.max(
        carried,
        Math.abs(vx * (points[2 * j] - points[2 * i]) + vy * (points[2 * j + 1] - points[2 * i + 1])),
      );
    }
    const spread = diffusion[3 * i] * vx * vx + 2 * diffusion[3 * i + 1] * vx * vy + diffusion[3 * i + 2] * vy * vy;
    return carried > 0 ? (carried * (vx * vx + vy * vy)) / Math.max(0, spread) : 0;
  });
}

function violation({ graph, rows, sink, load, matrix }: Discretisation, { values, before, active }: Moment): number {
  let worst = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] === Row.fixed || active?.[i]) continue;
    let [low, high] = [Infinity, -Infinity];
    for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
      const j = graph.columns[k];
      if (j !== i) [low, high] = [Math.min(low, values[j]), Math.max(high, values[j])];
      if (before) [low, high] = [Math.min(low, before[j]), Math.max(high, before[j])];
    }
    const gain = load[i] - sink[i] * values[i];
    const negligible = 1e-12 * Math.abs(matrix[graph.diagonal[i]] * values[i]);
    worst = Math.max(worst, gain <= negligible ? values[i] - high : 0, gain >= -negligible ? low - values[i] : 0);
  }
  return worst;
}
