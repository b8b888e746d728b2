import { checkKeys, countOf, plainKeys } from "#input";
import { sliverBases } from "../modify/trim-slivers.ts";
import { coincidentNodes } from "./coincident.ts";
import { describeNodes } from "./geometry.ts";
import { type Mesh, outerEdges, previousEdge } from "./mesh.ts";
import { describeSeams } from "./seams.ts";

/**
 * A sentence for each fault that leaves a mesh valid but spoils a solution on it: hanging nodes, pieces that touch
 * without sharing nodes, and slivers on the boundary. `cuts` names the boundaries on which the mesh is meant to be
 * cut, and `slivers: false` leaves slivers out.
 */
export function meshWarnings(mesh: Mesh, options: { cuts?: readonly string[]; slivers?: boolean } = {}): string[] {
  checkKeys(options, plainKeys("cuts", "slivers"));
  const outer = outerEdges(mesh);
  const named = Object.entries(mesh.boundaries).filter(([name]) => options.cuts?.includes(name));
  const meant = new Set(named.flatMap(([, edges]) => [...edges]));
  const warnings = describeSeams(mesh, outer, meant, () => coincidentNodes(mesh).pairs > 0);
  const slivers = options.slivers === false ? [] : sliverBases(mesh, outer);
  if (slivers.length > 0) {
    const place = describeNodes(mesh.points, mesh.triangles[previousEdge(slivers[0])]);
    warnings.push(
      `the boundary has ${countOf(slivers.length, "sliver")}, as at ${place}: flat triangles that tie distant nodes ` +
        "together. Remove them with trimSlivers, or refine to a smallest angle.",
    );
  }
  return warnings;
}
