// Point sources: Q δ(x − p), as Q N_i(p) at the corners of the triangle that holds p. About an axis Q is for the whole ring.
import { interpolate } from "trivol/mesh";
import { sample } from "../problem/field.ts";
import type { Rows, Setting, State, Term } from "./term.ts";

export class PointSources implements Term {
  readonly dependsOn = { load: ["pointSources"] } as const;
  private readonly setting: Setting;
  private total = 0;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  addLoad({ load }: Rows, t: number): void {
    const { mesh } = this.setting.dual;
    this.total = 0;
    for (const { at, location, rate } of this.setting.data.pointSources) {
      const fromNodes = (values: Float64Array) => interpolate(mesh, values, location);
      const [amount] = sample(rate, { points: Float64Array.from(at), fromNodes }, t);
      for (let k = 0; k < 3; k++) load[mesh.triangles[3 * location.triangle + k]] += amount * location.weights[k];
      this.total += amount;
    }
  }

  account(_: State, book: (entry: "sources", rate: number) => void): void {
    book("sources", this.total);
  }
}
