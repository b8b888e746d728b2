// Source: f, as ∫ f over each cell.
import { addScaled, sum } from "#numerics";
import { CoefficientIntegrals } from "../problem/integration/coefficient-integrals.ts";
import type { Rows, Setting, State, Term } from "./term.ts";

export class Source implements Term {
  readonly dependsOn = { load: ["source"] } as const;
  private readonly setting: Setting;
  private readonly integrals: CoefficientIntegrals;
  private amounts: Float64Array | undefined;
  private total = 0;

  constructor(setting: Setting) {
    this.setting = setting;
    this.integrals = new CoefficientIntegrals(setting);
  }

  addLoad({ load }: Rows, t: number): void {
    const { source } = this.setting.data.coefficients;
    this.total = 0;
    if (source.isZero) return;
    this.amounts = this.integrals.at(source, t, this.amounts ?? new Float64Array(load.length));
    this.total = sum(this.amounts);
    addScaled(load, 1, this.amounts);
  }

  account(_: State, book: (entry: "sources", rate: number) => void): void {
    book("sources", this.total);
  }
}
