// The keys of a case to price, each with its own range. What holds between keys is in consistency.ts.
import type { Mesh } from "trivol/mesh";
import * as z from "zod/mini";
import { InputError, isMapping, type KeyTree, limits, type Path, respeltKeys } from "#input";
import { checked, hasNumberAt, keysOf, section } from "#input/schema";
import { conflictsIn, MOST_DATES } from "./consistency.ts";
import type { CustomJumps, CustomOption, LocalVolatility, PriceRequest } from "./request.ts";

const number = z.number();
const positive = number.check(z.positive());
const nonNegative = number.check(z.gte(0));
const between = (least: number, most: number) => number.check(z.gte(least), z.lte(most));
const count = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const listOf = <Entry extends z.ZodMiniType>(entry: Entry) => z.array(entry).check(z.maxLength(MOST_DATES));

/** Its refusal is one of kind, so that a union goes on to speak of the alternative that was meant. */
const callable = <Signature>() =>
  z.custom<Signature>().check(({ value, issues }) => {
    if (typeof value === "function") return;
    const message = "a function, which only the library can take";
    issues.push({ code: "invalid_type", expected: "function", input: value, message });
  });

function perAsset<Entry extends z.ZodMiniType>(entry: Entry) {
  const error = "needs an entry for each asset, and there may be one asset or two.";
  const list = z.array(entry).check(z.minLength(1, { error }), z.maxLength(2, { error }));
  return z.union([entry, list], { error: "a number or a list with one for each asset" });
}

const curveOf = (value: typeof number) =>
  section({
    until: listOf(positive).check(z.minLength(1, { error: "needs at least one time." })),
    values: listOf(value),
  });
const stepped = (value: typeof number) => z.union([value, curveOf(value)], { error: "a number or a curve" });

const VOLATILITY = "a number, a curve or { local: EXPRESSION }";
const localVolatility = z.union([nonNegative, callable<LocalVolatility>()], { error: "a number or a function" });
/** Of two mappings, a mistake is told of the one whose keys were given. */
const volatility = z.union(
  [
    nonNegative,
    callable<LocalVolatility>(),
    whereKeyed("local", false, curveOf(nonNegative)),
    whereKeyed("local", true, section({ local: localVolatility })),
  ],
  { error: VOLATILITY },
);

function whereKeyed<Schema extends z.ZodMiniType>(key: string, isWanted: boolean, schema: Schema) {
  const gate = z.transform((value: unknown, { issues }) => {
    if (isMapping(value) && key in value !== isWanted)
      issues.push({ code: "invalid_type", expected: "object", input: value });
    return value;
  });
  return z.pipe(gate, schema as z.ZodMiniType<z.output<Schema>, unknown>);
}

const market = {
  correlation: z.optional(between(-1, 1)),
  dividends: z.optional(listOf(section({ time: nonNegative, amount: perAsset(nonNegative) }))),
};

const jumps = z.discriminatedUnion("type", [
  section({
    type: z.enum(["normal", "merton"]),
    intensity: nonNegative,
    mean: perAsset(number),
    deviation: perAsset(nonNegative),
    correlation: z.optional(between(-1, 1)),
  }),
  section({
    type: z.enum(["marshall-olkin", "kou"]),
    intensity: nonNegative,
    upProbability: perAsset(between(0, 1)),
    meanUp: perAsset(positive),
    meanDown: perAsset(positive),
    meanJoint: z.optional(
      section({
        upUp: z.optional(positive),
        upDown: z.optional(positive),
        downUp: z.optional(positive),
        downDown: z.optional(positive),
      }),
    ),
  }),
  section({ type: z.literal("custom"), intensity: nonNegative, cdf: callable<CustomJumps["cdf"]>() }),
]);

const noJumps = z.optional(
  z.custom<never>(() => false, { error: "only the black-scholes model has jumps. Remove them." }),
);

const model = z.discriminatedUnion("type", [
  section({
    type: z.literal("black-scholes"),
    spot: perAsset(positive),
    volatility: perAsset(volatility),
    rate: stepped(number),
    dividendYield: z.optional(perAsset(stepped(number))),
    jumps: z.optional(jumps),
    ...market,
  }),
  section({
    type: z.literal("heston"),
    spot: positive,
    variance: nonNegative,
    reversion: nonNegative,
    longVariance: nonNegative,
    volOfVariance: nonNegative,
    rate: stepped(number),
    dividendYield: z.optional(stepped(number)),
    jumps: noJumps,
    ...market,
  }),
  section({
    type: z.literal("stock-and-rate"),
    spot: positive,
    volatility: stepped(nonNegative),
    reversion: nonNegative,
    longRate: number,
    rateVolatility: nonNegative,
    ratePower: z.optional(between(0, 1)),
    riskPrice: z.optional(number),
    rate: number,
    dividendYield: z.optional(stepped(number)),
    jumps: noJumps,
    ...market,
  }),
]);

const EXERCISE = "european, american or a list of times";

