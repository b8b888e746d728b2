// Data as functions of a site, with their derivatives by the slots that they read.
import { didYouMean, formatNumber, formatPoint, InputError, isMapping, type Path } from "#input";
import type { LiveScalar } from "../problem/field.ts";
import type { Scalar } from "../problem/problem.ts";
import type { Law, Nonlinear } from "./problem.ts";
import { moveToPoint, PLACE, type Rule } from "./rules.ts";
import { type SharedState, Site, SLOTS } from "./state.ts";

export interface Pointwise {
  readonly slots: readonly number[];
  at(site: Site): number;
  /** Adds factor times its derivative by each slot to `out`, which has a place for every slot. */
  addSlopes(site: Site, factor: number, out: Float64Array): void;
  /** If it reads no gradient, a quicker way to add factor · ∫ N_i g to each row. Returns ∫ g. */
  addOver?(rule: Rule, t: number, factor: number, out: Float64Array): number;
}

export function isNonlinear(given: unknown): given is Nonlinear {
  return isMapping(given) && "uses" in given;
}

/** The cube root of the rounding, which is the best step for a central difference. */
const DIFFERENCE = 6e-6;
/** A step from a value below this would underflow, as in the tail of a front. */
const NEGLIGIBLE = 1e-200;
/** A difference below this share of the value is its rounding. */
const ROUNDING = 16 * Number.EPSILON;

export function pointwise(given: Law, state: SharedState, path: Path, sign?: "nonnegative"): Pointwise {
  if (!isNonlinear(given)) return plain(given, state, path);
  const law = new CheckedLaw(given, state, path, sign);
  return given.plus === undefined ? law : sumOf(law, 1, plain(given.plus, state, path));
}

/** The same law with no value beyond its poles, where the equations often have a root that means nothing. */
export function onOneBranch(law: Nonlinear): Nonlinear {
  const { divisors = [], value } = law;
  if (divisors.length === 0) return law;
  const signs = new Float64Array(divisors.length);
  return {
    ...law,
    value(x, y, t, values) {
      for (let k = 0; k < signs.length; k++) {
        const divisor = divisors[k](values);
        signs[k] ||= Math.sign(divisor);
        if (signs[k] * divisor < 0) return Number.NaN;
      }
      return value(x, y, t, values);
    },
  };
}

class CheckedLaw implements Pointwise {
  readonly slots: readonly number[];
  private readonly given: Nonlinear;
  private readonly state: SharedState;
  private readonly path: Path;
  private readonly least: number;
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;

  constructor(given: Nonlinear, state: SharedState, path: Path, sign?: "nonnegative") {
    if (!Array.isArray(given.uses) || typeof given.value !== "function")
      throw new InputError("give `uses`, a list of names, and `value`, a function of x, y, t and their values.", path);
    const known = state.names.flatMap((name) => [name, `dx(${name})`, `dy(${name})`]);
    this.slots = given.uses.map((name) => {
      if (known.includes(name)) return known.indexOf(name);
      throw new InputError(
        `it uses "${name}", which is no unknown.${didYouMean(name, known)} The unknowns are ${state.names.join(", ")}.`,
        path,
      );
    });
    this.given = given;
    this.state = state;
    this.path = path;
    this.least = sign && given.plus === undefined ? 0 : -Number.MAX_VALUE;
    [this.values, this.slopes] = [0, 1].map(() => new Float64Array(given.uses.length));
  }

  at(site: Site): number {
    const value = this.given.value(site.x, site.y, site.t, this.read(site));
    if (value >= this.least && value < Infinity) return value;
    const place = `${formatPoint(site.x, site.y)}, t = ${formatNumber(site.t)}, where ${this.state.describe(site)}`;
    const cure = Number.isFinite(value) ? "It must not be negative." : "It must be a finite number there.";
    throw new InputError(`the value is ${formatNumber(Number(value))} at ${place}. ${cure}`, this.path);
  }

  addOver(rule: Rule, t: number, factor: number, out: Float64Array): number {
    return rule.edges
      ? this.addInTriangles(rule as Required<Rule>, t, factor, out)
      : this.addAtNodes(rule, t, factor, out);
  }

  private addAtNodes(rule: Rule, t: number, factor: number, out: Float64Array): number {
    const { given, values, state, least } = this;
    const { weights } = rule;
    const { points } = state.mesh;
    const fields = this.slots.map((slot) => state.values[slot / SLOTS]);
    let total = 0;
    for (let node = 0; node < weights.length; node++) {
      for (let k = 0; k < fields.length; k++) values[k] = fields[k][node];
      const value = given.value(points[2 * node], points[2 * node + 1], t, values);
      if (!(value >= least && value < Infinity)) this.refuseAt(rule, node, t);
      total += weights[node] * value;
      out[node] += factor * weights[node] * value;
    }
    return total;
  }

