import { checkLimit, formatNumber, InputError, type Path, readsTime } from "#input";
import { ranges } from "../field.ts";
import { checkedNodes, interpolate } from "../grid.ts";
import type { LineScalar } from "../problem.ts";
import type { GridProblem, GridScalar } from "./problem.ts";

/** Brings a scalar's values at all the nodes to the time t. */
export type GridField = (t: number) => Float64Array;

/** The nodes of a product of lines. Node n's neighbour along axis k is n + strides[k]. */
export class TensorGrid {
  readonly axes: Float64Array[];
  readonly strides: number[] = [];
  readonly size: number = 1;

  constructor(axes: GridProblem["axes"]) {
    if (!(Array.isArray(axes) && axes.length > 0))
      throw new InputError("give a list with { nodes } for each dimension.", ["axes"]);
    this.axes = axes.map((axis, k) => checkedNodes(axis?.nodes, ["axes", k, "nodes"]));
    for (const { length } of this.axes) {
      this.strides.push(this.size);
      this.size *= length;
    }
    checkLimit("nodes", this.size, "Use fewer along each axis.", ["axes"]);
  }

  /** The first node of each line along an axis. */
  lineStarts(axis: number): number[] {
    const [stride, { length }] = [this.strides[axis], this.axes[axis]];
    return Array.from({ length: this.size / length }, (_, k) => (k % stride) + (k - (k % stride)) * length);
  }

  pointOf(node: number, out: number[] = []): number[] {
    const { axes, strides } = this;
    for (let k = 0; k < axes.length; k++) out[k] = axes[k][Math.floor(node / strides[k]) % axes[k].length];
    return out;
  }

  /** A scalar at all the nodes, evaluated again only if it varies in time. */
  field(given: GridScalar, path: Path, range = ranges.finite): GridField {
    const read = this.reader(given, path, range);
    const values = new Float64Array(this.size);
    const point: number[] = [];
    let time: number | undefined;
    return (t) => {
      if (time === t || (time !== undefined && !variesInTime(given))) return values;
      for (let node = 0; node < values.length; node++) values[node] = read(this.pointOf(node, point), t, node);
      time = t;
      return values;
    };
  }

  /** A scalar on the line along `axis` that starts at the node `first`. */
  alongLine(axis: number, first: number, given: GridScalar, path: Path, range = ranges.finite): LineScalar {
    const read = this.reader(given, path, range);
    const point = this.pointOf(first);
    const at = (x: number, t: number, i = 0) => {
      point[axis] = x;
      return read(point, t, first + i * this.strides[axis]);
    };
    if (typeof given === "function") return variesInTime(given) ? at : (x) => at(x, 0);
    return typeof given === "number" ? read(point, 0, first) : this.axes[axis].map((x, i) => at(x, 0, i));
  }

  /** Interpolates along the last axis, between values that are interpolated along the others. */
  interpolate(values: Float64Array, point: readonly number[]): number {
    const { axes, strides } = this;
    if (point?.length !== axes.length) throw new InputError(`give a point with ${axes.length} coordinates.`);
    const along = (axis: number, first: number): number => {
      if (axis < 0) return values[first];
      const line = axes[axis].map((_, i) => along(axis - 1, first + i * strides[axis]));
      return interpolate(axes[axis], line, point[axis]);
    };
    return along(axes.length - 1, 0);
  }

  private reader(given: GridScalar, path: Path, { least, most, name }: typeof ranges.finite) {
    const isNodal = typeof given === "object" && given?.length === this.size;
    if (typeof given !== "number" && typeof given !== "function" && !isNodal)
      throw new InputError(
        `give a number, a function of (point, t), or an array of ${this.size} values, one a node.`,
        path,
      );
    return (point: readonly number[], t: number, node: number): number => {
      const value = typeof given === "function" ? given(point, t) : typeof given === "number" ? given : given[node];
      if (typeof value === "number" && value >= least && value <= most) return value;
      throw new InputError(`it is ${value} at ${placeOf(point, t)}. Give ${name}.`, path);
    };
  }
}

export function variesInTime(given: GridScalar): boolean {
  return readsTime(given, 1);
}

export function placeOf(point: readonly number[], t: number): string {
  return `(${point.map((x) => formatNumber(x)).join(", ")}), t = ${formatNumber(t)}`;
}
