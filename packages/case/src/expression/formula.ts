// An expression as the solver sees it: on intervals, and with the lines and times at which it may switch.
import { between, type Enclosed, type Formula, type Interval, type OfPlaceAndTime, Regularity } from "#input";
import { RULES, truthOf } from "./intervals.ts";

/** A checked part of an expression. */
export interface Term {
  /** An operator, a function, a variable, or "number". */
  readonly name: string;
  readonly operands: readonly Term[];
  /** JavaScript for its value. */
  readonly code: string;
  /** The bounds of a series, whose one operand is t. */
  readonly over?: Enclosed["over"];
}

/** Makes terms and evaluates them, as the compiler does. */
export interface Language {
  apply(name: string, ...operands: Term[]): Term;
  number(value: number): Term;
  compile(term: Term): OfPlaceAndTime;
}

export function formulaOf(whole: Term, language: Language): Formula {
  const enclosed = (term: Term): Enclosed => ({ at: language.compile(term), over: onIntervals(term, language) });
  const distinct = (terms: Term[]) => [...new Map(terms.map((term) => [term.code, term])).values()].map(enclosed);
  const amplitude = amplitudeOf(whole, language);
  return {
    amplitude: amplitude && language.compile(amplitude),
    ...enclosed(whole),
    levels: distinct(levelsOf(whole, language).filter((level) => uses(level, "x", "y"))),
    timeParts: distinct(timePartsOf(whole)),
  };
}

function uses(term: Term, ...variables: string[]): boolean {
  return variables.includes(term.name) || term.operands.some((operand) => uses(operand, ...variables));
}

function timePartsOf(term: Term): Term[] {
  return uses(term, "x", "y") ? term.operands.flatMap(timePartsOf) : uses(term, "t") ? [term] : [];
}

function amplitudeOf(term: Term, language: Language): Term | undefined {
  const { name, operands } = term;
  if (!uses(term, "t")) return language.number(1);
  if (!uses(term, "x", "y")) return term;
  if (name === "if" && !uses(operands[0], "t") && operands[2].code === language.number(0).code)
    return amplitudeOf(operands[1], language);
  if (name !== "*" && name !== "/") return undefined;
  const [first, second] = operands.map((operand) => amplitudeOf(operand, language));
  return first && second && language.apply(name, first, second);
}

function levelsOf({ name, operands }: Term, language: Language): Term[] {
  const { apply, number } = language;
  const levels = operands.flatMap((operand) => levelsOf(operand, language));
  if (name === "abs") levels.push(operands[0]);
  if (name === "floor") levels.push(apply("sin", apply("*", number(Math.PI), operands[0])));
  if (/^([<>]=?|min|max)$/.test(name)) {
    for (let k = 1; k < operands.length; k++)
      levels.push(apply("-", k === 1 ? operands[0] : apply(name, ...operands.slice(0, k)), operands[k]));
  }
  return levels;
}

function onIntervals(term: Term, language: Language): Enclosed["over"] {
  const { name, operands } = term;
  if (term.over) return term.over;
  if (name === "x") return (x) => x;
  if (name === "y") return (_x, y) => y;
  if (name === "t") return (_x, _y, t) => t;
  if (!uses(term, "x", "y", "t")) {
    const value = language.compile(term)(0, 0, 0);
    const constant = between(value, value, 0);
    return () => constant;
  }
  // A square written as a product would lose its sign.
  if (name === "*" && operands[0].code === operands[1].code)
    return onIntervals(language.apply("^", operands[0], language.number(2)), language);
  const parts = operands.map((operand) => onIntervals(operand, language));
  if (name === "if") return choice(parts);
  const rule = RULES[name];
  const applied = (first: Enclosed["over"], second?: Enclosed["over"]): Enclosed["over"] => {
    const out = between(0, 0);
    return (x, y, t) => {
      const a = first(x, y, t);
      const b = second ? second(x, y, t) : a;
      out.regularity = Math.max(a.regularity, b.regularity);
      rule(out, a, b);
      return out;
    };
  };
  return parts.length === 1 ? applied(parts[0]) : parts.reduce((first, second) => applied(first, second));
}

function choice([condition, ifTrue, ifFalse]: Enclosed["over"][]): Enclosed["over"] {
  const out: Interval = { ...between(0, 0), regularity: Regularity.jumps };
  return (x, y, t) => {
    const truth = truthOf(condition(x, y, t));
    if (truth >= 0) return (truth ? ifTrue : ifFalse)(x, y, t);
    const a = ifTrue(x, y, t);
    const b = ifFalse(x, y, t);
    out.low = Math.min(a.low, b.low);
    out.high = Math.max(a.high, b.high);
    out.change = Math.max(a.change, b.change);
    return out;
  };
}
