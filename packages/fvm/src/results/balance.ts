import { formatNumber } from "#input";
import { addScaled, dot, type SolvedEquations } from "#numerics";
import { boundaryConductances } from "../operator/sensitivity.ts";
import type { FiniteVolumes } from "../operator/system.ts";
import type { State } from "../terms/term.ts";

/** The account of ∫ c u: rates for a steady problem, and totals over the run for one in time. What enters is positive. */
export interface Balance {
  /** ∫ f, with point sources and any nonlocal term. */
  readonly sources: number;
  /** −∫ r u */
  readonly decay: number;
  /** The flow in through the boundary, and through inner lines that have a condition. */
  readonly boundaries: number;
  /** What the bounds supply where they hold u; with a given mean, what makes the data balance. */
  readonly bounds: number;
  /** What events add, and a stepper's caller. */
  readonly events: number;
  /** The gain of ∫ c u. */
  readonly storage: number;
  /** The sum of the other five, less `storage`. It is rounding where the scheme conserves. */
  readonly residual: number;
}

/**
 * The places in a list of amounts. `gross` is the sum of the sizes of all that makes up the others, and `carried` is
 * what the flow through the domain would carry of a typical departure of u from its mean. `stored` is the part of
 * the storage that is not linear.
 */
const Entry = {
  sources: 0,
  decay: 1,
  boundaries: 2,
  bounds: 3,
  events: 4,
  storage: 5,
  gross: 7,
  carried: 8,
  stored: 6,
} as const;
const ENTRIES = 9;

/** The share of all that has flowed by which a balance may stay open, or this many times the solver's tolerance. */
const OPEN_SHARE = 1e-6;
const TOLERANCES = 1e3;
/** With uniform D and V the true solution conserves, so a residual of this share of the sources is an error. */
const GROSS_SHARE = 0.1;
const LIMITS = "the nonconservative form does not conserve where it limits or upwinds";

/** Keeps the balance of a run. Each entry is summed from its own data and fluxes, by the time scheme's own weights. */
export class Ledger {
  private readonly system: FiniteVolumes;
  /** The totals, the amounts of the step in hand, and those of the last step. */
  private readonly totals = new Float64Array(ENTRIES);
  private readonly step = new Float64Array(ENTRIES);
  private readonly last = new Float64Array(ENTRIES);
  /** The amounts in a unit of time at the latest Runge–Kutta stage, and at the one that ended the last step. */
  private readonly stage = new Float64Array(ENTRIES);
  private readonly lastStage = new Float64Array(ENTRIES);
  /** The gain of ∫ c u up to the latest stage, at that stage's capacity. */
  private stageGain = 0;
  /** u as the totals have it, in a run in time. */
  private readonly booked: Float64Array | undefined;
  /** Changes of u between steps, which wait until the masses are known. */
  private hasEvent = false;
  private jumps: readonly { nodes: Int32Array; changes: Float64Array }[] = [];
  private capacity = 0;
  private hasLastStep = false;
  private noise = { matrixVersion: -1, atBoundary: 0, largestEntry: 0, throughflow: 0 };
  /** Why the balance need not close, if there has been a reason. */
  private excuse: string | undefined;

  constructor(system: FiniteVolumes, initial: Float64Array | undefined) {
    this.system = system;
    this.booked = initial?.slice();
  }

  /** The caller may have changed u. */
  noteEvent(): void {
    this.hasEvent = true;
  }

  /** The fixed nodes of u have jumped from the values `before`. */
  noteJump(u: Float64Array, before: Float64Array): void {
    const nodes = this.system.fixed;
    this.jumps = [...this.jumps, { nodes, changes: before.map((value, k) => u[nodes[k]] - value) }];
  }

  /** Books a gain of the storage between steps. */
  addBetweenSteps(cause: "boundaries" | "events", gain: number): void {
    this.totals[Entry[cause]] += gain;
    this.totals[Entry.storage] += gain;
    this.totals[Entry.gross] += Math.abs(gain);
  }

  /** Books what has changed u since the last step. */
  catchUp(u: Float64Array): void {
    const { booked } = this;
    const mass = this.system.terms.storage.weights;
    if (!booked) return;
    for (const { nodes, changes } of this.jumps) {
      for (let k = 0; k < nodes.length; k++) {
        this.addBetweenSteps("boundaries", mass[nodes[k]] * changes[k]);
        booked[nodes[k]] += changes[k];
      }
    }
    if (this.jumps.length > 0) this.jumps = [];
    if (!this.hasEvent) return;
    let gain = 0;
    for (let node = 0; node < u.length; node++) gain += mass[node] * (u[node] - booked[node]);
    this.addBetweenSteps("events", gain);
    booked.set(u);
    this.hasEvent = false;
  }

