import { type KeyTree, plainKeys } from "#input";
import type { Problem } from "./problem.ts";

const coefficients = { capacity: {}, diffusion: {}, velocity: {}, decay: {}, source: {} };

/** The keys of a problem. Where only its equation is wanted, the whole problem may still be given. */
export const problemKeys: Record<keyof Problem, KeyTree> = {
  form: {},
  coordinates: {},
  ...coefficients,
  regions: { "*": coefficients },
  boundary: {},
  periodic: {},
  constraints: plainKeys("lower", "upper", "penalty", "mean"),
  pointSources: { "#": plainKeys("at", "rate") },
  nonlocal: {},
  initial: {},
  scheme: plainKeys("reconstruction", "cells", "convection", "limiter", "limitWhere", "bounded"),
  time: {
    ...plainKeys("end", "steps", "grading", "sizes", "tolerance", "scheme", "theta", "rannacher"),
    events: { "#": plainKeys("time", "apply") },
  },
  solver: plainKeys("tolerance", "maxIterations", "maxNewtonIterations", "fill", "threads", "preconditioner", "create"),
  signal: {},
  probes: {},
  integrals: { "*": plainKeys("of", "over", "uses", "value", "derivative", "plus", "divisors", "timeParts") },
  lines: { "*": plainKeys("from", "to", "points") },
  tolerance: plainKeys("field", "probes", "fluxes", "integrals", "maxNodes"),
  onRound: {},
  onStep: {},
};
