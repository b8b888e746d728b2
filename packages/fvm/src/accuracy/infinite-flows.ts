// Where a given value jumps, the flow through either side of the jump grows as the logarithm of the mesh's spacing.

import { type Mesh, nextEdge, type Point } from "trivol/mesh";
import { besideOnBoundary } from "#mesh";
import { DualMesh } from "../geometry/dual-mesh.ts";
import { seamsOf } from "../geometry/seams.ts";
import { dataOf } from "../problem/data.ts";
import { sample } from "../problem/field.ts";
import type { Problem } from "../problem/problem.ts";
import type { Goal } from "./goals.ts";

/** A value is read this share of an edge from its end. It jumps if the two differ by the second share of their change further on. */
const CLOSE = 1e-7;
const SUDDEN = 0.03;
/** Each halving of the spacing adds about 0.4 D times the jump. It counts if thirty of them would use up the tolerance. */
const HALVINGS_WORTH = 12;

/** A flow that is asked for and has no finite value, and the place of the jump that causes it. */
export function infiniteFlow(
  mesh: Mesh,
  problem: Problem,
  goals: readonly Goal[],
): { goal: Goal; at: Point } | undefined {
  const flows = goals
    .filter(({ kind }) => kind === "fluxes")
    .map((goal) => ({ goal, edges: new Set(mesh.boundaries[goal.name]) }));
  if (flows.length === 0) return undefined;
  const dual = new DualMesh(mesh, "centroid", {}, seamsOf(mesh, problem));
  const { sides, coefficients } = dataOf(dual, problem, new Set());
  const t = problem.time?.end ?? 0;
  const given = new Map(
    sides.flatMap(({ kind, edges, data }) =>
      kind === "value" && data ? Array.from(edges, (edge) => [edge, data] as const) : [],
    ),
  );
  const points = new Float64Array(2);
  const valueOn = (edge: number, share: number): number => {
    const field = given.get(edge);
    dual.pointOn(edge, share, points);
    return field ? sample(field, { points, fromNodes: () => Number.NaN }, t)[0] : Number.NaN;
  };
  for (const edge of given.keys()) {
    if (mesh.twins[edge] >= 0) continue;
    const next = besideOnBoundary(mesh, edge, nextEdge);
    const parted = flows.find(({ edges }) => edges.has(edge) !== edges.has(next));
    if (!parted || !given.has(next)) continue;
    const [before, after] = [valueOn(edge, 1 - CLOSE), valueOn(next, CLOSE)];
    const jump = Math.abs(after - before);
    if (!(jump > SUDDEN * (Math.abs(valueOn(edge, 0.5) - before) + Math.abs(valueOn(next, 0.5) - after)))) continue;
    const d = new Float64Array(3);
    coefficients.diffusion.inTriangle((edge / 3) | 0, ...dual.beside(edge), t, d);
    const node = 2 * mesh.triangles[next];
    if (HALVINGS_WORTH * jump * Math.sqrt(d[0] * d[2] - d[1] * d[1]) > parted.goal.tolerance)
      return { goal: parted.goal, at: [mesh.points[node], mesh.points[node + 1]] };
  }
  return undefined;
}
