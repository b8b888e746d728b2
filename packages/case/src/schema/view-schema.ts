import * as z from "zod/mini";
import { InputError } from "#input";
import { checked, converted, named, section } from "#input/schema";
import { pair } from "./values.ts";

export const meshKinds = ["regular", "swapped", "rotated"] as const;
export type MeshKind = (typeof meshKinds)[number];

const range = converted(pair(z.number()), ([from, to]) => {
  if (from < to) return [from, to] as const;
  throw new InputError("give [from, to], with the smaller first.");
});

/** The keys under `view`. The viewer judges the names of fields, layers and colour maps. */
export const viewSchema = z.optional(
  section({
    field: z.optional(z.string()),
    surface: z.optional(z.boolean()),
    contours: z.optional(z.enum(["none", "linear", "smooth"])),
    colourMap: z.optional(z.string()),
    layers: z.optional(z.array(z.string())),
    range: z.optional(z.union([range, z.literal("frame")], { error: "[low, high], or frame" })),
    logarithmic: z.optional(z.boolean()),
    levels: z.optional(z.union([z.number(), z.array(z.number())], { error: "a count, or a list of values" })),
    title: z.optional(z.string()),
    line: z.optional(z.string()),
    labels: z.optional(named(z.string())),
    axes: z.optional(pair(z.string())),
    sliders: z.optional(named(range)),
    compare: z.optional(pair(z.enum(meshKinds))),
  }),
);

export type ViewKeys = NonNullable<z.output<typeof viewSchema>>;

/** Checks only `view`, which a case of either kind may have. */
export function checkViewKeys(data: unknown): ViewKeys {
  return checked(z.object({ view: viewSchema }), data).view ?? {};
}
