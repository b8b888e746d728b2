// A nonlocal source: g(u, t) at each node, times the area of its cell. It has no part in the Jacobian.
import { dot } from "#numerics";
import type { Rows, Setting, State, Term } from "./term.ts";

export class NonlocalSource implements Term {
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  addResidual(_: Rows, u: Float64Array, t: number, out: Float64Array): void {
    const { volumes } = this.setting.dual;
    const source = this.setting.data.nonlocal?.at(u, t);
    if (source) for (let node = 0; node < out.length; node++) out[node] += volumes[node] * source[node];
  }

  account({ values, t }: State, book: (entry: "sources", rate: number) => void): void {
    const source = this.setting.data.nonlocal?.at(values, t);
    if (source) book("sources", dot(this.setting.dual.volumes, source));
  }
}
