import erf from "@stdlib/math-base-special-erf";
import erfc from "@stdlib/math-base-special-erfc";
import type jsep from "jsep";
import { randomData } from "trivol/mesh";
import { didYouMean, type Formula, formulas, InputError, type OfPlaceAndTime, tabulated, timeFormulas } from "#input";
import { DERIVATIVE_RUNTIME } from "./derivative.ts";
import { formulaOf, type Language, type Term, uses } from "./formula.ts";
import { MAX_DEPTH, parseExpression, tooDeep } from "./syntax.ts";

/** Tables, rasters and arrays that expressions may use, by name. */
export interface DataNames {
  names(): string[];
  find(name: string): OfPlaceAndTime | undefined;
  /** A sentence on why some names may be missing. */
  excuse?(): string;
}

/** Numbers that expressions may use, by name. They hide any data of the same name. */
export interface Parameters extends ReadonlyMap<string, number> {
  readonly data?: DataNames;
  /** That of `random()`. */
  readonly seed?: number;
  /** Which of the unknowns `random()` is drawn for. */
  readonly stream?: number;
  /** Those under a case's `unknowns`, if it has that key. */
  readonly unknowns?: readonly string[];
}

/** A lone unknown is u, unless a parameter has that name. */
export const unknownsIn = (parameters: Parameters) => parameters.unknowns ?? (parameters.has("u") ? [] : ["u"]);

/** A number if the expression is constant. A function declares `t` only if it uses it. */
export type Compiled = number | ((x: number, y: number, t: number) => number);

/** The value that an event gives to a node, from the value u that it had. */
export type Change = (x: number, y: number, t: number, u: number) => number;

const VARIABLES = ["x", "y", "t"];
/** Names that a parameter cannot take. */
export const RESERVED = [...VARIABLES, "pi"];

const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, exp, log, sqrt, abs, min, max, hypot, floor } = Math;
const UNARY = { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, exp, log, sqrt, abs, floor, erf, erfc };
const VARIADIC = { min, max, hypot };

/** All that generated code calls. */
const RUNTIME = {
  ...UNARY,
  ...VARIADIC,
  ...DERIVATIVE_RUNTIME,
  atan2,
  // The engine's own powers and hypot take thirty times as long as these.
  square: (a: number) => a * a,
  cube: (a: number) => a * a * a,
  distance(a: number, b: number) {
    const squares = a * a + b * b;
    return squares > 1e-290 && squares < 1e290 ? sqrt(squares) : hypot(a, b);
  },
};

/** The code of small whole powers, by that of their exponent. */
const POWERS = new Map<string, (base: string) => string>([
  ["(2)", (base) => `square(${base})`],
  ["(3)", (base) => `cube(${base})`],
  ["(4)", (base) => `square(square(${base}))`],
]);

/** The fewest and the most arguments of each function. */
const ARITY = new Map<string, readonly [number, number]>([
  ...Object.keys(UNARY).map((name) => [name, [1, 1]] as const),
  ...Object.keys(VARIADIC).map((name) => [name, [2, 100]] as const),
  ["atan2", [2, 2]],
  ["if", [3, 3]],
]);

/** Each unknown has this many streams of random numbers, which is more calls than an expression can hold. */
const STREAMS = 2 ** 32;

const WHERE_UNKNOWNS = "Only a coefficient, a source, a rate, a flux condition or an integral may depend on that.";

const ARITHMETIC = new Set(["+", "-", "*", "/"]);
const LOGICAL = new Set(["<", "<=", ">", ">=", "==", "!=", "&&", "||"]);

/** The compiled functions that use x or y. */
const spatial = new WeakSet<object>();

/** The compiled functions that call `random()`. */
const noisy = new WeakSet<object>();

/** Compiles an expression in x, y and t. */
export function compileExpression(text: string | number, parameters: Parameters = new Map()): Compiled {
  return finite(compile(text, parameters, VARIABLES));
}

