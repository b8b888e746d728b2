import { recover, type Solution } from "trivol/fvm";
import { createLocator } from "trivol/mesh";
import type { Claim, OfState } from "../../contracts/claim.ts";
import { chainRule } from "../../pde/coordinates.ts";
import type { MeshAxis } from "../../pde/mesh/axes.ts";
import { drawn } from "../../results/surface.ts";
import { type Jet, type Surface, surfaceGreeks } from "../../results/valuation.ts";
import { wideHessian } from "./wide-fit.ts";

/** The value at the spot, with its recovered derivatives by the factors. */
export function jetAtSpot(axes: readonly MeshAxis[], solution: Solution, isUnstructured: boolean): Jet {
  const [x, y] = axes.map(({ spot }) => spot);
  const hessian = isUnstructured ? wideHessian(axes, solution) : solution.hessianAt(x, y);
  return chainRule(
    { value: solution.at(x, y), gradient: [...solution.gradientAt(x, y)], hessian },
    axes,
    axes.map(({ stateAt, spot }) => stateAt(spot)),
  );
}

/**
 * What is paid at the spot, if the nodes around it are all exercised today, or all called. An interpolant misses a payoff
 * by its own error, so it can't tell.
 */
export function paidAtSpot(axes: readonly MeshAxis[], { mesh, values }: Solution, { today, cap }: Claim) {
  if (!today && !cap) return undefined;
  const [x, y] = axes.map(({ spot }) => spot);
  const found = createLocator(mesh).locate(x, y);
  if (!found) return undefined;
  const around = [...mesh.triangles.subarray(3 * found.triangle, 3 * found.triangle + 3)].filter(
    (_, corner) => found.weights[corner] > 1e-9,
  );
  const isHeld = (bound: OfState, side: number) =>
    around.every((node) => {
      const paid = bound(axes[0].stateAt(mesh.points[2 * node]), axes[1].stateAt(mesh.points[2 * node + 1]));
      return paid > 0 && side * (values[node] / paid - 1) >= -1e-10;
    });
  const held = today && isHeld(today, -1) ? today : cap && isHeld(cap, 1) ? cap : undefined;
  return held?.(axes[0].factor.spot, axes[1].factor.spot);
}

/** Today's values and Greeks at every node. */
export function meshSurface(axes: readonly MeshAxis[], solution: Solution, mayExercise: boolean): Surface {
  const { mesh, values, active } = solution;
  const { eta, inflow, limitedFaces } = solution.diagnostics();
  const recovered = recover(mesh, values);
  const [gradients, hessians] = [recovered.gradients(), recovered.hessians()];
  const jets = Array.from(values, (value, node) => {
    const [xx, xy, yy] = hessians.subarray(3 * node);
    // biome-ignore format: a matrix
    const jet = { value, gradient: [...gradients.subarray(2 * node, 2 * node + 2)], hessian: [[xx, xy], [xy, yy]] };
    const state = axes.map(({ stateAt }, k) => stateAt(mesh.points[2 * node + k]));
    return chainRule(jet, axes, state);
  });
  return {
    ...drawn(axes, mesh),
    price: values,
    ...(mayExercise && {
      exercise: Float64Array.from(active, (bound, node) => Number(bound !== 0 && values[node] > 0)),
    }),
    greeks: surfaceGreeks(jets, axes.length),
    equation: {
      coordinates: axes.map(({ name }) => name),
      rows: { rowStart: eta.rowStart, columns: eta.columns, eta: eta.values, inflow: inflow.values },
      limitedFaces,
    },
  };
}
