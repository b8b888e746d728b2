// Where an error of the field matters to a goal. The adjoint z of the goal is solved for with the linear upwind scheme,
// which is cheap and never oscillates. A row that is weighted by a hat function is blind to the linear part of z, so a
// local error e at node i moves the goal by about e Σ_j |a_ij| |eᵀ (∇∇z) e|, over the node's edges e.

import { createLocator, type Mesh, nextEdge, type Point } from "trivol/mesh";
import { entryOf, setIdentityRow } from "#numerics";
import { createLinearSolver } from "#sparse";
import { entryAlong } from "../geometry/graph.ts";
import { averageOver } from "../operator/joins.ts";
import { FiniteVolumes } from "../operator/system.ts";
import type { Problem } from "../problem/problem.ts";
import { cutsOf } from "../quadratic/cuts.ts";
import { Reconstruction } from "../quadratic/reconstruction.ts";

/** A goal's derivative by the nodal values, and the fixed nodes whose inflow it counts. */
export interface Aim {
  readonly load: Float64Array;
  readonly counted: readonly number[];
}

/** The share of a local error that is left for good each time that the flow carries it across a cell. */
const CARRIED = 0.1;

export class Adjoint {
  readonly cuts: Float64Array | undefined;
  private readonly system: FiniteVolumes;
  /** The times of the snapshots. A steady problem has one. */
  private readonly times: readonly number[];
  private readonly isSteady: boolean;

  constructor(mesh: Mesh, { time, ...problem }: Problem, times: readonly number[]) {
    const noSource = Object.entries(problem.regions ?? {}).map(([name, own]) => [
      name,
      { ...own, ...("source" in own && { source: 0 }) },
    ]);
    this.system = new FiniteVolumes(mesh, {
      ...problem,
      source: 0,
      regions: Object.fromEntries(noSource),
      scheme: { convection: "upwind" },
    });
    this.system.terms.level.isTied = problem.constraints?.mean !== undefined;
    this.times = times;
    this.isSteady = !time;
    this.cuts = cutsOf(this.system.dual, this.system.data, this.middle(times.length - 1));
  }

  /** The sum of these probes, each times its weight. */
  atProbes(probes: readonly (readonly [Point, number])[]): Aim {
    const { mesh, volumes } = this.system.dual;
    const locator = createLocator(mesh);
    const load = new Float64Array(volumes.length);
    for (const [point, weight] of probes) {
      const { triangle } = locator.nearest(...point);
      for (let k = 0; k < 3; k++) load[mesh.triangles[3 * triangle + k]] += weight / 3;
    }
    return { load, counted: [] };
  }

  /** The flow through a named boundary. */
  through(name: string): Aim {
    const { system } = this;
    const { mesh, volumes } = system.dual;
    const edges = new Set(mesh.boundaries[name]);
    const ends = (edge: number) => [mesh.triangles[edge], mesh.triangles[nextEdge(edge)]];
    const [load, remainder] = [volumes.map(() => 0), volumes.map(() => 0)];
    system.moveTo(this.middle(this.times.length - 1));
    for (const level of [0, 1]) {
      const state = { values: volumes.map(() => level), remainder, t: system.time };
      for (const term of system.termList) {
        term.inflows?.(state, (edge, flow) => {
          for (const node of edges.has(edge) ? ends(edge) : []) load[node] += (0.5 - level) * flow;
        });
      }
    }
    const given = system.data.sides.flatMap((side) => (side.kind === "value" ? [...side.edges] : []));
    return { load, counted: given.filter((edge) => edges.has(edge)).flatMap(ends) };
  }

  /** For each snapshot, how much of a local error at each node is left in the field at the end. */
  survival(): Float64Array[] {
    const { system, times } = this;
    const last = times.length - 1;
    return times.map((time, k) => {
      if (k === last) return system.mass.map(() => 1);
      system.moveTo(this.middle(k + 1));
      const { spreading, carrying } = this.rates();
      const span = times[k + 1] - time;
      return spreading.map(
        (rate, node) => (span * (rate + CARRIED * carrying[node])) / (1 + rate * (times[last] - time)),
      );
    });
  }

