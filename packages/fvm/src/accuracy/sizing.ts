// The metric of the next mesh. Each node's triangles take the shape of its local error, and the density s that gives the
// wanted error with the fewest nodes: where a part c of the error falls as s^−α, s = (λ α c)^(1/(α + 1)), with one λ.
// A chord of a curve is such a part too, with an error of its sagitta times |∇u|.
import { type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { besideOnBoundary } from "#mesh";
import { sum } from "#numerics";
import { lenses } from "../problem/lenses.ts";
import { middleOf } from "./jumps.ts";
import type { LocalErrors } from "./local-errors.ts";

export interface Demand {
  readonly errors: LocalErrors;
  /** Present for a root mean square: each node's share of the area. Otherwise the local errors are summed. */
  readonly areas?: Float64Array;
  /** The factor by which the error is to change. */
  readonly reduction: number;
}

/** In one round the density of nodes changes by at most these factors, and the stretch by the root of the third. */
const CHANGE = { sparsest: 0.35, densest: 100, stretch: 150 };
/** The shape of a fitted error is noisy, so only this power of its stretch is taken. */
const TRUSTED_STRETCH = 0.8;
/** A node on a curve brings about this many with it, as the mesh is graded away from there. */
const NODES_FOR_A_CHORD = 3;

/** At a corner the solution may be singular. Its error then falls at this share of the order, and needs more density. */
const CORNER = { order: 0.4, densest: 3000, cost: 0.15, cosine: 0.9 };

interface Chord {
  readonly edge: number;
  readonly sagitta: number;
  readonly length: number;
}

export class Sizing {
  private readonly mesh: Mesh;
  private readonly frames: Float64Array;
  private readonly order: number;
  private readonly chords: readonly Chord[];
  /** Where the boundary turns or changes its name, or the cuts have a corner, each with its neighbours. */
  private readonly corners = new Map<number, number[]>();
  private readonly perimeter: number;
  /** xx, xy and yy of what has been demanded at each node, in its frame. */
  private readonly wanted: Float64Array;

  constructor(mesh: Mesh, fine: Mesh, frames: Float64Array, order: number, cuts: Float64Array | undefined) {
    const { points, triangles } = mesh;
    this.mesh = mesh;
    this.frames = frames;
    this.order = order;
    this.wanted = new Float64Array(frames.length);
    const lengthOf = (edge: number) => {
      const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
      return Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1]);
    };
    this.perimeter = outerEdges(mesh).reduce((total, edge) => total + lengthOf(edge), 0);
    const named = Object.values(mesh.boundaries).map((edges) => new Set(edges));
    for (const edge of outerEdges(mesh)) {
      const next = besideOnBoundary(mesh, edge, nextEdge);
      const [a, b, c] = [edge, next, nextEdge(next)].map((corner) => 2 * triangles[corner]);
      const product =
        (points[b] - points[a]) * (points[c] - points[b]) +
        (points[b + 1] - points[a + 1]) * (points[c + 1] - points[b + 1]);
      if (
        product < CORNER.cosine * lengthOf(edge) * lengthOf(next) ||
        named.some((edges) => edges.has(edge) !== edges.has(next))
      )
        this.corners.set(b / 2, [a / 2, b / 2]);
    }
    for (const node of cornersOfCuts(mesh, cuts)) if (!this.corners.has(node)) this.corners.set(node, [node]);
    for (let edge = 0; edge < triangles.length; edge++)
      this.corners.get(triangles[edge])?.push(triangles[nextEdge(edge)]);
    const depths = lenses.get(mesh);
    const onJumps = depths ? [...depths.keys()].filter((edge) => depths[edge] > 0) : [];
    this.chords = [...(mesh.curves ?? []).flatMap(({ edges }) => [...edges]), ...onJumps].map((edge) => {
      const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
      const middle = 2 * middleOf(fine, edge);
      const off = (axis: number) => fine.points[middle + axis] - (points[a + axis] + points[b + axis]) / 2;
      return { edge, sagitta: Math.hypot(off(0), off(1)), length: lengthOf(edge) };
    });
  }

  /** Adds a demand, as far as `mostNodes` allow. Returns the reduction that it expects. */
  meet({ errors: { shapes, slopes }, areas, reduction }: Demand, mostNodes: number): number {
    const { order, chords, mesh } = this;
    const nodes = slopes.length;
    const power = areas ? 2 : 1;
    const stretches = new Float64Array(nodes);
    const parts = new Float64Array(nodes);
    let total = 0;
    for (let node = 0; node < nodes; node++) {
      const mean = shapes[3 * node];
      const swing = Math.min(mean, Math.hypot(shapes[3 * node + 1], shapes[3 * node + 2]));
      const stretch = Math.min(CHANGE.stretch, (mean + swing) / (mean - swing) || 1) ** (TRUSTED_STRETCH / 2);
      const weight = areas ? areas[node] : 1;
      stretches[node] = stretch;
      parts[node] = weight * (((mean + swing) / stretch + (mean - swing) * stretch) / 2) ** ((power * order) / 2);
      total += weight * mean ** ((power * order) / 2);
    }
    const bows = Float64Array.from(chords, ({ edge, sagitta, length }) => {
      const error = (sagitta * (slopes[mesh.triangles[edge]] + slopes[mesh.triangles[nextEdge(edge)]])) / 3;
      return areas ? (error * error * length) / this.perimeter : error;
    });
    const tips = Float64Array.from(this.corners.values(), (ring) => Math.max(...ring.map((node) => parts[node])));
    total += sum(bows) + sum(tips);
    if (!(total > 0)) return 1;

    const cells = new Spending(parts, total, (power * order) / 2, 1, CHANGE.sparsest, CHANGE.densest);
    const arcs = new Spending(
      bows,
      total,
      2 * power,
      NODES_FOR_A_CHORD,
      Math.sqrt(CHANGE.sparsest),
      Math.sqrt(CHANGE.densest),
    );
    const corners = new Spending(
      tips,
      total,
      (CORNER.order * power * order) / 2,
      CORNER.cost,
      CHANGE.sparsest,
      CORNER.densest,
    );
    const spend = (price: number) => {
      const all = [cells, arcs, corners].map((part) => part.at(price));
      return { error: all.reduce((a, b) => a + b.error, 0), nodes: all[0].nodes + all[1].nodes };
    };
    let [low, high] = [-40, 80];
    // Where a singularity can't be refined enough in one round, more nodes elsewhere would be wasted.
    const wanted = Math.max(reduction ** power, 2 * spend(high).error);
    for (let halving = 0; halving < 12; halving++) {
      const middle = (low + high) / 2;
      const { error, nodes } = spend(middle);
      if (error < wanted || nodes > mostNodes) high = middle;
      else low = middle;
    }
    const expected = spend(high).error ** (1 / power);
    for (const [k, node] of [...this.corners.keys()].entries())
      if (corners.densities[k] > 1) this.ask(node, corners.densities[k], 0, corners.densities[k]);
    for (let node = 0; node < nodes; node++) {
      const [density, stretch] = [cells.densities[node], stretches[node]];
      const [mean, swing] = [(density * (stretch + 1 / stretch)) / 2, (density * (stretch - 1 / stretch)) / 2];
      const twiceAngle = Math.atan2(shapes[3 * node + 2], shapes[3 * node + 1]);
      const [along, across] = [swing * Math.cos(twiceAngle), swing * Math.sin(twiceAngle)];
      this.ask(node, mean + along, across, mean - along);
    }
    for (const [k, { edge, length }] of chords.entries())
      for (const end of [edge, nextEdge(edge)]) this.hold(mesh.triangles[end], length / arcs.densities[k]);
    return expected;
  }

  /** Asks for at least this many times the nodes everywhere. */
  densify(density: number): void {
    for (let node = 0; 3 * node < this.wanted.length; node++) this.ask(node, density, 0, density);
  }

  /** The metric at the nodes, with no edge below `shortest`. */
  metric(shortest: number): Float64Array {
    const { frames, wanted } = this;
    const metric = new Float64Array(wanted.length);
    for (let at = 0; at < wanted.length; at += 3) {
      const [a, b, c] = [frames[at], frames[at + 1], frames[at + 2]];
      const least = wanted[at] + wanted[at + 2] > 0 ? 0 : CHANGE.sparsest;
      const [xx, xy, yy] = [wanted[at] + least, wanted[at + 1], wanted[at + 2] + least];
      metric[at] = a * a * xx + 2 * a * b * xy + b * b * yy;
      metric[at + 1] = c * (a * xy + b * yy);
      metric[at + 2] = c * c * yy;
      // A trace of roundness keeps the stretch within 1e5, and the matrix definite whatever the rounding.
      const trace = metric[at] + metric[at + 2];
      const scale = Math.min(1, 1 / (trace * shortest * shortest));
      for (let k = 0; k < 3; k++) metric[at + k] = scale * (metric[at + k] + (k === 1 ? 0 : 1e-10 * trace));
    }
    return metric;
  }

  /** Asks for round triangles of at most this size. Thin ones that lie across the gradient would cost more than they save. */
  hold(node: number, size: number): void {
    const [a, b, c] = this.frames.subarray(3 * node);
    const scale = 1 / (size * a * c) ** 2;
    this.ask(node, scale * (b * b + c * c), -scale * a * b, scale * a * a);
  }

  /** Joins an ellipse to what a node has, by adding the positive part of their difference. */
  private ask(node: number, ownXx: number, ownXy: number, ownYy: number): void {
    const { wanted } = this;
    const at = 3 * node;
    const [xx, xy, yy] = [ownXx - wanted[at], ownXy - wanted[at + 1], ownYy - wanted[at + 2]];
    const [centre, radius] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
    const [high, low] = [Math.max(0, centre + radius), Math.max(0, centre - radius)];
    const slope = radius > 0 ? (high - low) / (2 * radius) : 0;
    wanted[at] += (high + low) / 2 + slope * (xx - centre);
    wanted[at + 1] += slope * xy;
    wanted[at + 2] += (high + low) / 2 + slope * (yy - centre);
  }
}

