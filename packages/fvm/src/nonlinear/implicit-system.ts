import { Row } from "../space/assembly.ts";
import type { Discretisation } from "../space/discretisation.ts";
import { type Amplification, amplificationByLinks } from "./conditioning.ts";

/** Up to this amplification, the bound that mass and decay give is used without a look at the links. */
const MILD = 1e4;
/** Past this one, a residual would have to fall below its own rounding. */
const ILL_CONDITIONED = 1e6;
/** A flow that is down to this share of what the conductance at the given values would carry needs no further digits. */
const ORDINARY_FLOW = 0.05;

/**
 * The equations of every implicit step, shift·mass∘u − F(u) = rhs; a steady problem has shift 0.
 *
 * A bound is a penalty (bound − u) / ε on the nodes that violate it. Scaled by ε, such a row tends to u = bound, and
 * that limit is what is solved: it needs no large number and can't swamp the norm.
 */
export class ImplicitSystem {
  /** F at the last point that was evaluated, with any nonlocal term. */
  readonly flow: Float64Array;
  /** What the equations lack there: rhs + F − shift·mass∘u, or bound − u where a bound holds. */
  readonly defect: Float64Array;
  /** −1 where the lower bound holds, 1 where the upper does. */
  readonly active: Int8Array;
  /** Counts the changes of the active set, and of the linear part. */
  activeVersion = 0;
  linearVersion = 0;
  /** Whether the corrections may take most of some row's diagonal, which spoils the Jacobian's own factors. */
  isStiff = false;
  /** What the rounding of u dropped from the answer. The flow through a good conductor is made of such differences. */
  readonly remainder: Float64Array;
  /** The norms of the last point, and of its departure from its mean. */
  size = 0;
  variation = 0;
  /** How many times more digits the flows need than u does. */
  faintness = 1;

  private readonly space: Discretisation;
  /** One over each row's largest entry, which gives every defect the units of u. */
  private readonly scale: Float64Array;
  private rhs: Float64Array = new Float64Array();
  private shift = Number.NaN;
  private time = 0;
  private scaled = { matrixVersion: -1, shift: Number.NaN };
  private links: (Amplification & { matrixVersion: number; shift: number }) | undefined;
  /** The largest diagonal entry of a fixed node, and the largest that a Robin condition adds to one. */
  private conductance = 0;
  private transfer = 0;
  private largestEntry = 0;
  private ofValues: Amplification = { typical: 1, worst: 1 };
  private hasRemainder = false;
  /** Whether `flow` was last evaluated at u as it is stored, so that no remainder belongs to it. */
  isRounded = true;
  private sums: Float64Array | undefined;

  constructor(space: Discretisation) {
    const nodes = space.mass.length;
    this.space = space;
    this.flow = new Float64Array(nodes);
    this.defect = new Float64Array(nodes);
    this.remainder = new Float64Array(nodes);
    this.active = new Int8Array(nodes);
    this.scale = new Float64Array(nodes);
  }

  /** The error of u, or of the flows if they are more delicate, is about this times the norm of the scaled defect. */
  get amplification(): number {
    return this.ofValues.typical * this.faintness;
  }

  /** Whether no defect can vouch for an answer, which then takes a direct solver and refinement. */
  get isIllConditioned(): boolean {
    return this.ofValues.worst * this.faintness > ILL_CONDITIONED;
  }

  pose(shift: number, rhs: Float64Array, t: number): void {
    const { space } = this;
    [this.shift, this.rhs, this.time] = [shift, rhs, t];
    // Equal steps differ by rounding, which is no reason to factor again.
    if (this.scaled.matrixVersion !== space.matrixVersion || !(Math.abs(shift - this.scaled.shift) <= 1e-11 * shift))
      this.rescale();
    if (!space.bounds && (this.active.includes(1) || this.active.includes(-1))) {
      this.active.fill(0);
      this.activeVersion++;
    }
  }

