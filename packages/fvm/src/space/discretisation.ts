import { type CellFaces, cellFaces, type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { checkChoice, checkKeys, hasSmoothData, InputError, NonlocalTerm } from "#input";
import { CoefficientIntegrals } from "../problem/coefficient-integrals.ts";
import { Scrutiny } from "../problem/resolution.ts";
import type { Datum } from "../problem/signals.ts";
import type { Equation, EquationData, SchemeOptions } from "../problem.ts";
import { problemKeys } from "../problem-keys.ts";
import { sum } from "../vectors.ts";
import { type Assembly, needsLimiting, Row } from "./assembly.ts";
import { resolveSides, type Side } from "./boundary.ts";
import { addPrescribed, measureOutflows, type OnSides, prescribedMeans } from "./boundary-integrals.ts";
import { addBoundaryConvection, type NodalCoefficients, setTangentialRow } from "./boundary-rows.ts";
import { BoundedRows } from "./bounded-rows.ts";
import { Bounds } from "./bounds.ts";
import { type CoefficientSet, coefficientsOf } from "./coefficients.ts";
import { addFaceConvection, addNodalConvection, addOutflows } from "./convection.ts";
import type { Correction } from "./correction.ts";
import { diffusionCoefficients, negativeCoefficients } from "./diffusion.ts";
import { faceInflows, flowIntegral, nodalInflows } from "./face-flows.ts";
import { nodeSites, sample } from "./field.ts";
import { FluxCorrection } from "./flux-correction.ts";
import { balanceRows, type EdgeGraph, edgeGraph } from "./graph.ts";
import { LimitedFaces } from "./limited-faces.ts";
import { RobinRows } from "./robin.ts";
import { withScratch } from "./scratch.ts";
import { Upstream } from "./upstream.ts";

/** The equation discrete in space: mass ∘ du/dt = F(u) = matrix·u + load + corrections(u), at the free nodes. */
export class Discretisation implements Assembly {
  readonly mesh: Mesh;
  readonly graph: EdgeGraph;
  readonly areas: Float64Array;
  readonly cells: NonNullable<SchemeOptions["cells"]>;
  readonly convection: Assembly["convection"];
  readonly conservative: boolean;
  readonly bounded: boolean;
  readonly upstream: Upstream;
  readonly faces: LimitedFaces;
  readonly rows: Uint8Array;
  readonly mass: Float64Array;
  readonly matrix: Float64Array;
  /** Minus each row's sum. */
  readonly sink: Float64Array;
  readonly load: Float64Array;
  readonly fluxLength: Assembly["fluxLength"] = new Map();
  /** For each boundary half-edge, ∫ V·n over its first half and over its second. */
  readonly outflows = new Map<number, [number, number]>();
  /** On the flux and Robin sides, n·D∇u = gain − loss · u. */
  gain: OnSides = [];
  loss: OnSides = [];
  /** ∫ r over each cell, if there is decay anywhere. */
  decay: Float64Array | undefined;
  /** ∫ f over the domain. */
  sourceTotal = 0;
  /** What the data made doubtful. */
  readonly warnings = new Set<string>();
  readonly scrutiny: Scrutiny;
  /** The equation with its updates. Each update makes a new object. */
  equation: Equation = {};
  corrections: Correction[] = [];
  sides: Side[] = [];
  fixed: Int32Array = new Int32Array();
  bounds: Bounds | undefined;
  /** It is no part of `flow`, since it has its own time and no derivative. */
  nonlocal: NonlocalTerm | undefined;
  /** On a large mesh the negative η are counted while the matrix holds them, which spares making them again. */
  negativeCount: number | undefined;
  /** Count the changes of everything but the load, and of anything. */
  matrixVersion = 0;
  version = 0;
  /** The time of the present coefficients. */
  time = 0;
  /** The data are taken within these times, which keep them on one side of each switch. */
  window = { from: -Infinity, to: Infinity };

  private readonly volumes: CellFaces;
  private robin!: RobinRows;
  private readonly integrals: Record<string, CoefficientIntegrals> = {};
  private heldWorkspace: Float64Array | undefined;
  private readonly outer: Int32Array;
  private coefficients!: CoefficientSet;
  /** The times of the coefficients in the matrix and in the load; NaN when they must be evaluated. */
  private matrixTime = Number.NaN;
  private loadTime = Number.NaN;

  constructor(mesh: Mesh, equation: Equation) {
    const { form = "nonconservative", scheme = {} } = equation;
    const { cells = "centroid", convection = "limited", limiter = "smooth", bounded = false } = scheme;
    checkChoice(form, ["nonconservative", "conservative"], ["form"]);
    checkChoice(convection, ["limited", "central", "upwind"], ["scheme", "convection"]);
    checkChoice(limiter, ["smooth", "van-leer"], ["scheme", "limiter"]);
    const nodes = mesh.points.length / 2;
    this.mesh = mesh;
    this.scrutiny = new Scrutiny(hasSmoothData(equation));
    this.cells = cells;
    this.convection = convection;
    this.conservative = form === "conservative";
    this.bounded = bounded;
    this.volumes = volumesOf(mesh, cells);
    this.areas = this.volumes.areas;
    this.outer = outerEdges(mesh);
    this.graph = edgeGraph(mesh);
    this.upstream = new Upstream(mesh, this.graph);
    this.faces = new LimitedFaces(this.graph, limiter);
    this.rows = new Uint8Array(nodes);
    this.mass = new Float64Array(nodes);
    this.sink = new Float64Array(nodes);
    this.load = new Float64Array(nodes);
    this.matrix = new Float64Array(this.graph.columns.length);
    this.update({ boundary: {}, ...equation });
  }

  /** Whether any coefficient, condition or bound does. */
  get variesInTime(): boolean {
    const conditions = this.sides.flatMap(({ data, transfer }) => [data, transfer]);
    return [...Object.values(this.coefficients), ...conditions, this.bounds].some((part) => part?.variesInTime);
  }

  /** Every datum that varies in time, with where it holds. */
  get varyingData(): Datum[] {
    const { triangles } = this.mesh;
    const fields = [
      ...Object.values(this.coefficients).flatMap(({ fields }) => fields),
      ...(this.bounds?.fields ?? []),
    ];
    const data = fields.map((field): Datum => {
      const listed = field.path[0] === "regions" && field.variesInTime ? this.mesh.regions[field.path[1]] : undefined;
      const nodes =
        listed && new Int32Array(3 * listed.length).map((_, k) => triangles[3 * listed[(k / 3) | 0] + (k % 3)]);
      return { field, nodes: nodes ?? triangles, corners: 3 };
    });
    for (const side of this.sides)
      for (const field of [side.data, side.transfer]) if (field) data.push({ field, nodes: side.ends, corners: 2 });
    return data.filter(({ field }) => field.variesInTime);
  }

  /** The time at which the data for time t are taken. */
  dataTime(t: number): number {
    return Math.min(this.window.to, Math.max(this.window.from, t));
  }

  /** Whether memory counts for more than a few per cent of the time. */
  get isLarge(): boolean {
    return this.mass.length > 500_000;
  }

  /** Room on the matrix's pattern: for the inflows during an assembly, and then for the linear solver's matrix. */
  get workspace(): Float64Array {
    this.heldWorkspace ??= new Float64Array(this.matrix.length);
    return this.heldWorkspace;
  }

  /** Whether a step is one linear system. */
  get isLinear(): boolean {
    return this.corrections.length === 0 && !this.bounds && !this.nonlocal;
  }

  /** Replaces the entries that `changes` has. They take effect at the next `moveTo`. */
  update(changes: EquationData): void {
    checkKeys(changes, problemKeys);
    const data = { ...this.equation, ...changes };
    const coefficients = coefficientsOf(this.mesh, data);
    const { lower, upper } = data.constraints ?? {};
    const bounds =
      lower === undefined && upper === undefined ? undefined : new Bounds(this.mesh.points, { lower, upper });
    const nonlocal = changes.nonlocal === undefined ? undefined : new NonlocalTerm(changes.nonlocal, this.mass.length);
    if ("boundary" in changes) this.setSides(resolveSides(this.mesh, data.boundary, (text) => this.warnings.add(text)));
    if ("nonlocal" in changes) this.nonlocal = nonlocal;
    [this.equation, this.coefficients, this.bounds] = [data, coefficients, bounds];
    this.loadTime = Number.NaN;
    if (Object.keys(changes).some((key) => !["source", "constraints", "nonlocal"].includes(key)))
      this.matrixTime = Number.NaN;
  }

  /** Takes the coefficients at time t; those that are constant in time are evaluated once. */
  moveTo(time: number): void {
    const t = this.dataTime(time);
    const { capacity, diffusion, velocity, decay, source } = this.coefficients;
    const isStale = (since: number, fields: ({ variesInTime: boolean } | undefined)[]) =>
      Number.isNaN(since) || (since !== t && fields.some((field) => field?.variesInTime));
    if (isStale(this.matrixTime, [capacity, diffusion, velocity, decay, ...this.sides.map((side) => side.transfer)])) {
      this.matrixTime = this.loadTime = Number.NaN;
      if (this.isLarge && this.matrixVersion === 0)
        withScratch(this.matrix.length, (room) => this.assembleMatrix(t, room));
      else this.assembleMatrix(t, this.workspace);
      this.matrixTime = t;
    }
    if (
      isStale(this.loadTime, [source, ...this.sides.map((side) => (side.kind === "value" ? undefined : side.data))])
    ) {
      this.loadTime = Number.NaN;
      this.integrate("source", t, this.load);
      this.sourceTotal = sum(this.load);
      this.robin.keepLoad(this.load);
      this.gain = prescribedMeans(this, this.sides, t, "gain");
      addPrescribed(this, this.sides, this.gain, this.load);
      this.loadTime = t;
      this.version++;
    }
    this.time = time;
  }

  /** Sets the fixed nodes of u to their values at time t. */
  fixValues(u: Float64Array, t: number): void {
    for (const { fixed, data } of this.sides) {
      if (!data) continue;
      const values = sample(data, nodeSites(this.mesh.points), this.dataTime(t), fixed);
      for (let k = 0; k < fixed.length; k++) u[fixed[k]] = values[k];
    }
  }

  /** out = F(u) */
  flow(u: Float64Array, out: Float64Array): void {
    this.linearFlow(u, out, 0, out.length);
    this.robin.evaluate(this, u, out);
    for (const correction of this.corrections) correction.addFlow(u, out);
  }

  /** out = matrix·u + load, in the rows `from` ≤ i < `to`. */
  linearFlow(u: Float64Array, out: Float64Array, from: number, to: number): void {
    const { matrix, load, sink } = this;
    const { rowStart, columns } = this.graph;
    for (let row = from, k = rowStart[from]; row < to; row++) {
      // In differences, so that a constant is exact however large it is.
      const here = u[row];
      const end = rowStart[row + 1];
      let sum = load[row] - sink[row] * here;
      // Three entries a turn take a third less time.
      for (; k + 2 < end; k += 3) {
        sum +=
          matrix[k] * (u[columns[k]] - here) +
          matrix[k + 1] * (u[columns[k + 1]] - here) +
          matrix[k + 2] * (u[columns[k + 2]] - here);
      }
      for (; k < end; k++) sum += matrix[k] * (u[columns[k]] - here);
      out[row] = sum;
    }
  }

  /** Adds the nonlocal term, if there is one, over each cell. */
  addNonlocal(u: Float64Array, t: number, out: Float64Array): void {
    const source = this.nonlocal?.at(u, t);
    if (source) for (let node = 0; node < out.length; node++) out[node] += this.areas[node] * source[node];
  }

  /** values = shift·mass − ∂F/∂u, or the same with the corrections frozen as positive coefficients. */
  linearise(u: Float64Array, shift: number, how: "jacobian" | "frozen", values: Float64Array): Float64Array {
    const { matrix, mass } = this;
    const { diagonal } = this.graph;
    for (let entry = 0; entry < values.length; entry++) values[entry] = -matrix[entry];
    for (let node = 0; node < mass.length; node++) values[diagonal[node]] += shift * mass[node];
    for (const correction of this.corrections) {
      if (how === "jacobian") correction.subtractJacobian(u, values);
      else correction.subtractFrozen(u, values);
    }
    return values;
  }

  /** Gives the diagonal the values that the other entries and the sink imply. */
  setDiagonal(): void {
    const { graph, matrix, sink } = this;
    balanceRows(graph, matrix);
    for (let node = 0; node < sink.length; node++) matrix[graph.diagonal[node]] -= sink[node];
  }

  /** The most that each row's coefficients can take from its own node, whatever u is. */
  worstOutflow(): Float64Array {
    const { matrix, graph } = this;
    const outflow = new Float64Array(graph.diagonal.length);
    for (let node = 0; node < outflow.length; node++) outflow[node] = -matrix[graph.diagonal[node]];
    for (const correction of this.corrections) correction.addWorstOutflow(outflow);
    return outflow;
  }

  atNodes(key: keyof CoefficientSet, t = this.matrixTime): Float64Array {
    return this.coefficients[key].atNodes(t, this.volumes);
  }

  /** A coefficient at the middle of a half-edge, on the side of its triangle. */
  beside(key: keyof CoefficientSet, edge: number): Float64Array {
    const { points, triangles } = this.mesh;
    const [a, b, c] = [edge, nextEdge(edge), nextEdge(nextEdge(edge))].map((corner) => 2 * triangles[corner]);
    const [x, y] = [0, 1].map((axis) => 0.4999 * (points[a + axis] + points[b + axis]) + 0.0002 * points[c + axis]);
    const value = new Float64Array(3);
    this.coefficients[key].inTriangle((edge / 3) | 0, x, y, this.matrixTime, value);
    return value;
  }

  /** η, off the diagonal. */
  eta(
    t = this.matrixTime,
    out: Float64Array = new Float64Array(this.matrix.length),
    nodal?: Float64Array,
  ): Float64Array {
    const { diffusion } = this.coefficients;
    const tensors =
      diffusion.uniform() ?? (this.conservative ? diffusion.atCentroids(t) : (nodal ?? this.atNodes("diffusion", t)));
    return diffusionCoefficients(this.mesh, this.graph, tensors, this.conservative ? "triangles" : "nodes", out);
  }

  /** The flow into each cell through each of its faces. */
  inflow(
    t = this.matrixTime,
    out: Float64Array = new Float64Array(this.matrix.length),
    nodal?: Float64Array,
  ): Float64Array {
    const { mesh, graph, volumes } = this;
    if (this.coefficients.velocity.uniform()?.every((part) => part === 0)) return out.fill(0);
    if (this.conservative) return faceInflows(mesh, graph, volumes, flowIntegral(this.coefficients.velocity, t), out);
    return nodalInflows(
      mesh,
      graph,
      volumes,
      nodal ?? this.atNodes("velocity", t),
      this.cells === "centroid" ? 1 / 6 : 0,
      out,
    );
  }

  private setSides(sides: Side[]): void {
    this.sides = sides;
    this.fixed = Int32Array.from(sides.flatMap((side) => [...side.fixed]));
    this.rows.fill(Row.interior);
    for (const edge of this.outer) this.rows[this.mesh.triangles[edge]] = Row.boundary;
    for (const { kind, ends } of sides)
      if (kind === "tangential") for (const node of ends) this.rows[node] = Row.tangential;
    for (const node of this.fixed) this.rows[node] = Row.fixed;
  }

  private assembleMatrix(t: number, room: Float64Array): void {
    const { matrix, sink, rows } = this;
    const tangential = new Set(this.sides.flatMap(({ kind, edges }) => (kind === "tangential" ? [...edges] : [])));
    const needsNodal = !this.conservative || tangential.size > 0;
    const [diffusion, velocity] = (["diffusion", "velocity"] as const).map((key) =>
      needsNodal ? (this.coefficients[key].uniform() ?? this.atNodes(key, t)) : new Float64Array(),
    );
    const nodal: NodalCoefficients = { diffusion, velocity };
    this.eta(t, matrix, diffusion);
    this.negativeCount = this.isLarge ? negativeCoefficients(this, matrix).length : undefined;
    const inflow = this.inflow(t, room, velocity);
    const outward = this.conservative ? flowIntegral(this.coefficients.velocity, t) : velocity;
    measureOutflows(this.mesh, this.outer, outward, this.outflows);
    sink.fill(0);
    this.fluxLength.clear();
    let outflowFaces = this.outer.length;
    for (let entry = 0; entry < inflow.length; entry++) if (needsLimiting(matrix[entry], inflow[entry])) outflowFaces++;
    this.faces.reset(this.convection === "limited" ? outflowFaces : 0);

    if (this.conservative) {
      addFaceConvection(this, inflow);
      addOutflows(this, this.outflows, this.cells === "centroid");
    } else for (const node of addNodalConvection(this, inflow)) addBoundaryConvection(this, nodal, node);
    for (const edge of this.outer) {
      const node = this.mesh.triangles[edge];
      if (rows[node] === Row.tangential) setTangentialRow(this, nodal, node, (side) => tangential.has(side));
    }
    const limiters = this.bounded ? [this.conservative ? new FluxCorrection(this) : new BoundedRows(this)] : [];
    this.corrections = [this.faces, ...limiters].filter((correction) => !correction.isEmpty);

    this.integrate("capacity", t, this.mass);
    // The load is free to hold the decay, since it is made anew after every assembly.
    const decay = this.integrate("decay", t, this.load);
    this.decay = this.coefficients.decay.uniform()?.[0] === 0 ? undefined : decay.slice();
    this.loss = prescribedMeans(this, this.sides, t, "loss");
    this.robin = new RobinRows(this, sink, decay);
    addPrescribed(this, this.sides, this.loss, decay);
    for (let node = 0; node < sink.length; node++) sink[node] += decay[node];
    this.setDiagonal();
    this.matrixVersion++;
  }

  /** A coefficient over each cell. */
  private integrate(key: "capacity" | "decay" | "source", t: number, out: Float64Array): Float64Array {
    const { mesh, volumes, warnings, rows } = this;
    const isFixed = (node: number) => rows[node] === Row.fixed;
    this.integrals[key] ??= new CoefficientIntegrals({ mesh, volumes, warnings, isFixed }, this.scrutiny);
    return this.integrals[key].at(this.coefficients[key], t, out);
  }
}

function volumesOf(mesh: Mesh, cells: SchemeOptions["cells"]): CellFaces {
  try {
    return cellFaces(mesh, { cells });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.mistakes[0].message, ["scheme", "cells"]) : error;
  }
}
