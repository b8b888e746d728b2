// Source: f, as ∫ f over each cell.
import { addScaled, sum } from "#numerics";
import type { Coefficient } from "../problem/coefficients.ts";
import { CoefficientIntegrals } from "../problem/integration/coefficient-integrals.ts";
import { type SeparatedSource, separatedSource } from "../problem/integration/separated-source.ts";
import type { Rows, Setting, State, Term } from "./term.ts";

export class Source implements Term {
  readonly dependsOn = { load: ["source"] } as const;
  private readonly setting: Setting;
  private readonly integrals: CoefficientIntegrals;
  private amounts: Float64Array | undefined;
  private total = 0;
  private separated: { of: Coefficient; at: SeparatedSource | undefined } | undefined;

  constructor(setting: Setting) {
    this.setting = setting;
    this.integrals = new CoefficientIntegrals(setting);
  }

  addLoad({ load }: Rows, t: number): void {
    const { source } = this.setting.data.coefficients;
    this.total = 0;
    if (source.isZero) return;
    this.amounts ??= new Float64Array(load.length);
    if (this.separated?.of !== source) this.separated = { of: source, at: separatedSource(this.setting, source) };
    if (!this.separated.at?.(t, this.amounts)) this.integrals.at(source, t, this.amounts);
    this.total = sum(this.amounts);
    addScaled(load, 1, this.amounts);
  }

  account(_: State, book: (entry: "sources", rate: number) => void): void {
    book("sources", this.total);
  }
}
