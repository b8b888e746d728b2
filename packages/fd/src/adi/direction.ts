import { InputError, isMapping, type Path, readsTime } from "#input";
import { endChoices } from "../ends.ts";
import { ranges } from "../field.ts";
import { LineOperator } from "../operator.ts";
import type { EndCondition, LineScalar } from "../problem.ts";
import { createFactors, type Factors, factorShifted, multiply, solveFactored } from "../tridiagonal.ts";
import type { GridProblem, GridScalar, SideCondition } from "./problem.ts";
import { type TensorGrid, variesInTime } from "./tensor-grid.ts";

interface Line {
  readonly first: number;
  readonly operator: LineOperator;
  readonly factors: Factors;
  /** What `factors` were made from. */
  version: number;
  shift: number;
}

/** A_k, the terms along one axis with an equal share of the decay: a line operator on each grid line. */
export class Direction {
  /** The nodes on this axis's sides whose values are given. */
  readonly given: number[];
  /** Whether a flux or Robin condition on them varies in time. */
  readonly exchangeVaries: boolean;
  private readonly lines: Line[];
  private readonly stride: number;
  private readonly held: Int8Array;
  private readonly line: Float64Array;
  private readonly product: Float64Array;

  constructor(grid: TensorGrid, axis: number, problem: GridProblem) {
    const { diffusion, velocity, decay = 0, source = 0, convection } = problem;
    const nodes = grid.axes[axis];
    const share = 1 / grid.axes.length;
    this.stride = grid.strides[axis];
    this.lines = grid.lineStarts(axis).map((first) => {
      const along = grid.alongLine.bind(grid, axis, first);
      const [left, right] = (["left", "right"] as const).map((side) =>
        endOf(problem.axes[axis][side] ?? "linear", ["axes", axis, side], along),
      );
      const operator = new LineOperator({
        ...{ nodes, left, right, convection },
        diffusion: along(diffusion?.[axis][axis] ?? 0, ["diffusion", axis, axis], ranges.nonnegative),
        velocity: along(velocity?.[axis] ?? 0, ["velocity", axis]),
        decay: scaled(along(decay, ["decay"]), share),
        source: axis === 0 ? along(source, ["source"]) : 0,
      });
      return { first, operator, factors: createFactors(nodes.length), version: -1, shift: 0 };
    });
    const ends = this.lines[0].operator.ends.filter(({ value }) => value).map(({ node }) => node);
    this.given = this.lines.flatMap(({ first }) => ends.map((end) => first + end * this.stride));
    this.exchangeVaries = [problem.axes[axis].left, problem.axes[axis].right].flatMap(exchangeOf).some(variesInTime);
    this.held = Int8Array.from(nodes, (_, i) => Number(ends.includes(i)));
    [this.line, this.product] = [0, 1].map(() => new Float64Array(nodes.length));
  }

  /** Takes the coefficients at the time t. */
  moveTo(t: number): void {
    for (const { operator } of this.lines) operator.moveTo(t);
  }

  /** Writes the values that the sides are given at the time t. */
  fixValues(values: Float64Array, t: number): void {
    const { line, stride } = this;
    for (const { first, operator } of this.lines) {
      operator.fixValues(line, t);
      for (const { node, value } of operator.ends) if (value) values[first + node * stride] = line[node];
    }
  }

  /** sum += weight · A_k values. The two arrays may be one. */
  addProduct(weight: number, values: Float64Array, sum: Float64Array): void {
    const { line, product, stride } = this;
    for (const { first, operator } of this.lines) {
      for (let i = 0; i < line.length; i++) line[i] = values[first + i * stride];
      multiply(operator.matrix, line, product);
      for (let i = 0; i < line.length; i++) sum[first + i * stride] += weight * product[i];
    }
  }

  /** sum += weight · what flows in through the sides, and along the first axis the source too. */
  addLoad(weight: number, sum: Float64Array): void {
    const { stride } = this;
    for (const { first, operator } of this.lines) {
      const { load } = operator;
      for (let i = 0; i < load.length; i++) sum[first + i * stride] += weight * load[i];
    }
  }

  /** values ← (I − weight · A_k)⁻¹ values */
  solve(weight: number, values: Float64Array): void {
    const { line, held, stride } = this;
    const shift = 1 / weight;
    for (const each of this.lines) {
      const { first, operator, factors } = each;
      if (each.version !== operator.version || each.shift !== shift) {
        factorShifted(operator.matrix, shift, held, factors);
        each.version = operator.version;
        each.shift = shift;
      }
      for (let i = 0; i < line.length; i++) line[i] = (held[i] ? 1 : shift) * values[first + i * stride];
      solveFactored(factors, line);
      for (let i = 0; i < line.length; i++) values[first + i * stride] = line[i];
    }
  }
}

type Along = (given: GridScalar, path: Path, range?: typeof ranges.finite) => LineScalar;

/** A side's condition where one line meets it. */
function endOf(side: SideCondition, path: Path, along: Along): EndCondition {
  if (side === "linear" || side === "exponential") return side;
  if (isMapping(side as unknown) && Object.keys(side).length === 1) {
    if ("value" in side) return { value: along(side.value, [...path, "value"]) };
    if ("flux" in side) return { flux: along(side.flux, [...path, "flux"]) };
    if ("robin" in side && side.robin) {
      const coefficient = along(side.robin.coefficient, [...path, "robin", "coefficient"], ranges.nonnegative);
      return { robin: { coefficient, ambient: along(side.robin.ambient, [...path, "robin", "ambient"]) } };
    }
  }
  throw new InputError(endChoices, path);
}

function exchangeOf(side: SideCondition = "linear"): GridScalar[] {
  if (typeof side === "string" || "value" in side) return [];
  return "flux" in side ? [side.flux] : [side.robin.coefficient, side.robin.ambient];
}

function scaled(given: LineScalar, by: number): LineScalar {
  if (typeof given === "number") return by * given;
  if (typeof given !== "function") return given.map((value) => by * value);
  return readsTime(given, 1) ? (x, t) => by * given(x, t) : (x) => by * given(x, 0);
}
