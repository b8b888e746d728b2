import * as z from "zod/mini";
import { section } from "#input/schema";

/** An entry of `data`. */
export const dataEntry = section({ file: z.string(), column: z.optional(z.string()), field: z.optional(z.string()) });