/** Compiles initial data, which may call `random()`. */
export function compileInitial(text: string | number, parameters: Parameters): Compiled {
  return finite(compile(text, parameters, VARIABLES, parameters.seed ?? 0));
}

/** Whether an expression calls `random()`, and so has a meaning only at the nodes. */
export function isRandom(compiled?: Compiled): boolean {
  return typeof compiled === "function" && noisy.has(compiled);
}

function finite(value: Compiled): Compiled {
  if (typeof value === "function" || Number.isFinite(value)) return value;
  throw new InputError(`the expression gives ${value}, and must give a finite number.`);
}

/** Compiles a bound on u, which may be `inf` or `-inf` where it does not apply. */
export function compileBound(text: string | number, parameters: Parameters): Compiled {
  const value = compile(
    text,
    Object.assign(new Map([["inf", Infinity], ...parameters]), {
      data: parameters.data,
      unknowns: parameters.unknowns,
    }),
    VARIABLES,
  );
  if (Number.isNaN(value)) throw new InputError("the expression gives NaN, and must give a number, inf or -inf.");
  return value;
}

/** Compiles a new value for u, which may use the old one. */
export function compileChange(text: string | number, parameters: Parameters): Change {
  if (parameters.has("u")) throw new InputError("here u is the solution, but a parameter has that name. Rename it.");
  const value = compile(text, parameters, [...VARIABLES, "u"]);
  return typeof value === "number" ? () => value : value;
}

/** Compiles a local volatility, in the price S and the time t. The function declares `t` only if it uses it. */
export function compileLocal(text: string, parameters: Parameters): number | ((price: number, time: number) => number) {
  const { body, generate, compile } = read(text, parameters, { variables: ["S", "t"] });
  if (!uses(body, "S", "t")) return finite(compile(body)) as number;
  return generate(`(${uses(body, "t") ? "S, t" : "S"}) => ${body.code}`);
}

/** The value of an expression that must not depend on x, y or t. */
export function evaluateConstant(text: string | number, parameters: Parameters): number {
  const value = compileExpression(text, parameters);
  if (typeof value !== "number") throw new InputError("must be a constant, so it cannot use x, y or t.");
  return value;
}

/** Whether an expression uses x or y. */
export function variesInSpace(compiled: Compiled): boolean {
  return typeof compiled === "function" && spatial.has(compiled);
}

function compile(text: string | number, parameters: Parameters, variables: readonly string[], seed?: number): Compiled {
  if (typeof text === "number") return text;
  const reading = read(text, parameters, { variables, seed });
  return reading.compile(reading.body);
}

/** A checked expression. */
export interface Reading {
  readonly body: Term;
  /** The unknowns and gradients that it uses, each as it is written and as its place in `values`. */
  readonly unknowns: readonly { word: string; code: string }[];
  readonly language: Language;
  /** Compiles a part that uses no unknown. */
  compile(part: Term): Compiled;
  /** The function with this source, which is made of the code of its parts. */
  generate<Made>(source: string): Made;
}

/** What an expression may use, beside the parameters and data. With a seed, it may call `random()`. */
interface Scope {
  readonly variables?: readonly string[];
  readonly unknowns?: readonly string[];
  readonly seed?: number;
}

