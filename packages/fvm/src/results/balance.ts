import { formatNumber } from "#input";
import type { Discretisation } from "../space/discretisation.ts";
import { addScaled, dot } from "../vectors.ts";
import { givenInflows, inflowTerms } from "./fluxes.ts";

/** The account of ∫ c u: rates for a steady problem, and totals over the run for one in time. What enters is positive. */
export interface Balance {
  /** ∫ f, with any nonlocal term. */
  readonly sources: number;
  /** −∫ r u */
  readonly decay: number;
  /** The flow in through the boundary, and through inner lines that have a condition. */
  readonly boundaries: number;
  /** What the bounds supply where they hold u. */
  readonly bounds: number;
  /** What events add, and a stepper's caller. */
  readonly events: number;
  /** The gain of ∫ c u. */
  readonly storage: number;
  /** The sum of the other five, less `storage`. It is rounding where the scheme conserves. */
  readonly residual: number;
}

/** The places in a list of amounts. The last is the sum of the sizes of all that makes up the others. */
const [SOURCES, DECAY, BOUNDARIES, BOUNDS, EVENTS, STORAGE, GROSS, ENTRIES] = [0, 1, 2, 3, 4, 5, 6, 7];

/** The share of all that has flowed by which a balance may stay open, or this many times the solver's tolerance. */
const OPEN_SHARE = 1e-6;
const TOLERANCES = 1e3;

/** Keeps the balance of a run. Each entry is summed from its own data and fluxes, by the time scheme's own weights. */
export class Ledger {
  private readonly space: Discretisation;
  /** The totals, the amounts of the step in hand, and those of the last step. */
  private readonly totals = new Float64Array(ENTRIES);
  private readonly step = new Float64Array(ENTRIES);
  private readonly last = new Float64Array(ENTRIES);
  /** Beside what the conditions give, each brings in weight · (u[node] − u[base]). A base of −1 is none. */
  private terms = { matrixVersion: -1, weights: [] as number[], nodes: [] as number[], bases: [] as number[] };
  private capacity = 0;
  private hasLastStep = false;
  /** Why the balance need not close, if there has been a reason. */
  private excuse: string | undefined;

  constructor(space: Discretisation) {
    this.space = space;
  }

  /** Starts the account of a step. */
  open(): void {
    this.step.fill(0);
    this.hasLastStep = false;
  }

  /** Books F(u) at the present coefficients, for this long. */
  addFlow(u: Float64Array, remainder: Float64Array, t: number, duration: number): void {
    const { space } = this;
    this.readBoundary();
    const { weights, nodes, bases } = this.terms;
    givenInflows(space, u, remainder, (_, inflow) => this.book(BOUNDARIES, duration * inflow));
    for (let k = 0; k < weights.length; k++) {
      const inflow = weights[k] * (bases[k] < 0 ? u[nodes[k]] : u[nodes[k]] - u[bases[k]]);
      this.book(BOUNDARIES, duration * inflow);
    }
    const nonlocal = space.nonlocal?.at(u, t);
    this.book(SOURCES, duration * (space.sourceTotal + (nonlocal ? dot(space.areas, nonlocal) : 0)));
    if (space.decay) this.book(DECAY, -duration * dot(space.decay, u));
  }

  /** Books what is `supplied` to the fixed nodes, and to those that a bound holds. */
  addReactions(active: Int8Array, supplied: (node: number) => number): void {
    const { fixed, bounds } = this.space;
    for (let k = 0; k < fixed.length; k++) this.book(BOUNDARIES, supplied(fixed[k]));
    for (let node = 0; bounds && node < active.length; node++) if (active[node]) this.book(BOUNDS, supplied(node));
  }

  /** Books a share of the last step again, as a two-step formula does. */
  addLastStep(share: number): void {
    addScaled(this.step, share, this.last);
    this.hasLastStep = true;
  }

