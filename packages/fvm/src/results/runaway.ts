// Where a total flux meets a layer thinner than a cell, the nonconservative rows can grow without bound.
import { formatNumber, SolverError } from "#input";
import type { FiniteVolumes } from "../operator/system.ts";
import { TotalFlux } from "../terms/total-flux.ts";
import type { Ledger } from "./balance.ts";

/** ∫ c |u| has run away once it is so many times all that there was, and that has come in. */
const GROWTH = 100;

export class Runaway {
  private readonly system: FiniteVolumes;
  private readonly term: TotalFlux | undefined;
  private start = 0;
  private loaded = 0;

  constructor(system: FiniteVolumes, initial: Float64Array = new Float64Array()) {
    this.system = system;
    this.term = system.termList.find((term) => term instanceof TotalFlux);
    for (const value of initial) this.start = Math.max(this.start, Math.abs(value));
  }

  afterStep(u: Float64Array, size: number, ledger: Ledger): void {
    const side = this.term?.unresolved;
    if (side === undefined) return;
    const { load, fixed, terms } = this.system;
    const { weights } = terms.storage;
    let [content, capacity] = [0, 0];
    for (let node = 0; node < u.length; node++) {
      content += weights[node] * Math.abs(u[node]);
      capacity += weights[node];
      this.loaded += Math.abs(size * load[node]);
    }
    for (const node of fixed) this.start = Math.max(this.start, Math.abs(u[node]));
    const { sources, decay, boundaries, bounds, events } = ledger.balance();
    const cause = [sources, decay, boundaries, bounds, events].reduce(
      (total, amount) => total + Math.abs(amount),
      this.start * capacity + this.loaded,
    );
    if (content <= GROWTH * cause) return;
    throw new SolverError(
      `u blows up: its amount is ${formatNumber(content / cause, 3)} times all that was there or came in. The flow piles it ` +
        `up against "${side}" in a layer thinner than a cell. Set equation.form to conservative, or refine the mesh there.`,
    );
  }
}