/** The generated source holds only numbers and words from the lists above, so an expression cannot run other code. */
export function read(text: string | number, parameters: Parameters, scope: Scope): Reading {
  const { variables = VARIABLES, unknowns = [], seed } = scope;
  const used: string[] = [];
  const tables: OfPlaceAndTime[] = [];
  const language = languageWith(tables);
  let draws = 0;

  /** The code names a table by its place in the list, never by the user's word. */
  function lookUp(table: OfPlaceAndTime): Term {
    if (!tables.includes(table)) tables.push(table);
    const isSeries = tabulated.has(table);
    const over = formulas.get(table)?.().over;
    const code = `tables[${tables.indexOf(table)}](${isSeries ? "0, 0, t" : "x, y"})`;
    return { name: "table", operands: (isSeries ? ["t"] : ["x", "y"]).map(variable), code, over, table };
  }

  function variable(word: string): Term {
    return { name: word, operands: [], code: word };
  }

  function unknown(word: string): Term {
    if (!used.includes(word)) used.push(word);
    return { name: "unknown", operands: [], code: `values[${used.indexOf(word)}]` };
  }

  function gradient(axis: string, [of, ...others]: jsep.Expression[]): Term {
    if (unknownsIn(parameters).length === 0)
      throw new InputError(`${axis}(…) is a derivative of the solution u, but a parameter has that name. Rename it.`);
    if (unknowns.length === 0) throw new InputError(`${axis}(…) is a derivative of an unknown. ${WHERE_UNKNOWNS}`);
    const word = of?.type === "Identifier" && others.length === 0 ? String(of.name) : "";
    if (unknowns.includes(word)) return unknown(`${axis}(${word})`);
    throw new InputError(`${axis} takes the name of one unknown, as in ${axis}(${unknowns[0]}).`);
  }

  function random(count: number): Term {
    if (seed === undefined) throw new InputError("random() gives each node a value, so it works only in initial.");
    if (count > 0) throw new InputError("random takes no arguments. Write a + (b - a)*random(), and set seed.");
    return lookUp(randomData(seed, STREAMS * (parameters.stream ?? 0) + draws++));
  }

  function name(word: string): Term {
    if (variables.includes(word)) return variable(word);
    if (unknowns.includes(word)) return unknown(word);
    const value = parameters.get(word) ?? (/^(pi|π)$/i.test(word) ? Math.PI : undefined);
    if (value !== undefined) return language.number(Number(value));
    if (unknownsIn(parameters).includes(word)) throw new InputError(`"${word}" is an unknown. ${WHERE_UNKNOWNS}`);
    const table = parameters.data?.find(word);
    if (table) return lookUp(table);
    if (ARITY.has(word) || word === "random") throw new InputError(`${word} is a function: write ${word}(…).`);
    const known = [...variables, ...unknowns, "pi", ...parameters.keys(), ...(parameters.data?.names() ?? [])];
    const hint = word === "e" ? " Write exp(1) for Euler's number." : didYouMean(word, known);
    const cure = `The names are ${known.join(", ")}; add others to parameters.${parameters.data?.excuse?.() ?? ""}`;
    throw new InputError(`unknown name "${word}".${hint} ${cure}`);
  }

  function emit(expression: jsep.Expression, depth: number): Term {
    if (depth > MAX_DEPTH) throw tooDeep();
    const node = expression as jsep.CoreExpression;
    const inner = (child: jsep.Expression) => emit(child, depth + 1);
    if (node.type === "Identifier") return name(node.name);
    if (node.type === "Literal" && typeof node.value === "number") return language.number(node.value);
    if (isInequality(node) && isInequality(node.left as jsep.Expression)) {
      throw new InputError("comparisons do not chain. Write a < x && x < b.");
    }
    if (node.type === "BinaryExpression") return language.apply(node.operator, inner(node.left), inner(node.right));
    if (node.type === "UnaryExpression" && ARITHMETIC.has(node.operator)) {
      return language.apply("*", language.number(node.operator === "-" ? -1 : 1), inner(node.argument));
    }
    if (node.type === "CallExpression" && node.callee.type === "Identifier") {
      const called = String(node.callee.name).toLowerCase();
      if (called === "dx" || called === "dy") return gradient(called, node.arguments);
      return called === "random" ? random(node.arguments.length) : language.apply(called, ...node.arguments.map(inner));
    }
    throw new InputError(refusal(node));
  }

  function compile(part: Term): Compiled {
    const declared = variables.slice(0, Math.max(2, variables.findLastIndex((word) => uses(part, word)) + 1));
    const compiled = functionOf(part, declared, tables);
    let formula: Formula | undefined;
    const leaves = leavesOf(part);
    const own = [...new Set(leaves.flatMap(({ table }) => table ?? []))];
    const series = own.flatMap((table) => tabulated.get(table) ?? []);
    // Data in space have no bounds on a box, so with them the solver knows only how the expression depends on time.
    (series.length === own.length ? formulas : timeFormulas).set(
      compiled,
      () => (formula ??= formulaOf(part, language)),
    );
    const isAllOfTime = !leaves.some((leaf) => leaf.name === "t");
    if (series.length > 0) tabulated.set(compiled, { times: series.flatMap(({ times }) => times), isAllOfTime });
    if (draws > 0) noisy.add(compiled);
    if (uses(part, "x", "y")) spatial.add(compiled);
    return uses(part, ...variables) ? compiled : compiled();
  }

  const body = typeof text === "number" ? language.number(text) : emit(parseExpression(text), 0);
  return {
    body,
    unknowns: used.map((word) => ({ word, code: unknown(word).code })),
    language,
    compile,
    generate: (source) => generated(source, tables),
  };
}

