import { type CellFaces, cellFaces, type Mesh, nextEdge, outerEdges, previousEdge } from "trivol/mesh";
import { InputError } from "#input";
import type { Equation } from "../problem/problem.ts";
import { Girth } from "./girth.ts";
import { type EdgeGraph, edgeGraph, entryAgainst, entryAlong } from "./graph.ts";
import { joinedNodes, linkedNodes, NO_SEAMS, type Seams } from "./seams.ts";
import { Upstream } from "./upstream.ts";

export type Pair = readonly [number, number];

/** A neighbour along the boundary. */
export interface Arm {
  readonly edge: number;
  readonly entry: number;
  readonly node: number;
  readonly length: number;
  /** Along the boundary, with the domain on the left. */
  readonly tangent: Pair;
}

/** The two neighbours of a boundary node, and the tangent there unless it is a corner. */
export interface BoundaryFrame {
  readonly behind: Arm;
  readonly ahead: Arm;
  readonly tangent: Pair | undefined;
}

/** Where the boundary turns by more than this, in radians, it has a corner. */
const CORNER_TURN = 0.85;
/** A point beside an edge lies this share of the way to the far corner: inside the triangle, whatever the rounding. */
const BESIDE = 2e-4;

/**
 * The cells round the nodes: the median dual, or with bisector cells the Voronoi dual. It is all that the terms know of
 * the geometry. What belongs to a node or to the boundary is stored. What belongs to a half-edge is found on demand,
 * in a few operations, since storing it would add a quarter to the memory of a run.
 */
export class DualMesh {
  readonly mesh: Mesh;
  /** The pattern of every matrix. */
  readonly graph: EdgeGraph;
  readonly faces: CellFaces;
  readonly girth: Girth;
  /** The area of each node's cell, or about an axis the volume of its ring. */
  readonly volumes: Float64Array;
  readonly isMedian: boolean;
  /** The half-edges of the outer boundary. */
  readonly outer: Int32Array;
  readonly seams: Seams;
  /** For each node on a joined seam, all the nodes that are one with it. */
  readonly joined: ReadonlyMap<number, readonly number[]>;
  readonly upstream: Upstream;
  /** The quadratic scheme weights a row by its hat function, so its volumes are ∫ N_i. In the plane that is the same. */
  readonly isHatWeighted: boolean;
  private readonly normal = new Float64Array(2);
  private readonly frames = new Map<number, BoundaryFrame>();

