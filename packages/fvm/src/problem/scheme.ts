import { checkChoice, InputError, isMapping } from "#input";
import type { Equation, SchemeOptions } from "./problem.ts";

/** The form of the equation and the options of its scheme, checked and with their defaults. */
export interface Scheme extends Required<SchemeOptions> {
  readonly conservative: boolean;
}

export function schemeOf(equation: Equation): Scheme {
  const { form = "nonconservative", scheme = {} } = equation;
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
  const conservative = form === "conservative" || (reconstruction === "linear" && mustConserve(equation));
  return { conservative, reconstruction, cells, convection, limiter, limitWhere, bounded };
}

/**
 * With uniform D and V, and no flow away from an axis, the two forms are one equation. A total flux or a resistance
 * counts what the flow carries, which only the conservative faces keep where they are limited, so it takes those.
 */
function mustConserve({ diffusion = 0, velocity, regions, boundary, coordinates }: Equation): boolean {
  const isTotal = (condition: unknown) =>
    isMapping(condition) && ("totalFlux" in condition || ("resistance" in condition && condition.resistance !== 0));
  return (
    Array.isArray(velocity) &&
    [diffusion, velocity].flat(3).every((entry) => typeof entry === "number") &&
    Object.values(regions ?? {}).every((own) => own?.diffusion === undefined && own?.velocity === undefined) &&
    (coordinates !== "axisymmetric" || velocity[0] === 0) &&
    Object.values(boundary ?? {}).some(isTotal)
  );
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
