import { entryOf, type System } from "./system.ts";

/** The factor from a scaled residual to the error that it leaves, at a typical node and at the worst. */
interface Amplification {
  readonly typical: number;
  readonly worst: number;
}

/** Up to this amplification, the bound that mass and decay give is used without a look at the links. */
const MILD = 1e4;
/** Past this one, a residual would have to fall below its own rounding. */
const ILL_CONDITIONED = 1e6;
/** The barrier of a node in a uniform medium: its largest entry over that of an ordinary link. */
const ORDINARY_BARRIER = 16;
/** Barriers are sorted into this many classes, each four times as high as the last. */
const CLASSES = 40;

/** How large an error can hide behind a residual of the rows shift · mass − matrix. */
export class Conditioning {
  /** One over each row's largest entry, which gives every residual the units of u. */
  readonly scale: Float64Array;
  /** How many times more digits the flows need than u does. */
  faintness = 1;
  private readonly system: System;
  private ofValues: Amplification = { typical: 1, worst: 1 };
  private links: (Amplification & { matrixVersion: number; shift: number }) | undefined;

  constructor(system: System) {
    this.system = system;
    this.scale = new Float64Array(system.mass.length);
  }

  /** The error of u, or of the flows if they are more delicate, is about this times the norm of the scaled residual. */
  get amplification(): number {
    return this.ofValues.typical * this.faintness;
  }

  /** Whether no residual can vouch for an answer, which then takes a direct solver and refinement. */
  get isIllConditioned(): boolean {
    return this.ofValues.worst * this.faintness > ILL_CONDITIONED;
  }

  measure(shift: number): void {
    const { scale } = this;
    const { matrix, mass, pattern, sink, isFixed } = this.system;
    const { rowStart, diagonal } = pattern;
    let squares = 0;
    let highest = 0;
    for (let node = 0; node < scale.length; node++) {
      let largest = Math.abs(shift * mass[node] - matrix[diagonal[node]]);
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
        if (Math.abs(matrix[k]) > largest && k !== diagonal[node]) largest = Math.abs(matrix[k]);
      scale[node] = largest > 0 ? 1 / largest : 1;
      if (isFixed[node] || largest === 0) continue;
      // Varah's bound: an error is at most the largest residual over its row's sum.
      const bound = largest / Math.abs(shift * mass[node] + sink[node]);
      squares += bound * bound;
      if (bound > highest) highest = bound;
    }
    const links = highest > MILD ? this.byLinks(shift) : { typical: Infinity, worst: Infinity };
    this.ofValues = {
      typical: Math.max(1, Math.min(Math.sqrt(squares / scale.length), links.typical)),
      worst: Math.max(1, Math.min(highest, links.worst)),
    };
  }

  /** A larger shift only lowers the barriers, so they serve until it has fallen well below theirs. */
  private byLinks(shift: number): Amplification {
    const { system, scale, links } = this;
    if (links?.matrixVersion === system.matrixVersion && shift >= links.shift / 4) return links;
    this.links = { ...amplificationByLinks(system, shift, scale), matrixVersion: system.matrixVersion, shift };
    return this.links;
  }
}

/**
 * The amplification that the links to the given values allow, however little mass or decay there is.
 *
 * A node's barrier is its own conductance over that of the weakest link on its best path to a given value, or to a
 * sink: ordinary in a uniform medium, and the contrast inside a conductive lens. It is carried from node j to node i by
 * the ratio of the two scaled entries between them, so that it ignores the scale of a row, and also finds a place that
 * the flow cuts off. A residual without a pattern then leaves an error about √nodes / 4 times as large as itself in a
 * uniform medium, and more in proportion to the barrier.
 */
function amplificationByLinks(system: System, shift: number, scale: Float64Array): Amplification {
  const { pattern, matrix, mass, sink, isFixed } = system;
  const { rowStart, columns } = pattern;
  const nodes = mass.length;
  const barriers = new Float32Array(nodes).fill(Infinity);
  const isDone = new Uint8Array(nodes);
  const waiting = Array.from({ length: CLASSES }, (): number[] => []);
  let lowest = 0;
  const offer = (node: number, barrier: number): void => {
    if (!(barrier < barriers[node] / 2)) return;
    barriers[node] = barrier;
    const rank = barrier <= ORDINARY_BARRIER ? 0 : Math.min(CLASSES - 1, Math.log2(barrier) >> 1);
    waiting[rank].push(node);
    lowest = Math.min(lowest, rank);
  };
  for (let node = 0; node < nodes; node++)
    offer(node, isFixed[node] ? 1 : 1 / Math.abs(scale[node] * (shift * mass[node] + sink[node])));

  let [squares, worst] = [0, ORDINARY_BARRIER];
  while (lowest < CLASSES) {
    const j = waiting[lowest].pop();
    if (j === undefined) lowest++;
    if (j === undefined || isDone[j]) continue;
    isDone[j] = 1;
    squares += barriers[j] ** 2;
    worst = Math.max(worst, barriers[j]);
    for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
      const i = columns[k];
      if (isDone[i] || barriers[i] <= ORDINARY_BARRIER) continue;
      const carried = isFixed[j] ? 0 : Math.abs(barriers[j] * scale[j] * matrix[k]);
      offer(i, Math.max(1, carried) / Math.abs(scale[i] * matrix[entryOf(pattern, i, j)]));
    }
  }
  const uniform = Math.max(1, Math.sqrt(nodes) / 4) / ORDINARY_BARRIER;
  return { typical: uniform * Math.max(ORDINARY_BARRIER, Math.sqrt(squares / nodes)), worst: uniform * worst };
}
