// The keys that belong to one unknown. They stand at the top of a case, or under each name in `unknowns`.
import type { NonlinearCondition } from "trivol/fvm";
import * as z from "zod/mini";
import { entryAt, InputError, isMapping, type Mistake, mistakesOf } from "#input";
import { converted, named, section } from "#input/schema";
import { compileBound, compileInitial, type Parameters } from "../expression/expression.ts";
import { checkName } from "../expression/parameters.ts";
import { formula, pair, valueSchemas } from "./values.ts";

export const formSchema = z.optional(z.enum(["nonconservative", "conservative"]));

const CONDITIONS =
  "natural, tangential, { value: … }, { flux: … }, { totalFlux: … }, { robin: … } or { resistance: … }";

export function unknownSchema(parameters: Parameters) {
  const { field, law, supply, constant, positive, diffusion } = valueSchemas(parameters);

  const carried = section({ fluxOf: z.string() });
  const coefficients = {
    capacity: z.optional(law),
    storage: z.optional(law),
    diffusion: z.optional(diffusion),
    velocity: z.optional(z.union([pair(law), carried], { error: "a list of two, or { fluxOf: … }" })),
    decay: z.optional(law),
    source: z.optional(supply),
  };

  const unbounded = z.union([formula, z.literal([Infinity, -Infinity])], { error: "a number or an expression" });
  const bound = z.optional(converted(unbounded, (text) => compileBound(text, parameters)));

  // `value` is a Dirichlet condition and `flux` a Neumann one.
  const givenData = section({
    value: z.optional(field),
    flux: z.optional(supply),
    totalFlux: z.optional(supply),
    robin: z.optional(section({ coefficient: law, ambient: law })),
    resistance: bound,
  });
  const condition = z.union(
    [z.enum(["natural", "tangential"], { error: CONDITIONS }), converted(givenData, asOneCondition)],
    { error: CONDITIONS },
  );

  const scheme = section({
    reconstruction: z.optional(z.enum(["linear", "quadratic"])),
    cells: z.optional(z.enum(["centroid", "bisector"])),
    convection: z.optional(z.enum(["limited", "central", "upwind"])),
    limiter: z.optional(z.enum(["smooth", "van-leer"])),
    limitWhere: z.optional(z.enum(["dominant", "negative", "outflow"])),
    bounded: z.optional(z.boolean()),
    projection: z.optional(z.enum(["none", "l2", "lumped"])),
  });

  return section({
    equation: section({ form: formSchema, ...coefficients }),
    regions: z.optional(named(section(coefficients))),
    initial: z.optional(converted(formula, (text) => compileInitial(text, parameters))),
    boundary: z.optional(named(condition)),
    constraints: z.optional(
      section({ lower: bound, upper: bound, penalty: z.optional(positive), mean: z.optional(constant) }),
    ),
    pointSources: z.optional(z.array(section({ at: pair(constant), rate: law }))),
    scheme: z.optional(scheme),
    exact: z.optional(field),
  });
}

/** The keys of an unknown, checked and with their expressions compiled. */
export type UnknownKeys = z.output<ReturnType<typeof unknownSchema>>;

function asOneCondition(keys: object): NonlinearCondition {
  const given = Object.entries(keys).filter(([, data]) => data !== undefined);
  if (given.length !== 1) throw new InputError("give exactly one of value, flux, totalFlux, robin and resistance.");
  return Object.fromEntries(given) as NonlinearCondition;
}

function keysAt(data: unknown, ...path: string[]): string[] {
  const entry = entryAt(data, path);
  return isMapping(entry) ? Object.keys(entry).filter((key) => entry[key] !== undefined) : [];
}

/** In a case with `unknowns`: an unknown's keys at the top, and the others of `caseKeys` under an unknown. */
export function misplacedKeys(data: unknown, caseKeys: readonly string[]): Mistake[] {
  const names = keysAt(data, "unknowns");
  if (names.length === 0) return [];
  const own = Object.keys(unknownSchema(new Map()).shape);
  const above = keysAt(data).filter((key) => own.includes(key));
  return [
    ...above.map((key) => ({
      path: [key],
      message: `with unknowns, each has its own. Move this under one, as unknowns.${names[0]}.${key}.`,
    })),
    ...names.flatMap((name) =>
      keysAt(data, "unknowns", name)
        .filter((key) => caseKeys.includes(key) && !own.includes(key))
        .map((key) => ({
          path: ["unknowns", name, key],
          message: "all the unknowns share this. Move it to the top of the case.",
        })),
    ),
  ];
}

/** Names of unknowns that an expression could not tell from others. */
export function namingMistakes(data: unknown): Mistake[] {
  const names = keysAt(data, "unknowns");
  if (names.length === 0 && isMapping(entryAt(data, ["unknowns"])))
    return [{ path: ["unknowns"], message: "name at least one unknown, with its equation." }];
  return names.flatMap((name) =>
    mistakesOf(() => {
      checkName(name, "an unknown");
      const other = ["parameters", "data"].find((key) => keysAt(data, key).includes(name));
      if (other) throw new InputError(`${name} is also a name under ${other}. Rename one of the two.`);
    }).map(({ message }) => ({ path: ["unknowns", name], message })),
  );
}
