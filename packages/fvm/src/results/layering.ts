// Looks for what the mesh does not resolve in a result of the quadratic scheme, and has the rows changed there.
import { nextEdge } from "trivol/mesh";
import { formatNumber, formatPoint } from "#input";
import { dot, type Integrator } from "#numerics";
import type { FiniteVolumes } from "../operator/system.ts";
import { roughCorners } from "../quadratic/roughness.ts";
import type { Run } from "./solution.ts";

/** A peak that nothing feeds is gross if it stands this share of the range of u above all its neighbours. */
const GROSS_PEAK = 0.1;

/** Layers are found first, then what they hid, and then the other rough places. */
export const MARKING_ROUNDS = 3;
/** Secants bring a nonlinear storage back to rounding in so many steps, since the change is slight. */
const RESTORING_STEPS = 4;

/** Marks the layers that u shows, and if it is steady its other rough places. Tells whether the rows will change. */
export function markLayers(system: FiniteVolumes, u: Float64Array, { isSteady = false } = {}): boolean {
  const { wide, scheme, dual } = system;
  if (!wide || scheme.convection !== "limited") return false;
  const { layers, dissipation, reconstruction } = wide;
  const suspects = wide.barriers.filter((edge) => !layers.edges.has(edge));
  const count = () => layers.edges.size + layers.damped.size;
  const before = count();
  if (suspects.length > 0) {
    const isRough = roughCorners(wide.wholeReconstruction, u, suspects);
    for (const edge of suspects) if (isRough(edge) || isRough(nextEdge(edge))) layers.edges.add(edge);
  }
  // A layer's wiggles reach far, and go with it.
  if (isSteady && count() === before && dissipation.some((q) => q > 0)) {
    const isRough = roughCorners(reconstruction, u);
    for (let edge = 0; edge < dissipation.length; edge++)
      if (dissipation[edge] > 0 && isRough(edge)) layers.damped.add(dual.mesh.triangles[edge]);
  }
  if (count() === before) return false;
  system.invalidate("matrix");
  return true;
}

/**
 * The same before a step. The field changes in a new strip, whose nodes make up what that does to ∫ c ũ, and to any
 * `amountOf` a nonlinear storage.
 */
export function markLayersInTime(
  {
    system,
    integrator,
    monitor,
  }: Pick<Run<Pick<Integrator, "values" | "steps" | "touchEquation">>, "system" | "integrator" | "monitor">,
  amountOf?: (u: Float64Array) => number,
): boolean {
  const { values } = integrator;
  if (!system.wide?.reconstruction || system.wide.barriers.length === 0) return false;
  const { time } = system;
  if (!markLayers(system, values)) return false;
  integrator.touchEquation();
  if (integrator.steps === 0) return true;
  monitor.ledger.catchUp(values);
  const content = () => dot(system.terms.storage.weights, values) + (amountOf?.(values) ?? 0);
  const before = content();
  system.moveTo(time);
  const { triangles } = system.dual.mesh;
  const corners = [...system.wide.layers.strip].flatMap((k) => [...triangles.subarray(3 * k, 3 * k + 3)]);
  const nodes = [...new Set(corners.flatMap((node) => system.dual.joined.get(node) ?? node))].filter(
    (node) => !system.isFixed[node],
  );
  const weights = amountOf ? system.dual.volumes : system.terms.storage.weights;
  let slope = nodes.reduce((total, node) => total + weights[node], 0);
  for (let count = amountOf ? RESTORING_STEPS : 1, lack = before - content(); count > 0 && slope > 0; count--) {
    const shift = lack / slope;
    for (const node of nodes) values[node] += shift;
    const left = before - content();
    [slope, lack] = [(lack - left) / shift, left];
  }
  monitor.ledger.rebase(values);
  return true;
}

/** Warns of a steady peak or dip that no source explains. The range can't show one if a source leaves it open. */
export function warnOfRinging(system: FiniteVolumes, u: Float64Array): void {
  const { wide, data, dual, isFixed, load, sink } = system;
  if (!wide?.dissipation.some((q) => q > 0) || data.bounds || data.nonlocal || system.hasUnknownSources) return;
  const { rowStart, columns } = dual.graph;
  const [low, high] = [Math.min, Math.max].map((pick) => u.reduce((a, b) => pick(a, b)));
  let worst = { height: GROSS_PEAK * (high - low) + 1e-6 * Math.max(-low, high), node: -1 };
  for (let node = 0; node < u.length; node++) {
    for (let sign = -1; !isFixed[node] && sign < 2; sign += 2) {
      let height = Infinity;
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
        if (columns[k] !== node) height = Math.min(height, sign * (u[node] - u[columns[k]]));
      if (height > worst.height && sign * (load[node] - sink[node] * u[node]) <= 0) worst = { height, node };
    }
  }
  if (worst.node < 0) return;
  const place = formatPoint(dual.mesh.points[2 * worst.node], dual.mesh.points[2 * worst.node + 1]);
  system.warnings.add(
    `The result has wiggles: near ${place} it stands out from its neighbours by ${formatNumber(worst.height, 2)}, which no source explains. Refine the mesh at the fronts and layers near there, or downstream.`,
  );
}
