// Parts an unknown's equation into what the linear terms take, and the laws that are left.
import { checkKeys, didYouMean, InputError, isMapping, type Path, vanishingCapacity } from "#input";
import type { FiniteVolumes } from "../operator/system.ts";
import { problemKeys } from "../problem/keys.ts";
import type { Equation } from "../problem/problem.ts";
import { carriedLaw } from "../terms/nonlinear/carrier.ts";
import type { Component } from "../terms/nonlinear/transport.ts";
import { isNonlinear, liveScalar, onOneBranch, type Pointwise, pointwise, productOf, slotLaw, sumOf } from "./laws.ts";
import type { Law, Nonlinear, NonlinearCoefficients, Unknown } from "./problem.ts";
import { type SharedState, type Site, SLOTS } from "./state.ts";

/** A law that holds where one of a coefficient's fields does. */
export interface Piece {
  readonly key: "source" | "decay" | "capacity" | "storage";
  readonly field: number;
  readonly law: Pointwise;
}

export interface Split {
  readonly equation: Equation;
  readonly pieces: Piece[];
  /** By the name of their side. */
  readonly flows: Map<string, Pointwise>;
  /** By the index of their point source. */
  readonly rates: Map<number, Pointwise>;
  readonly transport: Record<"diffusion" | "velocity", Component[][]>;
  /** The unknown whose flux carries this one. */
  carrier?: number;
  /** Every datum that depends on the unknowns. */
  readonly given: { readonly law: Nonlinear; readonly path: Path }[];
}

interface Context {
  readonly state: SharedState;
  readonly unknown: number;
  /** Where D and V were last read, for the sake of messages. */
  readonly site: Site;
  systemOf(unknown: number): FiniteVolumes;
}

const coefficients = { ...problemKeys.regions["*"], storage: {} };
const { form, boundary, constraints, initial, scheme, pointSources } = problemKeys;
/** The keys that an update may replace, and all those of an unknown. */
export const dataKeys = { boundary, constraints, pointSources, ...coefficients, regions: { "*": coefficients } };
export const unknownKeys = { form, initial, scheme, ...dataKeys };

const SHARES = { whole: [[1, 0, 1]], triple: [[1], [0, 1], [0, 0, 1]], matrix: [[1], [0, 0.5], [0, 0.5], [0, 0, 1]] };

