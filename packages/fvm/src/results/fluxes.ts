import { nextEdge } from "trivol/mesh";
import { addDifferences, rowTimes } from "#numerics";
import type { FiniteVolumes } from "../operator/system.ts";
import type { State } from "../terms/term.ts";

/** The flow into the domain through each named boundary or point, and what each uncut inner line supplies. */
export function boundaryFluxes(system: FiniteVolumes, state: State, rate: Float64Array): Record<string, number> {
  const { mesh, seams } = system.dual;
  const inflows = edgeInflows(system, state, rate);
  const key = (edge: number) => Math.max(edge, mesh.twins[edge]);
  const supplied = new Set(system.data.sides.flatMap(({ edges, data }) => (data ? [...edges].map(key) : [])));
  const counts = (edge: number) =>
    supplied.has(key(edge)) || (mesh.twins[edge] < 0 && !seams.linked.has(edge) && !system.glued.has(edge));
  const points = system.data.sides
    .filter(({ isPoint }) => isPoint)
    .map(({ name, fixed }) => [name, fixed.reduce((sum, node) => sum + (inflows.get(~node) ?? 0), 0)]);
  return Object.fromEntries([
    ...Object.entries(mesh.boundaries).flatMap(([name, listed]) => {
      const edges = listed.filter(counts);
      return edges.length > 0 || !listed.some((edge) => seams.linked.has(edge))
        ? [[name, edges.reduce((sum, edge) => sum + (inflows.get(key(edge)) ?? 0), 0)]]
        : [];
    }),
    ...points,
  ]);
}

/**
 * The flow in through each edge that has one; an inner edge goes by its later half. A fixed or joined node takes in
 * whatever balances its cell; its edges share that by the gradient beside each, and what remains by their lengths.
 * A named point's node has its flow to itself, under ~node.
 */
export function edgeInflows(system: FiniteVolumes, state: State, rate: Float64Array): Map<number, number> {
  const [{ apart }, { mesh, seams }] = [system, system.dual];
  const inflows = new Map<number, number>();
  const key = (edge: number) => Math.max(edge, mesh.twins[edge]);
  const add = (edge: number, amount: number) => inflows.set(key(edge), (inflows.get(key(edge)) ?? 0) + amount);
  for (const term of system.termList) term.inflows?.(state, add);

  const fixedEnds = new Map<number, { edge: number; length: number; estimate: number }[]>();
  for (const { kind, edges, ends, halfLengths } of system.data.sides) {
    for (let k = 0; kind === "value" && k < ends.length; k++) {
      if (!system.isFixed[ends[k]]) continue;
      const edge = edges[k >> 1];
      const flows = (half: number) => system.terms.diffusion.conormalFlows(half, { ...state, t: system.matrixTime });
      const estimate = flows(edge)[k % 2] + (mesh.twins[edge] < 0 ? 0 : flows(mesh.twins[edge])[1 - (k % 2)]);
      fixedEnds.set(ends[k], [...(fixedEnds.get(ends[k]) ?? []), { edge, length: halfLengths[k >> 1], estimate }]);
    }
  }
  const atPoints = new Set(system.data.sides.flatMap(({ isPoint, fixed }) => (isPoint ? [...fixed] : [])));
  for (const node of atPoints) fixedEnds.set(node, []);
  const given = new Set(fixedEnds.keys());
  for (const edge of seams.joined.keys()) {
    const estimates = system.terms.diffusion.conormalFlows(edge, { ...state, t: system.matrixTime });
    const length = Math.hypot(...system.dual.halfNormal(edge));
    for (const [k, corner] of [edge, nextEdge(edge)].entries()) {
      const node = mesh.triangles[corner];
      // What a given value supplies is no part of what passes through the seam.
      const image =
        given.has(node) &&
        system.terms.diffusion.conormalFlows(seams.joined.get(edge) as number, { ...state, t: system.matrixTime });
      const end = image
        ? { edge, length: 0, estimate: (estimates[k] - image[1 - k]) / 2 }
        : { edge, length, estimate: estimates[k] };
      fixedEnds.set(node, [...(fixedEnds.get(node) ?? []), end]);
    }
  }
  const rightSide = new Float64Array(fixedEnds.size > 0 ? rate.length : 0);
  if (fixedEnds.size > 0) system.residualApart(state.values, state.t, rightSide);
  if (fixedEnds.size > 0 && apart.coupling) addDifferences(apart.pattern, apart.coupling, rate, -1, rightSide);
  for (const [node, ends] of fixedEnds) {
    const stored = apart.mass[node] * rate[node] + (system.storedRates?.[node] ?? 0);
    const taken = stored - rightSide[node] - rowTimes(apart, node, state.remainder);
    const rest = ends.reduce((sum, { estimate }) => sum - estimate, taken);
    if (atPoints.has(node)) inflows.set(~node, rest);
    const total = ends.reduce((sum, { length }) => sum + length, 0);
    for (const { edge, length, estimate } of ends) {
      const [flow, image] = [estimate + (length && (rest * length) / total), seams.joined.get(edge)];
      // What enters by a joined edge leaves by its image, so the two take the mean of their figures.
      add(edge, image === undefined ? flow : flow / 2);
      if (image !== undefined) add(image, -flow / 2);
    }
  }
  return inflows;
}
