import { grid, type Mesh } from "trivol/mesh";
import type { PricingProblem } from "../contracts/problem.ts";
import { type Dynamics, Generator } from "../models/dynamics.ts";
import type { MeshAxis } from "../pde/mesh/axes.ts";
import type { SolvedLevel } from "../pde/solved-level.ts";
import { type Jet, type Surface, surfaceGreeks } from "./valuation.ts";

/** The surface shows this many standard deviations each way, of a grid that reaches twice as far. */
export const shown = 3;

/** A solution, read on those of each factor's lines that are around the spot. */
export function surfaceOn(
  { dynamics, claim }: PricingProblem,
  lines: readonly Float64Array[],
  jetAt: (state: readonly number[]) => Jet,
): Surface {
  const [xs, ys] = lines.map((own, k) => {
    const [low, high] = dynamics.factors[k].range(claim.expiry, shown);
    return own.filter((line) => line >= low && line <= high);
  });
  const states = ys ? [...ys].flatMap((y) => Array.from(xs, (x) => [x, y])) : Array.from(xs, (x) => [x]);
  return {
    ...(ys ? { mesh: grid({ x: xs, y: ys }) } : { spots: xs }),
    ...fieldsAt({ dynamics, claim }, states, jetAt),
  };
}

/** What a surface shows at these states. */
export function fieldsAt(
  { dynamics, claim }: PricingProblem,
  states: readonly number[][],
  jetAt: (state: readonly number[], node: number) => Jet,
): Omit<Surface, "mesh" | "spots"> {
  const jets = states.map((state, node) => jetAt(state, node));
  const field = (pick: (jet: Jet, node: number) => number) => Float64Array.from(jets, pick);
  const paid = states.map(([x, y = x]) => claim.today?.(x, y) ?? -Infinity);
  return {
    axes: dynamics.factors.map(({ name }) => name),
    price: field(({ value }, node) => Math.max(value, paid[node])),
    exercise: claim.today && field(({ value }, node) => Number(paid[node] > 0 && value <= paid[node] * (1 + 1e-10))),
    greeks: surfaceGreeks(jets, dynamics.factors.length),
    ...(dynamics.factors.length === 2 && { diffusion: diffusionAt(dynamics, states) }),
  };
}

function diffusionAt(dynamics: Dynamics, states: readonly number[][]): Float64Array {
  const [today, tensors] = [new Generator(), new Float64Array(3 * states.length)];
  states.forEach(([x, y], node) => {
    dynamics.generator(x, y, 0, today);
    tensors.set([today.xx, today.xy, today.yy], 3 * node);
  });
  return tensors;
}

/** Today's values on the sheared grid's own nodes around the spot. */
export function shearedSurface(
  problem: PricingProblem,
  { level: { lines, coordinates }, jetAt }: SolvedLevel,
): Surface {
  const [x, y] = lines.map((own) => own.filter((line) => Math.abs(line) <= shown));
  const mesh = grid({ x, y });
  const points = mesh.points.slice();
  const states = Array.from({ length: points.length / 2 }, (_, node) => {
    const state = points.subarray(2 * node, 2 * node + 2);
    coordinates.state(state[0], state[1], 0, state);
    return [...state];
  });
  return { mesh: { ...mesh, points }, ...fieldsAt(problem, states, jetAt) };
}

/** The mesh over the factors themselves; or in its own coordinates, if leaving logarithms would fold a long triangle. */
export function drawn(
  axes: readonly Pick<MeshAxis, "name" | "factor" | "from">[],
  mesh: Mesh,
): { axes: string[]; mesh: Mesh } {
  const points = mesh.points.map((z, k) => axes[k % 2].from(z));
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    const [a, b, c] = mesh.triangles.subarray(first, first + 3).map((node) => 2 * node);
    const area =
      (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
      (points[c] - points[a]) * (points[b + 1] - points[a + 1]);
    if (!(area > 0)) return { axes: axes.map(({ name }) => name), mesh };
  }
  return { axes: axes.map(({ factor }) => factor.name), mesh: { ...mesh, points } };
}
