import { checkLimit, InputError } from "#input";
import { checkIndices } from "../core/create.ts";
import { triangleArea } from "../core/geometry.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import type { Mesh } from "../core/mesh.ts";
import { nodeNearest } from "../core/named-points.ts";
import type { PeriodicSides } from "../core/periodic.ts";
import { none } from "../core/triangulation.ts";
import { fitCurves } from "../modify/fit-curves.ts";
import { collapseShortEdges } from "./collapse.ts";
import { demandOf, factorFor } from "./count.ts";
import { followCurves, RECOVERY } from "./curves.ts";
import { limitGradation } from "./gradation.ts";
import { traceLines } from "./lines.ts";
import { isNodal, type Metric, metricAtNodes, metricField } from "./metric.ts";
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
  /** Pairs of boundaries whose nodes match, and must go on matching. */
  periodic?: PeriodicSides;
}

/** Each pass halves or doubles the edges, so this many span all the sizes that coordinates can hold. */
const MOST_PASSES = 80;
/** The passes that even out a mesh whose edges are all near unit length. */
const SETTLING_PASSES = 3;
const FEWER = "Ask for longer edges, or give nodes to scale the metric.";

/**
 * A mesh of the same domain whose edges have about unit length in a metric, by splits, collapses, swaps and smoothing.
 * Names, regions, inner lines, named points and corners survive. The nodes are numbered anew.
 */
export function remesh(mesh: Mesh, options: RemeshOptions): Mesh {
  const { metric, nodes, gradation, keepEdges = [], keepNodes = [], periodic = [] } = options;
  if (nodes !== undefined) {
    if (!(nodes >= 3)) throw new InputError("give a number, 3 or more.", ["nodes"]);
    checkLimit("nodes", nodes, "Ask for fewer.", ["nodes"]);
  }
  if (gradation !== undefined && !(gradation > 1)) throw new InputError("give a number above 1.", ["gradation"]);
  checkIndices(keepEdges, mesh.triangles.length, "half-edge", ["keepEdges"]);
  checkIndices(keepNodes, mesh.points.length / 2, "node", ["keepNodes"]);

  const named = Object.values(mesh.namedPoints ?? {}).flatMap((places) => places.map((at) => nodeNearest(mesh, at)));
  const kept = [...Array.from(keepNodes), ...named];
  const start = withCurvesFitted(mesh, kept);
  const draft = draftOf(start);
  for (let k = 0; k < keepEdges.length; k++) {
    if (draft.work.segment[keepEdges[k]] === none) draft.work.setSegment(keepEdges[k], 0);
  }
  const { lines, lineOf } = traceLines(draft, kept, periodic);
  const atNodes = metricAtNodes(start, metric);
  const work = new MetricMesh(draft.work, lines, lineOf, metricField(start, metric, atNodes));
  if (gradation !== undefined && isNodal(metric)) {
    // Values at nodes are graded once, before they are interpolated. Gradation adds nodes, so the scale is found again.
    for (let round = 0; round < (nodes === undefined ? 1 : 2); round++) {
      scaleTo(work, nodes);
      limitGradation(work, gradation, () => true);
    }
    for (let k = 0; k < atNodes.length; k++) atNodes[k] = work.metric[k + Math.floor(k / 3)] / work.scale;
    work.raised.fill(0);
    work.field = metricField(start, atNodes, atNodes);
  }
  adapt(work, nodes, typeof metric === "function" ? gradation : undefined);

  return meshOf({ ...draft, work, lineNames: lines.map(({ names }) => names) });
}

/** Moves the nodes that lie on chords onto their curves, unless that needs a kept node to move. */
function withCurvesFitted(mesh: Mesh, kept: ArrayLike<number>): Mesh {
  const fitted = fitCurves(mesh);
  if (fitted === mesh) return mesh;
  for (let k = 0; k < kept.length; k++)
    fitted.points.set(mesh.points.subarray(2 * kept[k], 2 * kept[k] + 2), 2 * kept[k]);
  for (let triangle = 0; 3 * triangle < mesh.triangles.length; triangle++) {
    if (!(triangleArea(fitted, triangle) > 0)) return mesh;
  }
  return fitted;
}

/** Scales the metric to give so many nodes; without a count, refuses one that asks for too many. */
function scaleTo(work: MetricMesh, nodes: number | undefined): void {
  const demand = demandOf(work);
  const factor = nodes === undefined ? 1 : factorFor(demand, nodes);
  if (Math.abs(factor - 1) > 0.02) work.rescale(factor);
  if (nodes === undefined) checkLimit("nodes", Math.round(demand.atLeast), FEWER, ["metric"]);
}

function adapt(work: MetricMesh, nodes: number | undefined, gradation: number | undefined): void {
  // Nodes come and move, so the bounds on the metric are applied again and again.
  const bound = (): void => {
    followCurves(work);
    if (gradation !== undefined) limitGradation(work, gradation, () => true);
  };
  work.rate = Math.log(gradation ?? RECOVERY);
  let numbered = 0;
  for (let settled = 0; settled < SETTLING_PASSES && work.pass < MOST_PASSES; work.pass++) {
    // The bounds add nodes, so the first scale is found again with them.
    for (let round = 0; round < (work.pass === 0 && nodes !== undefined ? 3 : 1); round++) {
      if (settled === 0) scaleTo(work, nodes);
      bound();
    }
    swapForShape(work);
    const before = work.nodeCount;
    const removed = collapseShortEdges(work);
    if (removed > 0) smoothAll(work);
    bound();
    // Curves keep a step ahead of the inside, whose nodes would else settle between a chord and its arc.
    if (settled === 0 && work.lines.some(({ ellipse }) => ellipse)) splitLongEdges(work, true);
    const longest = splitLongEdges(work);
    const added = work.nodeCount - before;
    if (work.nodeCount > 1.5 * numbered || removed > 0.1 * before) {
      work.renumber();
      numbered = work.nodeCount;
    }
    if (longest < FAR_TOO_LONG && Math.abs(added - removed) < 0.1 * before) settled++;
    bound();
    if (settled > 0) swapForValence(work);
    smoothAll(work);
  }
  bound();
  swapForValence(work);
  smoothAll(work);
  swapForShape(work);
  swapEars(work);
  smoothAll(work);
  work.renumber();
}
