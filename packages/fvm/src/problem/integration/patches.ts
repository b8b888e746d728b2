// The integral of a datum over a piece of a triangle, with an estimate of its error.
import type { Mesh } from "trivol/mesh";
import { between, type Formula, formulas, type Interval, type OfPlaceAndTime, Regularity } from "#input";
import { areaOf, changesSign, chordOf, quarters, triangleArea, whole, zeroBetween } from "./pieces.ts";
import type { Part } from "./refine.ts";
import { hiddenHeight } from "./resolution.ts";
import { PieceRule } from "./rule.ts";

export interface Patch extends Part {
  /** The first half-edge of its triangle. */
  readonly first: number;
  readonly piece: number[];
  readonly depth: number;
  /** The integral of the datum times the hat function of each corner of the triangle. */
  readonly moments: number[];
  /** The range of the samples. */
  readonly low: number;
  readonly high: number;
  /** The part of `error` that its own samples show. */
  readonly ownError: number;
  /** It lies beside a place such as 0/0, where the bounds are too wide to tell of peaks. */
  readonly isSingular: boolean;
}

/** After this many halvings the weights that place a piece have few digits left. */
const deepest = 40;
/** A sample of a function that jumps along a piece's outline is taken this far inside. */
const inset = 1e-7;

/** Makes the patches of one function, at one time. */
export class Patches {
  readonly formula: Formula | undefined;
  /** Where a sample was NaN, if one was. A sample that is not finite counts as zero. */
  undefinedAt: { x: number; y: number } | undefined;
  private readonly mesh: Mesh;
  private readonly f: OfPlaceAndTime;
  private readonly rule: PieceRule;
  private readonly x = between(0, 0);
  private readonly y = between(0, 0);
  private readonly t = between(0, 0);
  private readonly samples = new Float64Array(6);
  private readonly corners = new Float64Array(6);
  private first = 0;

  constructor(mesh: Mesh, f: OfPlaceAndTime) {
    this.mesh = mesh;
    this.formula = formulas.get(f)?.();
    this.f = (x, y, t) => {
      const value = f(x, y, t);
      if (Number.isFinite(value)) return value;
      if (Math.abs(value) !== Infinity) this.undefinedAt ??= { x, y };
      return 0;
    };
    this.rule = new PieceRule(mesh, (x, y) => this.f(x, y, this.t.low));
  }

  moveTo(t: number): void {
    this.t.low = this.t.high = t;
    this.undefinedAt = undefined;
  }

  /** The formula's bounds over a piece. */
  bounds(first: number, piece: number[]): Interval | undefined {
    if (!this.formula) return undefined;
    this.first = first;
    this.span(piece, 0, this.x);
    this.span(piece, 1, this.y);
    return this.formula.over(this.x, this.y, this.t, this.corners);
  }

  /** The place of a patch's first corner. */
  placeOf({ first, piece }: Patch): { x: number; y: number } {
    this.first = first;
    return { x: this.coordinate(piece, 0, 0), y: this.coordinate(piece, 0, 1) };
  }

  /** What the samples of a whole triangle show, and whether the bounds leave room for more. */
  sampled(first: number): { defect: number; low: number; high: number; mayHide: boolean } {
    const { rule } = this;
    this.first = first;
    rule.forget();
    const defect = rule.integrate(first, whole, true);
    const bounds = this.bounds(first, whole);
    const beyond = bounds ? 0 : Math.max(this.beyondSamples(whole), this.atCorners());
    const { low, high } = rule;
    return { defect: Math.max(defect, beyond), low, high, mayHide: !!bounds && hiddenHeight(bounds, high - low) > 0 };
  }

  split({ first, piece, depth, ownError, isSingular }: Patch): Patch[] {
    if (depth === deepest || this.undefinedAt) return [];
    const patches = quarters(piece).map((quarter) => this.patch(first, quarter, depth + 1, isSingular));
    // What troubled the whole may reach into a quarter between its samples, so each is looked at again in its turn.
    if (!this.formula) for (const patch of patches) patch.error = Math.max(patch.error, ownError / 64);
    return patches;
  }

