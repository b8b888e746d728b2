import { sampledRow } from "./linear.ts";
import { rowTimes, type System } from "./system.ts";
import { addScaled, dot } from "./vectors.ts";

const SAMPLES = 1024;
const FEWEST_STATES = 3;
/** With room for fewer, the gain is not worth the memory. */
const LEAST_DEPTH = 4;
const MOST_STATES = 13;
/** The states take at most 28 MB. */
const MOST_VALUES = 3.5e6;
/** On a smaller mesh, the fit costs more than the iterations that it saves. */
const FEWEST_NODES = 16 * SAMPLES;

/** A past u, with matrix·u at the sampled nodes. */
interface State {
  readonly values: Float64Array;
  readonly products: Float64Array;
}

/**
 * Guesses a step's answer as the affine combination of the last answers that leaves the least residual, judged on a sample
 * of the rows. A smooth evolution stays near such a subspace, so the guess gains digits on a straight extrapolation.
 */
export class Predictor {
  private readonly system: System;
  private readonly depth: number;
  private readonly sample: Int32Array;
  /** The newest first. */
  private readonly states: State[] = [];
  private matrixVersion = -1;

  /** A predictor, if a mesh of this size gains by one. */
  static for(system: System): Predictor | undefined {
    const nodes = system.mass.length;
    const depth = Math.min(MOST_STATES, Math.floor(MOST_VALUES / nodes));
    return nodes >= FEWEST_NODES && !system.addCoupledStorage && depth >= LEAST_DEPTH
      ? new Predictor(system, depth)
      : undefined;
  }

  private constructor(system: System, depth: number) {
    this.system = system;
    this.depth = depth;
    this.sample = Int32Array.from({ length: SAMPLES }, (_, k) => sampledRow(k + 1, system.mass.length)).sort();
  }

  forget(): void {
    this.states.length = 0;
  }

  /** Remembers a step's answer. */
  record(u: Float64Array): void {
    const { system, states, sample } = this;
    if (!this.applies()) {
      this.matrixVersion = system.matrixVersion;
      this.forget();
      return;
    }
    const oldest = states.length === this.depth ? states.pop() : undefined;
    const state = oldest ?? { values: new Float64Array(u.length), products: new Float64Array(SAMPLES) };
    state.values.set(u);
    for (let k = 0; k < SAMPLES; k++) state.products[k] = rowTimes(system, sample[k], u);
    states.unshift(state);
  }

  /**
   * Guesses the free nodes of the u that solves shift·mass∘u − F(u) = known, given its fixed ones. Returns the share of a
   * straight extrapolation's residual that it expects to leave, or undefined if it knows too little to guess.
   */
  guess(shift: number, known: Float64Array, u: Float64Array): number | undefined {
    const { states, sample } = this;
    const { isFixed, mass, load, matrix, pattern } = this.system;
    if (states.length < FEWEST_STATES || !this.applies()) return undefined;
    const residuals = states.map(() => new Float64Array(SAMPLES));
    for (let k = 0; k < SAMPLES; k++) {
      const node = sample[k];
      const own = shift * mass[node];
      const given = known[node] + load[node];
      const scale = 1 / (own + Math.abs(matrix[pattern.diagonal[node]]));
      for (let age = 0; age < states.length; age++) {
        const { values, products } = states[age];
        residuals[age][k] = isFixed[node] ? u[node] - values[node] : scale * (given + products[k] - own * values[node]);
      }
    }
    const { weights, share } = leastCombination(residuals);
    if (!(share < 0.5)) return undefined;
    combine(states, weights, isFixed, u);
    return share;
  }

  /** A new matrix outdates the products. */
  private applies(): boolean {
    return this.matrixVersion === this.system.matrixVersion;
  }
}

/**
 * The weights c that make ‖v₀ + Σ c_k (v_k − v₀)‖ least, by modified Gram–Schmidt, and that norm as a share of the least
 * with v₀ and v₁ alone. Overwrites the vectors.
 */
function leastCombination(vectors: Float64Array[]): { weights: Float64Array; share: number } {
  const [rest] = vectors;
  const result = new Float64Array(vectors.length);
  const basis: { vector: Float64Array; weights: Float64Array; square: number }[] = [];
  let straight = 0;
  for (const vector of vectors.slice(1)) addScaled(vector, -1, rest);
  for (let k = 1; k < vectors.length; k++) {
    const vector = vectors[k];
    const weights = new Float64Array(vectors.length).fill(1, k, k + 1);
    const before = dot(vector, vector);
    for (const earlier of basis) {
      const overlap = dot(vector, earlier.vector) / earlier.square;
      addScaled(vector, -overlap, earlier.vector);
      addScaled(weights, -overlap, earlier.weights);
    }
    const square = dot(vector, vector);
    if (!(square > 1e-22 * before)) continue;
    basis.push({ vector, weights, square });
    const length = -dot(rest, vector) / square;
    addScaled(rest, length, vector);
    addScaled(result, length, weights);
    if (k === 1) straight = dot(rest, rest);
  }
  return { weights: result, share: Math.sqrt(dot(rest, rest) / straight) };
}

/** out = u₀ + Σ c_k (u_k − u₀) at the free nodes, four terms to a pass. */
function combine(states: State[], weights: Float64Array, isFixed: Uint8Array, out: Float64Array): void {
  const newest = states[0].values;
  for (let k = 1; k < states.length; k += 4) {
    const [a, b, c, d] = [k, k + 1, k + 2, k + 3].map((term) => states[term]?.values ?? newest);
    const [wa, wb = 0, wc = 0, wd = 0] = weights.subarray(k);
    const sum = k === 1 ? newest : out;
    for (let node = 0; node < out.length; node++) {
      if (isFixed[node]) continue;
      const u = newest[node];
      out[node] = sum[node] + (wa * (a[node] - u) + wb * (b[node] - u) + (wc * (c[node] - u) + wd * (d[node] - u)));
    }
  }
}
