import { type CellFaces, type Mesh, nextEdge, previousEdge } from "trivol/mesh";
import { checkNames, mayLackCapacity, type Path } from "#input";
import {
  bankSites,
  type Field,
  nodeSites,
  type Sites,
  sample,
  scalarField,
  tensorField,
  vectorField,
} from "./field.ts";
import { leaveLenses, lenses } from "./lenses.ts";
import type { Coefficients, EquationData } from "./problem.ts";

/** One coefficient over the whole mesh: a field, and those that replace it in regions. */
export class Coefficient {
  readonly variesInTime: boolean;
  private readonly mesh: Mesh;
  readonly fields: readonly Field[];
  /** Which field each triangle takes, if there are several. */
  private readonly owner: Int32Array | undefined;
  private readonly inside: TriangleSite;
  private readonly lenses: Float64Array | undefined;

  constructor(mesh: Mesh, base: Field, regions: [triangles: Int32Array, field: Field][]) {
    this.mesh = mesh;
    this.fields = [base, ...regions.map(([, field]) => field)];
    this.variesInTime = this.fields.some((field) => field.variesInTime);
    this.inside = new TriangleSite(mesh);
    this.lenses = lenses.get(mesh);
    const owner = regions.length > 0 ? new Int32Array(mesh.triangles.length / 3) : undefined;
    if (owner)
      for (const [k, [triangles]] of regions.entries()) for (const triangle of triangles) owner[triangle] = k + 1;
    this.owner = owner;
  }

  /** Whether it is one number, or one set of them, in each triangle. */
  get isPiecewiseUniform(): boolean {
    return this.fields.every((field) => field.isUniform);
  }

  get isZero(): boolean {
    return this.uniform()?.every((part) => part === 0) ?? false;
  }

  /** The triangles that take one of the `fields`. */
  trianglesOf(field: number): Int32Array {
    const { owner } = this;
    const all = new Int32Array(this.mesh.triangles.length / 3);
    for (let triangle = 0; triangle < all.length; triangle++) all[triangle] = triangle;
    return owner ? all.filter((triangle) => owner[triangle] === field) : all;
  }

  /** Which of the `fields` a triangle takes. */
  fieldIn(triangle: number): number {
    return this.owner ? this.owner[triangle] : 0;
  }

  /** Its components, if they are the same everywhere. */
  uniform(): Float64Array | undefined {
    if (this.owner || !this.isPiecewiseUniform) return undefined;
    return sample(this.fields[0], nodeSites(this.mesh.points), 0, Int32Array.of(0));
  }

  /** The components at each node. Where regions meet, their mean over the node's cell. */
  atNodes(t: number, volumes: CellFaces, into?: Float64Array): Float64Array {
    const { points, triangles } = this.mesh;
    const { owner, fields } = this;
    const sites = nodeSites(points);
    if (!owner) return sample(fields[0], bankSites(this.mesh), t, undefined, into);
    const { width } = fields[0];
    const normal = new Float64Array(2);
    const piece = (edge: number): number => {
      const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
      volumes.normal(edge, normal);
      return normal[0] * (points[b] - points[a]) + normal[1] * (points[b + 1] - points[a + 1]);
    };
    const sums = into?.fill(0) ?? new Float64Array((width * points.length) / 2);
    const weights = new Float64Array(points.length / 2);
    const value = new Float64Array(3);
    for (let edge = 0; edge < triangles.length; edge++) {
      const node = triangles[edge];
      const weight = Math.max(0, piece(edge) + piece(previousEdge(edge)));
      fields[owner[(edge / 3) | 0]].evaluate(sites, node, t, value);
      weights[node] += weight;
      for (let part = 0; part < width; part++) sums[width * node + part] += weight * value[part];
    }
    for (let k = 0; k < sums.length; k++) sums[k] /= weights[(k / width) | 0];
    return sums;
  }

  /** Writes the components at a point of a triangle to the start of `out`. */
  inTriangle(triangle: number, x: number, y: number, t: number, out: Float64Array): void {
    this.inside.triangle = triangle;
    this.inside.points[0] = x;
    this.inside.points[1] = y;
    if (this.lenses) leaveLenses(this.mesh, this.lenses, triangle, this.inside.points);
    this.fields[this.fieldIn(triangle)].evaluate(this.inside, 0, t, out);
  }

  /** The components at each triangle's centroid. */
  atCentroids(t: number): Float64Array {
    const { points, triangles } = this.mesh;
    const { width } = this.fields[0];
    const values = new Float64Array((width * triangles.length) / 3);
    const value = new Float64Array(3);
    for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
      const a = 2 * triangles[3 * triangle];
      const b = 2 * triangles[3 * triangle + 1];
      const c = 2 * triangles[3 * triangle + 2];
      const x = (points[a] + points[b] + points[c]) / 3;
      this.inTriangle(triangle, x, (points[a + 1] + points[b + 1] + points[c + 1]) / 3, t, value);
      for (let part = 0; part < width; part++) values[width * triangle + part] = value[part];
    }
    return values;
  }
}

/** One movable point in a triangle, where nodal values are interpolated linearly. */
class TriangleSite implements Sites {
  readonly points = new Float64Array(2);
  triangle = 0;
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  fromNodes(values: Float64Array): number {
    const { points, triangles } = this.mesh;
    let [sum, total] = [0, 0];
    for (let edge = 3 * this.triangle; edge < 3 * this.triangle + 3; edge++) {
      const a = 2 * triangles[edge];
      const b = 2 * triangles[nextEdge(edge)];
      const weight =
        (points[a] - this.points[0]) * (points[b + 1] - this.points[1]) -
        (points[a + 1] - this.points[1]) * (points[b] - this.points[0]);
      sum += weight * values[triangles[previousEdge(edge)]];
      total += weight;
    }
    return sum / total;
  }
}

export type CoefficientSet = Record<keyof Coefficients, Coefficient>;

export function coefficientsOf(mesh: Mesh, data: EquationData): CoefficientSet {
  const nodes = mesh.points.length / 2;
  const { regions = {} } = data;
  checkNames(Object.keys(regions), Object.keys(mesh.regions), "regions");
  function build<Key extends keyof Coefficients>(
    key: Key,
    fallback: NonNullable<Coefficients[Key]>,
    field: (given: NonNullable<Coefficients[Key]>, context: { path: Path; nodes: number }) => Field,
  ): Coefficient {
    const overrides = Object.entries(regions).flatMap(([name, { [key]: given }]): [Int32Array, Field][] =>
      given === undefined ? [] : [[mesh.regions[name], field(given, { path: ["regions", name, key], nodes })]],
    );
    return new Coefficient(mesh, field((data as Coefficients)[key] ?? fallback, { path: [key], nodes }), overrides);
  }
  return {
    capacity: build("capacity", 1, (given, context) =>
      scalarField(given, { ...context, sign: given === 0 && mayLackCapacity(data) ? "nonnegative" : "positive" }),
    ),
    diffusion: build("diffusion", 0, tensorField),
    velocity: build("velocity", [0, 0], vectorField),
    decay: build("decay", 0, scalarField),
    source: build("source", 0, (given, context) => scalarField(given, { ...context, singular: true })),
  };
}