/** The numbers, variables and tables of a term. */
function leavesOf(term: Term): Term[] {
  return term.table || term.operands.length === 0 ? [term] : term.operands.flatMap(leavesOf);
}

const languageWith = (tables: readonly OfPlaceAndTime[]): Language => ({
  number: (value) => ({ name: "number", operands: [], code: `(${value})` }),
  apply(name, ...operands) {
    const codes = operands.map(({ code }) => code);
    return {
      name,
      operands,
      code: /^[-+*/^<>=!&|%?]/.test(name) ? binary(name, codes[0], codes[1]) : call(name, codes),
    };
  },
  compile: (term) => functionOf(term, VARIABLES, tables),
});

function functionOf(
  { code }: Term,
  variables: readonly string[],
  tables: readonly OfPlaceAndTime[],
): (...values: number[]) => number {
  return generated(`(${variables.join(", ")}) => ${code}`, tables);
}

function generated<Made>(source: string, tables: readonly OfPlaceAndTime[]): Made {
  return new Function("tables", ...Object.keys(RUNTIME), `return ${source};`)(tables, ...Object.values(RUNTIME));
}

function isInequality(node: jsep.Expression): boolean {
  return /^[<>]=?$/.test(String(node.operator));
}

function binary(operator: string, left: string, right: string): string {
  if (operator === "^") return POWERS.get(right)?.(left) ?? `(${left} ** ${right})`;
  if (ARITHMETIC.has(operator)) return `(${left} ${operator} ${right})`;
  if (LOGICAL.has(operator)) return `(${left} ${operator} ${right} ? 1 : 0)`;
  throw new InputError(`unknown operator ${operator}. The operators are ${[...ARITHMETIC, "^", ...LOGICAL].join(" ")}`);
}

function call(name: string, values: string[]): string {
  const arity = ARITY.get(name);
  if (!arity) {
    const known = [...ARITY.keys()];
    const hint = didYouMean(name === "ln" ? "log" : name, known);
    throw new InputError(`unknown function "${name}".${hint} The functions are ${known.join(", ")}.`);
  }
  const [fewest, most] = arity;
  if (values.length < fewest || values.length > most) {
    const count = fewest === most ? fewest : `${fewest} to ${most}`;
    throw new InputError(`${name} takes ${count} argument${most > 1 ? "s" : ""}, but was given ${values.length}.`);
  }
  if (name === "hypot" && values.length === 2) return `distance(${values.join(", ")})`;
  return name === "if" ? `(${values[0]} ? ${values[1]} : ${values[2]})` : `${name}(${values.join(", ")})`;
}

function refusal(node: jsep.CoreExpression): string {
  if (node.type === "ConditionalExpression") return "write if(condition, a, b) in place of condition ? a : b.";
  if (node.type !== "Compound") return "an expression may hold only numbers, names, operators and functions.";
  if (node.body.length === 0) return "the expression is empty.";
  return "an operator is missing between two parts of the expression. Write 2*x for a product and 0.5 for a decimal.";
}
