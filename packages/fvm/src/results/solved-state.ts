import type { Location } from "trivol/mesh";
import { SharedState, Site, SLOTS } from "../coupled/state.ts";
import { readerOf } from "./probing.ts";
import type { Solution } from "./solution.ts";

/** The unknowns by name. A lone one is called `u`. */
export type Fields = Readonly<Record<string, Pick<Solution, "mesh" | "values" | "surplus" | "curvature" | "time">>>;

/** Solved unknowns as data read them, with the values that files show. */
export class SolvedState extends SharedState {
  private readonly readers: ((location: Location) => number)[];
  private readonly site = new Site();
  private readonly location = { triangle: 0, weights: [0, 0, 0] as [number, number, number] };

  constructor(fields: Fields) {
    const all = Object.values(fields);
    super(all[0].mesh, Object.keys(fields));
    this.readers = all.map(readerOf);
    this.site.t = all[0].time;
    for (const [unknown, { values, surplus }] of all.entries()) {
      this.values[unknown].set(values);
      this.surpluses[unknown] = surplus;
    }
  }

  /** The site is reused. */
  siteAt(x: number, y: number, { triangle, weights }: Location): Site {
    const { site, location } = this;
    site.x = x;
    site.y = y;
    site.triangle = location.triangle = triangle;
    for (let k = 0; k < 3; k++) site.hats[k] = location.weights[k] = weights[k];
    return site;
  }

  /** The site must be the last that `siteAt` gave. */
  override read(slot: number, site: Site): number {
    return slot % SLOTS === 0 ? this.readers[slot / SLOTS](this.location) : super.read(slot, site);
  }
}
