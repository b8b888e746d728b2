import { formatNumber } from "#input";
import type { Monitor, Newton, SolvedEquations } from "#numerics";
import type { FiniteVolumes } from "../operator/system.ts";
import { Ledger } from "./balance.ts";
import { unstatedInlets } from "./inlets.ts";
import { faultsOf } from "./mesh-faults.ts";
import { DataRange } from "./range.ts";
import { Runaway } from "./runaway.ts";
import { Smearing } from "./smearing.ts";

/** Follows a run, to keep its balance and to warn of what its user might not expect. */
export class RunMonitor implements Monitor {
  readonly ledger: Ledger;
  readonly range: DataRange;
  private readonly runaway: Runaway;
  private readonly system: FiniteVolumes;
  private readonly smearing: Smearing;
  private readonly inlets = new Set<string>();
  private matrixVersion = -1;
  /** The largest θ that `bounded` asked for in place of the given scheme, or 0. */
  private raisedWeight = 0;

  /** A steady run has no `initial` values. They may be those of a function f. */
  constructor(system: FiniteVolumes, initial: Float64Array | undefined, f?: (x: number, y: number) => number) {
    this.system = system;
    this.runaway = new Runaway(system, initial);
    this.ledger = new Ledger(system, initial);
    this.range = new DataRange(system);
    this.smearing = new Smearing(system);
    if (initial) this.range.include(initial, f);
  }

  valuesChanged(u: Float64Array): void {
    this.range.include(u);
    this.ledger.noteEvent();
  }

  givenJumped(u: Float64Array, before: Float64Array): void {
    this.range.includeFixed(u);
    this.ledger.noteJump(u, before);
  }

  beginStep(u: Float64Array): void {
    this.observe();
    this.ledger.open(u);
  }

  addExplicit(values: Float64Array, t: number, duration: number, { remainder }: SolvedEquations): void {
    this.ledger.addTerms({ values, remainder, t }, duration);
  }

  addImplicit(values: Float64Array, t: number, duration: number, equations: SolvedEquations): void {
    this.addExplicit(values, t, duration, equations);
    this.addSupplied((node) => duration * equations.reaction(values, node), equations);
    this.ledger.addNoise(duration, equations);
  }

  addSupplied(supplied: (node: number) => number, { activeSet }: SolvedEquations): void {
    this.ledger.addSupplied(supplied, activeSet.held);
  }

  addLastStep(share: number): void {
    this.ledger.addLastStep(share);
  }

  addStage(u: Float64Array, rate: Float64Array, t: number, duration: number, equations: SolvedEquations): void {
    this.observe();
    this.range.afterStep(u, Math.abs(duration));
    this.ledger.addStage(u, rate, duration, () => this.addImplicit(u, t, 1, equations));
  }

  addLastStage(duration: number): void {
    this.ledger.addLastStage(duration);
  }

  endStep(u: Float64Array, size: number): void {
    this.ledger.close(u);
    this.runaway.afterStep(u, size, this.ledger);
    this.range.afterStep(u, size);
    this.smearing.afterStep(u, size);
  }

  weightRaised(theta: number): void {
    this.raisedWeight = Math.max(this.raisedWeight, theta);
  }

  checkpoint(): () => void {
    const restores = [this.ledger.checkpoint(), this.smearing.checkpoint(), this.range.checkpoint()];
    return () => {
      for (const restore of restores) restore();
    };
  }

  afterSteady(u: Float64Array, newton: Pick<Newton, "responseTo"> & { equations: SolvedEquations }): void {
    this.beginStep(u);
    this.range.includeGiven(u);
    this.addImplicit(u, 0, 1, newton.equations);
    this.ledger.close(u);
    this.smearing.afterSteady(u, newton);
  }

  warnings(min: number, max: number, tolerance: number): string[] {
    const inlets = Array.from(this.inlets, (name) => {
      const which =
        name === "default" ? "a boundary that has the default, natural condition" : `the natural boundary "${name}"`;
      return `The flow enters through ${which}, where nothing says what it carries in. Give that boundary a value.`;
    });
    const weight = `To stay bounded, the steps raised θ (theta) to ${formatNumber(this.raisedWeight, 4)}. Above 0.5 they are first order; ${this.raisedWeight < 1 ? "shorter steps need less" : "data that depend on the unknowns need 1"}.`;
    return [
      ...faultsOf(this.system.dual.mesh, this.system.data.equation, this.system.glued),
      ...inlets,
      ...this.system.warnings,
      ...(this.raisedWeight > 0 ? [weight] : []),
      ...this.smearing.warnings(),
      ...this.range.warnings(min, max),
      ...this.ledger.warnings(tolerance),
    ];
  }

  /** Looks at the present coefficients. */
  private observe(): void {
    const { system } = this;
    if (system.matrixVersion !== this.matrixVersion) for (const name of unstatedInlets(system)) this.inlets.add(name);
    this.matrixVersion = system.matrixVersion;
    this.range.observe();
  }
}
