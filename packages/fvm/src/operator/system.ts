import type { Cut, Mesh } from "trivol/mesh";
import { formatPoint, hasSmoothData } from "#input";
import {
  type AddToEntry,
  addScaled,
  type Bounds,
  type Linearisation,
  linearJacobian,
  linearResidual,
  type NodePattern,
  type NonlocalTerm,
  type System,
} from "#numerics";
import { DifferenceProducts } from "#sparse";
import { DualMesh } from "../geometry/dual-mesh.ts";
import { type Facing, seamsOf } from "../geometry/seams.ts";
import { type Data, type DataKey, dataOf, variesInTime } from "../problem/data.ts";
import { bankSites, sample } from "../problem/field.ts";
import { integralTolerance, Scrutiny } from "../problem/integration/resolution.ts";
import type { Equation, EquationData } from "../problem/problem.ts";
import { type Scheme, schemeOf } from "../problem/scheme.ts";
import { NarrowRows } from "../quadratic/narrow-rows.ts";
import type { Reconstruction } from "../quadratic/reconstruction.ts";
import { WideRows } from "../quadratic/wide-rows.ts";
import { LimitedFaces } from "../terms/convection/limited-faces.ts";
import { linearTerms, quadraticTerms, type Terms } from "../terms/list.ts";
import { LARGE } from "../terms/scratch.ts";
import type { Assembly, Correction, Rows, Setting, Term } from "../terms/term.ts";
import { averageOver, JoinedRows, joinedNarrow } from "./joins.ts";
import { faintnessOf, hasFarField, losesDominance } from "./sensitivity.ts";
import { positiveStep, stableStep } from "./step-limits.ts";

/** With fewer entries, a product is over before the kernels have the vectors. */
const SMALL = 20_000;
/** Differences below this share of the largest value are within a solver's error, and their ratios mean nothing. */
const NOISE = 1e-13;

/** For a mesh that was cut for another unknown, or to measure what crosses: the banks to join again, and any fit from before. */
interface Parted {
  readonly glued: Facing;
  readonly fit?: Reconstruction;
  /** Rows that are only read need not be joined. */
  readonly staysApart?: boolean;
}

/** The sum of the terms: mass ∘ du/dt = F(u) = matrix · u + load + corrections(u), at the nodes that are not fixed. */
export class FiniteVolumes implements System, Setting, Rows {
  readonly dual: DualMesh;
  readonly scheme: Scheme;
  readonly scrutiny: Scrutiny;
  readonly warnings = new Set<string>();
  data: Data;
  readonly terms: Terms;
  termList: readonly Term[];
  /** Some term feeds or stores u by the values of the unknowns, so that the data bound nothing. */
  hasUnknownSources = false;
  /** The outer edges that nothing is known to cross, whatever the velocity beside them. */
  walls: ReadonlySet<number> = new Set();
  /** What such a storage took of each row in unit time, in the last step. */
  storedRates: Float64Array | undefined;
  /** The banks of cuts that are none of its own. */
  readonly glued: Facing;
  /** Lends a copy of it, on a mesh that is cut further, the terms that read the unknowns, while some work is done. */
  lendLaws: (<Result>(parted: FiniteVolumes, cut: Cut, work: () => Result) => Result) | undefined;

  /** Present in the quadratic scheme, whose `pattern` and `matrix` are then its own. */
  readonly wide: WideRows | undefined;
  readonly narrow: System["narrow"];
  readonly products = new DifferenceProducts();
  /** What the terms put on the edge graph. In the linear scheme it is the matrix. */
  readonly edgeMatrix: Float64Array;
  pattern: NodePattern;
  readonly mass: Float64Array;
  matrix: Float64Array;
  /** The storage that is not lumped, on the same pattern. */
  coupling: Float64Array | undefined;
  readonly addCoupledStorage: System["addCoupledStorage"];
  readonly sink: Float64Array;
  readonly load: Float64Array;
  readonly fluxLength: Rows["fluxLength"] = new Map();
  corrections: Correction[] = [];
  /** The rows as the terms make them. Only where nodes are joined do they differ from the system's own. */
  readonly apart: Rows & { pattern: NodePattern; matrix: Float64Array; coupling?: Float64Array };
  private joins: { rows: JoinedRows; spare?: Float64Array } | undefined;

