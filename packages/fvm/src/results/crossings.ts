// The flow across inner lines. The mesh is cut along them and joined again, which parts the row of each node on a line
// in two. What each part lacks of a balance is what crosses, so the figure conserves as the rows do.
import { type Mesh, nextEdge } from "trivol/mesh";
import { cutOpen } from "#mesh";
import { FiniteVolumes } from "../operator/system.ts";
import { carried } from "../problem/cut.ts";
import type { State } from "../terms/term.ts";
import { edgeInflows } from "./fluxes.ts";
import { surroundingsOf } from "./surroundings.ts";

/** The flow across each named inner line, from its left to its right. Where the line adds to it, the mean of both sides. */
export function crossingsOf(system: FiniteVolumes, state: State, rate: Float64Array): Record<string, number> {
  const { mesh, seams } = system.dual;
  const beyond = (edge: number) => seams.linked.get(edge) ?? system.glued.get(edge) ?? mesh.twins[edge];
  const lines = Object.entries(mesh.boundaries).filter(([, edges]) => edges.every((edge) => beyond(edge) >= 0));
  if (lines.length === 0) return {};
  const whole = lines.flatMap(([, edges]) => [...edges]).filter((edge) => mesh.twins[edge] >= 0);
  const inflows = whole.length > 0 ? partedInflows(system, whole, state, rate) : edgeInflows(system, state, rate);
  const across = (edges: Int32Array): number => {
    const listed = new Set(edges);
    // A slit may have its name on both banks. The first is then the left one.
    const left = edges.filter((edge) => !listed.has(beyond(edge)) || edge < beyond(edge));
    return left.reduce((sum, edge) => sum + ((inflows.get(beyond(edge)) ?? 0) - (inflows.get(edge) ?? 0)) / 2, 0);
  };
  return Object.fromEntries(lines.map(([name, edges]) => [name, across(edges)]));
}

function partedInflows(system: FiniteVolumes, edges: number[], state: State, rate: Float64Array): Map<number, number> {
  const { mesh } = system.dual;
  const near = surroundingsOf(system, edges);
  const own = edges.map(near.edgeOf);
  const cut = cutOpen(near.mesh, own);
  const glued = new Map(
    own.flatMap((edge): [number, number][] => {
      const twin = near.mesh.twins[edge];
      return cut.mesh.twins[edge] < 0
        ? [
            [edge, twin],
            [twin, edge],
          ]
        : [];
    }),
  );
  const carry = <Part>(part: Part) =>
    carried(part, mesh, { mesh: cut.mesh, origins: cut.origins.map((node) => near.origins[node]) });
  const { nonlocal: _, ...equation } = near.equation;
  const parted = new FiniteVolumes(cut.mesh, carry(equation), {
    glued: new Map([...system.glued, ...glued]),
    staysApart: true,
    fit: system.wide?.reconstruction,
  });
  parted.window = system.window;
  const there = carry({ state, rate });
  const measure = () => {
    parted.moveTo(system.time);
    return edgeInflows(parted, there.state, there.rate);
  };
  const flows = system.lendLaws?.(parted, cut, measure) ?? measure();
  const inflows = near.mesh === mesh ? flows : new Map<number, number>();
  for (const edge of edges.flatMap((own) => [own, mesh.twins[own]]))
    inflows.set(edge, flows.get(near.edgeOf(edge)) ?? 0);
  parted.release();
  // A lone edge has no node to part, so its flow is read from the gradient on each side.
  for (const lone of edges.filter((edge) => !glued.has(near.edgeOf(edge)))) {
    for (const edge of [lone, mesh.twins[lone]]) {
      const [first, second] = system.terms.diffusion.conormalFlows(edge, { ...state, t: system.matrixTime });
      inflows.set(edge, first + second - carriedOut(system, mesh, edge, state.values));
    }
  }
  return inflows;
}

/** ∫ V·n u over a half-edge, by the midpoint rule. */
function carriedOut(
  { dual, data, matrixTime }: FiniteVolumes,
  { triangles }: Mesh,
  edge: number,
  u: Float64Array,
): number {
  const velocity = new Float64Array(3);
  data.coefficients.velocity.inTriangle((edge / 3) | 0, ...dual.beside(edge), matrixTime, velocity);
  const [nx, ny] = dual.halfNormal(edge);
  const [start, end] = dual.girthsOn(edge);
  return (velocity[0] * nx + velocity[1] * ny) * (start * u[triangles[edge]] + end * u[triangles[nextEdge(edge)]]);
}
