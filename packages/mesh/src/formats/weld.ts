import { countOf, formatNumber } from "#input";
import { coincidentNodes } from "../core/coincident.ts";
import { connect } from "../core/connect.ts";
import { keepUsedNodes } from "../core/create.ts";
import { describeNodes } from "../core/geometry.ts";
import { endsOf, type Mesh, mapNames, nextEdge } from "../core/mesh.ts";
import { refuseOverlap } from "../core/overlap.ts";
import { gapBetweenParts } from "../core/seams.ts";
import { refuseFlattened } from "../modify/subdivide.ts";
import type { MeshReading } from "./cells.ts";

/** Values that agree to this share are the same: files often have single precision. */
const ROUNDING = 1e-6;
/** Below this share of an array's largest change, a difference is a solver's noise about zero. */
const NOISE = 1e-12;

/** Merges the nodes at each place into the first, which keeps its values. Triangles and half-edges keep their numbers. */
export function welded(reading: MeshReading, file: string): MeshReading {
  const { mesh: old, fields, arrays, otherArrays, nodeNumbers } = reading;
  const { pairs, first } = coincidentNodes(old);
  if (pairs === 0) return reading;
  const merged = old.triangles.map((node) => first[node]);
  const { points, newNode } = keepUsedNodes(old.points, merged);
  const triangles = merged.map((node) => newNode[node]);
  refuseFlattened({ points, triangles });
  const lines = mapNames(old.boundaries, (edges) => endsOf({ triangles }, edges));
  const mesh = { ...old, ...connect(points, triangles, lines, old.regions) };
  refuseOverlap(mesh);

  const kept = (values: Float64Array) => values.filter((_, node) => newNode[node] >= 0);
  return {
    ...reading,
    mesh,
    notes: [...reading.notes, ...describeLostValues(reading, first, file)],
    fields: mapNames(fields, kept),
    ...(arrays && {
      arrays: mapNames(arrays, (array) =>
        array.on === "triangles" ? array : { ...array, values: kept(array.values) },
      ),
    }),
    ...(otherArrays && {
      otherArrays: otherArrays.map((array) =>
        array.on === "nodes" ? { ...array, components: array.components.map(kept) } : array,
      ),
    }),
    ...(nodeNumbers && { nodeNumbers: kept(nodeNumbers) }),
  };
}

/** A sentence for each nodal array in which a merged node differs from the `first` at its place. */
function describeLostValues(
  { mesh: { points, triangles }, fields, otherArrays = [] }: MeshReading,
  first: Int32Array,
  file: string,
): string[] {
  const merged = first.map((_, node) => node).filter((node) => first[node] !== node);
  const scalars = Object.entries(fields).map(([name, values]) => ({ name, components: [values] }));
  return [...scalars, ...otherArrays.filter(({ on }) => on === "nodes")].flatMap(({ name, components }) => {
    const slacks = components.map((values) => slackOf(values, triangles, first));
    const lost = merged.filter((node) =>
      components.some((values, k) => {
        const [own, kept] = [values[node], values[first[node]]];
        if (own === kept || Number.isNaN(own)) return false;
        return !(Math.abs(own - kept) <= ROUNDING * Math.min(Math.abs(own), Math.abs(kept)) + slacks[k][first[node]]);
      }),
    );
    if (lost.length === 0) return [];
    const valueAt = (node: number) => {
      const text = components.map((values) => formatNumber(values[node], 7)).join(", ");
      return components.length > 1 ? `(${text})` : text;
    };
    const [node] = lost;
    return [
      `${file}: welding dropped a different value of "${name}" at ${countOf(lost.length, "node")}, as at ` +
        `${describeNodes(points, first[node])}, where ${valueAt(first[node])} was kept and ${valueAt(node)} dropped. ` +
        "If the jump is meant, do not weld.",
    ];
  });
}

/** For each place, how far a continuous field may differ across a gap there: the gap's share of its change along an edge. */
function slackOf(values: Float64Array, triangles: Mesh["triangles"], first: Int32Array): Float64Array {
  const changes = new Float64Array(first.length);
  let largest = 0;
  for (let edge = 0; edge < triangles.length; edge++) {
    const from = triangles[edge];
    const to = triangles[nextEdge(edge)];
    const change = Math.abs(values[from] - values[to]);
    if (!Number.isFinite(change)) continue;
    changes[first[from]] = Math.max(changes[first[from]], change);
    changes[first[to]] = Math.max(changes[first[to]], change);
    largest = Math.max(largest, change);
  }
  return changes.map((change) => gapBetweenParts * change + NOISE * largest);
}
