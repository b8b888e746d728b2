import { InputError } from "#input";
import { dotAt, edgeLength, triangleArea } from "../core/geometry.ts";
import { type Mesh, nextEdge, type Point, previousEdge } from "../core/mesh.ts";
import { type MeshTensor, negativeEdges, type TensorRows } from "./coefficients.ts";
import { negativeFaces } from "./control-volumes.ts";

/** What to judge a mesh by. */
export interface MeshQualityOptions {
  /** The diffusion that the coefficients are taken for; the identity by default. */
  tensor?: MeshTensor | TensorRows;
  /** A triangle with an angle below this many degrees is a sliver; 10 by default. */
  sliverAngle?: number;
}

/** The range of a measure, and its mean. */
export interface Spread {
  min: number;
  mean: number;
  max: number;
}

/** How good a mesh is. Angles are in degrees. All but `details` is short enough to print. */
export interface MeshQuality {
  minAngle: number;
  maxAngle: number;
  /** The centroid of the triangle with the smallest angle. */
  worstAt: Point;
  /** The counts of triangles whose smallest angle is 0 to 10 degrees, 10 to 20, and so on to 60. */
  angleHistogram: number[];
  triangleArea: Spread;
  edgeLength: Spread;
  /** The count of triangles with an angle below `sliverAngle`. */
  slivers: number;
  sliverAngle: number;
  /** The count of interior edges whose η is negative beyond rounding. */
  negativeCoefficients: number;
  /** Whether the mesh can have bisector cells. */
  bisectorValid: boolean;
  /** For drawing, and for marking triangles to refine. */
  details: {
    /** The smallest angle of each triangle. */
    minAngles: Float64Array;
    /** The largest angle of each triangle. */
    maxAngles: Float64Array;
    /** The area of each triangle. */
    areas: Float64Array;
    /** The triangles that are slivers. */
    slivers: Int32Array;
    /** A half-edge of each edge with a negative coefficient. */
    negativeEdges: Int32Array;
    /** A half-edge of each edge that rules out bisector cells. */
    negativeFaces: Int32Array;
  };
}

/** An angle within this many degrees of a threshold has reached it. */
const rounding = 1e-9;

/** Judges the angles and sizes of a mesh's triangles, and its fitness for finite volumes. */
export function meshQuality(mesh: Mesh, { tensor, sliverAngle = 10 }: MeshQualityOptions = {}): MeshQuality {
  if (!(sliverAngle >= 0 && sliverAngle <= 60)) throw new InputError("give 0 to 60 degrees.", ["sliverAngle"]);
  const { points, triangles } = mesh;
  const { minAngles, maxAngles, areas } = triangleShapes(mesh);
  const slivers = indicesWhere(areas.length, (triangle) => minAngles[triangle] + rounding < sliverAngle);
  const minAngle = spread(minAngles).min;
  const worst = 3 * minAngles.indexOf(minAngle);
  const centroid = (axis: number) => [0, 1, 2].reduce((sum, k) => sum + points[2 * triangles[worst + k] + axis], 0) / 3;
  const faults = { negativeEdges: negativeEdges(mesh, tensor), negativeFaces: negativeFaces(mesh) };
  return {
    minAngle,
    maxAngle: spread(maxAngles).max,
    worstAt: [centroid(0), centroid(1)],
    angleHistogram: histogram(minAngles),
    triangleArea: spread(areas),
    edgeLength: spread(edgeLengths(mesh)),
    slivers: slivers.length,
    sliverAngle,
    negativeCoefficients: faults.negativeEdges.length,
    bisectorValid: faults.negativeFaces.length === 0,
    details: { minAngles, maxAngles, areas, slivers, ...faults },
  };
}

function triangleShapes(mesh: Mesh) {
  const { points, triangles } = mesh;
  const [minAngles, maxAngles, areas] = [0, 1, 2].map(() => new Float64Array(triangles.length / 3));
  for (let triangle = 0; triangle < areas.length; triangle++) {
    // A corner's angle is atan2(2 area, dot), so it falls as the dot product rises.
    let least = Infinity;
    let greatest = -Infinity;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const dot = dotAt(points, triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]);
      least = Math.min(least, dot);
      greatest = Math.max(greatest, dot);
    }
    areas[triangle] = triangleArea(mesh, triangle);
    minAngles[triangle] = (Math.atan2(2 * areas[triangle], greatest) * 180) / Math.PI;
    maxAngles[triangle] = (Math.atan2(2 * areas[triangle], least) * 180) / Math.PI;
  }
  return { minAngles, maxAngles, areas };
}

function edgeLengths(mesh: Mesh): Float64Array {
  const { twins } = mesh;
  const lengths = new Float64Array(twins.length);
  let count = 0;
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] < edge) lengths[count++] = edgeLength(mesh, edge);
  return lengths.subarray(0, count);
}

function histogram(angles: Float64Array): number[] {
  const counts = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < angles.length; k++) counts[Math.min(5, Math.floor((angles[k] + rounding) / 10))]++;
  return counts;
}

function spread(values: Float64Array): Spread {
  let [min, sum, max] = [Infinity, 0, -Infinity];
  for (let k = 0; k < values.length; k++) {
    min = Math.min(min, values[k]);
    sum += values[k];
    max = Math.max(max, values[k]);
  }
  return { min, mean: sum / values.length, max };
}

function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) indices[found++] = index;
  return indices.slice(0, found);
}
