import { recover, type Solution } from "trivol/fvm";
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
