import { orient2d } from "robust-predicates";
import { checkLimit, formatNumber, formatPoint, InputError, limits } from "#input";
import { assembleMesh, keepUsedNodes } from "../core/create.ts";
import type { Mesh, Point } from "../core/mesh.ts";
import { describeStray } from "../core/stray-lines.ts";
import type { MeshArray } from "../data/on-mesh.ts";
import type { Curvature } from "../fields/curvature.ts";
import type { Outline } from "../generate/outline.ts";
import { type Group, Groups } from "./groups.ts";
import { curvatureOf, cutOff, findMiddles } from "./middles.ts";
import { COARSER } from "./scanner.ts";

/** A mesh from a file, with a sentence for each thing that was changed on the way in. */
export interface MeshReading {
  readonly mesh: Mesh;
  /** The scalars that a result file gives at the nodes. */
  readonly fields: Record<string, Float64Array>;
  /** For the fields that are quadratic on straight six-point triangles, if there are any. */
  readonly curvatures?: Record<string, Curvature>;
  /** If asked for: every array at the nodes or in the cells, gaps and all. A vector V gives V_x and V_y. */
  readonly arrays?: Record<string, MeshArray>;
  readonly notes: string[];
  /** For each named line of the file that the mesh lacks, if there are any, the note that says why. */
  readonly lostLines?: Record<string, string>;
  /** If the file has periodic curves: the half-edges of each pair of sides that one shift relates. */
  readonly periodic?: readonly (readonly [Int32Array, Int32Array])[];
}

/** What a file holds, with a sentence in `notes` for each thing that was changed on the way in. */
export type Geometry =
  | ({ readonly kind: "mesh" } & MeshReading)
  | { readonly kind: "outline"; readonly outline: Outline; readonly notes: string[] }
  | { readonly kind: "points"; readonly points: Float64Array; readonly notes: string[] };

/** A kind of cell: a point, line, triangle or quadrilateral. Its corners come first among its nodes. */
export interface Shape {
  readonly corners: 1 | 2 | 3 | 4;
  readonly nodes: number;
}

export const LINE: Shape = { corners: 2, nodes: 2 };
export const TRIANGLE: Shape = { corners: 3, nodes: 3 };
export const QUADRILATERAL: Shape = { corners: 4, nodes: 4 };

/** Runs `read`, and puts the file's name before any complaint. */
export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** Gathers the nodes and cells of a file, whatever its format, and makes a plane triangle mesh of them. */
export class CellCollector {
  readonly boundaries = new Groups();
  readonly regions = new Groups();
  /** The nodes of named points. */
  readonly marks = new Groups();
  /** The least and the greatest value that the file allows a quadratic field. */
  readonly ranges = new Map<string, ArrayLike<number>>();
  /** Whether the reading is to have `arrays`. */
  keepsArrays = false;
  /** The file's number for the cell that is added next. */
  cell = 0;
  private readonly cellOfTriangle: number[] = [];
  private readonly arrays = { nodes: new Map<string, number[]>(), triangles: new Map<string, number[]>() };
  private readonly fields = new Map<string, number[]>();
  private readonly points: number[] = [];
  private readonly heights: number[] = [];
  private readonly triangles: number[] = [];
  private readonly sixPoints: number[] = [];
  private used?: Int32Array;
  private hasQuadrilaterals = false;
  private hasHighOrder = false;

  /** Nodes are numbered from zero, in the order of these calls. */
  addNode(x: number, y: number, z: number): void {
    if (this.nodeCount >= limits.nodes) checkLimit("nodes", this.nodeCount + 1, COARSER);
    this.points.push(x, y);
    this.heights.push(z);
  }

  get nodeCount(): number {
    return this.heights.length;
  }

  /** The values of a field by node, for the caller to fill. */
  field(name: string): number[] {
    const values = this.fields.get(name) ?? [];
    this.fields.set(name, values);
    return values;
  }

