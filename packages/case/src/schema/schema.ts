import * as z from "zod/mini";
import { entryAt, InputError, isMapping, mistakesOf, withEntry } from "#input";
import { checked, converted, named, section } from "#input/schema";
import { compileInitial, type DataNames, isRandom, type Parameters } from "../expression/expression.ts";
import { compileIntegrand } from "../expression/law.ts";
import { attemptParameters } from "../expression/parameters.ts";
import { checkKind } from "../load/kind.ts";
import { materialsOf } from "../mesh/materials.ts";
import { dataEntry } from "./data-schema.ts";
import { meshSchema } from "./mesh-schema.ts";
import { timeSchema } from "./time-schema.ts";
import { hasTolerance, toleranceSchema } from "./tolerance-schema.ts";
import { formSchema, misplacedKeys, namingMistakes, type UnknownKeys, unknownSchema } from "./unknown-schema.ts";
import { formula, pair, parameterValues, valueSchemas } from "./values.ts";
import { viewSchema } from "./view-schema.ts";

// A file's boundaries may be named by numbers.
const sideName = converted(z.union([z.string(), z.number()], { error: "the name of a boundary" }), String);
const periodicSchema = z.optional(
  z.union([z.boolean(), z.array(pair(sideName))], { error: "true, or pairs of boundaries, as [[left, right]]" }),
);

/** The keys of a case to solve. Expressions come out compiled, with these parameters. */
export function caseSchema(parameters: Parameters, { toTolerance = false, needsEquation = false } = {}) {
  const { constant, positive, count } = valueSchemas(parameters);
  const own = unknownSchema(parameters).shape;
  const equation = z.optional(own.equation);

  const solver = section({
    tolerance: z.optional(positive),
    maxIterations: z.optional(count(1)),
    maxNewtonIterations: z.optional(count(1)),
    fill: z.optional(count(0)),
    threads: z.optional(count(1)),
    preconditioner: z.optional(z.enum(["auto", "ilu", "multigrid", "lu"])),
  });

  const integrand = converted(formula, (text) => compileIntegrand(text, parameters));
  const integral = z.union([integrand, section({ of: integrand, over: z.optional(z.string()) })], {
    error: "an expression, or { of: …, over: … }",
  });
  const line = section({ from: pair(constant), to: pair(constant), points: z.optional(count(2)) });

  return section({
    parameters: parameterValues,
    data: z.optional(named(dataEntry)),
    mesh: meshSchema(parameters),
    coordinates: z.optional(z.enum(["planar", "axisymmetric"])),
    ...own,
    equation: needsEquation ? (own.equation as unknown as typeof equation) : equation,
    unknowns: z.optional(named(unknownSchema(parameters))),
    seed: z.optional(count(0)),
    periodic: periodicSchema,
    time: z.optional(timeSchema(parameters, toTolerance)),
    tolerance: z.optional(toleranceSchema(parameters)),
    solver: z.optional(solver),
    probes: z.optional(named(pair(constant))),
    integrals: z.optional(named(integral)),
    lines: z.optional(named(line)),
    view: viewSchema,
  });
}

/** A case to solve, checked and with its expressions compiled. */
export type Case = z.output<ReturnType<typeof caseSchema>>;

export function checkCase(data: unknown, names?: DataNames): Case {
  checkKind(data, "solve");
  const parameters = parametersOf(data, names);
  const misplaced = misplacedKeys(data, Object.keys(caseSchema(new Map()).shape));
  const placed = misplaced.reduce((rest, { path }) => withEntry(rest, path, undefined), data);
  const schema = caseSchema(parameters, { toTolerance: hasTolerance(data), needsEquation: !parameters.unknowns });
  const mistakes = [...misplaced, ...namingMistakes(data)];
  if (mistakes.length > 0) throw new InputError([...mistakes, ...mistakesOf(() => checked(schema, placed))]);
  const keys = checked(schema, data);
  // Each unknown draws random numbers of its own.
  for (const [stream, [name, own]] of Object.entries(keys.unknowns ?? {}).entries()) {
    if (!isRandom(own.initial)) continue;
    const text = String(entryAt(data, ["unknowns", name, "initial"]));
    own.initial = compileInitial(text, Object.assign(new Map(parameters), parameters, { stream }));
  }
  return keys;
}

/** The keys of each unknown, by its name. A lone one is u. */
export function unknownsOf(keys: Case): Record<string, UnknownKeys> {
  return keys.unknowns ?? { u: { ...keys, equation: keys.equation ?? {} } };
}

/** The quadratic scheme is the default where there is a tolerance. */
export const isQuadratic = ({ scheme }: Pick<Case, "scheme">, { tolerance }: Case) =>
  scheme?.reconstruction ? scheme.reconstruction === "quadratic" : tolerance !== undefined;

/** Checks only what the mesh depends on, so that a case need have no equation yet. */
export function checkMeshCase(data: unknown, names?: DataNames) {
  checkKind(data, "solve");
  const parameters = parametersOf(data, names);
  const material = z.object({ diffusion: z.optional(valueSchemas(parameters).diffusion) });
  const keys = {
    parameters: parameterValues,
    mesh: meshSchema(parameters),
    equation: z.optional(material),
    unknowns: z.optional(named(z.object({ equation: z.optional(material), regions: z.optional(named(material)) }))),
    periodic: periodicSchema,
  };
  // Only swapping and a metric depend on the regions.
  const needed = ["swap", "metric"].some((key) => entryAt(data, ["mesh", key]))
    ? data
    : withEntry(data, ["regions"], undefined);
  const given = checked(z.object({ ...keys, regions: z.optional(named(material)) }), needed);
  return { ...given, ...materialsOf(given) };
}

/** Checks only what the coefficients η depend on. */
export function checkMaterials(data: unknown, names?: DataNames) {
  const diffusion = z.optional(valueSchemas(parametersOf(data, names)).diffusion);
  const equation = z.optional(z.object({ form: formSchema, diffusion }));
  const own = { equation, regions: z.optional(named(z.object({ diffusion }))) };
  return materialsOf(checked(z.object({ ...own, unknowns: z.optional(named(z.object(own))) }), data));
}

/** The parameters come first: no expression can be judged without them. */
export function parametersOf(data: unknown, names?: DataNames): Parameters {
  const given = entryAt(data, ["parameters"]);
  const { parameters } = attemptParameters(isMapping(given) ? given : {});
  const seed = z.safeParse(valueSchemas(parameters).count(0), entryAt(data, ["seed"]) ?? 0).data;
  const several = entryAt(data, ["unknowns"]);
  const unknowns = several === undefined ? undefined : Object.keys(isMapping(several) ? several : {});
  return Object.assign(parameters, { data: names, seed, unknowns });
}
