import { recover, type Solution } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import type { Axis } from "../../pde/mesh/axes.ts";
import { type Jet, type Surface, surfaceGreeks } from "../../results/valuation.ts";
import { wideHessian } from "./wide-fit.ts";

/** The chain rule, from derivatives by the mesh's coordinates at a point to derivatives by the factors. */
function byFactors(axes: readonly Axis[], point: ArrayLike<number>, gradient: ArrayLike<number>, hessian: number[][]) {
  const states = axes.map((axis, k) => axis.stateAt(point[k]));
  const slopes = axes.map((axis, k) => axis.slope(states[k]));
  return {
    gradient: slopes.map((slope, i) => slope * gradient[i]),
    hessian: hessian.map((row, i) =>
      row.map((entry, j) => slopes[i] * slopes[j] * entry + (i === j ? axes[i].bend(states[i]) * gradient[i] : 0)),
    ),
  };
}

/** The value at the spot, with its recovered derivatives by the factors. */
export function jetAtSpot(axes: readonly Axis[], solution: Solution, isUnstructured: boolean): Jet {
  const [x, y] = axes.map(({ spot }) => spot);
  const hessian = isUnstructured ? wideHessian(axes, solution) : solution.hessianAt(x, y);
  return { value: solution.at(x, y), ...byFactors(axes, [x, y], solution.gradientAt(x, y), hessian) };
}

/** Today's values and Greeks at every node. */
export function surfaceOf(axes: readonly Axis[], { mesh, values, active }: Solution, mayExercise: boolean): Surface {
  const recovered = recover(mesh, values);
  const [gradients, hessians] = [recovered.gradients(), recovered.hessians()];
  const jets = Array.from(values, (_, node) => {
    const [xx, xy, yy] = hessians.subarray(3 * node);
    // biome-ignore format: a matrix
    return byFactors(axes, mesh.points.subarray(2 * node), gradients.subarray(2 * node), [[xx, xy], [xy, yy]]);
  });
  return {
    ...drawn(axes, mesh),
    price: values,
    ...(mayExercise && {
      exercise: Float64Array.from(active, (bound, node) => Number(bound !== 0 && values[node] > 0)),
    }),
    greeks: surfaceGreeks(jets, axes.length),
  };
}

/** The mesh over the factors themselves; or in its own coordinates, if leaving logarithms would fold a long triangle. */
function drawn(axes: readonly Axis[], mesh: Mesh): { axes: string[]; mesh: Mesh } {
  const points = mesh.points.map((z, k) => axes[k % 2].from(z));
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    const [a, b, c] = mesh.triangles.subarray(first, first + 3).map((node) => 2 * node);
    const area =
      (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
      (points[c] - points[a]) * (points[b + 1] - points[a + 1]);
    if (!(area > 0)) return { axes: axes.map(({ name }) => name), mesh };
  }
  return { axes: axes.map(({ factor }) => factor.name), mesh: { ...mesh, points } };
}
