import { checkChoice } from "#input";
import type { Equation, SchemeOptions } from "./problem.ts";

/** The form of the equation and the options of its scheme, checked and with their defaults. */
export interface Scheme extends Required<SchemeOptions> {
  readonly conservative: boolean;
}

export function schemeOf({ form = "nonconservative", scheme = {} }: Equation): Scheme {
  const {
    cells = "centroid",
    convection = "limited",
    limiter = "smooth",
    limitWhere = "dominant",
    bounded = false,
  } = scheme;
  checkChoice(form, ["nonconservative", "conservative"], ["form"]);
  checkChoice(convection, ["limited", "central", "upwind"], ["scheme", "convection"]);
  checkChoice(limiter, ["smooth", "van-leer"], ["scheme", "limiter"]);
  checkChoice(limitWhere, ["dominant", "negative", "outflow"], ["scheme", "limitWhere"]);
  return { conservative: form === "conservative", cells, convection, limiter, limitWhere, bounded };
}
