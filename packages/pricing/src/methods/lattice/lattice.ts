import { formatNumber, SolverError } from "#input";
import type { Claim, ClaimEvent } from "../../contracts/claim.ts";
import { problemOf } from "../../contracts/problem.ts";
import { type Lognormal, spotsOf } from "../../models/dynamics.ts";
import type { Branch, LatticeMethod, PriceOptions, PriceRequest } from "../../request/request.ts";
import { greeksOf, sensitivities } from "../../results/greeks.ts";
import type { Valuation } from "../../results/valuation.ts";
import { schemeOf } from "../capabilities.ts";
import { jetAtNode } from "./jet.ts";
import { Layer } from "./layer.ts";
import { perturbation } from "./perturbation.ts";
import { branchesOf, lattices } from "./schemes.ts";
import { stepsFor } from "./steps.ts";
import { latticeSurface } from "./surface.ts";

type Scheme = keyof typeof lattices;

const flatWarning =
  "With a volatility of 0 or a correlation of ±1 this lattice is flat, so it gives no delta, gamma or theta.";
const flatJumpWarning =
  "On a flat lattice, vega and rho miss the effect of a jump in the payoff or at a barrier. Use finite volumes for them.";

/** Prices on the lattice that the request's method describes. The request has passed `checkCapability`. */
export function priceOnLattice(request: PriceRequest, options: PriceOptions = {}): Valuation {
  const problem = problemOf(request);
  const scheme = schemeOf(request) as Scheme;
  const steps = stepsFor(problem.claim, problem.dynamics.factors.length, (request.method as LatticeMethod).steps);
  const { price, today, lattice, spots } = rollBack(request, scheme, steps);
  const jet = jetAtNode(today, lattice, spots);
  const weights = branchesOf(lattice).map(({ move, weight }) => ({ move, weight }));
  const held = jet && mayJump(problem.claim) ? problem.dynamics.lognormal : undefined;
  const reprice = (bumped: PriceRequest) => rollBack(bumped, scheme, steps, { held }).price;
  const flat = [flatWarning, ...(options.sensitivities && mayJump(problem.claim) ? [flatJumpWarning] : [])];
  return {
    ...(jet ? greeksOf(request, problem, jet) : { price }),
    ...(options.sensitivities && sensitivities(request, [], reprice)),
    nodes: today.nodes,
    steps,
    weights,
    surface:
      jet &&
      (() => latticeSurface(problem, lattice, steps, (margin) => rollBack(request, scheme, steps, { margin }).today)),
    warnings: [...negativeWeights(scheme, weights), ...(jet ? [] : flat)],
  };
}

/** Whether the value may jump from one node to the next. */
function mayJump({ kinks, hasJump, features }: Claim): boolean {
  return !kinks || hasJump || features.includes("discrete barrier");
}

/** From the payoff back to today, on the nodes of the request's own market, or of a slightly different one. */
function rollBack(
  request: PriceRequest,
  scheme: Scheme,
  steps: number,
  { held, margin }: { held?: Lognormal; margin?: number } = {},
) {
  const { dynamics, claim } = problemOf(request);
  const market = dynamics.lognormal as Lognormal;
  const spots = spotsOf(dynamics);
  const dt = claim.expiry / steps;
  const lattice = lattices[scheme](held ?? market, dt);
  const change = held && perturbation(lattice, held, market, dt);
  const eventsAt = Array.from({ length: steps + 1 }, (): ClaimEvent[] => []);
  for (const event of claim.events) eventsAt[Math.round(event.time / dt)].push(event);

  const layer = new Layer(lattice, spots, steps, margin);
  layer.add(claim.payoff);
  while (layer.step > 0) {
    for (const event of eventsAt[layer.step]) event.apply(layer);
    layer.stepBack(Math.exp(-market.rate * dt));
    if (change) layer.perturb(change);
    if (claim.floor) layer.raise(claim.floor);
    if (claim.cap) layer.lower(claim.cap);
  }
  for (const event of eventsAt[0]) event.apply(layer);

  const price = Math.max(layer.at(0, 0), claim.today?.(spots[0], spots[1] ?? 0) ?? -Infinity);
  if (!Number.isFinite(price)) {
    const cure = "Take more steps, or a scheme whose nodes follow the drift: trinomial, finite-element or gao.";
    throw new SolverError(`the values on the ${scheme} lattice grew without bound. ${cure}`);
  }
  return { price, today: layer, lattice, spots };
}

function negativeWeights(scheme: Scheme, branches: readonly Branch[]): string[] {
  const least = Math.min(...branches.map(({ weight }) => weight));
  if (least >= 0) return [];
  const effect =
    scheme === "finite-difference"
      ? "It comes from the correlation. The lattice is stable, but its values may overshoot."
      : "The drift outruns the nodes, so the price may be far off. Take more steps, or another scheme.";
  return [`The ${scheme} lattice has a negative weight, ${formatNumber(least)}. ${effect}`];
}
