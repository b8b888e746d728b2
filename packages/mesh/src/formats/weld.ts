import { coincidentNodes } from "../core/coincident.ts";
import { connect } from "../core/connect.ts";
import { keepUsedNodes } from "../core/create.ts";
import { endsOf, mapNames } from "../core/mesh.ts";
import { refuseOverlap } from "../core/overlap.ts";
import { refuseFlattened } from "../modify/subdivide.ts";
import type { MeshReading } from "./cells.ts";

/** Merges the nodes at each place into the first, which keeps its values. Triangles and half-edges keep their numbers. */
export function welded(reading: MeshReading): MeshReading {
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