  matrixVersion = 0;
  version = 0;
  /** The time of the present coefficients. */
  time = 0;
  /** The data are taken within these times, which keep them on one side of each switch. */
  window = { from: -Infinity, to: Infinity };
  /** The limiter's ratios at the last residual, if the kernels found it. */
  private shares: Float32Array | undefined;
  /** The nodes that are still fixed, if some given values are imposed weakly. */
  private strong: Pick<Data, "fixed" | "isFixed"> | undefined;
  /** For the matrix and for the load: what they depend on, and the time of their data, or NaN if they must be made. */
  private readonly parts: Record<"matrix" | "load", { readonly keys: DataKey[]; time: number }>;

  constructor(mesh: Mesh, equation: Equation, parted?: Parted) {
    this.scheme = schemeOf(equation);
    const { joined, linked } = seamsOf(mesh, equation);
    this.glued = parted?.glued ?? new Map();
    this.dual = new DualMesh(mesh, this.scheme.cells, equation, {
      joined: new Map([...joined, ...this.glued]),
      linked,
    });
    this.scrutiny = new Scrutiny(hasSmoothData(equation), Reflect.get(equation, integralTolerance));
    this.data = dataOf(this.dual, equation, this.warnings);
    this.pattern = this.dual.graph;
    [this.mass, this.sink, this.load] = [0, 1, 2].map(() => new Float64Array(this.dual.volumes.length));
    this.matrix = this.edgeMatrix = new Float64Array(this.pattern.columns.length);
    this.wide =
      this.scheme.reconstruction === "quadratic" ? new WideRows(this.dual, this.edgeMatrix, parted?.fit) : undefined;
    const isJoined = this.dual.joined.size > 0 && !parted?.staysApart;
    const [mass, sink, load] = [this.mass, this.sink, this.load].map((array) => (isJoined ? array.slice() : array));
    this.apart = { pattern: this.pattern, matrix: this.matrix, mass, sink, load, fluxLength: this.fluxLength };
    const narrow = this.wide && new NarrowRows(this.dual.graph, this.wide, this.apart);
    this.narrow = narrow && isJoined ? joinedNarrow(narrow, this.dual.joined) : narrow;
    this.coupling = this.wide?.storage.nodal;
    this.addCoupledStorage =
      this.wide && ((u, factor, out) => this.products.add(this.pattern, this.coupling as Float64Array, u, factor, out));
    this.terms = this.wide ? quadraticTerms(this, this.wide) : linearTerms(this);
    this.termList = Object.values(this.terms);
    const partOf = (part: "matrix" | "load") => ({
      keys: [...new Set(this.termList.flatMap((term) => term.dependsOn?.[part] ?? []))],
      time: Number.NaN,
    });
    this.parts = { matrix: partOf("matrix"), load: partOf("load") };
  }

  get fixed(): Int32Array {
    return (this.strong ?? this.data).fixed;
  }

  get isFixed(): Uint8Array {
    return (this.strong ?? this.data).isFixed;
  }

  get nonlocal(): NonlocalTerm | undefined {
    return this.data.nonlocal;
  }

  get hasConstantJacobian(): boolean {
    return this.corrections.length === 0;
  }

  get keepsPositive(): boolean {
    return this.scheme.bounded;
  }

  /** The time of the data in the matrix. */
  get matrixTime(): number {
    return this.parts.matrix.time;
  }

  /** Replaces the entries that `changes` has. They take effect at the next `moveTo`. */
  update(changes: EquationData): void {
    const { matrix, load } = this.parts;
    this.data = dataOf(this.dual, changes, this.warnings, this.data);
    // New data may change whether the two forms are one.
    Object.assign(this.scheme, { conservative: schemeOf(this.data.equation).conservative });
    load.time = Number.NaN;
    if ("boundary" in changes) this.strong = undefined;
    if (["boundary", "regions", ...matrix.keys].some((key) => key in changes)) matrix.time = Number.NaN;
  }

  /** Sets the terms beside its own, which have no part in the matrix or the load. */
  setFurtherTerms(terms: readonly Term[]): void {
    this.termList = [...Object.values(this.terms), ...terms];
  }

  /** Has a part made again at the next `moveTo`, since a term has changed. */
  invalidate(part: "matrix" | "load"): void {
    this.parts[part].time = Number.NaN;
  }

