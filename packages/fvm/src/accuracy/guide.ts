// What the one mesh of a round must follow in the data of all the unknowns.
import { isNonlinear } from "../coupled/laws.ts";
import type { NonlinearCoefficients } from "../coupled/problem.ts";
import type { Problem } from "../problem/problem.ts";
import type { Subject } from "./subject.ts";

/**
 * The problem that meshes are fitted to. It has the point sources and resistances of every unknown, and the first
 * diffusion that may jump: one that is a plain function, or else one that depends on the unknowns.
 */
export function guideOf({ linear, outlines, problem }: Subject): Problem {
  if (linear) return linear;
  const firstWith = (isOfKind: (diffusion: unknown) => boolean) => {
    const has = ({ diffusion }: NonlinearCoefficients) => [diffusion].flat(2).some(isOfKind);
    const all = Object.values(problem.unknowns);
    return outlines[all.findIndex((own) => [own, ...Object.values(own.regions ?? {})].some(has))];
  };
  const resistances = outlines.flatMap(({ boundary = {} }) =>
    Object.entries(boundary).filter(([, condition]) => typeof condition === "object" && "resistance" in condition),
  );
  return {
    ...(firstWith((entry) => typeof entry === "function") ?? firstWith(isNonlinear) ?? outlines[0]),
    boundary: Object.fromEntries(resistances),
    pointSources: outlines.flatMap(({ pointSources = [] }) => pointSources),
  };
}
