import { Convection } from "./convection.ts";
import { Decay } from "./decay.ts";
import { Diffusion } from "./diffusion.ts";
import { NonlocalSource } from "./nonlocal.ts";
import { Positivity } from "./positivity.ts";
import { Robin } from "./robin.ts";
import { Source } from "./source.ts";
import { Storage } from "./storage.ts";
import { Tangential } from "./tangential.ts";
import type { Setting, Term } from "./term.ts";

/**
 * The terms of the equation, in the order in which they are assembled. Convection reads the diffusion in the matrix to
 * choose its faces; the next two rewrite what those two made; and the boundary's data are kept apart from all before.
 */
export function termsOf(setting: Setting) {
  const convection = new Convection(setting);
  return {
    storage: new Storage(setting),
    diffusion: new Diffusion(setting),
    convection,
    tangential: new Tangential(convection.correction),
    positivity: new Positivity(),
    decay: new Decay(setting),
    source: new Source(setting),
    nonlocal: new NonlocalSource(setting),
    robin: new Robin(setting),
  } satisfies Record<string, Term>;
}

export type Terms = ReturnType<typeof termsOf>;
