// Expressions that may use the unknowns and their gradients.
import type { Nonlinear } from "trivol/fvm";
import { integrandLevels, isMapping, type Level } from "#input";
import { derivativeOf } from "./derivative.ts";
import {
  type Change,
  type Compiled,
  compileChange,
  compileExpression,
  type Parameters,
  type Reading,
  read,
  unknownsIn,
} from "./expression.ts";
import { type Language, levelsOf, type Term, uses } from "./formula.ts";

/** An expression that uses no unknown is plain data. */
export type CompiledLaw = Compiled | Nonlinear;

export const isNonlinear = (given: unknown): given is Nonlinear => isMapping(given) && Array.isArray(given.uses);

/** Compiles a coefficient. */
export function compileLaw(text: string | number, parameters: Parameters): CompiledLaw {
  const reading = readLaw(text, parameters);
  return reading.unknowns.length === 0 ? compileExpression(text, parameters) : lawOf(reading.body, reading);
}

/** Compiles a source or a flux. The terms of its sum that use no unknown stay data, whose jumps the solver can find. */
export function compileSupply(text: string | number, parameters: Parameters): CompiledLaw {
  const reading = readLaw(text, parameters);
  if (reading.unknowns.length === 0) return compileExpression(text, parameters);
  const [live = reading.body, data] = parted(reading.body, reading.language);
  return { ...lawOf(live, reading), ...(data && { plus: reading.compile(data) }) };
}

/** Compiles an expression as a law, though it may use no unknown. */
export function compileAsLaw(text: string | number, parameters: Parameters): Nonlinear {
  const reading = readLaw(text, parameters);
  return lawOf(reading.body, reading);
}

/** Compiles an integrand, in which u is a lone unknown unless a parameter has that name. */
export function compileIntegrand(text: string | number, parameters: Parameters): Change | Nonlinear {
  const { body, language, generate } = readLaw(text, parameters);
  const levels = levelsOf(body, language, true).filter((level) => uses(level, "x", "y", "unknown"));
  const integrand = integrandOf(text, parameters);
  integrandLevels.set(
    isNonlinear(integrand) ? integrand.value : integrand,
    Array.from(new Set(levels.map(({ code }) => code)), (code) => generate<Level>(`(x, y, t, values) => ${code}`)),
  );
  return integrand;
}

function integrandOf(text: string | number, parameters: Parameters): Change | Nonlinear {
  const law = compileAsLaw(text, parameters);
  if (parameters.unknowns || law.uses.some((name) => name !== "u")) return law;
  if (law.uses.length > 0) return compileChange(text, parameters);
  const value = compileExpression(text, parameters);
  return typeof value === "number" ? () => value : value;
}

const readLaw = (text: string | number, parameters: Parameters) =>
  read(text, parameters, { unknowns: unknownsIn(parameters) });

function lawOf(term: Term, { unknowns, compile, generate }: Reading): Nonlinear {
  const slopes = unknowns.map(({ code }, k) => `out[${k}] = ${derivativeOf(term, code)};`);
  const timeParts = new Map(timePartsOf(term).map((part) => [part.code, part]));
  // One that vanishes with the unknowns, as in tanh(u)/u, is seldom a pole.
  const divisors = divisorsOf(term)
    .map(({ code }) => generate<(values: Float64Array) => number>(`(values) => ${code}`))
    .filter((divisor) => Math.abs(divisor(new Float64Array(unknowns.length))) > 0);
  return {
    divisors,
    uses: unknowns.map(({ word }) => word),
    value: generate(`(x, y, t, values) => ${term.code}`),
    derivative: generate(`(x, y, t, values, out) => { ${slopes.join(" ")} }`),
    timeParts: [...timeParts.values()].map(compile).filter((part) => typeof part === "function"),
  };
}

/** What a term divides by outside its conditions, where that depends on the unknowns alone. */
function divisorsOf({ name, operands }: Term): Term[] {
  const isPole = name === "/" && uses(operands[1], "unknown") && !uses(operands[1], "x", "y", "t");
  return name === "if" ? [] : [...(isPole ? [operands[1]] : []), ...operands.flatMap(divisorsOf)];
}

/** The largest parts that use t and no unknown. */
function timePartsOf(term: Term): Term[] {
  return uses(term, "unknown") ? term.operands.flatMap(timePartsOf) : uses(term, "t") ? [term] : [];
}

/** A sum as its terms that use an unknown, and the rest. */
function parted(term: Term, language: Language): [live?: Term, data?: Term] {
  const { name, operands } = term;
  if (!uses(term, "unknown")) return [undefined, term];
  if (name !== "+" && name !== "-") return [term];
  const [left, right] = operands.map((operand) => parted(operand, language));
  const joined = (a?: Term, b?: Term) =>
    a && b ? language.apply(name, a, b) : b && name === "-" ? language.apply("*", language.number(-1), b) : (a ?? b);
  return [joined(left[0], right[0]), joined(left[1], right[1])];
}