  patch(first: number, piece: number[], depth: number, isSingular = false): Patch {
    const { rule } = this;
    this.first = first;
    const bounds = this.bounds(first, piece);
    const area = triangleArea(this.mesh, first) / 4 ** depth;
    let moments = [0, 0, 0];
    let [error, defect] = [0, 0];
    rule.forget();
    if (bounds && bounds.regularity > Regularity.smooth && bounds.low < bounds.high) {
      const { pieces, misplaced } = this.cutAtLevels(piece);
      for (const part of pieces) this.add(part, areaOf(part) * area * 4 ** depth, moments);
      const isBounded = bounds.high - bounds.low < Infinity;
      const size = isBounded ? Math.max(-bounds.low, bounds.high) : Math.max(-rule.low, rule.high, tiny);
      const width = isBounded ? bounds.high - bounds.low : size;
      // The branches are smooth, so the rule's error falls as a high power of their change.
      const change = Math.min(width, bounds.change * Math.min(1, bounds.change / (4 * size)) ** 3);
      error = area * (width * misplaced + change);
    } else {
      defect = this.add(piece, area, moments, true);
      const unseen = bounds ? this.hidden(bounds, isSingular) : this.beyondSamples(piece);
      const seen = rule.high - rule.low;
      // The defect is of third order in the piece's size and the range of first, so one factor of their ratio gives the
      // rule's own order. That is thirty times too cautious where a formula is known to be smooth, which a second mends.
      const ratio = seen > 0 ? Math.min(1, defect / seen) : 0;
      error = area * (unseen + defect * ratio * (bounds && bounds.change < Infinity ? ratio : 1));
      isSingular ||= depth > 1 && bounds?.change === Infinity && seen > 0;
      defect = bounds ? defect : Math.max(defect, unseen);
    }
    const { low, high } = rule;
    if (!bounds && defect > jumpLike * (high - low) && depth > 0) {
      const cut = this.cutAtJump(piece, area * 4 ** depth, low, high);
      if (cut && cut.error < error) ({ moments, error } = cut);
    }
    const size = Math.abs(moments[0] + moments[1] + moments[2]);
    return { first, piece, depth, moments, low, high, size, error, ownError: error, isSingular };
  }

  private add(piece: number[], area: number, moments: number[], watches = false): number {
    const defect = this.rule.integrate(this.first, piece, watches);
    for (let k = 0; k < 3; k++) moments[k] += area * this.rule.means[k];
    return defect;
  }

  /** Where the bounds are infinite, as at 0/0, only the samples can tell the size of the error. */
  private hidden(bounds: Interval, isSingular: boolean): number {
    const seen = this.rule.high - this.rule.low;
    const height = hiddenHeight(bounds, seen);
    if (height === Infinity) return Math.max(seen, tiny);
    return isSingular ? 0 : height;
  }

  /** How far the function at the middles of a piece's sides lies outside the range of the rule's samples. */
  private beyondSamples(piece: number[]): number {
    const { rule } = this;
    const { low, high } = rule;
    for (let k = 3; k < 6; k++) {
      const value = this.onOutline(this.f, piece, k, inset);
      rule.low = Math.min(rule.low, value);
      rule.high = Math.max(rule.high, value);
    }
    const beyond = Math.max(low - rule.low, rule.high - high);
    return beyond > high - low ? beyond : 0;
  }

  /** How far the nodal values lie outside the samples' range, as they do where a jump follows the mesh's edges. */
  private atCorners(): number {
    const { low, high } = this.rule;
    const { undefinedAt } = this;
    let beyond = 0;
    for (let k = 0; k < 3; k++) {
      const value = this.onOutline(this.f, whole, k, 0);
      beyond = Math.max(beyond, low - value, value - high);
    }
    // A node has no area.
    this.undefinedAt = undefinedAt;
    return beyond;
  }

  /** Cuts a piece along chords of the formula's levels, and estimates the share of it that is on the wrong side. */
  private cutAtLevels(uncut: number[]): { pieces: number[][]; misplaced: number } {
    const { samples } = this;
    let pieces = [uncut];
    let misplaced = 0;
    for (const level of this.formula?.levels ?? []) {
      const bounds = level.over(this.x, this.y, this.t, this.corners);
      if (bounds.low >= 0 || bounds.high <= 0) continue;
      const depth = bounds.regularity === Regularity.jumps ? inset : 0;
      const next: number[][] = [];
      let range = 0;
      for (const piece of pieces) {
        for (let k = 0; k < 6; k++) samples[k] = this.onOutline(level.at, piece, k, depth);
        const [a, b, c] = [samples[0], samples[1], samples[2]];
        const { abs, max, min } = Math;
        const bend = max(abs(samples[3] - (a + b) / 2), abs(samples[4] - (b + c) / 2), abs(samples[5] - (c + a) / 2));
        const spread = max(a, b, c) - min(a, b, c) + bend;
        const crosses = changesSign(a, b, c);
        const reach = crosses ? bend : 2 * bend - min(abs(a), abs(b), abs(c));
        range = max(range, spread || 0);
        if (reach > 0) misplaced += (min(1, reach / spread) * areaOf(piece)) / areaOf(uncut);
        if (crosses) next.push(...this.chord(level.at, piece, depth).pieces);
        else next.push(piece);
      }
      if (bounds.change < Infinity && hiddenHeight(bounds, pieces.length * range) > 0) misplaced = 1;
      pieces = next;
    }
    return { pieces, misplaced: Math.min(1, misplaced) };
  }

