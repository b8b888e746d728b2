import type { WideRows } from "../quadratic/wide-rows.ts";
import { Convection } from "./convection.ts";
import { Decay } from "./decay.ts";
import { Diffusion } from "./diffusion.ts";
import { Level } from "./level.ts";
import { NonlocalSource } from "./nonlocal.ts";
import { PointSources } from "./point-sources.ts";
import { Positivity } from "./positivity.ts";
import { QuadraticConvection } from "./quadratic/convection.ts";
import { QuadraticDecay } from "./quadratic/decay.ts";
import { QuadraticDiffusion } from "./quadratic/diffusion.ts";
import { QuadraticNonlocalSource } from "./quadratic/nonlocal.ts";
import { Outlets } from "./quadratic/outlets.ts";
import { QuadraticRobin } from "./quadratic/robin.ts";
import { QuadraticStorage } from "./quadratic/storage.ts";
import { QuadraticTangential } from "./quadratic/tangential.ts";
import { Resistance } from "./resistance.ts";
import { Robin } from "./robin.ts";
import { Source } from "./source.ts";
import { Storage } from "./storage.ts";
import { Tangential } from "./tangential.ts";
import type { Setting, Term } from "./term.ts";
import { TotalFlux } from "./total-flux.ts";

/**
 * The terms of the equation, in the order in which they are assembled. Convection reads the diffusion in the matrix to
 * choose its faces; the next three rewrite what those two made; and the boundary's data are kept apart from all before.
 */
export function linearTerms(setting: Setting) {
  const convection = new Convection(setting);
  return {
    storage: new Storage(setting),
    diffusion: new Diffusion(setting),
    convection,
    tangential: new Tangential(convection.correction),
    totalFlux: new TotalFlux(convection.outflows),
    positivity: new Positivity(),
    decay: new Decay(setting),
    source: new Source(setting),
    pointSources: new PointSources(setting),
    nonlocal: new NonlocalSource(setting),
    level: new Level(setting),
    resistance: new Resistance(setting),
    robin: new Robin(setting),
  } satisfies Record<string, Term>;
}

/** The same for the quadratic scheme. A tangential side replaces whole rows there, so it comes after the other terms. */
export function quadraticTerms(setting: Setting, wide: WideRows): Terms {
  const diffusion = new QuadraticDiffusion(setting, wide);
  return {
    storage: new QuadraticStorage(setting, wide),
    diffusion,
    convection: new QuadraticConvection(setting, wide),
    decay: new QuadraticDecay(setting, wide),
    source: new Source(setting),
    pointSources: new PointSources(setting),
    nonlocal: new QuadraticNonlocalSource(setting, wide),
    tangential: new QuadraticTangential(setting, wide, diffusion),
    outlets: new Outlets(setting, wide, diffusion),
    level: new Level(setting),
    resistance: new Resistance(setting, wide),
    robin: new QuadraticRobin(setting, wide),
  };
}

/** The terms that others read by name, and the rest. */
export type Terms = Omit<ReturnType<typeof linearTerms>, "tangential" | "totalFlux" | "positivity"> &
  Record<string, Term>;
