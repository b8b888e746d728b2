import type { BoundaryCondition } from "trivol/fvm";
import * as z from "zod/mini";
import { entryAt, InputError, isMapping, withEntry } from "#input";
import { checked, converted, named, section } from "#input/schema";
import {
  compileBound,
  compileInitial,
  compileIntegrand,
  type DataNames,
  type Parameters,
} from "../expression/expression.ts";
import { attemptParameters } from "../expression/parameters.ts";
import { checkKind } from "../load/kind.ts";
import { dataEntry } from "./data-schema.ts";
import { meshSchema } from "./mesh-schema.ts";
import { timeSchema } from "./time-schema.ts";
import { hasTolerance, toleranceSchema } from "./tolerance-schema.ts";
import { formula, pair, parameterValues, valueSchemas } from "./values.ts";
import { viewSchema } from "./view-schema.ts";

const formSchema = z.optional(z.enum(["nonconservative", "conservative"]));

// A file's boundaries may be named by numbers.
const sideName = converted(z.union([z.string(), z.number()], { error: "the name of a boundary" }), String);
const periodicSchema = z.optional(
  z.union([z.boolean(), z.array(pair(sideName))], { error: "true, or pairs of boundaries, as [[left, right]]" }),
);

const CONDITIONS =
  "natural, tangential, { value: … }, { flux: … }, { totalFlux: … }, { robin: … } or { resistance: … }";

/** The keys of a case to solve. Expressions come out compiled, with these parameters. */
export function caseSchema(parameters: Parameters, { toTolerance = false } = {}) {
  const { field, constant, positive, count, tensor } = valueSchemas(parameters);

  const coefficients = {
    capacity: z.optional(field),
    diffusion: z.optional(tensor),
    velocity: z.optional(pair(field)),
    decay: z.optional(field),
    source: z.optional(field),
  };

  const unbounded = z.union([formula, z.literal([Infinity, -Infinity])], { error: "a number or an expression" });
  const bound = z.optional(converted(unbounded, (text) => compileBound(text, parameters)));

  // `value` is a Dirichlet condition and `flux` a Neumann one.
  const givenData = section({
    value: z.optional(field),
    flux: z.optional(field),
    totalFlux: z.optional(field),
    robin: z.optional(section({ coefficient: field, ambient: field })),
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
    equation: section({ form: formSchema, ...coefficients }),
    regions: z.optional(named(section(coefficients))),
    initial: z.optional(converted(formula, (text) => compileInitial(text, parameters))),
    seed: z.optional(count(0)),
    boundary: z.optional(named(condition)),
    periodic: periodicSchema,
    constraints: z.optional(
      section({ lower: bound, upper: bound, penalty: z.optional(positive), mean: z.optional(constant) }),
    ),
    pointSources: z.optional(z.array(section({ at: pair(constant), rate: field }))),
    time: z.optional(timeSchema(parameters, toTolerance)),
    tolerance: z.optional(toleranceSchema(parameters)),
    scheme: z.optional(scheme),
    solver: z.optional(solver),
    exact: z.optional(field),
    probes: z.optional(named(pair(constant))),
    integrals: z.optional(named(integral)),
    lines: z.optional(named(line)),
    view: viewSchema,
  });
}

function asOneCondition(keys: object): BoundaryCondition {
  const given = Object.entries(keys).filter(([, data]) => data !== undefined);
  if (given.length !== 1) throw new InputError("give exactly one of value, flux, totalFlux, robin and resistance.");
  return Object.fromEntries(given) as BoundaryCondition;
}

/** A case to solve, checked and with its expressions compiled. */
export type Case = z.output<ReturnType<typeof caseSchema>>;

export function checkCase(data: unknown, names?: DataNames): Case {
  checkKind(data, "solve");
  return checked(caseSchema(parametersOf(data, names), { toTolerance: hasTolerance(data) }), data);
}

/** The quadratic scheme is the default where there is a tolerance. */
export const isQuadratic = ({ scheme, tolerance }: Case) =>
  scheme?.reconstruction ? scheme.reconstruction === "quadratic" : tolerance !== undefined;

/** Checks only what the mesh depends on, so that a case need have no equation yet. */
export function checkMeshCase(data: unknown, names?: DataNames) {
  checkKind(data, "solve");
  const parameters = parametersOf(data, names);
  const material = z.object({ diffusion: z.optional(valueSchemas(parameters).tensor) });
  const keys = {
    parameters: parameterValues,
    mesh: meshSchema(parameters),
    equation: z.optional(material),
    periodic: periodicSchema,
  };
  // Only swapping and a metric depend on the regions.
  const needed = ["swap", "metric"].some((key) => entryAt(data, ["mesh", key]))
    ? data
    : withEntry(data, ["regions"], undefined);
  return checked(z.object({ ...keys, regions: z.optional(named(material)) }), needed);
}

/** Checks only what the coefficients η depend on. */
export function checkMaterials(data: unknown, names?: DataNames) {
  const diffusion = z.optional(valueSchemas(parametersOf(data, names)).tensor);
  const equation = z.optional(z.object({ form: formSchema, diffusion }));
  return checked(z.object({ equation, regions: z.optional(named(z.object({ diffusion }))) }), data);
}

/** The parameters come first: no expression can be judged without them. */
export function parametersOf(data: unknown, names?: DataNames): Parameters {
  const given = entryAt(data, ["parameters"]);
  const { parameters } = attemptParameters(isMapping(given) ? given : {});
  const seed = z.safeParse(valueSchemas(parameters).count(0), entryAt(data, ["seed"]) ?? 0).data;
  return Object.assign(parameters, { data: names, seed });
}
