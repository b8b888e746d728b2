// The data that vary in time, each as a few functions of time alone.
import type { Mesh } from "trivol/mesh";
import { between, type Enclosed, formulas, type Interval, type OfPlaceAndTime, type Path, timeFormulaOf } from "#input";
import type { Field } from "../field.ts";

/** A field, and the elements that it holds on: each has `corners` entries of `nodes`. */
export interface Datum {
  readonly field: Field;
  readonly nodes: Int32Array;
  readonly corners: 2 | 3;
}

/** A datum at one place, or a part of an expression that depends on t alone. */
export interface Signal {
  readonly path: Path;
  at(t: number): number;
  /** Its bounds between two times, for an expression. */
  over?(from: number, to: number): Interval;
  /** The same datum a little way off. What happens there at another time is moving, and is no switch. */
  readonly twin?: (t: number, shareOfWay?: number) => number;
  /** It deserves the finest sampling. */
  readonly isChief: boolean;
}

/** How many places are watched, spread over the elements. */
const spreadPlaces = 24;
/** Each round seeks the datum's extremes among so many sites, each at a time of its own. */
const search = { rounds: 3, sites: 8192 };
/** A twin lies this share of an element away. */
export const twinShift = 0.03;

/** Without the `end` of the run, no time is looked at in advance. */
export function signalsOf(mesh: Mesh, datum: Datum, end?: number): Signal[] {
  const { path, functions } = datum.field;
  const count = datum.nodes.length / datum.corners;
  const enclosed = ({ over }: Enclosed, x: number, y: number) => {
    const [atX, atY] = [between(x, x), between(y, y)];
    return (from: number, to: number) => over(atX, atY, between(from, to));
  };
  return [...new Set(count > 0 ? functions : [])].flatMap((given) => {
    const formula = formulas.get(given)?.();
    const inTime = timeFormulaOf(given);
    const f = scalarOf(given);
    const parts = (inTime?.timeParts ?? []).map(
      (part): Signal => ({ path, at: (t) => part.at(0, 0, t), over: enclosed(part, 0, 0), isChief: true }),
    );
    if (inTime?.amplitude) return parts;
    const chief = end === undefined ? [] : extremes(mesh, datum, f, end);
    const spread = Array.from({ length: Math.min(spreadPlaces, 2 * count) }, (_, k) => k);
    const watched = [...new Set([...chief, ...spread])].map((site): Signal => {
      const [x, y] = placeOf(mesh, datum, site, 0);
      const [twinX, twinY] = placeOf(mesh, datum, site, twinShift);
      const over = formula && enclosed(formula, x, y);
      const twin = (t: number, share = 1) => f(x + share * (twinX - x), y + share * (twinY - y), t);
      return { path, at: (t) => f(x, y, t), over, twin, isChief: chief.includes(site) };
    });
    return [...parts, ...watched];
  });
}

/** One number that changes whenever an entry of a vector or a tensor does. */
function scalarOf(f: OfPlaceAndTime): OfPlaceAndTime {
  const blend = (value: unknown): number =>
    Array.isArray(value) ? value.reduce((sum, entry) => sum * Math.SQRT2 + blend(entry), 0) : Number(value);
  return (x, y, t) => blend(f(x, y, t));
}

/** The sites at which a function is least and greatest, so that one that acts briefly in a small place is watched there. */
function extremes(mesh: Mesh, datum: Datum, f: OfPlaceAndTime, end: number): number[] {
  return Array.from({ length: search.rounds }, (_, round) => {
    let [low, high, lowest, highest] = [Infinity, -Infinity, 0, 0];
    for (let site = round * search.sites; site < (round + 1) * search.sites; site++) {
      const place = placeOf(mesh, datum, site, 0);
      const value = f(place[0], place[1], (((site + 0.5) * Math.sqrt(3)) % 1) * end);
      if (value < low) [low, lowest] = [value, site];
      if (value > high) [high, highest] = [value, site];
    }
    return [lowest, highest];
  }).flat();
}

/** Site k of a sequence that fills the elements evenly, moved by a share of the way across its element. */
function placeOf({ points }: Mesh, { nodes, corners }: Datum, site: number, shift: number): [number, number] {
  const first = corners * Math.floor((((site + 0.5) * 0.6180339887498949) % 1) * (nodes.length / corners));
  const along = 0.05 + 0.8 * (((site + 0.5) * Math.SQRT2) % 1) + shift;
  const across = corners === 3 ? (1 - along) * (0.1 + 0.7 * (((site + 0.5) * Math.E) % 1) + shift) : 0;
  const [a, b, c] = [2 * nodes[first], 2 * nodes[first + 1], 2 * nodes[first + corners - 1]];
  const at = (axis: number) =>
    points[a + axis] + along * (points[b + axis] - points[a + axis]) + across * (points[c + axis] - points[a + axis]);
  return [at(0), at(1)];
}
