import { formatNumber, InputError } from "#input";
import {
  type Bounds,
  type Linearisation,
  linearJacobian,
  type NodePattern,
  NonlocalTerm,
  type System,
} from "#numerics";
import { operatorOf } from "./differences.ts";
import { Field, ranges } from "./field.ts";
import type { LineOperator } from "./operator.ts";
import type { LineProblem } from "./problem.ts";
import { tridiagonalPattern } from "./tridiagonal.ts";

/** Bounds that cross by less than this share of their size are equal but for rounding. */
const rounding = 16 * Number.EPSILON;

/** A problem on a line, as the steppers see it. */
export class LineSystem implements System {
  readonly operator: LineOperator;
  readonly pattern: NodePattern;
  readonly matrix: Float64Array;
  readonly sink: Float64Array;
  readonly mass: Float64Array;
  readonly load: Float64Array;
  readonly fixed: Int32Array;
  readonly isFixed: Uint8Array;
  readonly nonlocal: NonlocalTerm | undefined;
  readonly hasConstantJacobian = true;
  readonly addCoupledStorage?: System["addCoupledStorage"];
  matrixVersion = 0;
  version = 0;
  private readonly limits?: { readonly lower: Field; readonly upper: Field; readonly bounds: Bounds };

  constructor(problem: Omit<LineProblem, "time">) {
    const operator = operatorOf(problem);
    const { nodes, ends, mass } = operator;
    this.operator = operator;
    this.pattern = tridiagonalPattern(nodes.length);
    this.matrix = new Float64Array(this.pattern.columns.length);
    this.sink = new Float64Array(nodes.length);
    this.mass = new Float64Array(nodes.length).fill(1);
    this.load = operator.load;
    this.fixed = Int32Array.from(ends.flatMap(({ node, value }) => (value ? [node] : [])));
    this.isFixed = new Uint8Array(nodes.length);
    for (const node of this.fixed) this.isFixed[node] = 1;
    this.nonlocal = problem.nonlocal === undefined ? undefined : new NonlocalTerm(problem.nonlocal, nodes.length);
    if (mass) {
      this.addCoupledStorage = (u, factor, out) => {
        for (let i = 1; i < u.length; i++) {
          out[i] += factor * mass.lower[i] * (u[i - 1] - u[i]);
          out[i - 1] += factor * mass.upper[i - 1] * (u[i] - u[i - 1]);
        }
      };
    }
    const { lower, upper } = problem.constraints ?? {};
    if (lower === undefined && upper === undefined) return;
    const floor = new Field(lower ?? -Infinity, nodes, ["constraints", "lower"], ranges.lower);
    const cap = new Field(upper ?? Infinity, nodes, ["constraints", "upper"], ranges.upper);
    this.limits = { lower: floor, upper: cap, bounds: { lower: floor.values, upper: cap.values } };
  }

  moveTo(t: number): void {
    const { operator, matrix, sink, mass } = this;
    if (operator.moveTo(t)) this.version++;
    if (this.matrixVersion === operator.version) return;
    this.matrixVersion = operator.version;
    const { lower, diagonal, upper } = operator.matrix;
    for (let i = 0; i < sink.length; i++) {
      if (i > 0) matrix[3 * i - 1] = lower[i];
      matrix[3 * i] = diagonal[i];
      if (i + 1 < sink.length) matrix[3 * i + 1] = upper[i];
      sink[i] = -lower[i] - upper[i] - diagonal[i];
      if (operator.mass) mass[i] = operator.mass.lower[i] + operator.mass.diagonal[i] + operator.mass.upper[i];
    }
  }

  fixValues(u: Float64Array, t: number): void {
    this.operator.fixValues(u, t);
  }

  boundsAt(t: number): Bounds | undefined {
    const { limits } = this;
    if (!limits) return undefined;
    const lowerChanged = limits.lower.moveTo(t);
    if (!limits.upper.moveTo(t) && !lowerChanged) return limits.bounds;
    const { lower, upper } = limits.bounds;
    for (let i = 0; i < lower.length; i++) {
      if (!(lower[i] - upper[i] > rounding * Math.abs(upper[i]))) continue;
      throw new InputError(
        `at x = ${formatNumber(this.operator.nodes[i])}, t = ${formatNumber(t)}, the lower bound ${lower[i]} is above ` +
          `the upper, ${upper[i]}. Leave room between them.`,
        ["constraints"],
      );
    }
    return limits.bounds;
  }

  residual(u: Float64Array, t: number, out: Float64Array): void {
    // In differences, so that a constant is exact however large it is.
    const { load, sink } = this;
    const { lower, upper } = this.operator.matrix;
    const last = u.length - 1;
    let here = u[0];
    let rise = 0;
    for (let i = 0; i < last; i++) {
      const next = u[i + 1];
      out[i] = load[i] - sink[i] * here + (upper[i] * (next - here) - lower[i] * rise);
      rise = next - here;
      here = next;
    }
    out[last] = load[last] - sink[last] * here - lower[last] * rise;
    const source = this.nonlocal?.at(u, t);
    if (!source) return;
    for (let i = 0; i < out.length; i++) out[i] += this.mass[i] * source[i];
    this.addCoupledStorage?.(source, 1, out);
  }

  jacobian(_u: Float64Array, shift: number, _kind: Linearisation, out: Float64Array): void {
    linearJacobian(this, shift, out);
    const { mass } = this.operator;
    for (let i = 1; mass && i < mass.diagonal.length; i++) {
      out[3 * i - 1] += shift * mass.lower[i];
      out[3 * i] -= shift * mass.lower[i];
      out[3 * i - 2] += shift * mass.upper[i - 1];
      out[3 * i - 3] -= shift * mass.upper[i - 1];
    }
  }

  explicitStep(): number {
    return this.operator.stableStep();
  }
}
