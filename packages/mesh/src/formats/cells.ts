import { orient2d } from "robust-predicates";
import { checkLimit, formatPoint, InputError, limits } from "#input";
import { coincidentNodes } from "../core/coincident.ts";
import { assembleMesh, connectMesh, keepUsedNodes } from "../core/create.ts";
import type { Mesh, Point } from "../core/mesh.ts";
import { describeStray } from "../core/stray-lines.ts";
import type { MeshArray } from "../data/on-mesh.ts";
import type { Curvature } from "../fields/curvature.ts";
import type { Outline } from "../generate/outline.ts";
import type { FileArray } from "./fields.ts";
import { type Group, Groups } from "./groups.ts";
import { curvatureOf, cutOff, findMiddles } from "./middles.ts";
import { findPlane } from "./plane.ts";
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
  /** With `arrays`, if there are any: the cells' arrays and the nodes' vectors and tensors, as the writers take them. */
  readonly otherArrays?: readonly FileArray[];
  /** With `arrays`: the number that the file gives each node. */
  readonly nodeNumbers?: Float64Array;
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

/** A tensor in space has the most components. */
export const MOST_COMPONENTS = 9;
/** How many kinds of unread things a note lists. */
const LISTED = 12;

/** Runs `read`, and puts the file's name before any complaint. */
export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** Whether the reading is to have `arrays`, and whether it will be welded. */
export interface Collecting {
  readonly arrays?: boolean;
  readonly weld?: boolean;
}

/** Gathers the nodes and cells of a file, whatever its format, and makes a plane triangle mesh of them. */
export class CellCollector {
  readonly boundaries = new Groups();
  readonly regions = new Groups();
  /** The nodes of named points. */
  readonly marks = new Groups();
  /** The least and the greatest value that the file allows a quadratic field. */
  readonly ranges = new Map<string, ArrayLike<number>>();
  readonly keepsArrays: boolean;
  /** The file's number for the cell that is added next. */
  cell = 0;
  /** The file's numbers for the nodes, unless they run on from `firstNumber`. */
  readonly numbers: number[] = [];
  firstNumber = 1;
  /** Whether a z that varies is a height, to be kept as the field `z`, or a mistake. */
  takesHeights = false;
  private readonly unread = new Map<string, number>();
  /** The first of the two triangles of each quadrilateral. */
  private readonly quadrilaterals: number[] = [];
  private readonly cellOfTriangle: number[] = [];
  private readonly arrays = { nodes: new Map<string, number[][]>(), triangles: new Map<string, number[][]>() };
  private readonly fields = new Map<string, number[]>();
  private readonly points: number[] = [];
  private readonly heights: number[] = [];
  private readonly triangles: number[] = [];
  private readonly sixPoints: number[] = [];
  private used?: Int32Array;
  private hasQuadrilaterals = false;
  private hasHighOrder = false;