const optionTerms = {
  expiry: nonNegative,
  exercise: z.optional(
    z.union([z.enum(["european", "american"], { error: EXERCISE }), listOf(nonNegative)], { error: EXERCISE }),
  ),
  barrier: z.optional(
    section({
      lower: z.optional(nonNegative),
      upper: z.optional(positive),
      every: z.optional(positive),
      dates: z.optional(listOf(nonNegative).check(z.minLength(1, { error: "needs at least one time." }))),
      knock: z.optional(z.enum(["out", "in"])),
      rebate: z.optional(nonNegative),
    }),
  ),
};

const contract = z.discriminatedUnion("type", [
  section({
    type: z.enum(["call", "put", "digital-call", "digital-put"]),
    underlying: z.optional(z.enum(["max", "min", "spread", "basket", "average"])),
    weights: z.optional(z.array(number).check(z.length(2, { error: "needs 2 entries, one for each asset." }))),
    strike: number,
    ...optionTerms,
  }),
  section({
    type: z.literal("convertible"),
    face: positive,
    expiry: nonNegative,
    conversionRatio: nonNegative,
    callPrice: z.optional(positive),
    coupon: z.optional(section({ amount: nonNegative, every: positive })),
    finalCoupon: z.optional(z.boolean()),
  }),
  section({
    type: z.literal("custom"),
    payoff: callable<CustomOption["payoff"]>(),
    strikes: z.optional(listOf(nonNegative)),
    ...optionTerms,
  }),
]);

const MESH = "regular, graded, irregular, swapped, rotated, or a mesh";

/** A case's keys have been made into a mesh by now. Its invariants are checked where it is used. */
const ownMesh = z.custom<Mesh>().check(({ value, issues }) => {
  const { points, triangles, twins } = Object(value);
  if ([points, triangles, twins].every(ArrayBuffer.isView)) return;
  issues.push({ code: "invalid_type", expected: "object", input: value, message: MESH });
});

const method = z.discriminatedUnion("type", [
  section({
    type: z.literal("finite-volume"),
    mesh: z.optional(
      z.union([z.enum(["regular", "graded", "irregular", "swapped", "rotated"]), ownMesh], { error: MESH }),
    ),
    refine: z.optional(z.int().check(z.gte(0))),
    refineNearStrike: z.optional(z.int().check(z.gte(0))),
    far: z.optional(z.enum(["tangential", "asymptotic"])),
    diagonal: z.optional(z.enum(["up", "down"])),
    reach: z.optional(between(1, 30)),
    coordinates: z.optional(z.enum(["prices", "logarithms"])),
    nodes: z.optional(count(5, limits.nodes)),
    steps: z.optional(count(1, limits["time steps"])),
    scheme: z.optional(z.enum(["crank-nicolson", "implicit", "explicit", "bdf2"])),
    rannacher: z.optional(count(0, limits["time steps"])),
    cells: z.optional(z.enum(["centroid", "bisector"])),
    convection: z.optional(z.enum(["limited", "central", "upwind"])),
    limiter: z.optional(z.enum(["smooth", "van-leer"])),
    limitWhere: z.optional(z.enum(["dominant", "negative", "outflow"])),
    penalty: z.optional(
      number.check(z.positive({ error: "must be positive, such as 1e6. Leave it out to hold the bounds exactly." })),
    ),
    fill: z.optional(z.int().check(z.gte(0))),
    bounded: z.optional(z.boolean()),
    projection: z.optional(z.enum(["none", "l2", "lumped"])),
  }),
  section({
    type: z.literal("lattice"),
    scheme: z.optional(z.enum(["binomial", "trinomial", "hull-white", "finite-difference", "finite-element", "gao"])),
    steps: z.optional(count(1, limits["time steps"])),
  }),
  section({
    type: z.literal("finite-difference"),
    scheme: z.optional(
      z.enum([
        "crank-nicolson",
        "implicit",
        "fitted",
        "hybrid",
        "keller-box",
        "fitted-box",
        "douglas",
        "craig-sneyd",
        "peaceman-rachford",
      ]),
    ),
    nodes: z.optional(count(5, limits.nodes)),
    steps: z.optional(count(1, limits["time steps"])),
    smoothing: z.optional(z.boolean()),
  }),
  section({ type: z.literal("closed-form") }),
]);

/** So that `--set method.nodes=65` is enough. */
const withDefaultType = z.transform((data: unknown) => (isMapping(data) ? { type: "finite-volume", ...data } : data));

export const requestSchema = section({
  model,
  contract,
  tolerance: z.optional(positive),
  relativeTolerance: z.optional(positive),
  method: z.optional(z.pipe(withDefaultType, method)),
});

const keys = keysOf(requestSchema);

/** The keys that a request may have, under any model, contract and method. */
export function requestKeys(): KeyTree {
  return keys;
}

/** Whether a request may have a number at this path. */
export function takesNumber(path: Path): boolean {
  return hasNumberAt(requestSchema, path);
}

/** The request, if it can be priced as it stands. Otherwise throws one InputError with all its mistakes. */
export function checkRequest(given: unknown): PriceRequest {
  const data = respeltKeys(given, keys);
  if (!isMapping(data)) throw new InputError("a case to price needs the keys model and contract.");
  let request: PriceRequest;
  try {
    request = checked(requestSchema, data);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([...error.mistakes, ...conflictsIn(data, error.mistakes)]);
  }
  const conflicts = conflictsIn(request, []);
  if (conflicts.length > 0) throw new InputError(conflicts);
  return request;
}