  moveTo(time: number): void {
    const { matrix, load } = this.parts;
    const t = this.dataTime(time);
    if (this.isStale(matrix, t)) {
      matrix.time = load.time = Number.NaN;
      this.assembleMatrix(t);
      matrix.time = t;
    }
    if (this.isStale(load, t)) {
      load.time = Number.NaN;
      this.apart.load.fill(0);
      for (const term of this.termList) term.addLoad?.(this.apart, t);
      this.takeMeans("load");
      load.time = t;
      this.version++;
    }
    this.time = time;
  }

  fixValues(u: Float64Array, t: number): void {
    this.writeGiven(u, t, 1);
  }

  /** u as results show it: with the given values also where they are imposed weakly. It is u itself if there are none. */
  shown(u: Float64Array, t: number): Float64Array {
    return this.strong ? this.writeGiven(u.slice(), t, 0) : u;
  }

  boundsAt(t: number): Bounds | undefined {
    this.data.bounds?.moveTo(this.dataTime(t));
    return this.data.bounds;
  }

  residual(u: Float64Array, t: number, out: Float64Array): void {
    this.residualApart(u, t, out);
    this.joins?.rows.joinResidual(u, out);
  }

  /** Gives nodes that are joined one value, and keeps ∫ u. */
  join(u: Float64Array, weights = this.dual.volumes): void {
    averageOver(this.dual.joined, u, weights);
  }

  /** F(u) of each node's own cell. */
  residualApart(u: Float64Array, t: number, out: Float64Array): void {
    const { apart } = this;
    const { pattern, matrix: values, load, sink } = apart;
    const faces = this.wide ? undefined : this.corrections.find((correction) => correction instanceof LimitedFaces);
    this.shares = undefined;
    // The kernels work on a copy of the matrix, which on a large mesh would cost too much memory.
    if (this.wide || (values.length > SMALL && values.length < LARGE)) {
      let largest = 0;
      for (let node = 0; node < out.length; node++) {
        out[node] = load[node] - sink[node] * u[node];
        if (Math.abs(u[node]) > largest) largest = Math.abs(u[node]);
      }
      if (faces) this.shares = this.products.addLimited({ pattern, values, faces }, u, NOISE * largest, out);
      else this.products.add(pattern, values, u, 1, out);
    } else linearResidual(apart, u, out);
    for (const term of this.termList) term.addResidual?.(apart, u, t, out);
    for (const correction of this.corrections) if (!this.shares || correction !== faces) correction.addResidual(u, out);
  }

  amendJacobian(add: AddToEntry): boolean {
    const [faces, ...others] = this.corrections;
    if (!this.shares || this.joins || others.length > 0 || !(faces instanceof LimitedFaces)) return false;
    return faces.amendJacobian(this.shares, add);
  }

  jacobian(u: Float64Array, shift: number, kind: Linearisation, out: Float64Array): void {
    linearJacobian(this, shift, out);
    if (this.coupling) addScaled(out, shift, this.coupling);
    const { joins } = this;
    if (joins && this.corrections.length > 0)
      joins.spare = joins.spare?.fill(0) ?? new Float64Array(this.apart.matrix.length);
    for (const correction of this.corrections) correction.subtractJacobian(u, kind, joins?.spare ?? out);
    if (joins?.spare && this.corrections.length > 0) joins.rows.addMeans(joins.spare, out);
  }

  release(): void {
    this.products.release();
  }

  explicitStep(): number {
    return this.keepsPositive ? positiveStep(this) : stableStep(this, this.matrixTime);
  }

  losesDominance(shift: number): boolean {
    return losesDominance(this, shift);
  }

  hasFarField(u: Float64Array): boolean {
    return hasFarField(this, u);
  }

  faintness(u: Float64Array, rightSide: Float64Array, variation: number, known: number): number {
    return faintnessOf(this, { u, rightSide, variation }, known);
  }

  /** The time at which the data are taken for the time t. */
  dataTime(t: number): number {
    return Math.min(this.window.to, Math.max(this.window.from, t));
  }