  /** The same ∫ c u is now held by these values. */
  rebase(u: Float64Array): void {
    this.booked?.set(u);
  }

  /** Starts the account of a step from u. */
  open(u: Float64Array): void {
    this.catchUp(u);
    this.step.fill(0);
    this.hasLastStep = false;
    this.stageGain = 0;
    this.measureNoise();
  }

  private measureNoise(): void {
    const { system } = this;
    if (this.noise.matrixVersion === system.matrixVersion) return;
    const { atValues, transfer } = boundaryConductances(system);
    let largestEntry = 0;
    for (const entry of system.pattern.diagonal) largestEntry = Math.max(largestEntry, -system.matrix[entry]);
    let throughflow = 0;
    for (const halves of system.terms.convection.outflows.values()) throughflow += Math.max(0, halves[0] + halves[1]);
    this.noise = { matrixVersion: system.matrixVersion, atBoundary: atValues + transfer, largestEntry, throughflow };
    this.excuse ??= excuseOf(system);
  }

  /** Books every term at the present coefficients, for this long. */
  addTerms(state: State, duration: number): void {
    const inside = (entry: keyof typeof Entry, rate: number) => this.book(Entry[entry], duration * rate);
    const across = (_: number, flow: number) => this.book(Entry.boundaries, duration * flow);
    for (const term of this.system.termList) {
      term.account?.(state, inside);
      term.inflows?.(state, across);
    }
  }

  /** Books what is `supplied` to the fixed nodes, and to those that a bound holds. */
  addSupplied(supplied: (node: number) => number, held: Int8Array): void {
    const [{ fixed }, { bounds }] = [this.system, this.system.data];
    for (let k = 0; k < fixed.length; k++) this.book(Entry.boundaries, supplied(fixed[k]));
    for (let node = 0; bounds && node < held.length; node++) if (held[node]) this.book(Entry.bounds, supplied(node));
  }

  /** Books an amount that has come in through the boundary. */
  addInflow(amount: number): void {
    this.book(Entry.boundaries, amount);
  }

  /** Books a share of the last step again, as a two-step formula does. */
  addLastStep(share: number): void {
    addScaled(this.step, share, this.last);
    this.hasLastStep = true;
  }

  /**
   * Books a Runge–Kutta stage for this long, given a function that books it for a unit of time. The storage is summed
   * by stages too, since each has its own capacity.
   */
  addStage(u: Float64Array, rate: Float64Array, duration: number, bookRates: () => void): void {
    const { step, stage, booked = u } = this;
    const mass = this.system.terms.storage.weights;
    const before = step.slice();
    this.measureNoise();
    step.fill(0);
    bookRates();
    stage.set(step);
    step.set(before);
    stage[Entry.storage] = dot(mass, rate);
    this.stageGain = gainOf(mass, booked, u);
    this.addRates(stage, duration);
  }

  /** Books the stage that ended the last step again. */
  addLastStage(duration: number): void {
    this.addRates(this.lastStage, duration);
  }

  /** Allows for the flow that the rounding of u leaves in doubt. Refinement finds more digits, but has its own rounding. */
  addNoise(duration: number, { size, variation, conditioning }: SolvedEquations): void {
    const { atBoundary, largestEntry, throughflow } = this.noise;
    const conductance = atBoundary * (conditioning.isIllConditioned ? 1e-8 : 1) + 1e3 * Number.EPSILON * largestEntry;
    this.step[Entry.gross] += (32 * Number.EPSILON * size * conductance * duration) / OPEN_SHARE;
    const departure = variation / Math.sqrt(this.system.mass.length);
    this.step[Entry.carried] += throughflow * departure * duration;
    // Where nothing flows, the solver's error is still a share of what could.
    if (!conditioning.isIllConditioned)
      this.step[Entry.gross] += (0.01 * atBoundary * departure * duration) / conditioning.faintness;
  }

  /** Ends the account of a step that has reached u. */
  close(u: Float64Array): void {
    if (this.booked) this.addStorage(this.booked, u);
    addScaled(this.totals, 1, this.step);
    this.last.set(this.step);
    this.lastStage.set(this.stage);
  }

  /** Returns a function that brings the present account back. */
  checkpoint(): () => void {
    const live = [this.totals, this.last, this.lastStage, ...(this.booked ? [this.booked] : [])];
    const saved = live.map((array) => array.slice());
    const { jumps, hasEvent } = this;
    return () => {
      for (const [k, array] of live.entries()) array.set(saved[k]);
      Object.assign(this, { jumps, hasEvent });
    };
  }

