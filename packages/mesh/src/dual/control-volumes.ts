import { InputError } from "#input";
import { describeNodes, dotAt, edgeLength, orientation } from "../core/geometry.ts";
import { type Mesh, nextEdge, outerEdges, previousEdge } from "../core/mesh.ts";
import { negativeEdges } from "./coefficients.ts";

/** Which cells to build round the nodes. */
export interface CellOptions {
  /**
   * `centroid`, the default, is the median dual and suits any mesh. `bisector` gives Voronoi cells, whose faces lie on
   * the edges' perpendicular bisectors. They need a Delaunay mesh in which no obtuse angle faces the boundary.
   */
  cells?: "centroid" | "bisector";
}

/** The cells round the nodes. Inside each triangle, a face joins each edge's midpoint to the triangle's centre. */
export interface ControlVolumes {
  /** The area of each node's cell. */
  readonly areas: Float64Array;
  /**
   * For each half-edge, x and y of the normal integrated over its face, pointing from its first node to its second.
   * The whole face between two nodes is made of a half-edge's and its twin's. In a bisector cell one of the two may point
   * backwards, but never their sum.
   */
  readonly normals: Float64Array;
}

/** The same cells with each normal found on demand, which spares 96 bytes a node. */
export interface CellFaces {
  /** The area of each node's cell. */
  readonly areas: Float64Array;
  /** Writes a half-edge's two entries of {@link ControlVolumes.normals} to `out`, from `at` on. */
  normal(edge: number, out: Float64Array, at?: number): void;
}

/** The control volumes of a mesh, whose faces meet at centroids (the median dual) or at circumcentres (Voronoi). */
export function controlVolumes(mesh: Mesh, options: CellOptions = {}): ControlVolumes {
  const faces = cellFaces(mesh, options);
  const normals = new Float64Array(2 * mesh.triangles.length);
  for (let edge = 0; edge < mesh.triangles.length; edge++) faces.normal(edge, normals, 2 * edge);
  return { areas: faces.areas, normals };
}

/** As {@link controlVolumes}, without storing the normals. */
export function cellFaces(mesh: Mesh, { cells = "centroid" }: CellOptions = {}): CellFaces {
  if (cells !== "centroid" && cells !== "bisector") throw new InputError('choose "centroid" or "bisector".', ["cells"]);
  if (cells === "bisector") refuseNegativeFaces(mesh);
  return new Faces(mesh, cells === "bisector");
}

class Faces implements CellFaces {
  readonly areas: Float64Array;
  private readonly mesh: Mesh;
  private readonly bisector: boolean;

  constructor(mesh: Mesh, bisector: boolean) {
    const { points, triangles } = mesh;
    const areas = new Float64Array(points.length / 2);
    [this.mesh, this.bisector, this.areas] = [mesh, bisector, areas];
    const normal = new Float64Array(2);
    for (let edge = 0; edge < triangles.length; edge++) {
      const a = triangles[edge];
      const b = triangles[nextEdge(edge)];
      this.normal(edge, normal);
      // The face and either end of its edge span a triangle of this area.
      const piece =
        (normal[0] * (points[2 * b] - points[2 * a]) + normal[1] * (points[2 * b + 1] - points[2 * a + 1])) / 4;
      areas[a] += piece;
      areas[b] += piece;
    }
  }

  normal(edge: number, out: Float64Array, at = 0): void {
    const { points, triangles } = this.mesh;
    const a = triangles[edge];
    const b = triangles[nextEdge(edge)];
    const c = triangles[previousEdge(edge)];
    const bx = points[2 * b] - points[2 * a];
    const by = points[2 * b + 1] - points[2 * a + 1];
    if (this.bisector) {
      // A bisector's length is that of its edge times half the cotangent of the opposite angle.
      const ratio = dotAt(points, c, a, b) / (2 * orientation(points, a, b, c));
      out[at] = ratio * bx;
      out[at + 1] = ratio * by;
    } else {
      out[at] = (points[2 * c + 1] - points[2 * a + 1]) / 3 - by / 6;
      out[at + 1] = bx / 6 - (points[2 * c] - points[2 * a]) / 3;
    }
  }
}

/**
 * The edges whose whole bisector face has a negative length, beyond rounding: first those inside that are not
 * Delaunay, which is to say that the identity tensor gives them a negative coefficient, then those on the boundary.
 */
export function negativeFaces(mesh: Mesh): Int32Array {
  const facing = (edge: number) => leastAngleFacing(mesh, edge);
  const inner = negativeEdges(mesh).filter((edge) => facing(edge) + facing(mesh.twins[edge]) > Math.PI);
  const outer = outerEdges(mesh).filter((edge) => facing(edge) > Math.PI / 2 + 1e-9);
  return Int32Array.from([...inner, ...outer]);
}

/** The angle that faces a half-edge, less what rounding its coordinates can add. That counts far from the origin. */
function leastAngleFacing(mesh: Mesh, edge: number): number {
  const { points, triangles } = mesh;
  const [a, b, corner] = [triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]];
  const blur = 4 * Number.EPSILON * (Math.abs(points[2 * corner]) + Math.abs(points[2 * corner + 1]));
  const rounding = blur / edgeLength(mesh, nextEdge(edge)) + blur / edgeLength(mesh, previousEdge(edge));
  return Math.atan2(orientation(points, a, b, corner), dotAt(points, corner, a, b)) - rounding;
}

function refuseNegativeFaces(mesh: Mesh): void {
  const { points, triangles, twins } = mesh;
  const faces = negativeFaces(mesh);
  if (faces.length === 0) return;
  const locate = (edges: Int32Array) =>
    describeNodes(points, triangles[edges[0]], triangles[nextEdge(edges[0])]) +
    (edges.length > 1 ? ` (and ${edges.length - 1} more)` : "");
  const inner = faces.filter((edge) => twins[edge] >= 0);
  const outer = faces.filter((edge) => twins[edge] < 0);
  const sentences = ["this mesh can't have bisector cells."];
  if (inner.length > 0) {
    sentences.push(
      `The edge ${locate(inner)} is not Delaunay: "swap: true" mends that where diffusion is isotropic, ` +
        "except on named lines and between regions.",
    );
  }
  if (outer.length > 0) {
    sentences.push(`An obtuse angle faces the boundary edge ${locate(outer)}: refine with "acuteBoundary: true".`);
  }
  throw new InputError(`${sentences.join(" ")} Or use centroid cells, which suit any mesh.`, ["cells"]);
}
