// An expression as the solver sees it: on intervals, and with the lines and times at which it may switch.
import { between, type Enclosed, type Formula, formulas, type Interval, type OfPlaceAndTime, Regularity } from "#input";
import { RULES, type Rule, truthOf } from "./intervals.ts";
import { narrowing, type Triangle } from "./narrowing.ts";

/** A checked part of an expression. */
export interface Term {
  /** An operator, a function, a variable, "unknown", "table" or "number". */
  readonly name: string;
  readonly operands: readonly Term[];
  /** JavaScript for its value. */
  readonly code: string;
  /** The data that a "table" reads. */
  readonly table?: OfPlaceAndTime;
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
  function shapeOf(term: Term): (x: number, y: number) => number {
    const formula = formulaOf(term, language);
    const shape = (x: number, y: number) => formula.at(x, y, 0);
    formulas.set(shape, () => formula);
    return shape;
  }
  let products: ReturnType<NonNullable<Formula["products"]>>;
  return {
    products() {
      products ??= (amplitude ? undefined : productsOf(whole, language))?.map(([ofTime, ofPlace]) => ({
        amplitude: language.compile(ofTime),
        shape: shapeOf(ofPlace),
      }));
      return products;
    },
    amplitude: amplitude && language.compile(amplitude),
    ...enclosed(whole),
    levels: distinct(levelsOf(whole, language).filter((level) => uses(level, "x", "y"))),
    timeParts: distinct(timePartsOf(whole)),
  };
}

