// An unknown whose mean is given. Newton's method finds the uniform source λ that its rows need; this accounts for it.
import { sum } from "#numerics";
import { judgeImbalance } from "../../mean.ts";
import type { FiniteVolumes } from "../../operator/system.ts";
import type { State, Term } from "../term.ts";

/** The solver leaves less than this share of the terms of the rows, also where nothing enters or leaves. */
const SOLVER_SHARE = 1e-6;

export class HeldMean implements Term {
  readonly value: number;
  /** What F summed to when it was last evaluated, which is −λ. */
  private excess = 0;

  constructor(value: number) {
    this.value = value;
  }

  note(rows: Float64Array): void {
    this.excess = sum(rows);
  }

  account(_: State, book: (entry: "bounds", rate: number) => void): void {
    book("bounds", -this.excess);
  }

  /** Refuses an answer that needed more of λ than quadrature explains. `gross` is the size of what the laws add. */
  judge(system: FiniteVolumes, u: Float64Array, gross: number): void {
    const { load, sink, matrix, pattern } = system;
    const sizes = u.map(
      (value, node) =>
        Math.abs(load[node]) +
        Math.abs(value) * (Math.abs(sink[node]) + SOLVER_SHARE * Math.abs(matrix[pattern.diagonal[node]])),
    );
    judgeImbalance(system, this.excess, gross + sum(sizes));
  }
}