  balance(): Balance {
    const [sources, decay, boundaries, bounds, events] = this.totals;
    const storage = this.totals[Entry.storage] + this.totals[Entry.stored];
    const residual = sources + decay + boundaries + bounds + events - storage;
    return { sources, decay, boundaries, bounds, events, storage, residual };
  }

  /** Why the residual is more than rounding, if it is and the scheme explains it. */
  explanation(tolerance: number): string | undefined {
    return this.isOpen(tolerance) ? this.excuse : undefined;
  }

  warnings(tolerance: number): string[] {
    const { residual, sources } = this.balance();
    const flow = Math.max(Math.abs(sources), this.totals[Entry.carried]);
    if (this.excuse === LIMITS && sources !== 0 && Math.abs(residual) > GROSS_SHARE * flow) {
      return [
        `The limiter has ${residual < 0 ? "made" : "lost"} ${formatNumber(Math.abs(residual), 3)} of ∫ c u, a large part of what the sources add, since ` +
          "the nonconservative form does not conserve where it acts. Set equation.form to conservative, or refine the mesh.",
      ];
    }
    if (this.excuse || !this.isOpen(tolerance)) return [];
    return [
      `The balance does not close: ${formatNumber(this.balance().residual, 3)} is unaccounted for, though the scheme ` +
        "conserves. The fluxes may be wrong by that much. Lower solver.tolerance, or set solver.preconditioner to lu.",
    ];
  }

  private isOpen(tolerance: number): boolean {
    return Math.abs(this.balance().residual) > Math.max(OPEN_SHARE, TOLERANCES * tolerance) * this.totals[Entry.gross];
  }

  private book(entry: number, amount: number): void {
    this.step[entry] += amount;
    this.step[Entry.gross] += Math.abs(amount);
  }

  private addRates(rates: Float64Array, duration: number): void {
    for (let entry = 0; entry < ENTRIES; entry++)
      this.step[entry] += rates[entry] * (entry < Entry.gross ? duration : Math.abs(duration));
  }

  /** Books the gain of ∫ c u, and brings `booked` to u. */
  private addStorage(booked: Float64Array, u: Float64Array): void {
    const mass = this.system.terms.storage.weights;
    const datum = u[0];
    let gain = 0;
    let departure = 0;
    let capacity = 0;
    for (let node = 0; node < mass.length; node++) {
      gain += mass[node] * (u[node] - booked[node]);
      departure += mass[node] * Math.abs(u[node] - datum);
      capacity += mass[node];
      booked[node] = u[node];
    }
    if (this.hasLastStep && capacity !== this.capacity)
      this.excuse ??= "bdf2 does not conserve while the capacity changes";
    this.capacity = capacity;
    // Stages have booked all but what was done to their result. A two-step formula has booked the last step's gain.
    this.step[Entry.storage] = this.hasLastStep ? gain : this.step[Entry.storage] + gain - this.stageGain;
    // A closed domain has no flows to measure by. Each step may err by a share of the variation of u, and rounds it.
    const rounding = 16 * Number.EPSILON * capacity * Math.abs(datum);
    this.step[Entry.gross] += Math.abs(gain) + departure / TOLERANCES + rounding / OPEN_SHARE;
  }
}

function excuseOf({ data, scheme, corrections, fluxLength, dual }: FiniteVolumes): string | undefined {
  const [{ sides, equation }, { conservative, convection }] = [data, scheme];
  if (sides.some(({ kind, edges }) => kind === "tangential" && edges.length > 0))
    return "a tangential side drops part of its cells' balance";
  if (conservative) return undefined;
  const parts = [equation, ...Object.values(equation.regions ?? {})];
  const isVarying = (key: "diffusion" | "velocity") =>
    parts.some((part, k) => [part[key] ?? []].flat(2).some((entry) => k > 0 || typeof entry !== "number"));
  if (isVarying("diffusion") || isVarying("velocity"))
    return "the nonconservative form does not conserve where D or V varies";
  if (dual.girth.isRound && !data.coefficients.velocity.isZero)
    return "the nonconservative form does not conserve a flow about an axis";
  if (corrections.length > 0 || fluxLength.size > 0 || convection === "upwind") return LIMITS;
  return undefined;
}

function gainOf(mass: Float64Array, before: Float64Array, after: Float64Array): number {
  let gain = 0;
  for (let node = 0; node < mass.length; node++) gain += mass[node] * (after[node] - before[node]);
  return gain;
}
