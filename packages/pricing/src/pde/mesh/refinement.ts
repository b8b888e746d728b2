import { createLocator, type Mesh, refine as makeDelaunay, refineMarked, subdivide } from "trivol/mesh";
import { checkLimit } from "#input";
import { trianglesWhere } from "#mesh";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import type { MeshAxis } from "./axes.ts";

/** Within this many standard deviations of the strike lies nearly all of the value's curvature. */
const NEAR = 2;

/**
 * The mesh after the method's refinements. Each keeps every node of the mesh before it, and every edge too unless the
 * cells are bisectors: those need a Delaunay mesh, and the pieces of an obtuse triangle are not one.
 */
export function refined(coarse: Mesh, axes: readonly MeshAxis[], method: FiniteVolumeMethod): Mesh {
  const { refine = 0, refineNearStrike = 0 } = method;
  const [first, second] = axes;
  // A factor that no strike refers to is refined around its spot.
  const [x, y] = axes.map(({ criticalPrices, spot }) => criticalPrices[0] ?? spot);
  const isNear = (u: number, v: number) => Math.hypot((u - x) / first.deviation, (v - y) / second.deviation) <= NEAR;
  let mesh = coarse;
  // Two bisections halve a triangle's edges.
  for (let pass = 0; pass < 2 * refineNearStrike; pass++) {
    const triangles = [...trianglesWhere(mesh, isNear), createLocator(mesh).nearest(x, y).triangle];
    const nodes = (triangles.length * 2 ** (2 * refineNearStrike - pass)) / 2;
    checkLimit("nodes", nodes, "Refine fewer times.", ["method", "refineNearStrike"]);
    mesh = refineMarked(mesh, { triangles });
  }
  if (refine > 0) {
    checkLimit("nodes", (mesh.points.length / 2) * 4 ** refine, "Refine fewer times.", ["method", "refine"]);
    mesh = subdivide(mesh, { times: refine });
  }
  return method.cells === "bisector" && mesh !== coarse ? makeDelaunay(mesh, { acuteBoundary: true }).mesh : mesh;
}
