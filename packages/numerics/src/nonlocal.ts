import { formatNumber, InputError, SolverError } from "#input";

/** A source g that depends on all of u. It writes its value at each node into `out`, which starts as zeros. */
export type Nonlocal = (u: Float64Array, t: number, out: Float64Array) => void;

export const nonlocalCure =
  "Take shorter steps, or move the part of the nonlocal term that is a multiple of u at the same node into decay.";

/** A caller's nonlocal term, checked, and evaluated only once for the same u and t. */
export class NonlocalTerm {
  private readonly term: Nonlocal;
  private readonly source: Float64Array;
  /** Where `source` was evaluated. The time is NaN if it was not. */
  private readonly point: Float64Array;
  private time = Number.NaN;

  constructor(term: Nonlocal, nodes: number) {
    if (typeof term !== "function") throw new InputError("give a function of (u, t, out).", ["nonlocal"]);
    this.term = term;
    this.source = new Float64Array(nodes);
    this.point = new Float64Array(nodes);
  }

  /** g(u, t), in an array that the next evaluation reuses. */
  at(u: Float64Array, t: number): Float64Array {
    const { source, point } = this;
    if (t === this.time && isSame(u, point)) return source;
    this.forget();
    point.set(u);
    this.term(point, t, source.fill(0));
    for (let node = 0; node < source.length; node++) {
      if (Number.isFinite(source[node])) continue;
      throw new SolverError(
        `at t = ${formatNumber(t)}, the nonlocal term is ${source[node]} at node ${node}. ` +
          "Check that it is finite for every u, or take shorter steps.",
      );
    }
    this.time = t;
    return source;
  }

  /** Lets the last evaluation stand for u, which is within the solver's tolerance of where it was made. */
  standFor(u: Float64Array): void {
    this.point.set(u);
  }

  forget(): void {
    this.time = Number.NaN;
  }
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
