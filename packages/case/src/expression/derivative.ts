// The exact derivative of an expression by one of the unknowns that it reads, as JavaScript.
import type { Term } from "./formula.ts";

/** All that the code of a derivative calls, beside the functions of expressions. */
export const DERIVATIVE_RUNTIME = {
  sign: Math.sign,
  /** A product in the chain rule. What does not move adds nothing, even through an infinite slope. */
  chain: (a: number, b: number) => (a === 0 || b === 0 ? 0 : a * b),
  /** The slope of max(a, b) in a. At the kink it is the mean of the two sides. */
  above: (a: number, b: number) => (a > b ? 1 : a < b ? 0 : 0.5),
};

const ERF_SLOPE = 2 / Math.sqrt(Math.PI);

/** f′(a), for each function of one argument that is not constant between its jumps. */
const SLOPES: Readonly<Record<string, (a: string) => string>> = {
  sin: (a) => `cos(${a})`,
  cos: (a) => `-sin(${a})`,
  tan: (a) => `1 / square(cos(${a}))`,
  asin: (a) => `1 / sqrt(1 - square(${a}))`,
  acos: (a) => `-1 / sqrt(1 - square(${a}))`,
  atan: (a) => `1 / (1 + square(${a}))`,
  sinh: (a) => `cosh(${a})`,
  cosh: (a) => `sinh(${a})`,
  tanh: (a) => `1 / square(cosh(${a}))`,
  exp: (a) => `exp(${a})`,
  log: (a) => `1 / ${a}`,
  sqrt: (a) => `0.5 / sqrt(${a})`,
  abs: (a) => `sign(${a})`,
  erf: (a) => `${ERF_SLOPE} * exp(-square(${a}))`,
  erfc: (a) => `${-ERF_SLOPE} * exp(-square(${a}))`,
};

const [ZERO, ONE] = ["0", "1"];

function sum(...terms: string[]): string {
  const present = terms.filter((term) => term !== ZERO);
  return present.length > 1 ? `(${present.join(" + ")})` : (present[0] ?? ZERO);
}

/** A factor times the derivative of an operand. */
function times(factor: string, slope: string): string {
  return slope === ZERO ? ZERO : slope === ONE ? `(${factor})` : `chain(${factor}, ${slope})`;
}

/** `variable` is the code of an unknown. Each operand's derivative stands once, so the code grows as a square at most. */
export function derivativeOf(term: Term, variable: string): string {
  const { name, operands, code } = term;
  if (code === variable) return ONE;
  const slopes = operands.map((operand) => derivativeOf(operand, variable));
  if (slopes.every((slope) => slope === ZERO)) return ZERO;
  const codes = operands.map((operand) => operand.code);
  const [[a, b], [da, db, dc]] = [codes, slopes];
  switch (name) {
    case "+":
      return sum(da, db);
    case "-":
      return sum(da, times("-1", db));
    case "*":
      return sum(times(b, da), times(a, db));
    case "/":
      return sum(times(`1 / ${b}`, da), times(`-${code} / ${b}`, db));
    case "^":
      return sum(
        times(b === "(2)" ? `2 * ${a}` : `chain(${b}, ${a} ** (${b} - 1))`, da),
        times(`chain(${code}, log(${a}))`, db),
      );
    case "if":
      return db === dc ? db : `(${a} ? ${db} : ${dc})`;
    case "atan2":
      return times(`1 / (square(${a}) + square(${b}))`, sum(times(b, da), times(`-${a}`, db)));
    case "hypot":
      return times(`1 / ${code}`, sum(...slopes.map((slope, k) => times(codes[k], slope))));
    case "min":
    case "max":
      return slopes.reduce((before, slope, k) => {
        const [earlier, next] = [`${name}(${codes.slice(0, k).join(", ")})`, codes[k]];
        const [first, second] = name === "max" ? [earlier, next] : [next, earlier];
        return sum(times(`above(${first}, ${second})`, before), times(`above(${second}, ${first})`, slope));
      });
    default:
      // Comparisons and floor are constant between their jumps.
      return Object.hasOwn(SLOPES, name) ? times(SLOPES[name](a), da) : ZERO;
  }
}
