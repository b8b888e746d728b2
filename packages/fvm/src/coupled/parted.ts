// An unknown's laws on a mesh that is cut open to measure what crosses a line.
import type { Cut } from "trivol/mesh";
import type { FiniteVolumes } from "../operator/system.ts";
import { CarrierBoundary } from "../terms/nonlinear/carrier.ts";
import { Integrand } from "../terms/nonlinear/integrand.ts";
import { OwnFlux } from "../terms/nonlinear/own-flux.ts";
import type { Term } from "../terms/term.ts";
import type { SharedState } from "./state.ts";

/** Gives `parted` the laws of `whole` while some work is done. What is lumped at a node is shared by volume. */
export function lendLaws<Result>(
  whole: FiniteVolumes,
  state: SharedState,
  parted: FiniteVolumes,
  { mesh: { triangles }, origins }: Cut,
  work: () => Result,
): Result {
  const shared = (rows: Float64Array) =>
    parted.dual.volumes.map((volume, node) => (rows[origins[node]] * volume) / whole.dual.volumes[origins[node]]);
  const laws: Term = {
    addResidual(_rows, u, t, out) {
      const lumped = new Float64Array(whole.mass.length);
      for (const term of whole.termList) {
        if (term instanceof CarrierBoundary) term.addLast(triangles, u, out);
        else if (term instanceof Integrand) term.add(t, 1, term.isNodal ? lumped : out, triangles);
      }
      for (const [node, amount] of shared(lumped).entries()) out[node] += amount;
    },
  };
  parted.setFurtherTerms([
    laws,
    ...whole.termList.flatMap((term) => (term instanceof OwnFlux ? [term.on(parted)] : [])),
  ]);
  parted.storedRates = whole.storedRates && shared(whole.storedRates);
  state.origins = origins;
  try {
    return work();
  } finally {
    state.origins = undefined;
  }
}
