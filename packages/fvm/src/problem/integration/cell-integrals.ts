// A function over a set of triangles: whether the nodes resolve it, and its integrals if they don't.
import type { Mesh } from "trivol/mesh";
import { between, type Interval, type OfPlaceAndTime, Regularity } from "#input";
import { type Patch, Patches } from "./patches.ts";
import { quarters, whole } from "./pieces.ts";
import { refine } from "./refine.ts";
import { type Doubt, doubtful, gentle, rough, usualTolerance } from "./resolution.ts";
import { TriangleTree } from "./triangle-tree.ts";

/** About a second's work, and a few more splits for each triangle in doubt. */
const splits = { formula: 40_000, plain: 8_000, each: 5 };
/** Enough to close in on one peak, however narrow. */
const search = { tolerance: 0, splits: 60 };
/** Enough to follow a thin layer across a mesh. */
const mostPlaces = 2000;
/** A plain function is sampled 13 times in each of up to so many triangles, or if the nodes see nothing; else once. */
const searched = { always: 4_000, ifFlat: 200_000 };

/** Takes a triangle's integrals against its hat functions, as a constant that it has throughout and the rest. */
type Collector = (first: number, constant: number, moments?: readonly number[]) => void;

export class CellIntegrals {
  private readonly mesh: Mesh;
  private readonly f: OfPlaceAndTime;
  private readonly list: Int32Array;
  private readonly patches: Patches;
  private readonly tolerance: number;
  /** Once the splits have run out, later times get fewer: the warning has been given. */
  private share = 1;
  private tree: TriangleTree | undefined;

  constructor(mesh: Mesh, f: OfPlaceAndTime, triangles: Int32Array, tolerance = usualTolerance) {
    this.tolerance = tolerance;
    this.mesh = mesh;
    this.f = f;
    this.list = triangles;
    this.patches = new Patches(mesh, f);
  }

  /** Whether the nodal values, with this spread, miss something. Only a `thorough` look finds what they don't hint at. */
  isUnresolved(t: number, nodal: Float64Array, spread: number, thorough: boolean): boolean {
    const { patches } = this;
    patches.moveTo(t);
    if (!patches.formula) return this.samplesDisagree(t, nodal, spread, thorough);
    const isPlain = (bounds: Interval) => bounds.regularity < Regularity.jumps && bounds.change <= gentle * spread;
    return this.some(t, isPlain, (first) => {
      const bounds = patches.bounds(first, whole) as Interval;
      if (bounds.regularity === Regularity.jumps) return true;
      if (isPlain(bounds)) return false;
      const patch = patches.sampled(first);
      if (patch.defect > rough * spread) return !patches.undefinedAt;
      if (!patch.mayHide) return false;
      const [parts] = refine([patches.patch(first, whole, 0)], (part) => patches.split(part), search);
      const margin = gentle * spread;
      return (
        !patches.undefinedAt && parts.some(({ low, high }) => low < patch.low - margin || high > patch.high + margin)
      );
    });
  }

  /** Places where the function is rough, and takes values on some area outside the range that its triangle `allows`. */
  strayPlaces(t: number, spread: number, allows: (first: number) => number[]): { x: number; y: number }[] {
    const { patches } = this;
    if (!patches.formula && this.list.length > searched.always) return [];
    patches.moveTo(t);
    const isPlain = (bounds: Interval) => bounds.regularity < Regularity.jumps && bounds.change <= gentle * spread;
    const places: { x: number; y: number }[] = [];
    this.some(t, isPlain, (first) => {
      const [least, most] = allows(first);
      const strays = ({ low, high }: { low: number; high: number }) => low < least || high > most;
      const bounds = patches.bounds(first, whole);
      if (bounds && (isPlain(bounds) || !strays(bounds))) return false;
      const sampled = patches.sampled(first);
      const isRough = bounds?.regularity === Regularity.jumps || sampled.mayHide || sampled.defect > rough * spread;
      if (!isRough || !(bounds || strays(sampled))) return false;
      const [parts] = refine([patches.patch(first, whole, 0)], (part) => patches.split(part), search);
      const stray = parts.find(strays);
      if (stray) places.push(patches.placeOf(stray));
      return places.length >= mostPlaces || !!patches.undefinedAt;
    });
    return patches.undefinedAt ? [] : places;
  }

  /** Hands every triangle's integrals to `collect`. The error is NaN if the function is undefined on some area. */
  integrate(t: number, collect: Collector): Doubt {
    const { patches } = this;
    patches.moveTo(t);
    const [parts, error] = this.refined(this.unsettled(t, collect));
    const sums = new Map<number, { moments: number[]; low: number; high: number }>();
    let worst = parts[0];
    for (const part of parts) {
      const sum = sums.get(part.first) ?? { moments: [0, 0, 0], low: Infinity, high: -Infinity };
      for (let k = 0; k < 3; k++) sum.moments[k] += part.moments[k];
      sum.low = Math.min(sum.low, part.low);
      sum.high = Math.max(sum.high, part.high);
      sums.set(part.first, sum);
      if (part.error > worst.error) worst = part;
    }
    for (const [first, sum] of sums) collect(first, nearestZero(sum), sum.moments);
    if (patches.undefinedAt) return { error: Number.NaN, ...patches.undefinedAt };
    return { error, ...(worst ? patches.placeOf(worst) : { x: 0, y: 0 }) };
  }

