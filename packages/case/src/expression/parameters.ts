import { InputError, type Mistake, mistakesOf } from "#input";
import { evaluateConstant, type Parameters, RESERVED } from "./expression.ts";

/** The values of a case's parameters. Each may use those before it. */
export function evaluateParameters(given: Readonly<Record<string, string | number>>): Parameters {
  const { parameters, mistakes } = attemptParameters(given);
  if (mistakes.length > 0) throw new InputError(mistakes);
  return parameters;
}

/** A faulty parameter counts as 1, so that the expressions that use it can still be judged. */
export function attemptParameters(given: Readonly<Record<string, unknown>>) {
  const parameters = new Map<string, number>();
  const mistakes = Object.entries(given).flatMap(([name, text]): Mistake[] => {
    let value = 1;
    const found = mistakesOf(() => {
      checkName(name, "a parameter");
      if (typeof text === "string" || typeof text === "number") value = evaluateConstant(text, parameters);
    });
    if (!RESERVED.includes(name)) parameters.set(name, value);
    return found.map(({ message }) => ({ path: [name], message }));
  });
  return { parameters, mistakes };
}

export function checkName(name: string, owner: "a parameter" | "an unknown" | "data"): void {
  if (RESERVED.includes(name)) throw new InputError(`${name} already has a meaning in expressions. Rename it.`);
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
    throw new InputError(
      `${owner === "data" ? "a name for data" : `${owner}'s name`} has only letters, digits and _, and does not start with a digit.`,
    );
  }
}
