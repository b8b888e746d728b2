import { checkLimit, InputError } from "#input";
import { checkIndices } from "../core/create.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import type { Mesh } from "../core/mesh.ts";
import { none } from "../core/triangulation.ts";
import { collapseShortEdges } from "./collapse.ts";
import { demandOf, factorFor } from "./count.ts";
import { limitGradation } from "./gradation.ts";
import { traceLines } from "./lines.ts";
import { type Metric, metricAtNodes, metricField } from "./metric.ts";
import { MetricMesh } from "./metric-mesh.ts";
import { smoothAll } from "./smooth.ts";
import { FAR_TOO_LONG, splitLongEdges } from "./split.ts";
import { swapEars, swapForShape, swapForValence } from "./swap.ts";

/** The mesh that {@link remesh} should make. */
export interface RemeshOptions {
  /** The tensor M in which an edge e should have eᵀ M e ≈ 1. Values at the nodes are interpolated in their logarithms. */
  metric: Metric;
  /** Scales the metric to give about so many nodes. */
  nodes?: number;
  /** The greatest factor, above 1, by which sizes grow from one edge to the next. Larger sizes shrink to meet it. */
  gradation?: number;
  /** Half-edges of the mesh to keep as an inner line without a name. */
  keepEdges?: ArrayLike<number>;
  /** Nodes that stay where they are. */
  keepNodes?: ArrayLike<number>;
}

/** Each pass halves or doubles the edges, so this many span all the sizes that coordinates can hold. */
const MOST_PASSES = 80;
/** The passes that even out a mesh whose edges are all near unit length. */
const SETTLING_PASSES = 4;
const FEWER = "Ask for longer edges, or give nodes to scale the metric.";

/**
 * A mesh of the same domain whose edges have about unit length in a metric, by splits, collapses, swaps and smoothing.
 * Names, regions, inner lines and corners survive. The nodes are numbered anew.
 */
export function remesh(mesh: Mesh, options: RemeshOptions): Mesh {
  const { metric, nodes, gradation, keepEdges = [], keepNodes = [] } = options;
  if (nodes !== undefined) {
    if (!(nodes >= 3)) throw new InputError("give a number, 3 or more.", ["nodes"]);
    checkLimit("nodes", nodes, "Ask for fewer.", ["nodes"]);
  }
  if (gradation !== undefined && !(gradation > 1)) throw new InputError("give a number above 1.", ["gradation"]);
  checkIndices(keepEdges, mesh.triangles.length, "half-edge", ["keepEdges"]);
  checkIndices(keepNodes, mesh.points.length / 2, "node", ["keepNodes"]);

  const atNodes = metricAtNodes(mesh, metric);
  if (gradation !== undefined) limitGradation(mesh, atNodes, gradation);
  const draft = draftOf(mesh);
  for (let k = 0; k < keepEdges.length; k++) {
    if (draft.work.segment[keepEdges[k]] === none) draft.work.setSegment(keepEdges[k], 0);
  }
  const { lines, lineOf } = traceLines(draft, keepNodes);
  const work = new MetricMesh(draft.work, lines, lineOf, metricField(mesh, metric, atNodes));
  adapt(work, nodes);
  return meshOf({ ...draft, work, lineNames: lines.map(({ names }) => names) });
}

function adapt(work: MetricMesh, nodes: number | undefined): void {
  let numbered = 0;
  for (let settled = 0; settled < SETTLING_PASSES && work.pass < MOST_PASSES; work.pass++) {
    if (settled === 0) {
      const demand = demandOf(work);
      const factor = nodes === undefined ? 1 : factorFor(demand, nodes);
      if (Math.abs(factor - 1) > 0.02) work.rescale(factor);
      if (nodes === undefined) checkLimit("nodes", Math.round(demand.atLeast), FEWER, ["metric"]);
    }
    swapForShape(work);
    const longest = splitLongEdges(work);
    const removed = collapseShortEdges(work);
    if (work.nodeCount > 1.5 * numbered || removed > 0.1 * work.nodeCount) {
      work.renumber();
      numbered = work.nodeCount;
    }
    if (longest < FAR_TOO_LONG && removed < 0.1 * work.nodeCount) settled++;
    if (settled > 0) swapForValence(work);
    smoothAll(work);
    if (settled > 0) smoothAll(work);
  }
  swapForShape(work);
  swapEars(work);
  smoothAll(work);
  work.renumber();
}
