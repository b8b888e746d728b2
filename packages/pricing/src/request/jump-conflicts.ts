// What must hold between the keys of a model's jumps, once each has its own range and length.
import { formatNumber, InputError, type Mistake } from "#input";
import { customSizes } from "../models/jumps/custom.ts";
import { quadrantsOf } from "../models/jumps/marshall-olkin.ts";
import { normalSizes } from "../models/jumps/normal.ts";
import type { Jumps, MarshallOlkinJumps, NormalJumps } from "./request.ts";

const at = (path: (string | number)[], message: string): Mistake => ({ path: ["model", "jumps", ...path], message });
const entryOf = <Key extends string>(jumps: Record<Key, unknown>, key: Key, asset: number) =>
  Array.isArray(jumps[key]) ? [key, asset] : [key];
const NEEDS_TWO = "needs two assets, but model.spot has one. Remove it, or give two spots.";

export function* jumpConflicts(jumps: Jumps, assets: number): Iterable<Mistake> {
  if (assets === 2 && (jumps.type === "merton" || jumps.type === "kou")) {
    const general = jumps.type === "merton" ? "normal" : "marshall-olkin";
    yield at(["type"], `${jumps.type} is for one asset, but model.spot has two. Give ${general}.`);
  }
  if ("deviation" in jumps) yield* normalConflicts(jumps, assets);
  else if ("meanUp" in jumps) yield* exponentialConflicts(jumps, assets);
  else {
    try {
      customSizes(jumps, assets);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield* error.mistakes;
    }
  }
}

function* normalConflicts(jumps: NormalJumps, assets: number): Iterable<Mistake> {
  if (assets === 1 && jumps.correlation) yield at(["correlation"], NEEDS_TWO);
  const { meanJump, marginals } = normalSizes(jumps, assets);
  const asset = meanJump.indexOf(Infinity);
  if (asset < 0) return;
  const { mean, variance } = marginals[asset];
  yield at(
    entryOf(jumps, mean > variance / 2 ? "mean" : "deviation", asset),
    "is so large that the mean price is infinite in floating point. It is of the price's logarithm: 0.1 is about 10%.",
  );
}

/** An upward jump is exponential, at the sum of its own rate and the shared one. E[e^J] is finite if that passes 1. */
function* exponentialConflicts(jumps: MarshallOlkinJumps, assets: number): Iterable<Mistake> {
  if (assets === 1 && jumps.meanJoint) yield at(["meanJoint"], NEEDS_TWO);
  const quadrants = quadrantsOf(jumps, assets);
  for (let asset = 0; asset < assets; asset++) {
    const [heaviest] = quadrants.filter(({ signs }) => signs[asset] > 0).sort((a, b) => a.shared - b.shared);
    if (!heaviest || heaviest.own[asset] + heaviest.shared > 1) continue;
    const { name, own, shared } = heaviest;
    const [given, most] = [formatNumber(1 / own[asset]), formatNumber(1 / (1 - shared))];
    const partner = shared > 0 ? `, with meanJoint.${name} at ${formatNumber(1 / shared)},` : "";
    const cure = `Give less than ${most}${shared > 0 ? `, or a smaller meanJoint.${name}` : ""}.`;
    yield at(entryOf(jumps, "meanUp", asset), `is ${given}, which${partner} makes the mean price infinite. ${cure}`);
  }
}
