import * as z from "zod/mini";
import { tensorRows } from "#input";
import { converted, named } from "#input/schema";
import { compileExpression, evaluateConstant, type Parameters } from "../expression/expression.ts";
import { compileLaw, compileSupply } from "../expression/law.ts";
import { evaluateParameters } from "../expression/parameters.ts";

export const formula = z.union([z.number(), z.string()], { error: "a number or an expression" });
export const parameterValues = z.optional(converted(named(formula), evaluateParameters));
export const pair = <Entry extends z.ZodMiniType>(entry: Entry) => z.tuple([entry, entry], { error: listOfTwo });

function listOfTwo({ code, input }: z.core.$ZodRawIssue): string {
  return code === "invalid_type" ? "a list of two" : `needs 2 entries, but has ${(input as unknown[]).length}.`;
}

/** The kinds of value that a case's keys take. Expressions come out compiled, with these parameters. */
export function valueSchemas(parameters: Parameters) {
  const field = converted(formula, (text) => compileExpression(text, parameters));
  const law = converted(formula, (text) => compileLaw(text, parameters));
  const constant = converted(formula, (text) => evaluateConstant(text, parameters));
  return {
    field,
    constant,
    positive: z.pipe(constant, z.number().check(z.positive())),
    count: (least: number) => z.pipe(constant, z.int().check(z.gte(least))),
    law,
    supply: converted(formula, (text) => compileSupply(text, parameters)),
    tensor: tensorOf(field),
    diffusion: tensorOf(law),
  };
}

function tensorOf<Entry>(entry: z.ZodMiniType<Entry>) {
  const triple = converted(z.tuple([entry, entry, entry]), (entries) => tensorRows(entries));
  return z.union([entry, pair(pair(entry)), triple], { error: "an expression, [[xx, xy], [xy, yy]] or [xx, xy, yy]" });
}
