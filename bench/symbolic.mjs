// Formulas that can be differentiated, evaluated, and written as a case's expressions. A formula is a number, the name
// of a variable, or [operator, ...operands]. It shares no code with the product, whose answers it judges.

function fold(operator, neutral, operands, combine) {
  const constant = operands.filter((one) => typeof one === "number").reduce(combine, neutral);
  const rest = operands.filter((one) => typeof one !== "number");
  if (rest.length === 0 || (operator === "*" && constant === 0)) return constant;
  const all = constant === neutral ? rest : [constant, ...rest];
  return all.length === 1 ? all[0] : [operator, ...all];
}

export const sum = (...terms) => fold("+", 0, terms, (a, b) => a + b);
export const product = (...factors) => fold("*", 1, factors, (a, b) => a * b);
export const minus = (a, b) => sum(a, product(-1, b));
export const power = (base, exponent) => (exponent === 1 ? base : ["^", base, exponent]);
/** `below` where `level` is negative, and else `above`. */
export const bySign = (level, below, above) => (below === above ? below : ["if", level, below, above]);

export function derivative(formula, variable) {
  if (!Array.isArray(formula)) return Number(formula === variable);
  const [operator, ...operands] = formula;
  const [a, b] = operands;
  const slopes = operands.map((operand) => derivative(operand, variable));
  const rules = {
    "+": () => sum(...slopes),
    "*": () => sum(...slopes.map((slope, k) => product(...operands.with(k, slope)))),
    "^": () => product(b, power(a, b - 1), slopes[0]),
    if: () => bySign(a, slopes[1], slopes[2]),
    sin: () => product(["cos", a], slopes[0]),
    cos: () => product(-1, ["sin", a], slopes[0]),
    exp: () => product(formula, slopes[0]),
    log: () => product(power(a, -1), slopes[0]),
    tanh: () => product(minus(1, power(formula, 2)), slopes[0]),
    atan2: () => product(minus(product(b, slopes[0]), product(a, slopes[1])), power(sum(power(a, 2), power(b, 2)), -1)),
  };
  return rules[operator]();
}

export function evaluate(formula, variables) {
  if (!Array.isArray(formula)) return typeof formula === "number" ? formula : variables[formula];
  const [operator, ...operands] = formula;
  if (operator === "if") return evaluate(operands[evaluate(operands[0], variables) < 0 ? 1 : 2], variables);
  const values = operands.map((operand) => evaluate(operand, variables));
  if (operator === "+") return sum(...values);
  if (operator === "*") return product(...values);
  return Math[operator === "^" ? "pow" : operator](...values);
}

/** The formula on one side of its `bySign`s. */
export function branch(formula, isBelow) {
  if (!Array.isArray(formula)) return formula;
  if (formula[0] === "if") return branch(formula[isBelow ? 2 : 3], isBelow);
  return formula.map((part) => branch(part, isBelow));
}

/** As an expression, with the text of each variable taken from `variables`. */
export function written(formula, variables) {
  if (typeof formula === "number") return formula < 0 ? `(${formula})` : String(formula);
  if (typeof formula === "string") return variables[formula];
  const [operator, ...operands] = formula;
  const texts = operands.map((operand) => written(operand, variables));
  if (operator === "if") return `if(${texts[0]} < 0, ${texts[1]}, ${texts[2]})`;
  return "+*^".includes(operator) ? `(${texts.join(operator)})` : `${operator}(${texts.join(", ")})`;
}
