export { SolverError } from "trivol/fvm";
export { InputError } from "#input";
export { type Priced, price } from "./price.ts";
export type * from "./request/request.ts";
export type { Surface } from "./results/valuation.ts";