  /** For each aim and each snapshot, what a unit of local error at each node adds to the aim's error. */
  weights(aims: readonly Aim[]): Float64Array[][] {
    const { system, times, isSteady } = this;
    system.moveTo(this.middle(times.length - 1));
    const [graph, { mesh, joined }] = [system.pattern, system.dual];
    const { mass, fixed } = system;
    const found = aims.map((): Float64Array[] => []);
    if (aims.length === 0) return found;
    const reconstruction = new Reconstruction(mesh, this.cuts);
    const solver = createLinearSolver(graph, { tolerance: 1e-6 });
    const matrix = new Float64Array(graph.columns.length);
    const adjoints = aims.map(() => new Float64Array(mass.length));
    // The end comes twice in time: first as an instant, then with the span that leads to it.
    for (let k = times.length - 1; k >= 0; k--) {
      const isLast = k === times.length - 1;
      const span = isSteady ? 1 : isLast ? (times[k] - times[k - 1]) / 4 : times[k + 1] - times[k];
      const shift = isSteady ? 0 : 1 / span;
      system.moveTo(this.middle(isLast ? k : k + 1));
      for (let i = 0; i < mass.length; i++) {
        for (let entry = graph.rowStart[i]; entry < graph.rowStart[i + 1]; entry++)
          matrix[entry] = -system.matrix[entryOf(graph, graph.columns[entry], i)];
        matrix[graph.diagonal[i]] = matrix[graph.diagonal[i]] * (1 + 1e-12) + shift * mass[i];
      }
      for (const node of fixed) setIdentityRow(graph, matrix, node);
      solver.setMatrix(matrix);
      const carrying = isSteady ? undefined : this.rates().carrying;
      for (const [index, { load, counted }] of aims.entries()) {
        const z = adjoints[index];
        const rightSide = isLast ? load.map((part) => part / span) : z.map((value, node) => shift * mass[node] * value);
        for (const node of fixed) rightSide[node] = 0;
        for (const node of isLast ? counted : []) if (system.isFixed[node]) rightSide[node] = 1 / span;
        system.terms.level.centre(rightSide);
        solver.solve(rightSide, z);
        averageOver(joined, z);
        const weights = this.sensitivity(z, reconstruction.surpluses(z));
        found[index][k] = weights.map((weight, node) => {
          const carried = carrying ? CARRIED * carrying[node] * mass[node] * Math.abs(z[node]) : 0;
          return span * (weight + carried) + (isLast ? Math.abs(load[node]) : 0);
        });
      }
    }
    solver.release?.();
    return found;
  }

  /** On the boundary an error acts as a change of the data, so there the slope of z counts too. */
  private sensitivity(z: Float64Array, surplus: Float64Array): Float64Array {
    const { edgeMatrix: matrix, dual } = this.system;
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

  /** How often in unit time each cell's content is spread by diffusion or decay, and carried off by the flow. */
  private rates(): { spreading: Float64Array; carrying: Float64Array } {
    const { terms, edgeMatrix: matrix, mass, matrixTime, dual } = this.system;
    const { rowStart, diagonal } = dual.graph;
    const eta = terms.diffusion.addEta(matrixTime, new Float64Array(matrix.length));
    const spreading = mass.map((own, node) => {
      let sum = 0;
      for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++) sum += eta[entry];
      return Math.max(0, sum) / own;
    });
    return {
      spreading,
      carrying: mass.map((own, node) => Math.max(0, -matrix[diagonal[node]] / own - spreading[node])),
    };
  }

  /** The middle of the span that ends at a snapshot. The data may be singular at either end of a run. */
  private middle(k: number): number {
    return this.isSteady ? 0 : (this.times[k - 1] + this.times[k]) / 2;
  }
}
