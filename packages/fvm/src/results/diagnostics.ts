import type { SparseMatrix } from "#sparse";
import { hasNegativeLink, negativeCoefficients } from "../geometry/negative.ts";
import { positiveStep, stableStep } from "../operator/step-limits.ts";
import type { FiniteVolumes } from "../operator/system.ts";
import { Row } from "../problem/data.ts";
import { diffusiveFlux } from "./diffusive-flux.ts";

/** How the mesh and the coefficients bear on a solution. */
export interface Diagnostics {
  /** η_ij, the diffusion coefficient of neighbour j in the row of node i. The diagonal is zero. */
  readonly eta: SparseMatrix;
  /** The flow into cell i through its face with cell j, on the same pattern. */
  readonly inflow: SparseMatrix;
  /** The count of edges whose η is negative beyond rounding: all inside, and those on the boundary in rows that are solved. */
  readonly negativeCount: number;
  /** The most negative η on those edges, or 0. */
  readonly leastCoefficient: number;
  /** V at each node, as x and y. */
  readonly velocity: Float64Array;
  /** −D∇u at each node, as x and y, to first order. */
  diffusiveFlux(): Float64Array;
  /** |V| h / D at each node, with h and D along the flow. Past 2, central differences give negative coefficients. */
  readonly peclet: Float64Array;
  readonly maxPeclet: number;
  /** The longest step that keeps every coefficient positive, at the run's θ. It is 0 if a neighbour's is negative. */
  readonly positiveStep: number;
  /** The longest explicit step that is sure to be stable. Both steps are 0 in the quadratic scheme, and where a source, a flow or a storage reads the unknowns. */
  readonly stableExplicitStep: number;
  /** The share of faces that take the limiter in place of central differences. */
  readonly limitedShare: number;
  /** The upstream and the downstream node of each of those faces. */
  readonly limitedFaces: Int32Array;
  /** How far a node lies outside the range of its neighbours, now and a step before, with no source to explain it. Such laws can explain anything. */
  readonly maximumPrincipleViolation: number;
}

interface Moment {
  readonly values: Float64Array;
  /** The values before the last step. */
  readonly before?: Float64Array;
  readonly active?: Int8Array;
  readonly theta: number;
}

export function diagnose(system: FiniteVolumes, moment: Moment): Diagnostics {
  const { rowStart, columns } = system.dual.graph;
  const { terms, matrixTime, wide } = system;
  const eta = terms.diffusion.addEta(matrixTime, new Float64Array(columns.length));
  const negative = negativeCoefficients(system.dual, eta, (node) => system.data.rows[node] === Row.boundary);
  const [diffusion, velocity] = (["diffusion", "velocity"] as const).map((key) =>
    system.data.coefficients[key].atNodes(matrixTime, system.dual.faces),
  );
  const peclet = pecletNumbers(system, diffusion, velocity);
  const diagnostics: Diagnostics = {
    eta: { rowStart, columns, values: eta },
    inflow: { rowStart, columns, values: terms.convection.faceFlows(matrixTime, new Float64Array(columns.length)) },
    negativeCount: negative.length,
    leastCoefficient: negative.reduce((a, b) => Math.min(a, b), 0),
    velocity,
    diffusiveFlux: () => diffusiveFlux(system, moment.values, matrixTime),
    peclet,
    maxPeclet: peclet.reduce((a, b) => Math.max(a, b)),
    positiveStep:
      wide || system.hasUnknownSources || hasNegativeLink(system.dual, system.edgeMatrix, system.isFixed)
        ? 0
        : positiveStep(system) / (1 - moment.theta),
    stableExplicitStep: wide || system.hasUnknownSources ? 0 : stableStep(system, matrixTime),
    limitedShare: (2 * terms.convection.correction.count) / (columns.length - system.mass.length),
    limitedFaces: terms.convection.correction.nodePairs(),
    maximumPrincipleViolation: system.hasUnknownSources ? 0 : violation(system, moment),
  };
  // The rest is plain data, which can then be cloned or posted to a worker.
  return Object.defineProperty(diagnostics, "diffusiveFlux", { enumerable: false });
}

function pecletNumbers(system: FiniteVolumes, diffusion: Float64Array, velocity: Float64Array): Float64Array {
  const { points } = system.dual.mesh;
  const { rowStart, columns } = system.dual.graph;
  return system.dual.volumes.map((_, i) => {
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

function violation(
  { dual: { graph }, pattern, isFixed, sink, load, matrix }: FiniteVolumes,
  { values, before, active }: Moment,
): number {
  let worst = 0;
  for (let i = 0; i < isFixed.length; i++) {
    if (isFixed[i] || active?.[i]) continue;
    let [low, high] = [Infinity, -Infinity];
    for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
      const j = graph.columns[k];
      if (j !== i) [low, high] = [Math.min(low, values[j]), Math.max(high, values[j])];
      if (before) [low, high] = [Math.min(low, before[j]), Math.max(high, before[j])];
    }
    const gain = load[i] - sink[i] * values[i];
    const negligible = 1e-12 * Math.abs(matrix[pattern.diagonal[i]] * values[i]);
    worst = Math.max(worst, gain <= negligible ? values[i] - high : 0, gain >= -negligible ? low - values[i] : 0);
  }
  return worst;
}