  /** Writes the given values of the nodes that are fixed, or of those that are not. */
  private writeGiven(u: Float64Array, t: number, fixedness: 0 | 1): Float64Array {
    const [{ isFixed }, { joined }] = [this, this.dual];
    for (const { fixed, data, ends } of this.data.sides) {
      if (!data) continue;
      const values = sample(data, bankSites(this.dual.mesh, ends), this.dataTime(t), fixed);
      for (let k = 0; k < fixed.length; k++) {
        if (isFixed[fixed[k]] !== fixedness) continue;
        u[fixed[k]] = values[k];
        if (joined.size > 0) for (const node of joined.get(fixed[k]) ?? []) u[node] = values[k];
      }
    }
    return u;
  }

  private isStale({ keys, time }: { keys: DataKey[]; time: number }, t: number): boolean {
    return Number.isNaN(time) || (time !== t && keys.some((key) => variesInTime(this.data, key)));
  }

  private assembleMatrix(t: number): void {
    const { dual, scheme, data, scrutiny, warnings, edgeMatrix: matrix, wide, apart } = this;
    const { mass, sink, load, fluxLength } = apart;
    const taken: Partial<Record<string, Float64Array>> = {};
    const nodal: Assembly["nodal"] = (key) =>
      (taken[key] ??= data.coefficients[key].uniform() ?? data.coefficients[key].atNodes(t, dual.faces));
    const assembly = { dual, scheme, data, scrutiny, warnings, mass, matrix, sink, load, fluxLength, t, nodal };
    for (const array of [matrix, sink]) array.fill(0);
    fluxLength.clear();
    wide?.begin(data, t);
    for (const term of this.termList) term.addMatrix?.(assembly);
    this.corrections = this.termList.flatMap(({ correction }) => (correction?.isEmpty === false ? [correction] : []));
    if (wide) this.widen(wide);
    setDiagonal(apart.pattern, apart.matrix, sink);
    if (apart.mass !== this.mass) this.joinRows();
    else [this.pattern, this.matrix, this.coupling] = [apart.pattern, apart.matrix, apart.coupling];
    this.products.release();
    this.matrixVersion++;
  }

  private joinRows(): void {
    const { apart } = this;
    if (this.joins?.rows.apart !== apart.pattern) {
      this.joins = { rows: new JoinedRows(apart.pattern, this.dual.joined) };
      this.pattern = this.joins.rows.pattern;
      this.matrix = new Float64Array(this.pattern.columns.length);
      this.coupling = apart.coupling && this.matrix.slice();
    }
    const { rows } = this.joins;
    this.takeMeans("mass");
    this.takeMeans("sink");
    rows.write(apart.matrix, 1, this.matrix);
    setDiagonal(this.pattern, this.matrix, this.sink);
    if (!apart.coupling || !this.coupling) return;
    setDiagonal(this.pattern, rows.addMeans(apart.coupling, this.coupling.fill(0)), undefined);
  }

  private takeMeans(part: "mass" | "sink" | "load"): void {
    if (this[part] === this.apart[part]) return;
    this[part].set(this.apart[part]);
    averageOver(this.dual.joined, this[part]);
  }

  private widen(wide: WideRows): void {
    const { freed } = wide;
    const isFixed = this.data.isFixed.slice();
    for (const node of freed) isFixed[node] = 0;
    this.strong = freed.size > 0 ? { isFixed, fixed: this.data.fixed.filter((node) => isFixed[node]) } : undefined;
    wide.finish();
    Object.assign(this.apart, { pattern: wide.pattern, matrix: wide.matrix, coupling: wide.coupling });
    setDiagonal(wide.pattern, wide.coupling, undefined);
    const { unfitted } = wide.reconstruction;
    const { points } = this.dual.mesh;
    if (unfitted.length === 0) return;
    this.warnings.add(
      `Near ${formatPoint(points[2 * unfitted[0]], points[2 * unfitted[0] + 1])} the mesh, or a region of it, has too few ` +
        "nodes to fit a quadratic, so the scheme is linear there. Make it at least two triangles thick, and free of slivers.",
    );
  }
}

/** Makes each row sum to minus its sink. */
function setDiagonal({ rowStart, diagonal }: NodePattern, matrix: Float64Array, sink: Float64Array | undefined): void {
  for (let row = 0; row < diagonal.length; row++) {
    let sum = 0;
    matrix[diagonal[row]] = 0;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) sum += matrix[entry];
    matrix[diagonal[row]] = sink ? -sum - sink[row] : -sum;
  }
}
