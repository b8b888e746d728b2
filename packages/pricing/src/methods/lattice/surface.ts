import { grid } from "trivol/mesh";
import type { PricingProblem } from "../../contracts/problem.ts";
import { spotsOf } from "../../models/dynamics.ts";
import { drawn, fieldsAt, shown } from "../../results/surface.ts";
import type { Jet, Surface } from "../../results/valuation.ts";
import { jetAtNode } from "./jet.ts";
import { type Layer, MARGIN } from "./layer.ts";
import { branchesOf, type Lattice } from "./schemes.ts";

/**
 * Today's values on the nodes of a lattice that is not flat. `todayWith` rolls back one that is so many nodes wider on
 * each side, so that each node has the price that the same lattice gives with its spot there.
 */
export function latticeSurface(
  problem: PricingProblem,
  lattice: Lattice,
  steps: number,
  todayWith: (margin: number) => Layer,
): Surface {
  const spots = spotsOf(problem.dynamics);
  const indices = spots.map((_, axis) => {
    const variance = branchesOf(lattice).reduce((sum, { to, weight }) => sum + weight * to[axis] ** 2, 0);
    const extent = Math.ceil(shown * Math.sqrt(steps * variance));
    return Array.from({ length: 2 * extent + 1 }, (_, k) => k - extent);
  });
  const today = todayWith(MARGIN + Math.max(...indices.map(([least]) => -least)));
  const [[a, b], [c, d] = [0, 0]] = lattice.axes;
  // Where the axes are left-handed, the rows run backwards to keep the triangles counter-clockwise.
  const [columns, rows = [0]] = indices;
  const nodes = (a * d < b * c ? rows.toReversed() : rows).flatMap((j) => columns.map((i): [number, number] => [i, j]));
  const states = nodes.map(([i, j]) => spots.map((spot, k) => spot * Math.exp(k ? i * b + j * d : i * a + j * c)));
  const fields = fieldsAt(problem, states, (state, node) => jetAtNode(today, lattice, state, nodes[node]) as Jet);
  if (spots.length === 1) return { ...fields, spots: Float64Array.from(states.flat()) };

  const mesh = { ...grid({ x: columns, y: rows }), points: Float64Array.from(states.flat(), Math.log) };
  const axes = problem.dynamics.factors.map((factor) => ({ factor, name: `log ${factor.name}`, from: Math.exp }));
  return { ...fields, ...drawn(axes, mesh) };
}