  private addInTriangles(rule: Required<Rule>, t: number, factor: number, out: Float64Array): number {
    const { given, values, state, least } = this;
    const { weights, edges, places } = rule;
    const { triangles } = state.mesh;
    const fields = this.slots.map((slot) => state.values[slot / SLOTS]);
    const surpluses = this.slots.map((slot) => state.surpluses[slot / SLOTS]);
    let total = 0;
    for (let point = 0, place = 0; point < weights.length; point++, place += PLACE) {
      const first = 3 * ((edges[point] / 3) | 0);
      const i = triangles[first];
      const j = triangles[first + 1];
      const k = triangles[first + 2];
      const a = places[place];
      const b = places[place + 1];
      const c = places[place + 2];
      for (let index = 0; index < fields.length; index++) {
        const u = fields[index];
        const surplus = surpluses[index];
        let rise = b * (u[j] - u[i]) + c * (u[k] - u[i]);
        if (surplus) rise += 4 * (a * b * surplus[first] + b * c * surplus[first + 1] + c * a * surplus[first + 2]);
        values[index] = u[i] + rise;
      }
      const value = given.value(places[place + 3], places[place + 4], t, values);
      if (!(value >= least && value < Infinity)) this.refuseAt(rule, point, t);
      const amount = weights[point] * value;
      total += amount;
      out[i] += factor * amount * a;
      out[j] += factor * amount * b;
      out[k] += factor * amount * c;
    }
    return total;
  }

  private refuseAt(rule: Rule, point: number, t: number): void {
    const site = Object.assign(new Site(), { t });
    moveToPoint(rule, point, this.state.mesh.points, site);
    this.at(site);
  }

  addSlopes(site: Site, factor: number, out: Float64Array): void {
    const { given, slopes, slots } = this;
    const values = this.read(site);
    given.derivative?.(site.x, site.y, site.t, values, slopes);
    for (let k = 0; k < slots.length; k++) {
      // Where the slope is infinite, as that of a root at 0, a secant lets Newton's method leave.
      const slope = given.derivative && Number.isFinite(slopes[k]) ? slopes[k] : this.secant(site, k);
      out[slots[k]] += factor * slope;
    }
  }

  private read(site: Site): Float64Array {
    const { values, slots, state } = this;
    for (let k = 0; k < slots.length; k++) values[k] = state.read(slots[k], site);
    return values;
  }

  /** A central difference, or a one-sided one at the edge of the function's domain. */
  private secant({ x, y, t }: Site, k: number): number {
    const { values, given } = this;
    const here = values[k];
    const step = DIFFERENCE * (Math.abs(here) > NEGLIGIBLE ? Math.abs(here) : DIFFERENCE);
    values[k] = here + step;
    const above = given.value(x, y, t, values);
    values[k] = here - step;
    const below = given.value(x, y, t, values);
    values[k] = here;
    if (Number.isFinite(above - below))
      return Math.abs(above - below) < ROUNDING * Math.abs(above) ? 0 : (above - below) / (2 * step);
    const middle = given.value(x, y, t, values);
    const slope = (Number.isFinite(above) ? above - middle : middle - below) / step;
    return Number.isFinite(slope) ? slope : 0;
  }
}

function plain(given: Scalar, state: SharedState, path: Path): Pointwise {
  const { triangles } = state.mesh;
  const between = (values: Float64Array, { triangle, node, hats }: Site) => {
    if (triangle < 0) return values[node];
    const first = 3 * triangle;
    return (
      hats[0] * values[triangles[first]] +
      hats[1] * values[triangles[first + 1]] +
      hats[2] * values[triangles[first + 2]]
    );
  };
  return {
    slots: [],
    at(site) {
      const value =
        typeof given === "number"
          ? given
          : typeof given === "function"
            ? given(site.x, site.y, site.t)
            : between(given, site);
      if (Number.isFinite(value)) return value;
      throw new InputError(
        `the value is ${value} at ${formatPoint(site.x, site.y)}. It must be a finite number there.`,
        path,
      );
    },
    addSlopes() {},
  };
}

/** What one slot holds, times a factor. */
export function slotLaw(slot: number, state: SharedState, scale = 1): Pointwise {
  return {
    slots: [slot],
    at: (site) => scale * state.read(slot, site),
    addSlopes(_, factor, out) {
      out[slot] += scale * factor;
    },
  };
}

/** a + sign · b */
export function sumOf(a: Pointwise, sign: number, b: Pointwise): Pointwise {
  return {
    slots: [...new Set([...a.slots, ...b.slots])],
    at: (site) => a.at(site) + sign * b.at(site),
    addSlopes(site, factor, out) {
      a.addSlopes(site, factor, out);
      b.addSlopes(site, sign * factor, out);
    },
  };
}

export function productOf(a: Pointwise, b: Pointwise): Pointwise {
  return {
    slots: [...new Set([...a.slots, ...b.slots])],
    at: (site) => a.at(site) * b.at(site),
    addSlopes(site, factor, out) {
      a.addSlopes(site, factor * b.at(site), out);
      b.addSlopes(site, factor * a.at(site), out);
    },
  };
}

export function readsGradients({ slots }: Pointwise): boolean {
  return slots.some((slot) => slot % SLOTS !== 0);
}

/** A law as the linear terms sample it, with the unknowns as they stand. */
export function liveScalar(law: Pointwise, state: SharedState, site = new Site()): LiveScalar {
  return {
    readAt({ points, triangle }, index, t) {
      if (triangle === undefined) state.placeAtNode(site, state.origins?.[index] ?? index);
      else state.place(site, triangle, points[0], points[1]);
      site.t = t;
      return law.at(site);
    },
  };
}
