import type { Diagnostics, Solution } from "trivol/fvm";
import { mapValues } from "#input";
import { type Case, unknownsOf } from "../schema/schema.ts";
import type { CaseView } from "./case-view.ts";

/**
 * What arrows and streamlines follow for each unknown: its velocity, or else its diffusive flux. An unknown with neither
 * is left out, unless all are. `ofFirst` is the diagnostics of the first.
 */
export function flowsOf(
  solutions: Readonly<Record<string, Solution>>,
  keys: Case,
  ofFirst: Diagnostics,
): CaseView["flows"] {
  const unknowns = Object.entries(unknownsOf(keys));
  const [[first]] = unknowns;
  const diagnostics = mapValues(solutions, (solution, name) => (name === first ? ofFirst : solution.diagnostics()));
  const diffusiveFlux = (name: string) => ({ name: `−D∇${name}`, vectors: diagnostics[name].diffusiveFlux() });
  const flows = unknowns.map(([name, { equation, regions = {} }]) => {
    const velocity = [equation, ...Object.values(regions)].find((part) => part.velocity)?.velocity;
    if (velocity && "fluxOf" in velocity) return [name, diffusiveFlux(velocity.fluxOf)] as const;
    const vectors = velocity && diagnostics[name].velocity;
    return [name, vectors?.some(Boolean) ? { name: "V", vectors } : diffusiveFlux(name)] as const;
  });
  const moving = flows.filter(([, { vectors }]) => vectors.some(Boolean));
  return Object.fromEntries(moving.length > 0 ? moving : flows.slice(0, 1));
}
