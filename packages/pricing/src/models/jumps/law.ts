import type { Jumps } from "../../request/request.ts";
import { customSizes } from "./custom.ts";
import { marshallOlkinSizes } from "./marshall-olkin.ts";
import { normalSizes } from "./normal.ts";
import type { JumpSizes } from "./sizes.ts";

/** How often the logarithms of the prices jump, and by how much. */
export interface JumpLaw extends JumpSizes {
  /** The mean number of jumps a year. */
  readonly intensity: number;
  readonly assets: number;
}

/** The law of jumps that have been checked. */
export function lawOf(jumps: Jumps, assets: number): JumpLaw {
  return { intensity: jumps.intensity, assets, ...sizesOf(jumps, assets) };
}

function sizesOf(jumps: Jumps, assets: number): JumpSizes {
  switch (jumps.type) {
    case "normal":
    case "merton":
      return normalSizes(jumps, assets);
    case "marshall-olkin":
    case "kou":
      return marshallOlkinSizes(jumps, assets);
    case "custom":
      return customSizes(jumps, assets);
  }
}