  /** Fills `flow`, `defect` and `active`, and returns the norm of the scaled defect. */
  evaluate(u: Float64Array): number {
    const { space, flow, defect, active, scale, rhs, shift } = this;
    const { mass, rows, bounds } = space;
    space.flow(u, flow);
    space.addNonlocal(u, this.time, flow);
    const datum = u[0];
    let sum = 0;
    let departures = 0;
    let squares = 0;
    let changed = false;
    for (let node = 0; node < u.length; node++) {
      const here = u[node];
      departures += here - datum;
      squares += (here - datum) * (here - datum);
      if (rows[node] === Row.fixed) {
        defect[node] = 0;
        continue;
      }
      const lack = rhs[node] + flow[node] - shift * mass[node] * here;
      let move = scale[node] * lack;
      defect[node] = lack;
      if (bounds) {
        // On a tie within rounding a node stays as it is, or the set could cycle.
        const tie = (active[node] ? 4 : -4) * Number.EPSILON * Math.abs(here);
        const state = move < bounds.lower[node] - here + tie ? -1 : move > bounds.upper[node] - here - tie ? 1 : 0;
        changed ||= state !== active[node];
        active[node] = state;
        if (state !== 0) move = defect[node] = (state < 0 ? bounds.lower[node] : bounds.upper[node]) - here;
      }
      sum += move * move;
    }
    if (changed) this.activeVersion++;
    this.isRounded = true;
    this.measure(datum, departures, squares);
    return Math.sqrt(sum);
  }

  /** Adds a step that solves the equations, so that `flow` can be read off them. Returns the norm of the step. */
  settle(u: Float64Array, step: Float64Array): number {
    const { flow, rhs, shift, remainder, active, space } = this;
    const { mass, rows } = space;
    const datum = u[0] + step[0];
    let sum = 0;
    let departures = 0;
    let squares = 0;
    for (let node = 0; node < u.length; node++) {
      const old = u[node];
      const change = step[node];
      const value = old + change;
      remainder[node] = change - (value - old);
      u[node] = value;
      sum += change * change;
      departures += value - datum;
      squares += (value - datum) * (value - datum);
      if (rows[node] !== Row.fixed && active[node] === 0) flow[node] = shift * mass[node] * value - rhs[node];
    }
    for (const node of space.fixed) flow[node] += rowTimes(space, node, step);
    for (let node = 0; space.bounds && node < u.length; node++)
      if (active[node]) flow[node] += rowTimes(space, node, step);
    this.hasRemainder = true;
    this.isRounded = false;
    this.measure(datum, departures, squares);
    return Math.sqrt(sum);
  }

  dropRemainder(): void {
    if (this.hasRemainder) this.remainder.fill(0);
    this.hasRemainder = false;
  }

  /** What must be supplied to a node that is fixed or held, for its equation to hold at the last point u. */
  reaction(u: Float64Array, node: number): number {
    return this.shift * this.space.mass[node] * u[node] - this.rhs[node] - this.flow[node];
  }

  /** The flow that the rounding of u leaves in doubt. Refinement finds more digits, but has a rounding of its own. */
  get flowNoise(): number {
    const atBoundary = (this.conductance + this.transfer) * (this.isIllConditioned ? 1e-8 : 1);
    return 32 * Number.EPSILON * this.size * (atBoundary + 1e3 * Number.EPSILON * this.largestEntry);
  }

  /**
   * Looks for values that are given on a good conductor, behind which something holds the flow back. The flow then
   * rests on small differences of u. Returns whether it is fainter than was known.
   */
  findFainterFlow(u: Float64Array): boolean {
    const { flow, variation } = this;
    const { fixed, load, sink, conservative } = this.space;
    if (this.isIllConditioned || variation <= (this.shift > 0 ? 1e3 : 4) * Number.EPSILON * this.size) return false;
    // The rows of the nonconservative form have no common scale.
    const conductance = this.transfer + (conservative ? this.conductance : 0);
    const ordinary = (ORDINARY_FLOW * conductance * variation) / Math.sqrt(u.length);
    const enough = ordinary / (2 * this.faintness);
    let total = 0;
    for (let k = 0; k < fixed.length; k++) total += Math.abs(flow[fixed[k]]);
    for (let node = 0; total < enough && node < u.length; node++)
      total += Math.abs(flow[node]) + Math.abs(load[node] - sink[node] * u[node]);
    if (total >= enough) return false;
    this.faintness = Math.min(ordinary / total, 2 * ILL_CONDITIONED);
    return true;
  }

  /** The sums of the rows that `linearise` writes. */
  rowSums(): Float64Array {
    const { mass, sink, rows } = this.space;
    this.sums ??= new Float64Array(mass.length);
    for (let node = 0; node < mass.length; node++)
      this.sums[node] = rows[node] === Row.fixed || this.active[node] ? 1 : this.shift * mass[node] + sink[node];
    return this.sums;
  }