  /** For each component of an array that is kept, its values by node or by `cell`, for the caller to fill. */
  components(name: string, width: number, on: "nodes" | "triangles"): number[][] {
    if (width === 1 && on === "nodes") return [this.field(name)];
    if (!this.keepsArrays || width > 3) return [];
    return (width === 1 ? [name] : [`${name}_x`, `${name}_y`]).map((component) => {
      const values = this.arrays[on].get(component) ?? [];
      this.arrays[on].set(component, values);
      return values;
    });
  }

  addCell(shape: Shape, nodes: ArrayLike<number>, groups: readonly Group[]): void {
    if (shape.nodes > shape.corners) this.hasHighOrder = true;
    if (shape.corners === 2) {
      for (const group of groups) {
        this.boundaries.add(group, nodes[0]);
        this.boundaries.add(group, nodes[1]);
      }
    } else if (shape.corners === 3) {
      this.addTriangle(nodes[0], nodes[1], nodes[2], groups);
      for (let k = 0; shape.nodes === 6 && k < 6; k++) this.sixPoints.push(nodes[k]);
    } else if (shape.corners === 4) {
      this.addQuadrilateral(nodes[0], nodes[1], nodes[2], nodes[3], groups);
    }
  }

  get isEmpty(): boolean {
    return this.triangles.length === 0;
  }

  /** `name` is the file's, for messages. */
  finish(name: string): MeshReading {
    const { points, triangles } = this;
    return inFile(name, () => {
      if (!this.isEmpty) this.checkPlane();
      const { mesh, strays, newTriangle } = assembleMesh({
        points,
        triangles,
        boundaries: this.boundaries.byName(),
        regions: this.regions.byName(),
      });
      const notes = strays.map((stray) => `${name}: ${describeStray(stray, points)}`);
      const lost = strays.flatMap((stray, k) => (stray.missing.length === stray.count ? [[stray.name, notes[k]]] : []));
      const namedPoints = this.namedPoints((point, why) => lost.push([point, `${name}: ${why}`]));
      const middles =
        this.fields.size > 0 &&
        this.sixPoints.length > 0 &&
        findMiddles(mesh, this.usedNodes(), this.sixPoints, points);
      const curvatures: [string, Curvature][] = [];
      if (this.hasHighOrder && !middles) notes.push(`${name} has higher-order elements; only their corners are used.`);
      if (this.hasQuadrilaterals) notes.push(`${name} has quadrilaterals; each was split into two triangles.`);
      const fields: [string, Float64Array][] = [];
      for (const [field, listed] of this.fields) {
        const isComplete = this.usedNodes().every((node) => Number.isFinite(listed[node]));
        if (isComplete) fields.push([field, this.onMesh(listed)]);
        else notes.push(`${name} lacks a finite value of ${JSON.stringify(field)} at some nodes; it is left out.`);
        const curvature = isComplete && middles && curvatureOf(mesh, this.usedNodes(), middles, listed);
        if (curvature) curvatures.push([field, { ...curvature, ...cutOff(listed, this.ranges.get(field)) }]);
      }
      return {
        mesh: namedPoints ? { ...mesh, namedPoints } : mesh,
        fields: Object.fromEntries(fields),
        notes,
        ...(this.keepsArrays && { arrays: this.arraysOn(mesh, newTriangle, new Map(curvatures)) }),
        ...(curvatures.length > 0 && { curvatures: Object.fromEntries(curvatures) }),
        ...(lost.length > 0 && { lostLines: Object.fromEntries(lost) }),
      };
    });
  }

  /** Where the nodes and the cells have an array of one name, that of the nodes is kept. */
  private arraysOn(mesh: Mesh, newTriangle: ArrayLike<number>, curvatures: Map<string, Curvature>) {
    const ofCells = [...this.arrays.triangles].map(([name, listed]): [string, MeshArray] => {
      const values = new Float64Array(mesh.triangles.length / 3).fill(Number.NaN);
      this.cellOfTriangle.forEach((cell, triangle) => {
        if (listed[cell] !== undefined) values[newTriangle[triangle]] = listed[cell];
      });
      return [name, { values, on: "triangles" }];
    });
    const ofNodes = [...this.arrays.nodes, ...this.fields].map(([name, listed]): [string, MeshArray] => [
      name,
      { values: this.onMesh(listed), curvature: curvatures.get(name) },
    ]);
    return Object.fromEntries([...ofCells, ...ofNodes]);
  }

