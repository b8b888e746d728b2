import { checkChoice, InputError } from "#input";
import type { Equation, SchemeOptions } from "./problem.ts";

/** The form of the equation and the options of its scheme, checked and with their defaults. */
export interface Scheme extends Required<SchemeOptions> {
  readonly conservative: boolean;
}

export function schemeOf({ form = "nonconservative", scheme = {} }: Equation): Scheme {
  const {
    reconstruction = "linear",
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
  checkChoice(reconstruction, ["linear", "quadratic"], ["scheme", "reconstruction"]);
  if (reconstruction === "quadratic") refuseLinearOptions(scheme);
  return { conservative: form === "conservative", reconstruction, cells, convection, limiter, limitWhere, bounded };
}

function refuseLinearOptions({ cells, convection, limiter, limitWhere, bounded }: SchemeOptions): void {
  const reasons = {
    cells: cells === "bisector" && "which weights its rows by hat functions",
    convection: convection === "upwind" && "which takes limited or central",
    limiter: limiter !== undefined && "which limits no faces",
    limitWhere: limitWhere !== undefined && "which limits no faces",
    bounded: bounded && "which convection: limited already keeps in range",
  };
  const mistakes = Object.entries(reasons).flatMap(([key, reason]) => {
    const message = `this has no meaning in the quadratic scheme, ${reason}. Leave it out, or set reconstruction to linear.`;
    return reason ? [{ path: ["scheme", key], message }] : [];
  });
  if (mistakes.length > 0) throw new InputError(mistakes);
}