  constructor(
    mesh: Mesh,
    cells: "centroid" | "bisector" = "centroid",
    { coordinates, scheme }: Equation = {},
    seams = NO_SEAMS,
  ) {
    try {
      this.faces = cellFaces(mesh, { cells });
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.mistakes[0].message, ["scheme", "cells"]) : error;
    }
    this.mesh = mesh;
    this.girth = new Girth(mesh, coordinates);
    this.isHatWeighted = scheme?.reconstruction === "quadratic";
    this.volumes = this.girth.isRound ? new Float64Array(mesh.points.length / 2) : this.faces.areas;
    for (let edge = 0; this.girth.isRound && edge < mesh.triangles.length; edge++)
      this.volumes[mesh.triangles[edge]] += this.volumeAt(edge);
    this.isMedian = cells === "centroid";
    this.outer = outerEdges(mesh);
    this.seams = seams;
    this.joined = joinedNodes(mesh, seams.joined);
    this.graph = edgeGraph(mesh, linkedNodes(mesh, seams.linked));
    this.upstream = new Upstream(mesh, this.graph, this.joined);
  }

  /** The part of a node's volume that lies in a triangle, at the start of this half-edge. */
  volumeAt(edge: number): number {
    const node = this.mesh.triangles[edge];
    return this.wedge(edge, node) + this.wedge(previousEdge(edge), node);
  }

  /** The mean girth of a half-edge's triangle. */
  girthIn(edge: number): number {
    const { girth } = this;
    const { triangles } = this.mesh;
    if (!girth.isRound) return 1;
    return (
      (girth.atNode(triangles[edge]) +
        girth.atNode(triangles[nextEdge(edge)]) +
        girth.atNode(triangles[previousEdge(edge)])) /
      3
    );
  }

  /** The mean girth along a half-edge under the hat function of its start, and under that of its end. */
  girthsOn(edge: number): Pair {
    const [a, b] = [this.mesh.triangles[edge], this.mesh.triangles[nextEdge(edge)]];
    return [this.girth.nearEnd(a, b), this.girth.nearEnd(b, a)];
  }

  /** The volume between a half-edge's face and one of its two nodes. */
  private wedge(edge: number, node: number): number {
    const { normal, girth } = this;
    const { points, triangles } = this.mesh;
    const a = 2 * triangles[edge];
    const b = 2 * triangles[nextEdge(edge)];
    this.faces.normal(edge, normal);
    const area = (normal[0] * (points[b] - points[a]) + normal[1] * (points[b + 1] - points[a + 1])) / 4;
    if (this.isHatWeighted) return (area * (girth.atNode(node) + 3 * this.girthIn(edge))) / 4;
    return area * girth.at((points[2 * node] + points[a] + points[b] - normal[1]) / 3);
  }

  /** Writes the vectors from the start of a half-edge to the next corner of its triangle, and to the previous one. */
  sides(edge: number, out: Float64Array): void {
    const { points, triangles } = this.mesh;
    const i = 2 * triangles[edge];
    const j = 2 * triangles[nextEdge(edge)];
    const k = 2 * triangles[previousEdge(edge)];
    out[0] = points[j] - points[i];
    out[1] = points[j + 1] - points[i + 1];
    out[2] = points[k] - points[i];
    out[3] = points[k + 1] - points[i + 1];
  }

  /** Writes the point that lies this share of the way along a half-edge. */
  pointOn(edge: number, share: number, out: Float64Array): void {
    const { points, triangles } = this.mesh;
    const i = 2 * triangles[edge];
    const j = 2 * triangles[nextEdge(edge)];
    out[0] = (1 - share) * points[i] + share * points[j];
    out[1] = (1 - share) * points[i + 1] + share * points[j + 1];
  }

  /** The middle of a half-edge, just inside its triangle. */
  beside(edge: number): Pair {
    const { points, triangles } = this.mesh;
    const [a, b, c] = [edge, nextEdge(edge), previousEdge(edge)].map((corner) => 2 * triangles[corner]);
    const along = (axis: number) =>
      ((1 - BESIDE) * (points[a + axis] + points[b + axis])) / 2 + BESIDE * points[c + axis];
    return [along(0), along(1)];
  }

  /** The outward normal of a half-edge, integrated over half of it. */
  halfNormal(edge: number): Pair {
    const { points, triangles } = this.mesh;
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    return [(points[b + 1] - points[a + 1]) / 2, (points[a] - points[b]) / 2];
  }

  frameAt(node: number): BoundaryFrame {
    const frame = this.frames.get(node) ?? this.findFrame(node);
    this.frames.set(node, frame);
    return frame;
  }

  private findFrame(node: number): BoundaryFrame {
    const { graph } = this;
    const { points, twins } = this.mesh;
    const leaving = this.upstream.firstEdge[node];
    let arriving = previousEdge(leaving);
    while (twins[arriving] >= 0) arriving = previousEdge(twins[arriving]);
    const arm = (edge: number, entry: number, sign: number): Arm => {
      const other = graph.columns[entry];
      const [dx, dy] = [points[2 * other] - points[2 * node], points[2 * other + 1] - points[2 * node + 1]];
      const length = Math.sqrt(dx * dx + dy * dy);
      return { edge, entry, node: other, length, tangent: [(sign * dx) / length, (sign * dy) / length] };
    };
    const behind = arm(arriving, entryAgainst(graph, arriving), -1);
    const ahead = arm(leaving, entryAlong(graph, leaving), 1);
    const [[ax, ay], [bx, by]] = [ahead.tangent, behind.tangent];
    const size = Math.hypot(ax + bx, ay + by);
    const isSmooth = ax * bx + ay * by > Math.cos(CORNER_TURN);
    return { behind, ahead, tangent: isSmooth ? [(ax + bx) / size, (ay + by) / size] : undefined };
  }
}
