import { formatNumber, InputError, type Path, readsTime } from "#input";
import type { LineScalar } from "./problem.ts";

/** The closed range that a field's values must lie in, and its name in a message. */
interface Range {
  readonly least: number;
  readonly most: number;
  readonly name: string;
}

export const ranges = {
  finite: { least: -Number.MAX_VALUE, most: Number.MAX_VALUE, name: "a finite number" },
  nonnegative: { least: 0, most: Number.MAX_VALUE, name: "a finite number, 0 or more" },
  lower: { least: -Infinity, most: Number.MAX_VALUE, name: "a finite number, or -Infinity for no bound" },
  upper: { least: -Number.MAX_VALUE, most: Infinity, name: "a finite number, or Infinity for no bound" },
} satisfies Record<string, Range>;

/** A scalar's values at the nodes, evaluated again only if it varies in time. */
export class Field {
  readonly values: Float64Array;
  private readonly given: LineScalar;
  private readonly nodes: Float64Array;
  private readonly path: Path;
  private readonly range: Range;
  private readonly variesInTime: boolean;
  private time: number | undefined;

  constructor(given: LineScalar, nodes: Float64Array, path: Path, range: Range = ranges.finite) {
    checkShape(given, nodes.length, path);
    [this.given, this.nodes, this.path, this.range] = [given, nodes, path, range];
    this.variesInTime = readsTime(given, 1);
    this.values = new Float64Array(nodes.length);
  }

  /** The field at one node alone. */
  static atNode(node: number, given: LineScalar, nodes: Float64Array, path: Path, range?: Range): Field {
    checkShape(given, nodes.length, path);
    return new Field(typeof given === "object" ? given[node] : given, nodes.slice(node, node + 1), path, range);
  }

  /** Brings `values` to the time t, and tells whether any of them changed. */
  moveTo(t: number): boolean {
    const { given, nodes, values, range } = this;
    let changed = this.time === undefined;
    if (!changed && (t === this.time || !this.variesInTime)) return false;
    for (let i = 0; i < nodes.length; i++) {
      const value = typeof given === "function" ? given(nodes[i], t) : typeof given === "number" ? given : given[i];
      if (!(typeof value === "number" && value >= range.least && value <= range.most)) {
        const place = `x = ${formatNumber(nodes[i])}, t = ${formatNumber(t)}`;
        throw new InputError(`it is ${value} at ${place}. Give ${range.name}.`, this.path);
      }
      if (value !== values[i]) changed = true;
      values[i] = value;
    }
    this.time = t;
    return changed;
  }
}

function checkShape(given: LineScalar, count: number, path: Path): void {
  if (typeof given === "number" || typeof given === "function" || given?.length === count) return;
  throw new InputError(`give a number, a function of (x, t), or an array of ${count} values, one a node.`, path);
}