  private refined(start: Patch[]): [Patch[], number] {
    const effort = {
      tolerance: this.tolerance,
      splits: this.share * ((this.patches.formula ? splits.formula : splits.plain) + splits.each * start.length),
    };
    const [parts, error] = refine(start, (patch) => this.patches.split(patch), effort);
    if (error > doubtful) this.share = 0.05;
    return [parts, error];
  }

  /** Collects the triangles in which one rule will do, and returns the others. */
  private unsettled(t: number, collect: Collector): Patch[] {
    const { patches, mesh } = this;
    const left: Patch[] = [];
    const isSettled = (patch: Patch) => patch.error <= (this.tolerance / 10) * patch.size;
    const visit = (first: number): boolean => {
      const patch = patches.patch(first, whole, 0);
      if (isSettled(patch)) collect(first, nearestZero(patch), patch.moments);
      else left.push(patch);
      return false;
    };
    if (patches.formula) {
      const isConstant = ({ low, high }: Interval, list: Int32Array) => {
        if (low === high && low !== 0 && Number.isFinite(low)) for (const triangle of list) collect(3 * triangle, low);
        return low === high && Number.isFinite(low);
      };
      this.some(t, isConstant, visit);
      return left;
    }
    // An edge of a plain function may cut a neighbour between its samples, so neighbours are sampled more finely.
    const isNear = new Uint8Array(mesh.points.length / 2);
    const corners = (first: number) => mesh.triangles.subarray(first, first + 3);
    for (const triangle of this.list) {
      const { defect, low, high } = patches.sampled(3 * triangle);
      if (defect > rough * (high - low) + 1e-9 * Math.max(-low, high))
        for (const node of corners(3 * triangle)) isNear[node] = 1;
    }
    for (const triangle of this.list) {
      const first = 3 * triangle;
      if (!(isNear[mesh.triangles[first]] || isNear[mesh.triangles[first + 1]] || isNear[mesh.triangles[first + 2]]))
        visit(first);
      else for (const piece of sixteenths) left.push(patches.patch(first, piece, 2));
    }
    return left;
  }

  /** Whether `test` holds for the first half-edge of some triangle, outside the boxes that are `passed` whole. */
  private some(
    t: number,
    passed: (bounds: Interval, triangles: Int32Array) => boolean,
    test: (first: number) => boolean,
  ): boolean {
    const { formula } = this.patches;
    const time = between(t, t);
    const visit = (tree: TriangleTree): boolean => {
      if (formula && passed(formula.over(tree.x, tree.y, time), tree.triangles)) return false;
      return tree.halves.length > 0 ? tree.halves.some(visit) : tree.triangles.some((triangle) => test(3 * triangle));
    };
    this.tree ??= new TriangleTree(this.mesh, this.list);
    return visit(this.tree);
  }

  /** Compares the nodal rule with the centroid's, and where they differ asks whether a quadratic explains it. */
  private samplesDisagree(t: number, nodal: Float64Array, spread: number, thorough: boolean): boolean {
    const { f, list, patches } = this;
    const { points, triangles } = this.mesh;
    const isFlat = thorough && nodal.every((value) => value === nodal[0]);
    const searches = thorough && list.length <= (isFlat ? searched.ifFlat : searched.always);
    const steep = gentle * spread;
    for (let k = 0; k < list.length; k++) {
      const first = 3 * list[k];
      const a = triangles[first];
      const b = triangles[first + 1];
      const c = triangles[first + 2];
      if (!thorough && Math.abs(nodal[a] - nodal[b]) + Math.abs(nodal[a] - nodal[c]) <= steep) continue;
      if (!searches) {
        const x = (points[2 * a] + points[2 * b] + points[2 * c]) / 3;
        const y = (points[2 * a + 1] + points[2 * b + 1] + points[2 * c + 1]) / 3;
        if (!(Math.abs(3 * f(x, y, t) - nodal[a] - nodal[b] - nodal[c]) > rough * spread)) continue;
      }
      // A function that is undefined between the nodes was meant for the nodes alone.
      if (patches.sampled(first).defect > rough * spread) return !patches.undefinedAt;
    }
    return false;
  }
}

const sixteenths = quarters(whole).flatMap(quarters);

function nearestZero({ low, high }: { low: number; high: number }): number {
  return Math.max(low, Math.min(0, high));
}
