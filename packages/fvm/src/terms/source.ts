// Source: f, as ∫ f over each cell.
import { addScaled } from "#numerics";
import type { Coefficient } from "../problem/coefficients.ts";
import { CoefficientIntegrals } from "../problem/integration/coefficient-integrals.ts";
import { type SeparatedSource, separatedSource } from "../problem/integration/separated-source.ts";
import type { Rows, Setting, State, Term } from "./term.ts";

export class Source implements Term {
  readonly dependsOn = { load: ["source"] } as const;
  private readonly setting: Setting;
  private readonly integrals: CoefficientIntegrals;
  private amounts: Float64Array | undefined;
  /** What it adds and what it takes. They are booked apart, since the balance is judged by the sizes of its parts. */
  private parts = [0, 0];
  private separated: { of: Coefficient; at: SeparatedSource | undefined } | undefined;

  constructor(setting: Setting) {
    this.setting = setting;
    this.integrals = new CoefficientIntegrals(setting);
  }

  addLoad({ load }: Rows, t: number): void {
    const { source } = this.setting.data.coefficients;
    this.parts = [0, 0];
    if (source.isZero) return;
    this.amounts ??= new Float64Array(load.length);
    if (this.separated?.of !== source) this.separated = { of: source, at: separatedSource(this.setting, source) };
    if (!this.separated.at?.(t, this.amounts)) this.integrals.at(source, t, this.amounts);
    const { amounts } = this;
    let [total, size] = [0, 0];
    for (let node = 0; node < amounts.length; node++) {
      total += amounts[node];
      size += Math.abs(amounts[node]);
    }
    this.parts = [(total + size) / 2, (total - size) / 2];
    addScaled(load, 1, this.amounts);
  }

  account(_: State, book: (entry: "sources", rate: number) => void): void {
    for (const part of this.parts) book("sources", part);
  }
}
