// The edges that remeshing must keep, because the data jump across them.
import type { Mesh } from "trivol/mesh";
import { coefficientsOf } from "../problem/coefficients.ts";
import type { Problem } from "../problem/problem.ts";
import { edgeProbe } from "../quadratic/cuts.ts";

/** The shares of a run at which data that vary in time are looked at, since at any one time they may be zero. */
const LOOKS = [0.13, 0.38, 0.62, 0.87];

/** Those that are cut, and those where c, r or f jumps, as a value for each cell of a mesh does. */
export function keptEdges(mesh: Mesh, problem: Problem, cuts?: Float64Array): Int32Array | undefined {
  const { capacity, decay, source } = coefficientsOf(mesh, problem);
  const tests = [capacity, decay, source].flatMap((coefficient) =>
    (coefficient.isPiecewiseUniform ? [] : LOOKS.slice(0, coefficient.variesInTime ? undefined : 1)).map((share) => {
      const { jumps } = edgeProbe(mesh, share * (problem.time?.end ?? 0));
      return (edge: number) => jumps(coefficient, edge);
    }),
  );
  const isKept = (edge: number) => (cuts !== undefined && cuts[edge] > 0) || tests.some((jumps) => jumps(edge));
  const kept = mesh.twins.map((_, edge) => edge).filter((edge) => mesh.twins[edge] > edge && isKept(edge));
  return kept.length > 0 ? kept : undefined;
}