  /** Books the gain of ∫ c u over a step. */
  addStorage(before: Float64Array, after: Float64Array): void {
    const { mass } = this.space;
    const datum = after[0];
    let gain = 0;
    let departure = 0;
    let capacity = 0;
    for (let node = 0; node < mass.length; node++) {
      gain += mass[node] * (after[node] - before[node]);
      departure += mass[node] * Math.abs(after[node] - datum);
      capacity += mass[node];
    }
    if (this.hasLastStep && capacity !== this.capacity)
      this.excuse ??= "bdf2 does not conserve while the capacity changes";
    this.capacity = capacity;
    this.step[STORAGE] = gain;
    this.step[GROSS] += Math.abs(gain);
    // A closed domain has no flows to measure by, and each step may err by a share of the variation of u.
    this.step[GROSS] += departure / TOLERANCES;
    this.addNoise(16 * Number.EPSILON * capacity * Math.abs(datum));
  }

  /** Allows for an amount that rounding alone may lose. */
  addNoise(amount: number): void {
    this.step[GROSS] += amount / OPEN_SHARE;
  }

  /** Ends the account of a step. */
  close(): void {
    addScaled(this.totals, 1, this.step);
    this.last.set(this.step);
  }

  /** Books a change of u between steps. */
  addChange(cause: "events" | "boundaries", gain: number): void {
    this.totals[cause === "events" ? EVENTS : BOUNDARIES] += gain;
    this.totals[STORAGE] += gain;
    this.totals[GROSS] += Math.abs(gain);
  }

  /** Returns a function that brings the present account back. */
  checkpoint(): () => void {
    const [totals, last] = [this.totals.slice(), this.last.slice()];
    return () => {
      this.totals.set(totals);
      this.last.set(last);
    };
  }

  balance(): Balance {
    const [sources, decay, boundaries, bounds, events, storage] = this.totals;
    const residual = sources + decay + boundaries + bounds + events - storage;
    return { sources, decay, boundaries, bounds, events, storage, residual };
  }

  /** Why the residual is more than rounding, if it is and the scheme explains it. */
  explanation(tolerance: number): string | undefined {
    return this.isOpen(tolerance) ? this.excuse : undefined;
  }

  warnings(tolerance: number): string[] {
    if (this.excuse || !this.isOpen(tolerance)) return [];
    return [
      `The balance does not close: ${formatNumber(this.balance().residual, 3)} is unaccounted for, though the scheme ` +
        "conserves. The fluxes may be wrong by that much. Lower solver.tolerance, or set solver.preconditioner to lu.",
    ];
  }

  private isOpen(tolerance: number): boolean {
    return Math.abs(this.balance().residual) > Math.max(OPEN_SHARE, TOLERANCES * tolerance) * this.totals[GROSS];
  }

  private book(entry: number, amount: number): void {
    this.step[entry] += amount;
    this.step[GROSS] += Math.abs(amount);
  }

  private readBoundary(): void {
    const { space } = this;
    if (this.terms.matrixVersion === space.matrixVersion) return;
    this.terms = { matrixVersion: space.matrixVersion, weights: [], nodes: [], bases: [] };
    inflowTerms(space, (_, weight, node, base = -1) => {
      this.terms.weights.push(weight);
      this.terms.nodes.push(node);
      this.terms.bases.push(base);
    });
    this.excuse ??= excuseOf(space);
  }
}

function excuseOf({ sides, conservative, equation, corrections, fluxLength, convection }: Discretisation) {
  if (sides.some(({ kind, edges }) => kind === "tangential" && edges.length > 0))
    return "a tangential side drops part of its cells' balance";
  if (conservative) return undefined;
  const parts = [equation, ...Object.values(equation.regions ?? {})];
  const isVarying = (key: "diffusion" | "velocity") =>
    parts.some((part, k) => [part[key] ?? []].flat(2).some((entry) => k > 0 || typeof entry !== "number"));
  if (isVarying("diffusion") || isVarying("velocity"))
    return "the nonconservative form does not conserve where D or V varies";
  if (corrections.length > 0 || fluxLength.size > 0 || convection === "upwind")
    return "the nonconservative form does not conserve where it limits or upwinds";
  return undefined;
}
