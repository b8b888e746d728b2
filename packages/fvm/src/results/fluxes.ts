import { rowTimes } from "#numerics";
import type { FiniteVolumes } from "../operator/system.ts";
import type { State } from "../terms/term.ts";

/**
 * The flow into the domain through each named boundary. A fixed node takes in whatever balances its cell; its edges
 * share that by the gradient beside each, and what remains by their lengths.
 */
export function boundaryFluxes(system: FiniteVolumes, state: State, rate: Float64Array): Record<string, number> {
  const { mesh } = system.dual;
  const inflows = new Map<number, number>();
  const key = (edge: number) => Math.max(edge, mesh.twins[edge]);
  const add = (edge: number, amount: number) => inflows.set(key(edge), (inflows.get(key(edge)) ?? 0) + amount);
  for (const term of system.termList) term.inflows?.(state, add);

  const fixedEnds = new Map<number, { edge: number; length: number; estimate: number }[]>();
  for (const { kind, edges, ends, halfLengths } of system.data.sides) {
    for (let k = 0; kind === "value" && k < ends.length; k++) {
      if (!system.isFixed[ends[k]]) continue;
      const edge = edges[k >> 1];
      const estimate =
        mesh.twins[edge] < 0
          ? system.terms.diffusion.conormalFlows(edge, { ...state, t: system.matrixTime })[k % 2]
          : 0;
      fixedEnds.set(ends[k], [...(fixedEnds.get(ends[k]) ?? []), { edge, length: halfLengths[k >> 1], estimate }]);
    }
  }
  const rightSide = new Float64Array(fixedEnds.size > 0 ? rate.length : 0);
  if (fixedEnds.size > 0) system.residual(state.values, state.t, rightSide);
  if (fixedEnds.size > 0) system.addCoupledStorage?.(rate, -1, rightSide);
  for (const [node, ends] of fixedEnds) {
    const taken = system.mass[node] * rate[node] - rightSide[node] - rowTimes(system, node, state.remainder);
    const rest = ends.reduce((sum, { estimate }) => sum - estimate, taken);
    const total = ends.reduce((sum, { length }) => sum + length, 0);
    for (const { edge, length, estimate } of ends) add(edge, estimate + (rest * length) / total);
  }
  const through = (edges: Int32Array) => edges.reduce((sum, edge) => sum + (inflows.get(key(edge)) ?? 0), 0);
  return Object.fromEntries(Object.entries(mesh.boundaries).map(([name, edges]) => [name, through(edges)]));
}