  /** From a value for each node of the file to one for each node of the finished mesh. */
  onMesh(values: readonly number[]): Float64Array {
    return new Float64Array(this.usedNodes()).map((node) => values[node]);
  }

  /** For each node of the finished mesh, its number in the file. */
  usedNodes(): Int32Array {
    this.used ??= keepUsedNodes(this.points, this.triangles)
      .newNode.map((node, old) => (node < 0 ? -1 : old))
      .filter((old) => old >= 0);
    return this.used;
  }

  /** `lose` hears of each name that has a point outside the triangles' corners. */
  private namedPoints(lose: (name: string, why: string) => void): Mesh["namedPoints"] {
    const placeOf = (node: number): Point => [this.points[2 * node], this.points[2 * node + 1]];
    const entries = Object.entries(this.marks.byName()).flatMap(([name, nodes]) => {
      const loose = nodes.find((node) => !this.usedNodes().includes(node));
      if (loose === undefined) return [[name, [...new Set(nodes)].map(placeOf)] as const];
      lose(
        name,
        `the point "${name}" at ${formatPoint(...placeOf(loose))} is no corner of a triangle. Embed it, with Point{…} In Surface{…}.`,
      );
      return [];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  private addTriangle(a: number, b: number, c: number, groups: readonly Group[]): void {
    for (const group of groups) this.regions.add(group, this.triangles.length / 3);
    this.triangles.push(a, b, c);
    if (this.keepsArrays) this.cellOfTriangle.push(this.cell);
  }

  /** Splits along the diagonal that lies inside; if both do, along the shorter. */
  private addQuadrilateral(a: number, b: number, c: number, d: number, groups: readonly Group[]): void {
    this.hasQuadrilaterals = true;
    const acInside = this.side(a, c, b) * this.side(a, c, d) < 0;
    const bdInside = this.side(b, d, a) * this.side(b, d, c) < 0;
    // A tie goes to the lowest node, so that a cell listed twice splits alike whichever way round it runs.
    const excess = this.distance(a, c) - this.distance(b, d) || Math.min(a, c) - Math.min(b, d);
    if (acInside === bdInside ? excess <= 0 : acInside) {
      // Some programs write a triangle as a quadrilateral with one corner twice.
      if (b !== a && b !== c) this.addTriangle(a, b, c, groups);
      if (d !== a && d !== c) this.addTriangle(a, c, d, groups);
    } else {
      if (a !== b && a !== d) this.addTriangle(a, b, d, groups);
      if (c !== b && c !== d) this.addTriangle(b, c, d, groups);
    }
  }

  private side(a: number, b: number, c: number): number {
    const p = this.points;
    return Math.sign(orient2d(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], p[2 * c], p[2 * c + 1]));
  }

  private distance(a: number, b: number): number {
    const p = this.points;
    return Math.hypot(p[2 * a] - p[2 * b], p[2 * a + 1] - p[2 * b + 1]);
  }

  /** The cells must share one z, up to rounding against the size of the mesh and of z itself. */
  private checkPlane(): void {
    const { points, heights, triangles } = this;
    const first = triangles[0];
    let farthest = first;
    let rise = 0;
    let size = 0;
    for (const node of triangles) {
      size = Math.max(size, Math.abs(points[2 * node] - points[2 * first]));
      size = Math.max(size, Math.abs(points[2 * node + 1] - points[2 * first + 1]));
      if (Math.abs(heights[node] - heights[first]) > rise) {
        rise = Math.abs(heights[node] - heights[first]);
        farthest = node;
      }
    }
    if (rise <= 1e-9 * size + 1e-14 * Math.abs(heights[first])) return;
    const [here, there] = [first, farthest].map(
      (node) => `${formatNumber(heights[node], 12)} at ${formatPoint(points[2 * node], points[2 * node + 1])}`,
    );
    throw new InputError(
      `the mesh is a three-dimensional surface: z is ${here} but ${there}. Make it in a plane of constant z.`,
    );
  }
}
