// The JSON Schemas in schemas/, made from the schemas that check cases. After a change to those, write them again with
// `npx vitest run test/json-schemas.test.ts --update`.
import * as z from "zod/mini";
import { caseSchema } from "../packages/case/src/schema/schema.ts";
import { parameterValues } from "../packages/case/src/schema/values.ts";
import { viewSchema } from "../packages/case/src/schema/view-schema.ts";
import { studySchema } from "../packages/case/src/study/study-schema.ts";
import { entryAt } from "../packages/input/src/index.ts";
import { requestSchema } from "../packages/pricing/src/request/schema.ts";
import { descriptions } from "./key-descriptions.ts";

type Schema = z.core.JSONSchema.BaseSchema;
type Kind = keyof typeof descriptions;

/** The schemas of a case to solve, a case to price and a study. */
export function jsonSchemas(): Record<Kind, Schema> {
  const solve = jsonSchema("solve", "A Trivol case to solve", caseSchema(new Map()));
  const price = jsonSchema(
    "price",
    "A Trivol case to price",
    z.extend(requestSchema, { view: viewSchema, parameters: parameterValues }),
  );
  // Where the library takes a mesh, a file has the keys of one.
  const kinds = entryAt(price, ["properties", "method", "oneOf", 0, "properties", "mesh", "anyOf"]) as unknown[];
  kinds[1] = solve.properties?.mesh;
  return {
    solve,
    price,
    study: jsonSchema("study", "A Trivol study", studySchema),
  };
}

function jsonSchema(kind: Kind, title: string, source: z.ZodMiniObject): Schema {
  const schema = z.toJSONSchema(z.extend(source, { $schema: z.optional(z.string()) }), {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      // A file can hold no function, and JSON no infinite number.
      const { def } = zodSchema._zod;
      if (def.type === "custom") jsonSchema.not = {};
      // Where the library takes a number, a file may have an expression.
      if (kind === "price" && def.type === "number")
        Object.assign(jsonSchema, { type: [jsonSchema.type, "string"].flat() });
      if (def.type === "literal" && def.values.includes(Infinity)) jsonSchema.enum = undefined;
    },
  });
  describe(schema, kind, "");
  return { $schema: schema.$schema, title, ...schema };
}

/** Gives each key the description that is listed for it under its section, or else for it alone. */
function describe(schema: unknown, kind: Kind, section: string): void {
  if (typeof schema !== "object" || schema === null) return;
  const { properties = {}, anyOf = [], oneOf = [], items, additionalProperties } = schema as Schema;
  const listed: Record<string, string> = descriptions[kind];
  for (const [key, entry] of Object.entries(properties as Record<string, Schema>)) {
    const description = listed[`${section}.${key}`] ?? listed[key];
    if (!description) throw new Error(`scripts/key-descriptions.ts lacks ${section}.${key} for ${kind}.`);
    entry.description = description;
    describe(entry, kind, key);
    // A method with no type is the finite volume method.
    if (key === "type" && entry.const === "finite-volume") (schema as Schema).required = [];
  }
  for (const part of [...anyOf, ...oneOf, items, additionalProperties].flat()) describe(part, kind, section);
}
