import { orientation } from "../core/geometry.ts";
import { draftOf, meshOf } from "../core/labels.ts";
import { type Mesh, nextEdge, previousEdge } from "../core/mesh.ts";
import { none, type Triangulation } from "../core/triangulation.ts";
import {
  conservativeEta,
  type MeshTensor,
  negativeEdges,
  relativeEta,
  roundingOfEta,
  sampleTensor,
  type TensorRows,
} from "../dual/coefficients.ts";

/** A mesh after swapping, and what is left. */
export interface Swapped {
  readonly mesh: Mesh;
  readonly swaps: number;
  /** The interior edges whose η is still negative, as half-edges of the new mesh. */
  readonly negative: Int32Array;
  /** How many of those are on named lines or between regions, where no edge is swapped. */
  readonly locked: number;
}

/** Whether the edge a–b has a negative η, with the corners c and d facing it. */
type IsNegative = (a: number, b: number, c: number, d: number) => boolean;

// The least share of its quadrilateral that a new triangle must have. Three nodes of a grid that are in line but for
// rounding would otherwise become a triangle, whose coefficients are huge and of either sign.
/** With a constant tensor a swap only improves the angles in its metric, so only the last digits can mislead it. */
const leastShareIfConstant = 1e-9;
const leastShareIfVarying = 0.01;

/**
 * Swaps edges to make the diffusion coefficients η positive. For a constant tensor that is Delaunay triangulation in
 * the coordinates where it is the identity, and succeeds on every edge that may be swapped. For a varying tensor no
 * such mesh need exist; the count of negative edges never grows, in either form of the equation. No swap makes a flat
 * triangle, and the nodes stay as they are.
 */
export function swapEdges(mesh: Mesh, { tensor = [1, 0, 1] }: { tensor?: MeshTensor | TensorRows } = {}): Swapped {
  const { points } = mesh;
  const sampled = sampleTensor(mesh, tensor);
  const isConstant = sampled.every((entry, k) => entry === sampled[k % 3]);
  const tensors = isConstant ? sampled.subarray(0, 3) : sampled;
  const atNodes: IsNegative = (a, b, c, d) => relativeEta(points, tensors, a, b, c, d) < roundingOfEta;
  if (isConstant) return swapWith(mesh, tensors, (work) => lawson(work, atNodes, { isConstant }));

  const eta = conservativeEta(points, typeof tensor === "function" ? tensor : tensors);
  const atCentroids: IsNegative = (a, b, c, d) => eta(a, b, c, d) < roundingOfEta;
  const forms = [atNodes, atCentroids];
  // Lawson's swaps usually help most, but they can also make more edges negative.
  const bold = swapWith(mesh, tensors, (work) => lawson(work, atNodes, { isConstant }) + descend(work, forms));
  const careful = swapWith(mesh, tensors, (work) => descend(work, forms));
  const isBetter =
    bold.negative.length < careful.negative.length &&
    countNegative(bold.mesh, atCentroids) <= countNegative(mesh, atCentroids);
  return isBetter ? bold : careful;
}

function swapWith(mesh: Mesh, tensors: Float64Array, swap: (work: Triangulation) => number): Swapped {
  const draft = draftOf(mesh);
  const swaps = swap(draft.work);
  const swapped = meshOf(draft);
  const negative = negativeEdges(swapped, tensors);
  const locked = negative.filter((edge) => draft.work.segment[edge] !== none).length;
  return { mesh: swapped, swaps, negative, locked };
}

/** Swaps every negative edge. With a varying tensor that could cycle, so no removed edge is made again. */
function lawson(work: Triangulation, isNegative: IsNegative, { isConstant }: { isConstant: boolean }): number {
  const removed = new Set<number>();
  const key = (a: number, b: number) => Math.min(a, b) * work.nodeCount + Math.max(a, b);
  return work.flipAll(
    (edge) =>
      work.segment[edge] === none &&
      isNegativeFrom(work, isNegative, edge, work.apex(edge)) &&
      canSwap(work, edge, isConstant ? leastShareIfConstant : leastShareIfVarying) &&
      !removed.has(key(work.apex(edge), work.apex(work.twins[edge]))),
    isConstant ? undefined : (a, b) => removed.add(key(a, b)),
  );
}

/** Swaps an edge when that leaves fewer negative ones among the five that it affects, and more in no form. */
function descend(work: Triangulation, forms: readonly IsNegative[]): number {
  function gain(edge: number, isNegative: IsNegative): number {
    const twin = work.twins[edge];
    const [a, b, c, d] = [work.triangles[edge], work.end(edge), work.apex(edge), work.apex(twin)];
    const onSide = (side: number, apex: number) =>
      +isNegativeFrom(work, isNegative, side, work.apex(side)) - +isNegativeFrom(work, isNegative, side, apex);
    const onSides = (half: number, apex: number) => onSide(nextEdge(half), apex) + onSide(previousEdge(half), apex);
    return +isNegative(a, b, c, d) - +isNegative(c, d, a, b) + onSides(edge, d) + onSides(twin, c);
  }
  return work.flipAll((edge) => {
    if (work.segment[edge] !== none || !canSwap(work, edge, leastShareIfVarying)) return false;
    let total = 0;
    for (const isNegative of forms) {
      const inForm = gain(edge, isNegative);
      if (inForm < 0) return false;
      total += inForm;
    }
    return total > 0;
  });
}

/** Whether both new triangles would have more than this share of the area of the two old ones. */
function canSwap(work: Triangulation, edge: number, leastShare: number): boolean {
  const [c, d] = [work.apex(edge), work.apex(work.twins[edge])];
  const one = orientation(work.points, d, work.end(edge), c);
  const other = orientation(work.points, c, work.triangles[edge], d);
  return Math.min(one, other) > leastShare * Math.abs(one + other);
}

type Edges = Pick<Mesh, "triangles" | "twins">;

/** Whether an edge is interior, and would be negative with this corner facing it. */
function isNegativeFrom({ triangles, twins }: Edges, isNegative: IsNegative, edge: number, apex: number): boolean {
  const twin = twins[edge];
  return twin >= 0 && isNegative(triangles[edge], triangles[twin], apex, triangles[previousEdge(twin)]);
}

function countNegative(mesh: Edges, isNegative: IsNegative): number {
  const isCounted = (twin: number, edge: number) =>
    twin > edge && isNegativeFrom(mesh, isNegative, edge, mesh.triangles[previousEdge(edge)]);
  return mesh.twins.reduce((count, twin, edge) => count + Number(isCounted(twin, edge)), 0);
}
