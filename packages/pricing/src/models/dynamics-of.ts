import type { Model } from "../request/request.ts";
import { blackScholes } from "./black-scholes.ts";
import type { Dynamics } from "./dynamics.ts";
import { heston } from "./heston.ts";
import { withJumps } from "./jump-diffusion.ts";
import { lawOf } from "./jumps/law.ts";
import { stockAndRate } from "./stock-and-rate.ts";

export function dynamicsOf(model: Model): Dynamics {
  if (model.type === "black-scholes") {
    const diffusion = blackScholes(model);
    return model.jumps?.intensity ? withJumps(diffusion, lawOf(model.jumps, diffusion.factors.length)) : diffusion;
  }
  return model.type === "heston" ? heston(model) : stockAndRate(model);
}
