import { createLocator, type Mesh } from "trivol/mesh";
import type { PricingProblem } from "../../contracts/problem.ts";
import type { JumpLaw } from "../../models/jumps/law.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import { chanceBeyond, USUAL_DEVIATIONS } from "../far-field.ts";
import { crowdedLines } from "../grading.ts";
import { cellAt } from "../grid-lines.ts";
import type { MeshAxis } from "../mesh/axes.ts";
import { integralOnGrid, type JumpIntegral } from "./integral.ts";

/** For each result, so many places and their weights. */
interface Interpolation {
  readonly size: number;
  readonly places: Int32Array;
  readonly weights: Float64Array;
}

/**
 * The jump integral on any mesh, by way of a grid: its own lines if it has them, or else graded ones. What comes back
 * is the change that a jump makes, so that small jumps add only a small error.
 */
export function integralOnMesh(
  law: JumpLaw,
  problem: PricingProblem,
  { mesh, axes }: { mesh: Mesh; axes: readonly MeshAxis[] },
  {
    nodes,
    reach = USUAL_DEVIATIONS,
    mesh: kind = "graded",
    refine,
    refineNearStrike,
  }: FiniteVolumeMethod & { nodes: number },
): JumpIntegral {
  const hasLines = (kind === "regular" || kind === "graded" || kind === "swapped") && !refine && !refineNearStrike;
  const lines = axes.map((axis, k) =>
    !hasLines
      ? crowdedLines(axis, [axis], 2 * nodes)
      : Float64Array.from(new Set(mesh.points.filter((_, entry) => entry % 2 === k))).sort(),
  );
  const prices = lines.map((own, k) => own.map(axes[k].stateAt));
  const resolution = { spacing: 16 / nodes, points: Math.max(128, 2 * nodes), chance: chanceBeyond(reach) };
  const integral = integralOnGrid(law, problem, prices, resolution);
  const [there, back] = [meshToGrid(mesh, lines), gridToMesh(mesh, lines)];
  const onGrid = new Float64Array(lines[0].length * lines[1].length);
  const out = new Float64Array(mesh.points.length / 2);
  return (values, time) => {
    addInterpolated(there, values, onGrid.fill(0));
    const change = integral(onGrid, time);
    for (let node = 0; node < change.length; node++) change[node] -= onGrid[node];
    out.set(values);
    addInterpolated(back, change, out);
    return out;
  };
}

function addInterpolated({ size, places, weights }: Interpolation, values: Float64Array, out: Float64Array): void {
  for (let node = 0, k = 0; node < out.length; node++)
    for (const end = k + size; k < end; k++) out[node] += weights[k] * values[places[k]];
}

function emptyInterpolation(size: number, results: number): Interpolation {
  return { size, places: new Int32Array(size * results), weights: new Float64Array(size * results) };
}

/** Linear in each triangle. */
function meshToGrid(mesh: Mesh, [xs, ys]: readonly Float64Array[]): Interpolation {
  const locator = createLocator(mesh);
  const map = emptyInterpolation(3, xs.length * ys.length);
  for (let node = 0; node < xs.length * ys.length; node++) {
    const { triangle, weights } = locator.nearest(xs[node % xs.length], ys[Math.floor(node / xs.length)]);
    map.places.set(mesh.triangles.subarray(3 * triangle, 3 * triangle + 3), 3 * node);
    map.weights.set(weights, 3 * node);
  }
  return map;
}

/** Bilinear in each cell. Where a rotated mesh reaches past the grid, it takes the nearest side's value. */
function gridToMesh({ points }: Mesh, [xs, ys]: readonly Float64Array[]): Interpolation {
  const map = emptyInterpolation(4, points.length / 2);
  for (let node = 0; node < points.length / 2; node++) {
    const [[i, right], [j, up]] = [xs, ys].map((lines, k) => {
      const z = points[2 * node + k];
      const cell = cellAt(lines, z);
      return [cell, Math.max(0, Math.min(1, (z - lines[cell]) / (lines[cell + 1] - lines[cell])))];
    });
    const corner = j * xs.length + i;
    map.places.set([corner, corner + 1, corner + xs.length, corner + xs.length + 1], 4 * node);
    map.weights.set([(1 - right) * (1 - up), right * (1 - up), (1 - right) * up, right * up], 4 * node);
  }
  return map;
}