  /** The matrix that maps a change of u to a fall of the defect. */
  linearise(u: Float64Array, how: "jacobian" | "frozen", values: Float64Array): Float64Array {
    const { space, active } = this;
    space.linearise(u, this.shift, how, values);
    for (const node of space.fixed) setIdentityRow(space, values, node);
    if (space.bounds)
      for (let node = 0; node < active.length; node++) if (active[node]) setIdentityRow(space, values, node);
    return values;
  }

  /** Runs `work` while a linear problem's own matrix holds what `linearise` would write, which spares a copy. */
  withMatrixLent<T>(u: Float64Array, work: (values: Float64Array) => T): T {
    const { space } = this;
    const { matrix, graph, fixed } = space;
    const fixedRows = Array.from(fixed, (node) => matrix.slice(graph.rowStart[node], graph.rowStart[node + 1]));
    try {
      return work(this.linearise(u, "jacobian", matrix));
    } finally {
      for (let entry = 0; entry < matrix.length; entry++) matrix[entry] = -matrix[entry];
      for (const [k, row] of fixedRows.entries()) matrix.set(row, graph.rowStart[fixed[k]]);
      space.setDiagonal();
    }
  }

  /** From the sums of u − datum and of its squares, which keep their digits however large the datum is. */
  private measure(datum: number, departures: number, squares: number): void {
    const nodes = this.flow.length;
    this.variation = Math.sqrt(Math.max(0, squares - departures * (departures / nodes)));
    this.size = Math.hypot(this.variation, Math.sqrt(nodes) * (datum + departures / nodes));
  }

  private rescale(): void {
    const { space, scale, shift } = this;
    const { matrix, mass, graph, sink, rows } = space;
    let [squares, highest] = [0, 0];
    this.conductance = this.largestEntry = 0;
    const worst = space.corrections.length > 0 ? space.worstOutflow() : undefined;
    this.isStiff = false;
    for (let node = 0; node < scale.length; node++) {
      const diagonal = graph.diagonal[node];
      const own = shift * mass[node] - matrix[diagonal];
      let largest = Math.abs(own);
      for (let k = graph.rowStart[node]; k < graph.rowStart[node + 1]; k++) {
        if (k !== diagonal) largest = Math.max(largest, Math.abs(matrix[k]));
      }
      this.largestEntry = Math.max(this.largestEntry, largest);
      scale[node] = largest > 0 ? 1 / largest : 1;
      if (rows[node] === Row.fixed) this.conductance = Math.max(this.conductance, Math.abs(matrix[diagonal]));
      else if (largest > 0) {
        // Varah's bound: an error is at most the largest residual over its row's sum.
        const bound = largest / Math.abs(shift * mass[node] + sink[node]);
        squares += bound * bound;
        highest = Math.max(highest, bound);
      }
      if (worst && space.rows[node] === Row.interior && worst[node] + matrix[diagonal] > 1.4 * own) this.isStiff = true;
    }
    this.transfer = 0;
    for (const [index, loss] of space.loss.entries())
      for (let k = 0; loss && k < loss.length; k++)
        this.transfer = Math.max(this.transfer, loss[k] * space.sides[index].halfLengths[k >> 1]);
    const links = highest > MILD ? this.byLinks() : { typical: Infinity, worst: Infinity };
    this.ofValues = {
      typical: Math.max(1, Math.min(Math.sqrt(squares / scale.length), links.typical)),
      worst: Math.max(1, Math.min(highest, links.worst)),
    };
    this.scaled = { matrixVersion: space.matrixVersion, shift };
    this.linearVersion++;
  }

  /** A larger shift only lowers the barriers, so they serve until it has fallen well below theirs. */
  private byLinks(): Amplification {
    const { space, shift, scale, links } = this;
    if (links?.matrixVersion === space.matrixVersion && shift >= links.shift / 4) return links;
    this.links = { ...amplificationByLinks(space, shift, scale), matrixVersion: space.matrixVersion, shift };
    return this.links;
  }
}

/** One row of matrix·v, in differences. */
export function rowTimes({ graph, matrix, sink }: Discretisation, node: number, v: Float64Array): number {
  let sum = -sink[node] * v[node];
  for (let k = graph.rowStart[node]; k < graph.rowStart[node + 1]; k++)
    sum += matrix[k] * (v[graph.columns[k]] - v[node]);
  return sum;
}

export function setIdentityRow({ graph }: Discretisation, values: Float64Array, node: number): void {
  values.fill(0, graph.rowStart[node], graph.rowStart[node + 1]);
  values[graph.diagonal[node]] = 1;
}
