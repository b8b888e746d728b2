// Diffusion, given values and initial values are only sampled, so a feature between their samples is lost.
import type { Mesh } from "trivol/mesh";
import { formatPoint, type OfPlaceAndTime } from "#input";
import type { Data } from "../data.ts";
import type { Field } from "../field.ts";
import { CellIntegrals } from "./cell-integrals.ts";
import { EdgeIntegrals } from "./edge-integrals.ts";
import { gentle, spreadOf } from "./resolution.ts";

/** A diffusion that is this many times above or below all the samples round it is another material. */
const contrast = 4;

const near = ({ x, y }: { x: number; y: number }) => `near ${formatPoint(x, y)}`;

type Place = { x: number; y: number };

/** What the nodes miss of the given values, and the centroids of a conservative form's diffusion: warnings, and every place. */
export function unseenData(mesh: Mesh, { sides, coefficients }: Data, isConservative: boolean, end = 0) {
  const { points } = mesh;
  const { diffusion } = coefficients;
  const warnings: string[] = [];
  const places: Place[] = [];
  const look = (field: Field, find: (t: number) => Place[], fault: string) => {
    if (field.functions.length !== 1) return;
    for (const t of field.variesInTime && end > 0 ? [0, 0.382 * end, end] : [0]) {
      const found = find(t);
      if (found.length === 0) continue;
      warnings.push(`The mesh misses a feature of ${field.path.join(".")} ${near(found[0])}: ${fault}`);
      places.push(...found);
      return;
    }
  };
  for (const { kind, data, ends } of sides) {
    if (kind !== "value" || !data) continue;
    const find = (t: number) =>
      new EdgeIntegrals({ points, ends }, data.functions, t).strayPlace(
        Float64Array.from(ends, (node) => data.functions[0](points[2 * node], points[2 * node + 1], t)),
      );
    look(data, (t) => [find(t) ?? []].flat(), "it lies between two nodes, and has no effect. Put nodes on it.");
  }
  for (const [k, field] of isConservative ? diffusion.fields.entries() : []) {
    const find = (t: number) => strayValues(mesh, field.functions[0], diffusion.trianglesOf(k), t);
    look(field, find, "no triangle's centroid lies in it, so it has no effect. Let the mesh follow it, as a region.");
  }
  return { warnings, places };
}

/**
 * Where a coefficient that multiplies u has a feature between its samples. Its total acts, but not what it does to u
 * within itself, and two meshes that are both too coarse for it would agree.
 */
export function smallFeatures(mesh: Mesh, { sides, coefficients: { capacity, decay } }: Data, t: number): Place[] {
  const { points } = mesh;
  const onSides = sides.flatMap(({ transfer, ends }) => {
    if (transfer?.functions.length !== 1) return [];
    const nodal = Float64Array.from(ends, (node) => transfer.functions[0](points[2 * node], points[2 * node + 1], t));
    return new EdgeIntegrals({ points, ends }, transfer.functions, t).strayPlace(nodal) ?? [];
  });
  const inside = [capacity, decay].flatMap((coefficient) =>
    coefficient.fields.flatMap(({ functions: [f] }, k) =>
      f ? strayValues(mesh, f, coefficient.trianglesOf(k), t) : [],
    ),
  );
  return [...onSides, ...inside];
}

function strayValues(mesh: Mesh, f: OfPlaceAndTime, list: Int32Array, t: number) {
  const { points, triangles } = mesh;
  const samples = new Float64Array(list.length);
  for (let k = 0; k < list.length; k++) {
    const first = 3 * list[k];
    const [a, b, c] = [2 * triangles[first], 2 * triangles[first + 1], 2 * triangles[first + 2]];
    samples[k] = f((points[a] + points[b] + points[c]) / 3, (points[a + 1] + points[b + 1] + points[c + 1]) / 3, t);
    // A tensor is left alone.
    if (!(samples[k] >= 0)) return [];
  }
  const rangeAt = rangesRound(mesh, list, (k) => samples[k]);
  return new CellIntegrals(mesh, f, list).strayPlaces(t, spreadOf(samples).spread, (first) => {
    const [low, high] = rangeAt(first);
    return [low / contrast, high * contrast];
  });
}

/** A warning if these nodal values miss a feature of the initial function. */
export function unseenInitial(mesh: Mesh, f: OfPlaceAndTime, values: Float64Array): string[] {
  const { spread } = spreadOf(values);
  const all = new Int32Array(mesh.triangles.length / 3).map((_, triangle) => triangle);
  // The corner of a patch that the nodes do see may reach into a triangle and miss its nodes, so neighbours count.
  const rangeAt = rangesRound(mesh, all, (_, node) => values[node]);
  const [place] = new CellIntegrals(mesh, f, all).strayPlaces(0, spread, (first) => {
    const [low, high] = rangeAt(first);
    return [low - gentle * spread, high + gentle * spread];
  });
  if (!place) return [];
  return [
    `The mesh misses a feature of initial ${near(place)}: it lies between the nodes. To keep its total, set ` +
      "scheme.projection to lumped in a case (l2 with the quadratic scheme), or use project in a program. Or refine the mesh there.",
  ];
}

/** For a triangle's first half-edge, the range of the samples in the listed triangles that touch it. */
function rangesRound(
  { points, triangles }: Mesh,
  list: Int32Array,
  sampleAt: (listed: number, node: number) => number,
): (first: number) => [low: number, high: number] {
  const low = new Float64Array(points.length / 2).fill(Infinity);
  const high = new Float64Array(low.length).fill(-Infinity);
  for (let k = 0; k < list.length; k++) {
    const first = 3 * list[k];
    const a = sampleAt(k, triangles[first]);
    const b = sampleAt(k, triangles[first + 1]);
    const c = sampleAt(k, triangles[first + 2]);
    for (let edge = first; edge < first + 3; edge++) {
      low[triangles[edge]] = Math.min(low[triangles[edge]], a, b, c);
      high[triangles[edge]] = Math.max(high[triangles[edge]], a, b, c);
    }
  }
  return (first) => {
    const [a, b, c] = triangles.subarray(first, first + 3);
    return [Math.min(low[a], low[b], low[c]), Math.max(high[a], high[b], high[c])];
  };
}