export function split(given: Unknown, { state, unknown, site, systemOf }: Context): Split {
  checkKeys(given, unknownKeys);
  const parts: Omit<Split, "equation"> = {
    pieces: [],
    flows: new Map(),
    rates: new Map(),
    transport: { diffusion: [], velocity: [] },
    given: [],
  };
  const fields = { source: 0, decay: 0, capacity: 0 };
  const own = slotLaw(SLOTS * unknown, state);

  function lawOf(law: Law, path: Path, sign?: "nonnegative"): Pointwise {
    if (isNonlinear(law)) parts.given.push({ law, path });
    return pointwise(isNonlinear(law) ? onOneBranch(law) : law, state, path, sign);
  }

  /** The entries of D or V, with a live scalar in place of each law. */
  function entriesOf(key: "diffusion" | "velocity", value: unknown, path: Path): unknown {
    const components: Component[] = [];
    parts.transport[key].push(components);
    const live = (law: Pointwise, shares: number[]) => {
      components.push({ law, shares });
      return liveScalar(law, state, site);
    };
    if (key === "velocity" && isMapping(value) && "fluxOf" in value) {
      const carrier = state.names.indexOf(String(value.fluxOf));
      const others = state.names.filter((_, index) => index !== unknown);
      if (carrier < 0 || carrier === unknown) {
        const known =
          others.length > 0 ? `${didYouMean(String(value.fluxOf), others)} The others are ${others.join(", ")}.` : "";
        throw new InputError(`"${value.fluxOf}" is no other unknown.${known}`, [...path, "fluxOf"]);
      }
      if (path.length > 1) throw new InputError("fluxOf holds in the whole domain. Give it outside the regions.", path);
      parts.carrier = carrier;
      return [0, 1].map((axis) =>
        live(
          carriedLaw(() => systemOf(carrier), carrier, axis, state, given.form === "conservative"),
          SHARES.triple[axis],
        ),
      );
    }
    const flat = [value].flat(2);
    const shares = flat.length === 1 ? SHARES.whole : flat.length === 4 ? SHARES.matrix : SHARES.triple;
    let index = -1;
    const replace = (entry: unknown): unknown => {
      if (Array.isArray(entry)) return entry.map(replace);
      index++;
      return isNonlinear(entry) ? live(lawOf(entry, path), shares[index] ?? []) : entry;
    };
    return replace(value);
  }

  function linearPart({ storage, ...entries }: NonlinearCoefficients, path: Path): Record<string, unknown> {
    const linear: Record<string, unknown> = { ...entries };
    const isBase = path.length === 0;
    if (storage !== undefined && entries.capacity !== undefined)
      throw new InputError("it takes the place of capacity. Give one of the two.", [...path, "storage"]);
    if (storage !== undefined && !isNonlinear(storage))
      throw new InputError("it must depend on an unknown, as 2*u does. For a constant factor, give capacity.", [
        ...path,
        "storage",
      ]);
    for (const key of ["diffusion", "velocity"] as const)
      if (isBase || entries[key] !== undefined) linear[key] = entriesOf(key, entries[key], [...path, key]);
    for (const key of ["source", "decay", "capacity"] as const) {
      const name = key === "capacity" && storage ? "storage" : key;
      const law = name === "storage" ? storage : entries[key];
      if (!isBase && law === undefined) continue;
      const field = fields[key]++;
      if (!isNonlinear(law)) continue;
      linear[key] = key === "source" ? (law.plus ?? 0) : 0;
      const whole = lawOf(
        key === "source" ? { ...law, plus: undefined } : law,
        [...path, name],
        name === "capacity" ? "nonnegative" : undefined,
      );
      parts.pieces.push({
        key: name,
        field,
        law: key === "decay" ? productOf(whole, slotLaw(SLOTS * unknown, state, -1)) : whole,
      });
    }
    return linear;
  }

  function linearCondition(name: string, condition: unknown): unknown {
    if (!isMapping(condition)) return condition;
    const [[kind, datum] = []] = Object.entries(condition);
    const path = ["boundary", name, String(kind)];
    // A function, unlike the number 0, is not taken for a wish that nothing should flow.
    const nothing = (_x: number, _y: number) => 0;
    if (kind === "robin" && isMapping(datum) && Object.values(datum).some(isNonlinear)) {
      const [coefficient, ambient] = ["coefficient", "ambient"].map((key) =>
        lawOf(datum[key] as Law, [...path, key], key === "coefficient" ? "nonnegative" : undefined),
      );
      parts.flows.set(name, productOf(coefficient, sumOf(ambient, -1, own)));
      return { flux: nothing };
    }
    if (!isNonlinear(datum)) return condition;
    if (!/^flux$|Flux$/.test(String(kind)))
      throw new InputError("this can't depend on the unknowns. Only a flux or a Robin condition can.", path);
    parts.flows.set(name, lawOf({ ...datum, plus: undefined }, path));
    return { [String(kind)]: datum.plus ?? nothing };
  }

  function linearSource(source: NonNullable<Unknown["pointSources"]>[number], k: number): unknown {
    if (!isNonlinear(source?.rate)) return source;
    parts.rates.set(k, lawOf({ ...source.rate, plus: undefined }, ["pointSources", k, "rate"]));
    return { ...source, rate: source.rate.plus ?? 0 };
  }

  const { regions = {}, boundary = {}, pointSources: sources, initial: _, ...rest } = given;
  const equation = {
    ...linearPart(rest, []),
    regions: Object.fromEntries(
      Object.entries(regions).map(([name, own]) => [name, linearPart(own, ["regions", name])]),
    ),
    boundary: Object.fromEntries(
      Object.entries(boundary).map(([name, condition]) => [name, linearCondition(name, condition)]),
    ),
    pointSources: Array.isArray(sources) ? sources.map(linearSource) : sources,
    ...vanishingCapacity,
  } as Equation;
  return Object.assign(parts, { equation });
}

/** Whether some datum of a problem in one unknown depends on it. */
export function dependsOnUnknown(problem: object): boolean {
  const has = (part: unknown): boolean =>
    isNonlinear(part) ||
    (Array.isArray(part)
      ? part.some(has)
      : isMapping(part) &&
        !ArrayBuffer.isView(part) &&
        ("fluxOf" in part || "storage" in part || Object.values(part).some(has)));
  return Object.entries(problem).some(
    ([key, part]) => part !== undefined && key in unknownKeys && (key === "storage" || has(part)),
  );
}
