// A nonlocal source: g(u, t) at each node, times the area of its cell. It has no part in the Jacobian.
import { addScaled, sum } from "#numerics";
import type { Rows, Setting, State, Term } from "./term.ts";

export class NonlocalSource implements Term {
  protected readonly setting: Setting;
  private amounts: Float64Array | undefined;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  addResidual(_: Rows, u: Float64Array, t: number, out: Float64Array): void {
    const source = this.setting.data.nonlocal?.at(u, t);
    if (source) addScaled(out, 1, this.inCells(source));
  }

  account({ values, t }: State, book: (entry: "sources", rate: number) => void): void {
    const source = this.setting.data.nonlocal?.at(values, t);
    if (source) book("sources", sum(this.inCells(source)));
  }

  /** What each row takes of a source that is given at the nodes. The array is reused. */
  protected inCells(source: Float64Array): Float64Array {
    const { volumes } = this.setting.dual;
    this.amounts ??= new Float64Array(volumes.length);
    for (let node = 0; node < volumes.length; node++) this.amounts[node] = volumes[node] * source[node];
    return this.amounts;
  }
}