export function uses(term: Term, ...variables: string[]): boolean {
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

type Product = readonly [ofTime: Term, ofPlace: Term];

/** Each product costs an array of integrals. */
const MOST_PRODUCTS = 12;

function productsOf(term: Term, language: Language): Product[] | undefined {
  const { apply, number } = language;
  const { name, operands } = term;
  if (!uses(term, "t")) return [[number(1), term]];
  if (!uses(term, "x", "y")) return [[term, number(1)]];
  const isChoice = name === "if" && !uses(operands[0], "t");
  if (!isChoice && !/^[-+*/]$/.test(name)) return undefined;
  const [first, second] = operands.slice(-2).map((operand) => productsOf(operand, language));
  if (!first || !second || (name === "/" && second.length > 1)) return undefined;
  const times = (a: Term, b: Term) => (b.code === number(1).code ? a : apply(name, a, b));
  let all: Product[];
  if (isChoice) {
    all = [
      ...first.map(([a, g]): Product => [a, apply("if", operands[0], g, number(0))]),
      ...second.map(([a, g]): Product => [a, apply("if", operands[0], number(0), g)]),
    ];
  } else if (name === "+") all = [...first, ...second];
  else if (name === "-") all = [...first, ...second.map(([a, g]): Product => [a, apply("*", number(-1), g)])];
  else all = first.flatMap(([a, g]) => second.map(([b, h]): Product => [times(a, b), times(g, h)]));
  const merged = new Map<string, Product>();
  for (const [a, g] of all) {
    const same = merged.get(a.code);
    merged.set(a.code, [a, same ? apply("+", same[1], g) : g]);
  }
  return merged.size > MOST_PRODUCTS ? undefined : [...merged.values()];
}

/** With `ridges`, also the zeros of what is squared, where a thin band or a peak has its middle. */
export function levelsOf({ name, operands }: Term, language: Language, ridges = false): Term[] {
  const { apply, number } = language;
  const levels = operands.flatMap((operand) => levelsOf(operand, language, ridges));
  if (ridges && name === "hypot") levels.push(...operands);
  if (ridges && (name === "^" || (name === "*" && operands[0].code === operands[1].code))) levels.push(operands[0]);
  if (name === "abs") levels.push(operands[0]);
  if (name === "floor") levels.push(apply("sin", apply("*", number(Math.PI), operands[0])));
  if (/^([<>]=?|min|max)$/.test(name)) {
    for (let k = 1; k < operands.length; k++)
      levels.push(apply("-", k === 1 ? operands[0] : apply(name, ...operands.slice(0, k)), operands[k]));
  }
  return levels;
}

/** Each distinct part is evaluated once, into an interval of its own. */
function onIntervals(whole: Term, language: Language): Enclosed["over"] {
  const variables = [0, 1, 2].map(() => between(0, 0));
  const known = new Map(["x", "y", "t"].map((name, k) => [name, variables[k]]));
  const steps: { rule: Rule; out: Interval; a: Interval; b: Interval }[] = [];
  const step = (rule: Rule, a: Interval, b = a): Interval => {
    const out = between(0, 0);
    steps.push({ rule, out, a, b });
    return out;
  };
  const within: Triangle = { corners: undefined, t: 0 };
  /** `isOutermost` tells that no quadratic holds the term. */
  function place(term: Term, isOutermost = true): Interval {
    const found = known.get(term.code) ?? placeAnew(term, isOutermost);
    known.set(term.code, found);
    return found;
  }
  function placeAnew(term: Term, isOutermost: boolean): Interval {
    const { name, operands, over } = term;
    if (over) return step((out, t) => copy(out, over(variables[0], variables[1], t)), variables[2]);
    if (!uses(term, "x", "y", "t")) {
      const value = name === "number" ? Number(term.code.slice(1, -1)) : language.compile(term)(0, 0, 0);
      return between(value, value, 0);
    }
    // A square written as a product would lose its sign.
    if (name === "*" && operands[0].code === operands[1].code)
      return place(language.apply("^", operands[0], language.number(2)), isOutermost);
    const square = isOutermost ? quadraticOf(term, language) : undefined;
    const parts = operands.map((operand) => place(operand, isOutermost && !square));
    if (name === "if") return step(choice(parts[0]), parts[1], parts[2]);
    const onBox = parts.length === 1 ? step(RULES[name], parts[0]) : parts.reduce((a, b) => step(RULES[name], a, b));
    return square ? step(narrowing(language.compile(square), square !== term, within), onBox) : onBox;
  }
  const result = place(whole);
  return (x, y, t, corners) => {
    within.corners = t.low === t.high ? corners : undefined;
    within.t = t.low;
    copy(variables[0], x);
    copy(variables[1], y);
    copy(variables[2], t);
    for (const { rule, out, a, b } of steps) {
      out.regularity = Math.max(a.regularity, b.regularity);
      rule(out, a, b);
    }
    return result;
  };
}

/** The degree of a term as a polynomial in x and y, or Infinity. */
function degreeOf(term: Term): number {
  const { name, operands } = term;
  if (!uses(term, "x", "y")) return 0;
  if (name === "x" || name === "y") return 1;
  const [first, second] = /^[-+*/^]$/.test(name) ? operands.map(degreeOf) : [Infinity, Infinity];
  if (name === "+" || name === "-") return Math.max(first, second);
  if (name === "*") return first + second;
  if (name === "/") return second === 0 ? first : Infinity;
  return name === "^" && operands[1].code === "(2)" ? 2 * first : Infinity;
}

/** A term that mixes x and y, if it is a quadratic, or else its square, if it is a distance. */
function quadraticOf(term: Term, { apply, number }: Language): Term | undefined {
  if (!uses(term, "x") || !uses(term, "y")) return undefined;
  const squares = term.name === "hypot" ? term.operands.map((operand) => apply("^", operand, number(2))) : [term];
  const quadratic = squares.reduce((sum, square) => apply("+", sum, square));
  return degreeOf(quadratic) <= 2 ? quadratic : undefined;
}

function copy(out: Interval, { low, high, change, regularity }: Interval): void {
  out.low = low;
  out.high = high;
  out.change = change;
  out.regularity = regularity;
}

function choice(condition: Interval): Rule {
  return (out, a, b) => {
    const truth = truthOf(condition);
    if (truth >= 0) return copy(out, truth ? a : b);
    out.low = Math.min(a.low, b.low);
    out.high = Math.max(a.high, b.high);
    out.change = Math.max(a.change, b.change);
    out.regularity = Regularity.jumps;
  };
}