/** The nodes at which the cuts end, meet or turn. */
function cornersOfCuts({ points, triangles }: Mesh, cuts: Float64Array | undefined): number[] {
  const rays = new Map<number, number[][]>();
  for (let edge = 0; cuts && edge < cuts.length; edge++) {
    if (cuts[edge] === 0) continue;
    const [a, b] = [triangles[edge], triangles[nextEdge(edge)]];
    rays.set(a, [...(rays.get(a) ?? []), [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]]]);
  }
  const goesOn = ([p, q]: number[][]) =>
    -(p[0] * q[0] + p[1] * q[1]) > CORNER.cosine * Math.hypot(...p) * Math.hypot(...q);
  return [...rays].filter(([, own]) => own.length !== 2 || !goesOn(own)).map(([node]) => node);
}

/** Parts of an error that each fall as s^−α, at a cost of s times so many nodes. */
class Spending {
  readonly densities: Float64Array;
  private readonly logs: Float64Array;
  private readonly rule: { exponent: number; cost: number; least: number; most: number };

  constructor(parts: Float64Array, total: number, exponent: number, cost: number, least: number, most: number) {
    this.logs = parts.map((part) => Math.log(part / total));
    this.densities = new Float64Array(parts.length);
    this.rule = { exponent, cost, least: Math.log(least), most: Math.log(most) };
  }

  /** Sets the densities for this log λ, and returns the share of the error that is left and the nodes that it takes. */
  at(price: number): { error: number; nodes: number } {
    const { exponent, cost, least, most } = this.rule;
    const { logs, densities } = this;
    const shift = price + Math.log(exponent / cost);
    let [error, nodes] = [0, 0];
    for (let k = 0; k < logs.length; k++) {
      const log = Math.max(least, Math.min(most, (shift + logs[k]) / (exponent + 1)));
      densities[k] = Math.exp(log);
      error += Math.exp(logs[k] - exponent * log);
      nodes += cost * densities[k];
    }
    return { error, nodes };
  }
}
