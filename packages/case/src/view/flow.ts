import type { Diagnostics, Solution } from "trivol/fvm";
import { recover } from "trivol/mesh";
import { type Case, unknownsOf } from "../schema/schema.ts";
import type { CaseView } from "./case-view.ts";

/**
 * What arrows and streamlines follow: the velocity of the first unknown that has one, or else the diffusive flux of the
 * first unknown. `ofFirst` is that one's diagnostics.
 */
export function flowOf(
  solutions: Readonly<Record<string, Solution>>,
  keys: Case,
  ofFirst: Diagnostics,
): CaseView["flow"] {
  const unknowns = Object.entries(unknownsOf(keys));
  const [[first]] = unknowns;
  const diagnosticsOf = (name: string) => (name === first ? ofFirst : solutions[name].diagnostics());
  const diffusiveFlux = (name: string) => {
    const { mesh, values } = solutions[name];
    const { diffusion } = diagnosticsOf(name);
    const slopes = recover(mesh, values).gradients();
    const vectors = slopes.map((_, k) => {
      const [node, axis] = [k >> 1, k & 1];
      return -diffusion[3 * node + axis] * slopes[2 * node] - diffusion[3 * node + axis + 1] * slopes[2 * node + 1];
    });
    return { name: `−D∇${name}`, vectors };
  };
  for (const [name, { equation, regions = {} }] of unknowns) {
    const velocity = [equation, ...Object.values(regions)].find((part) => part.velocity)?.velocity;
    if (!velocity) continue;
    if ("fluxOf" in velocity) return diffusiveFlux(velocity.fluxOf);
    const vectors = diagnosticsOf(name).velocity;
    if (vectors.some((entry) => entry !== 0)) return { name: "V", vectors };
  }
  return diffusiveFlux(first);
}
