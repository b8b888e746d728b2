// What has no limit as the mesh is refined: u at a point source, and the reach of a value that is given at a point.

import type { Point } from "trivol/mesh";
import { interpolate } from "trivol/mesh";
import { formatPoint } from "#input";
import { boundingBox } from "#mesh";
import { sum } from "#numerics";
import type { FiniteVolumes } from "../operator/system.ts";
import { sample } from "../problem/field.ts";
import type { Evolution, Problem } from "../problem/problem.ts";

/** Points this share of the domain apart are the same. */
const SAME_PLACE = 1e-9;

/** Quadrature can leave this share of all that enters and leaves. */
const IMBALANCE = 0.02;

function isBalanced(system: FiniteVolumes): boolean {
  system.moveTo(0);
  return Math.abs(sum(system.load)) <= IMBALANCE * sum(system.load.map(Math.abs));
}

/** A sentence for each figure of a problem that depends on the mesh, however fine it is. */
export function pointLimits(
  system: FiniteVolumes,
  { probes = {}, time }: Evolution & Pick<Problem, "probes">,
): string[] {
  const end = time && "end" in time ? Number(time.end) : 0;
  const [{ mesh }, { data }] = [system.dual, system];
  const { sides, fixed, isFixed, coefficients, pointSources } = data;
  const sentences: string[] = [];
  // One point that is all that sets the level of a steady problem carries no flow, if the data balance.
  const setsLevel =
    !time && fixed.length === 1 && coefficients.decay.isZero && sides.every(({ kind }) => kind !== "robin");
  for (const { name, isPoint } of sides) {
    if (!isPoint || (setsLevel && isBalanced(system))) continue;
    sentences.push(
      `The value at the point "${name}" acts like a hole of about a fifth of the cells there, so the answer keeps ` +
        "changing as the mesh is refined. Mesh the hole with its true radius, or give its flow in pointSources.",
    );
  }
  if (pointSources.length === 0) return sentences;
  const [left, bottom, right, top] = boundingBox(mesh.points);
  const isAt = ([a, b]: Point, [x, y]: Point) =>
    Math.hypot(a - x, b - y) <= SAME_PLACE * Math.hypot(right - left, top - bottom);
  for (const [name, probe] of Object.entries(probes)) {
    const isInfinite = pointSources.some(({ at, location, rate }) => {
      const isFree = location.weights.some(
        (weight, k) => weight > SAME_PLACE && !isFixed[mesh.triangles[3 * location.triangle + k]],
      );
      const fromNodes = (values: Float64Array) => interpolate(mesh, values, location);
      return isAt(at, probe) && isFree && sample(rate, { points: Float64Array.from(at), fromNodes }, end)[0] !== 0;
    });
    if (!isInfinite) continue;
    sentences.push(
      `The probe "${name}" is on the point source at ${formatPoint(...probe)}, where u has no finite value: it grows ` +
        "as the mesh is refined. Move the probe off the source, as to the radius of the well.",
    );
  }
  return sentences;
}