  constructor(private readonly options: Collecting = {}) {
    this.keepsArrays = options.arrays ?? false;
  }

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
    if (!this.keepsArrays || width < 1) return [];
    if (width > MOST_COMPONENTS) {
      this.skip(`array ${JSON.stringify(name)}`);
      return [];
    }
    const known = this.arrays[on].get(name);
    const components = known?.length === width ? known : Array.from({ length: width }, (): number[] => []);
    this.arrays[on].set(name, components);
    return components;
  }

  /** Counts something of the file that is not read, for a note. */
  skip(what: string): void {
    this.unread.set(what, (this.unread.get(what) ?? 0) + 1);
  }

  /** Names the line through these nodes. */
  addPath(nodes: readonly number[], groups: readonly Group[]): void {
    for (let k = 1; k < nodes.length; k++) {
      if (nodes[k - 1] !== nodes[k]) this.addCell(LINE, [nodes[k - 1], nodes[k]], groups);
    }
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
    const { points } = this;
    return inFile(name, () => {
      const { axes, slope } = this.flatten();
      for (const triangle of this.quadrilaterals) this.chooseDiagonal(3 * triangle);
      if (this.options.weld && !this.isEmpty) this.closeSeams();
      const { mesh, strays, newTriangle } = this.assemble(slope);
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
      if (slope)
        notes.push(`${name}: ${slope}. The mesh is taken as seen from above, with its heights as the array z.`);
      if (axes[2] !== 2) {
        const [x, y, level] = axes.map((axis) => "xyz"[axis]);
        notes.push(`${name} lies in a plane of constant ${level}; its ${x} and ${y} are read as x and y.`);
      }
      if (this.unread.size > 0) notes.push(`${name}: ${describeUnread(this.unread)}`);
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
        ...(this.keepsArrays && this.arraysOn(mesh, newTriangle, new Map(curvatures), axes)),
        ...(curvatures.length > 0 && { curvatures: Object.fromEntries(curvatures) }),
        ...(lost.length > 0 && { lostLines: Object.fromEntries(lost) }),
      };
    });
  }

  /** `slope` says how z varies, if it does: that is then the likely cause of any tangle. */
  private assemble(slope?: string): ReturnType<typeof assembleMesh> {
    const { points, triangles } = this;
    const input = { points, triangles, boundaries: this.boundaries.byName(), regions: this.regions.byName() };
    try {
      if (!slope || this.takesHeights) return assembleMesh(input);
    } catch (error) {
      if (!slope || !(error instanceof InputError)) throw error;
    }
    throw new InputError(`the mesh is a three-dimensional surface: ${slope}. Make it in a plane of constant z.`);
  }

  /** Rounding makes the banks of a seam cross, which would be refused. So nodes that will be welded first go to one place. */
  private closeSeams(): void {
    const { points, triangles } = this;
    const used = this.usedNodes();
    coincidentNodes(connectMesh({ points, triangles }).mesh).first.forEach((first, node) => {
      for (let axis = 0; axis < 2; axis++) points[2 * used[node] + axis] = points[2 * used[first] + axis];
    });
  }

  /** Leaves the two coordinates that vary in `points`. */
  private flatten(): ReturnType<typeof findPlane> {
    const { points, heights } = this;
    const plane = findPlane(points, heights, this.triangles);
    if (plane.slope && !this.fields.has("z")) this.fields.set("z", heights);
    for (let node = 0; plane.axes[2] !== 2 && node < heights.length; node++) {
      points[2 * node] = points[2 * node + plane.axes[0]];
      points[2 * node + 1] = heights[node];
    }
    return plane;
  }

  /** Where the nodes and the cells have an array of one name, `arrays` has that of the nodes. */
  private arraysOn(mesh: Mesh, newTriangle: ArrayLike<number>, curvatures: Map<string, Curvature>, axes: number[]) {
    const onTriangles = (listed: number[]) => {
      const values = new Float64Array(mesh.triangles.length / 3).fill(Number.NaN);
      this.cellOfTriangle.forEach((cell, triangle) => {
        if (listed[cell] !== undefined) values[newTriangle[triangle]] = listed[cell];
      });
      return values;
    };
    const others = (["triangles", "nodes"] as const).flatMap((on) =>
      [...this.arrays[on]].map(([name, listed]): FileArray => {
        const turned = listed.length === 3 ? axes.map((axis) => listed[axis]) : listed;
        return { name, on, components: turned.map((all) => (on === "nodes" ? this.onMesh(all) : onTriangles(all))) };
      }),
    );
    const scalars = others.flatMap(({ name, on, components }) =>
      (components.length > 3 ? [] : components.slice(0, 2)).map((values, k): [string, MeshArray] => [
        components.length === 1 ? name : `${name}_${"xy"[k]}`,
        on === "nodes" ? { values } : { values, on },
      ]),
    );
    for (const [name, listed] of this.fields) {
      scalars.push([name, { values: this.onMesh(listed), curvature: curvatures.get(name) }]);
    }
    return {
      arrays: Object.fromEntries(scalars),
      ...(others.length > 0 && { otherArrays: others }),
      nodeNumbers: new Float64Array(this.usedNodes()).map((node) => this.numbers[node] ?? node + this.firstNumber),
    };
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

  private addQuadrilateral(a: number, b: number, c: number, d: number, groups: readonly Group[]): void {
    this.hasQuadrilaterals = true;
    // Some programs write a triangle as a quadrilateral with one corner twice.
    const [hasFirst, hasSecond] = [b !== a && b !== c, d !== a && d !== c];
    if (hasFirst && hasSecond) this.quadrilaterals.push(this.triangles.length / 3);
    if (hasFirst) this.addTriangle(a, b, c, groups);
    if (hasSecond) this.addTriangle(a, c, d, groups);
  }

  /** Splits a quadrilateral along the diagonal that lies inside; if both do, along the shorter. */
  private chooseDiagonal(at: number): void {
    const { triangles } = this;
    const [a, b, c, d] = [triangles[at], triangles[at + 1], triangles[at + 2], triangles[at + 5]];
    const acInside = this.side(a, c, b) * this.side(a, c, d) < 0;
    const bdInside = this.side(b, d, a) * this.side(b, d, c) < 0;
    // A tie goes to the lowest node, so that a cell listed twice splits alike whichever way round it runs.
    const excess = this.distance(a, c) - this.distance(b, d) || Math.min(a, c) - Math.min(b, d);
    if (acInside === bdInside ? excess <= 0 : acInside) return;
    triangles[at + 2] = d;
    triangles[at + 3] = b;
  }

  private side(a: number, b: number, c: number): number {
    const p = this.points;
    return Math.sign(orient2d(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], p[2 * c], p[2 * c + 1]));
  }

  private distance(a: number, b: number): number {
    const p = this.points;
    return Math.hypot(p[2 * a] - p[2 * b], p[2 * a + 1] - p[2 * b + 1]);
  }
}

function describeUnread(unread: ReadonlyMap<string, number>): string {
  const listed = [...unread].slice(0, LISTED).map(([what, count]) => `${what.slice(0, 80)} (${count})`);
  const more = unread.size > LISTED ? `, and ${unread.size - LISTED} other kinds` : "";
  return `these were not read: ${listed.join(", ")}${more}.`;
}
