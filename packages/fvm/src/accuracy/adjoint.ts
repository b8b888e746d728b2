// Where an error of the field matters to a goal. The adjoint z of the goal is solved for with the linear upwind scheme,
// which is cheap and never oscillates. A row that is weighted by a hat function is blind to the linear part of z, so a
// local error e at node i moves the goal by about e Σ_j |a_ij| |eᵀ (∇∇z) e|, over the node's edges e. With several
// unknowns, or data that depend on them, the matrix is the transposed Jacobian of them all.

import { createLocator, nextEdge, type Point } from "trivol/mesh";
import { entryOf, NodeBlocks, setIdentityRow } from "#numerics";
import { createLinearSolver } from "#sparse";
import { gather, scatter } from "../coupled/roster.ts";
import { entryAlong } from "../geometry/graph.ts";
import { averageOver } from "../operator/joins.ts";
import { Reconstruction } from "../quadratic/reconstruction.ts";
import type { Linearised } from "./linearised.ts";

/** A goal's derivative by the nodal values, and the fixed nodes whose inflow it counts. Unknowns are interleaved. */
export interface Aim {
  readonly load: Float64Array;
  readonly counted: readonly number[];
}

/** The share of a local error that is left for good each time that the flow carries it across a cell. */
const CARRIED = 0.1;

/** For each unknown and each snapshot, a weight at each node. */
export type Weights = Float64Array[][];

export class Adjoint {
  /** Those of any unknown. */
  readonly cuts: Float64Array | undefined;
  private readonly equations: Linearised;
  private readonly ownCuts: (Float64Array | undefined)[];
  /** The times of the snapshots. A steady problem has one. */
  private readonly times: readonly number[];
  private readonly isSteady: boolean;

  constructor(equations: Linearised, times: readonly number[]) {
    this.equations = equations;
    this.times = times;
    this.isSteady = times.length === 1;
    this.ownCuts = equations.cutsAt(this.middle(times.length - 1));
    this.cuts = this.ownCuts.reduce((a, b) => (a && b ? a.map((own, edge) => Math.max(own, b[edge])) : (a ?? b)));
  }

  /** An aim from the loads of some of the unknowns. */
  aimAt(loads: readonly (Float64Array | undefined)[], counted: readonly number[] = []): Aim {
    const load = new Float64Array(this.equations.rows.mass.length);
    for (const [unknown, own] of loads.entries()) if (own) scatter(own, unknown, load);
    return { load, counted };
  }

  /** An aim that reads one unknown alone. */
  aimAtOne(unknown: number, load: Float64Array, counted: readonly number[] = []): Aim {
    const { members } = this.equations;
    return this.aimAt(
      members.map((_, k) => (k === unknown ? load : undefined)),
      counted.map((node) => members.length * node + unknown),
    );
  }

  /** The sum of these probes of an unknown, each times its weight. */
  atProbes(unknown: number, probes: readonly (readonly [Point, number])[]): Aim {
    const { mesh, volumes } = this.equations.members[unknown].dual;
    const locator = createLocator(mesh);
    const load = new Float64Array(volumes.length);
    for (const [point, weight] of probes) {
      const { triangle } = locator.nearest(...point);
      for (let k = 0; k < 3; k++) load[mesh.triangles[3 * triangle + k]] += weight / 3;
    }
    return this.aimAtOne(unknown, load);
  }

  /** The flow of an unknown through a named boundary. */
  through(unknown: number, name: string): Aim {
    const system = this.equations.members[unknown];
    const { mesh, volumes } = system.dual;
    const edges = new Set(mesh.boundaries[name]);
    const ends = (edge: number) => [mesh.triangles[edge], mesh.triangles[nextEdge(edge)]];
    const [load, remainder] = [volumes.map(() => 0), volumes.map(() => 0)];
    this.moveTo(this.times.length - 1);
    for (const level of [0, 1]) {
      const { values, step } = this.equations.raise(unknown, level);
      for (const term of system.termList) {
        term.inflows?.({ values, remainder, t: system.time }, (edge, flow) => {
          for (const node of edges.has(edge) ? ends(edge) : []) load[node] += ((0.5 - level) * flow) / step;
        });
      }
    }
    const given = system.data.sides.flatMap((side) => (side.kind === "value" ? [...side.edges] : []));
    return this.aimAtOne(unknown, load, given.filter((edge) => edges.has(edge)).flatMap(ends));
  }

  /** How much of a local error is left in its own unknown at the end. */
  survival(): Weights {
    const { times, equations } = this;
    const last = times.length - 1;
    const found = equations.members.map((): Float64Array[] => []);
    for (const [k, time] of times.entries()) {
      if (k < last) this.moveTo(k + 1);
      for (const [unknown, { mass }] of equations.members.entries()) {
        const rates = k < last ? this.rates(unknown) : undefined;
        const span = times[k + 1] - time;
        found[unknown][k] =
          rates?.spreading.map(
            (rate, node) => (span * (rate + CARRIED * rates.carrying[node])) / (1 + rate * (times[last] - time)),
          ) ?? mass.map(() => 1);
      }
    }
    return found;
  }