  /** Cuts a piece where a plain function passes the middle of its range, if it does so between the corners. */
  private cutAtJump(piece: number[], area: number, low: number, high: number) {
    const { rule, samples } = this;
    const level: OfPlaceAndTime = (x, y, t) => this.f(x, y, t) - (low + high) / 2;
    for (let k = 0; k < 3; k++) samples[k] = this.onOutline(level, piece, k, inset);
    if (!changesSign(samples[0], samples[1], samples[2])) return undefined;
    // A jump has a plateau on either side, and a pole has none.
    for (let k = 0; k < 3; k++)
      if (Math.abs(this.onOutline(level, piece, k, plateau) - samples[k]) > jumpLike * (high - low)) return undefined;
    const { pieces, corners, lone, ends, at } = this.chord(level, piece, inset);
    // A third point of the jump, on the median from the lone corner, shows how far it strays from the chord.
    const far = corners[0].map((_, k) => (corners[(lone + 1) % 3][k] + corners[(lone + 2) % 3][k]) / 2);
    if (at(far) * samples[lone] >= 0) return undefined;
    const third = zeroBetween(at, corners[lone], far, samples[lone], at(far));
    let error = 2 * area * areaOf([...ends[0], ...ends[1], ...third]) * (high - low);
    const moments = [0, 0, 0];
    let [least, most, unevenness] = [Infinity, -Infinity, 0];
    for (const part of pieces) {
      rule.forget();
      this.add(part, area * areaOf(part), moments);
      unevenness += area * areaOf(part) * (rule.high - rule.low) ** 3;
      [least, most] = [Math.min(least, rule.low), Math.max(most, rule.high)];
    }
    error += unevenness / (most - least) ** 2;
    return { moments, error };
  }

  /** The chord on which a level is zero, from its values at the corners in `samples`. */
  private chord(level: OfPlaceAndTime, piece: number[], depth: number) {
    const at = (weights: number[]) => level(this.coordinate(weights, 0, 0), this.coordinate(weights, 0, 1), this.t.low);
    const corners = [0, 3, 6].map((row) =>
      [0, 1, 2].map((k) => (1 - 3 * depth) * piece[row + k] + depth * (piece[k] + piece[3 + k] + piece[6 + k])),
    );
    const { pieces, lone, ends } = chordOf(at, corners, this.samples);
    return { pieces, lone, ends, corners, at };
  }

  /** A function at corner k of a piece, or at the middle of side k − 3, moved towards the centre by 3 `depth`. */
  private onOutline(f: OfPlaceAndTime, piece: number[], k: number, depth: number): number {
    return f(this.outline(piece, k, depth, 0), this.outline(piece, k, depth, 1), this.t.low);
  }

  private outline(piece: number[], k: number, depth: number, axis: number): number {
    const here = this.coordinate(piece, k % 3, axis);
    if (k < 3 && depth === 0) return here;
    const next = this.coordinate(piece, (k + 1) % 3, axis) - here;
    const last = this.coordinate(piece, (k + 2) % 3, axis) - here;
    return here + (k < 3 ? 0 : ((1 - 3 * depth) * next) / 2) + depth * (next + last);
  }

  private coordinate(piece: number[], corner: number, axis: number): number {
    const { points, triangles } = this.mesh;
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += piece[3 * corner + k] * points[2 * triangles[this.first + k] + axis];
    return sum;
  }

  private span(piece: number[], axis: number, out: Interval): void {
    const a = this.coordinate(piece, 0, axis);
    const b = this.coordinate(piece, 1, axis);
    const c = this.coordinate(piece, 2, axis);
    this.corners[axis] = a;
    this.corners[2 + axis] = b;
    this.corners[4 + axis] = c;
    out.low = Math.min(a, b, c);
    out.high = Math.max(a, b, c);
    out.change = out.high - out.low;
  }
}

/** An error that counts only while nothing else has been found. */
const tiny = 1e-200;
/** A defect above this share of the samples' range suggests a jump. */
const jumpLike = 0.2;
/** How far inside a corner the function must still be near its value there. */
const plateau = 1e-3;
