import type { LineProblem } from "trivol/fd";
import type { Nonlocal } from "#numerics";
import { knockedOutValue } from "../contracts/claim.ts";
import type { Generator } from "../models/dynamics.ts";
import { inCoordinates } from "./coordinates.ts";
import type { Level } from "./level.ts";
import { smoothedOnLine } from "./smoothing.ts";

/** A payoff whose kinks are not known is averaged over this many parts of each cell. Known ones lie on nodes. */
const BLIND_PIECES = 256;

/** A payoff in one asset, smoothed along the first axis. */
export function payoffOnLine({ problem: { claim }, coordinates, lines }: Level): Float64Array {
  const payoff = inCoordinates(coordinates, claim.payoff, claim.expiry);
  return smoothedOnLine(lines[0], (x) => payoff(x, 0), claim.kinks ? 1 : BLIND_PIECES);
}

/** The problem of a level with one factor. */
export function lineProblem(level: Level, nonlocal: Nonlocal | undefined): LineProblem {
  const { dynamics, claim } = level.problem;
  const [nodes] = level.lines;
  const field = level.equation();
  const entry = (pick: (all: Generator) => number) => {
    const at = field(pick);
    return dynamics.variesInTime ? (x: number, t: number) => at(x, 0, t) : (x: number) => at(x, 0, 0);
  };
  const [left, right] = level.layout.axes[0].walls.map((isWall, end) =>
    isWall ? { value: knockedOutValue(claim)?.(nodes[end * (nodes.length - 1)], 0) ?? 0 } : ("linear" as const),
  );
  return {
    nodes,
    diffusion: entry(({ xx }) => xx),
    velocity: entry(({ driftX }) => -driftX),
    decay: entry(({ rate }) => rate),
    initial: payoffOnLine(level),
    left,
    right,
    nonlocal,
    constraints: level.constraints((bound) => (x: number, t: number) => bound(x, 0, t)),
    time: level.time(),
  };
}