  /** For each aim, what a unit of local error adds to its error. */
  weights(aims: readonly Aim[]): Weights[] {
    const { equations, times, isSteady } = this;
    const { members, rows } = equations;
    const found = aims.map(() => members.map((): Float64Array[] => []));
    if (aims.length === 0) return found;
    this.moveTo(times.length - 1);
    const { pattern: graph, mass, fixed } = rows;
    const { mesh, volumes } = members[0].dual;
    const reconstructions = this.ownCuts.map((cuts) => new Reconstruction(mesh, cuts));
    const solver = createLinearSolver(graph, { tolerance: 1e-6 });
    const blocks = new NodeBlocks(members.length);
    const matrix = new Float64Array(graph.columns.length);
    const adjoints = aims.map(() => new Float64Array(mass.length));
    const own = volumes.slice();
    // The end comes twice in time: first as an instant, then with the span that leads to it.
    for (let k = times.length - 1; k >= 0; k--) {
      const isLast = k === times.length - 1;
      const span = isSteady ? 1 : isLast ? (times[k] - times[k - 1]) / 4 : times[k + 1] - times[k];
      const shift = isSteady ? 0 : 1 / span;
      if (!isLast) this.moveTo(k + 1);
      for (let i = 0; i < mass.length; i++) {
        for (let entry = graph.rowStart[i]; entry < graph.rowStart[i + 1]; entry++)
          matrix[entry] = -rows.matrix[entryOf(graph, graph.columns[entry], i)];
        // A degenerate diffusion may leave a row empty.
        matrix[graph.diagonal[i]] = matrix[graph.diagonal[i]] * (1 + 1e-12) + shift * mass[i] || 1;
      }
      for (const node of fixed) setIdentityRow(graph, matrix, node);
      blocks.decouple(graph, matrix, new Float64Array(members.length).fill(1));
      solver.setMatrix(matrix);
      const carried = members.map((_, unknown) => (isSteady ? undefined : this.rates(unknown).carrying));
      for (const [index, { load, counted }] of aims.entries()) {
        const z = adjoints[index];
        const rightSide = isLast ? load.map((part) => part / span) : z.map((value, node) => shift * mass[node] * value);
        for (const node of fixed) rightSide[node] = 0;
        for (const node of isLast ? counted : []) if (rows.isFixed[node]) rightSide[node] = 1 / span;
        if (members.length === 1) members[0].terms.level.centre(rightSide);
        blocks.decoupleRightSide(rightSide.slice(), rightSide);
        solver.solve(rightSide, z);
        for (const [unknown, { dual }] of members.entries()) {
          scatter(averageOver(dual.joined, gather(z, unknown, own)), unknown, z);
          const weights = this.sensitivity(unknown, own, reconstructions[unknown].surpluses(own));
          const carrying = carried[unknown];
          found[index][unknown][k] = weights.map((weight, node) => {
            const row = members.length * node + unknown;
            const left = carrying ? CARRIED * carrying[node] * mass[row] * Math.abs(own[node]) : 0;
            return span * (weight + left) + (isLast ? Math.abs(load[row]) : 0);
          });
        }
      }
    }
    solver.release?.();
    return found;
  }

  /** On the boundary an error acts as a change of the data, so there the slope of z counts too. */
  private sensitivity(unknown: number, z: Float64Array, surplus: Float64Array): Float64Array {
    const { edgeMatrix: matrix, dual } = this.equations.members[unknown];
    const { triangles, twins } = dual.mesh;
    const isOuter = new Uint8Array(z.length);
    for (const edge of dual.outer) if (!dual.seams.joined.has(edge)) isOuter[triangles[edge]] = 1;
    const weights = new Float64Array(z.length);
    for (let edge = 0; edge < twins.length; edge++) {
      const [i, j] = [triangles[edge], triangles[nextEdge(edge)]];
      const bend = 8 * Math.abs(surplus[edge]) + (isOuter[i] ? Math.abs(z[j] - z[i]) / 2 : 0);
      weights[i] += Math.abs(matrix[entryAlong(dual.graph, edge)]) * bend;
    }
    return weights;
  }

  /** How often in unit time each cell's content is spread by diffusion or decay, and carried off by the flow. With no storage, never. */
  private rates(unknown: number): { spreading: Float64Array; carrying: Float64Array } {
    const { terms, edgeMatrix: matrix, matrixTime, dual } = this.equations.members[unknown];
    const mass = gather(this.equations.rows.mass, unknown, dual.volumes.slice());
    const { rowStart, diagonal } = dual.graph;
    const eta = terms.diffusion.addEta(matrixTime, new Float64Array(matrix.length));
    const spreading = mass.map((own, node) => {
      let sum = 0;
      for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++) sum += eta[entry];
      return own && Math.max(0, sum) / own;
    });
    return {
      spreading,
      carrying: mass.map((own, node) => own && Math.max(0, -matrix[diagonal[node]] / own - spreading[node])),
    };
  }

  private moveTo(k: number): void {
    this.equations.moveTo(this.middle(k), k);
  }

  /** The middle of the span that ends at a snapshot. The data may be singular at either end of a run. */
  private middle(k: number): number {
    return this.isSteady ? 0 : (this.times[k - 1] + this.times[k]) / 2;
  }
}
