// What makes a steady problem with only fluxes regular: a tie σ (level − u_k) at one node, and a uniform source λ.
// `solveToMean` chooses λ so that nothing flows through the tie, and the level so that u has its mean.
import { addScaled, sum } from "#numerics";
import type { Assembly, Rows, Setting, State, Term } from "./term.ts";

/** A sink of this share of its row is no rounding. */
const PILES_UP = 1e-6;

export class Level implements Term {
  /** Until this is set, the term adds nothing. */
  isTied = false;
  level = 0;
  /** λ times the size of the domain. */
  supply = 0;
  private node = 0;
  private conductance = 0;
  private readonly volumes: Float64Array;

  constructor({ dual }: Setting) {
    this.volumes = dual.volumes;
  }

  /** The tie goes where the flow piles u up, since u may be vanishingly small elsewhere; or else to the largest cell. */
  addMatrix({ dual: { graph }, matrix, sink }: Assembly): void {
    if (!this.isTied) return;
    const { volumes } = this;
    const linksOf = (i: number) =>
      matrix.subarray(graph.rowStart[i], graph.rowStart[i + 1]).reduce((total, entry) => total + Math.abs(entry), 0);
    const deepest = sink.reduce((best, own, i) => (own < sink[best] ? i : best), 0);
    const largest = volumes.reduce((best, own, i) => (own > volumes[best] ? i : best), 0);
    this.node = -sink[deepest] > PILES_UP * linksOf(deepest) ? deepest : largest;
    this.conductance = linksOf(this.node) + Math.abs(sink[this.node]);
    sink[this.node] += this.conductance;
  }

  addLoad({ load }: Rows): void {
    if (!this.isTied) return;
    addScaled(load, this.supply / sum(this.volumes), this.volumes);
    load[this.node] += this.conductance * this.level;
  }

  /** What flows in through the tie. */
  leak(u: Float64Array): number {
    return this.conductance * (this.level - u[this.node]);
  }

  /** Takes from a right-hand side the uniform source that would leak. */
  centre(load: Float64Array): void {
    if (this.isTied) addScaled(load, -sum(load) / sum(this.volumes), this.volumes);
  }

  account({ values }: State, book: (entry: "bounds", rate: number) => void): void {
    if (!this.isTied) return;
    // The two sides of the tie are booked apart, since in a closed domain no other flow gives the balance its scale.
    book("bounds", this.supply + this.conductance * this.level);
    book("bounds", -this.conductance * values[this.node]);
  }
}
