// The present values of all the unknowns, as the data read them.
import type { Mesh } from "trivol/mesh";
import { formatNumber } from "#input";
import { Element } from "../quadratic/element.ts";

/** A place and a time at which data are evaluated: a node, or a point of a triangle. */
export class Site {
  /** −1 at a node. */
  triangle = -1;
  node = 0;
  readonly hats = new Float64Array(3);
  x = 0;
  y = 0;
  t = 0;
  /** One slot may read as `pinned`, whatever the unknowns are. Its derivative is then left to whoever pinned it. */
  pinnedSlot = -1;
  pinned = 0;
}

/** What a datum reads is a slot: three times the unknown's index, plus 0 for its value, 1 for ∂x and 2 for ∂y. */
export const SLOTS = 3;

export class SharedState {
  readonly mesh: Mesh;
  readonly names: readonly string[];
  readonly values: readonly Float64Array[];
  /** For each unknown of the quadratic scheme, the surplus of each half-edge. */
  readonly surpluses: (Float64Array | undefined)[] = [];
  /** While the cuts are found, every gradient reads as (1, 1), since those of the triangles jump at every edge. */
  isLevelled = false;
  /** While a mesh that is cut further reads it: the node that each of its own comes from. */
  origins: Int32Array | undefined;
  /** What each of a triangle's three values and three surpluses adds to the slot that was last given to `basisAt`. */
  readonly basis = new Float64Array(6);
  /** Counts the changes of the values. */
  version = 0;
  private readonly element: Element;
  private nodalGradients: (Float64Array | undefined)[] = [];

  constructor(mesh: Mesh, names: readonly string[]) {
    this.mesh = mesh;
    this.names = names;
    this.values = names.map(() => new Float64Array(mesh.points.length / 2));
    this.element = new Element(mesh);
    this.element.moveTo(0);
  }

  /** Tells that the values have changed. */
  touch(): void {
    this.version++;
    this.nodalGradients = [];
  }

  read(slot: number, site: Site): number {
    if (slot === site.pinnedSlot) return site.pinned;
    const unknown = (slot / SLOTS) | 0;
    const part = slot - SLOTS * unknown;
    const u = this.values[unknown];
    if (part > 0 && this.isLevelled) return 1;
    if (site.triangle < 0) return part === 0 ? u[site.node] : this.gradientsOf(unknown)[2 * site.node + part - 1];
    const { triangles } = this.mesh;
    const basis = this.basisAt(site, part);
    const surplus = this.surpluses[unknown];
    const first = 3 * site.triangle;
    const here = u[triangles[first]];
    let sum = basis[1] * (u[triangles[first + 1]] - here) + basis[2] * (u[triangles[first + 2]] - here);
    if (surplus) sum += basis[3] * surplus[first] + basis[4] * surplus[first + 1] + basis[5] * surplus[first + 2];
    return part === 0 ? here + sum : sum;
  }

  basisAt({ triangle, hats }: Site, part: number): Float64Array {
    const { basis } = this;
    if (part === 0) {
      for (let k = 0; k < 3; k++) {
        basis[k] = hats[k];
        basis[3 + k] = 4 * hats[k] * hats[k === 2 ? 0 : k + 1];
      }
      return basis;
    }
    const slopes = this.slopesIn(triangle);
    for (let k = 0; k < 3; k++) {
      const next = k === 2 ? 0 : k + 1;
      basis[k] = slopes[2 * k + part - 1];
      basis[3 + k] = 4 * (hats[k] * slopes[2 * next + part - 1] + hats[next] * slopes[2 * k + part - 1]);
    }
    return basis;
  }

  /** Moves a site to a point of a triangle. */
  place(site: Site, triangle: number, x: number, y: number): void {
    const { points, triangles } = this.mesh;
    const slopes = this.slopesIn(triangle);
    const dx = x - points[2 * triangles[3 * triangle]];
    const dy = y - points[2 * triangles[3 * triangle] + 1];
    site.triangle = triangle;
    site.x = x;
    site.y = y;
    site.hats[1] = slopes[2] * dx + slopes[3] * dy;
    site.hats[2] = slopes[4] * dx + slopes[5] * dy;
    site.hats[0] = 1 - site.hats[1] - site.hats[2];
  }

  placeAtNode(site: Site, node: number): void {
    site.triangle = -1;
    site.node = node;
    site.x = this.mesh.points[2 * node];
    site.y = this.mesh.points[2 * node + 1];
  }

  /** The unknowns at a site, as in `a = 1, b = 2`. */
  describe(site: Site): string {
    return this.names.map((name, unknown) => `${name} = ${formatNumber(this.read(SLOTS * unknown, site))}`).join(", ");
  }

  private slopesIn(triangle: number): Float64Array {
    if (this.element.triangle !== triangle) this.element.moveTo(triangle);
    return this.element.slopes;
  }

  /** The mean gradient of the triangles round each node. */
  private gradientsOf(unknown: number): Float64Array {
    const known = this.nodalGradients[unknown];
    if (known) return known;
    const { triangles, points } = this.mesh;
    const sums = new Float64Array(points.length);
    const weights = new Float64Array(points.length / 2);
    const site = new Site();
    for (let corner = 0; corner < triangles.length; corner++) {
      site.triangle = (corner / 3) | 0;
      site.hats.fill(0)[corner % 3] = 1;
      this.slopesIn(site.triangle);
      const weight = this.element.weights[0];
      weights[triangles[corner]] += weight;
      for (let axis = 0; axis < 2; axis++)
        sums[2 * triangles[corner] + axis] += weight * this.read(SLOTS * unknown + 1 + axis, site);
    }
    this.nodalGradients[unknown] = sums.map((sum, k) => sum / weights[k >> 1]);
    return this.gradientsOf(unknown);
  }
}
