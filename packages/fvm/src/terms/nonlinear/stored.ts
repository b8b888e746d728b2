// Storage that depends on the unknowns: ∫ N_i ∂S(u)/∂t, which conserves ∫ S, or ∫ N_i c(u) u_t.
import { sum } from "#numerics";
import type { Derivatives } from "../../coupled/derivatives.ts";
import type { Pointwise } from "../../coupled/laws.ts";
import type { Rule } from "../../coupled/rules.ts";
import { type SharedState, SLOTS } from "../../coupled/state.ts";
import type { State, Term } from "../term.ts";
import { Integrand } from "./integrand.ts";

interface Piece {
  readonly key: string;
  readonly law: Pointwise;
  readonly rule: Rule;
}

export class Stored implements Term {
  /** What each row stores in unit time, by the last equations that were solved. */
  readonly rates: Float64Array;
  /** The balance takes those rates only with the equations that they belong to. */
  isBooked = false;
  /** While capacities are read: the unknowns' changes over the step, and the share of them that the state has taken. */
  changes: SharedState | undefined;
  share = 1;
  readonly amounts: Integrand[];
  readonly capacities: Integrand[];

  constructor(pieces: readonly Piece[], state: SharedState, unknown: number) {
    const slot = SLOTS * unknown;
    const change: Pointwise["at"] = (site) => this.changes?.read(slot, site) ?? 0;
    const gained = (capacity: Pointwise): Pointwise => ({
      slots: [...new Set([slot, ...capacity.slots])],
      at: (site) => capacity.at(site) * change(site),
      addSlopes: (site, factor, out) => {
        capacity.addSlopes(site, factor * this.share * change(site), out);
        out[slot] += factor * capacity.at(site);
      },
    });
    this.rates = new Float64Array(state.values[unknown].length);
    this.amounts = pieces.flatMap(({ key, law, rule }) => (key === "storage" ? [new Integrand(law, rule, state)] : []));
    this.capacities = pieces.flatMap(({ key, law, rule }) =>
      key === "storage" ? [] : [new Integrand(gained(law), rule, state)],
    );
  }

  addDerivatives(kind: "amounts" | "capacities", t: number, factor: number, derivatives: Derivatives): void {
    for (const term of this[kind]) term.addDerivatives(t, factor, derivatives);
  }

  account(_: State, book: (entry: "stored", rate: number) => void): void {
    if (this.isBooked) book("stored", sum(this.rates));
  }
}
