// The rounds of a solve to a tolerance, each on its own mesh.
import type { View } from "../view.ts";
import { lazy } from "./cache.ts";
import { createModel } from "./model.ts";

/** A view's model, which is that of its last round, and those of the earlier ones when they are asked for. */
export function createRounds(view: View) {
  const { earlierRounds = [], axes, title, tensor, cells } = view;
  const last = createModel(view);
  const earlier = earlierRounds.map((round) => lazy(() => createModel({ axes, title, tensor, cells, ...round })));
  return { last, count: earlier.length + 1, at: (round: number) => earlier[round]?.() ?? last };
}

export type Rounds = ReturnType<typeof createRounds>;

/** Of the views side by side, the most rounds that any has. */
export const mostRounds = (all: readonly Rounds[]) => Math.max(...all.map(({ count }) => count));

/** As in `Round 2 of 5, error ≈ 3.1e-3`. */
export function roundLabel(all: readonly Rounds[], round: number): string {
  const estimates = all.flatMap(({ at }) => at(round).view.estimate?.toExponential(1) ?? []);
  return `Round ${round + 1} of ${mostRounds(all)}${estimates.length > 0 ? `, error ≈ ${estimates.join(" | ")}` : ""}`;
}
