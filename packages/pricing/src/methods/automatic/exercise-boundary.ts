import { spotsOf } from "../../models/dynamics.ts";
import { inCoordinates } from "../../pde/coordinates.ts";
import { nearestLine } from "../../pde/grid-lines.ts";
import type { SolvedLevel } from "../../pde/solved-level.ts";

// biome-ignore format: steps from a node, its own first
const alongDiagonal = [[0, 0], [1, 1], [-1, -1]];
// biome-ignore format: steps from a node
const alongAxes = [[1, 0], [-1, 0], [0, 1], [0, -1]];

/**
 * The error that the levels can't show when the exercise boundary passes within a cell of the spot: they may all put
 * the spot on the wrong side and agree. The premium over exercise grows as the square of the distance, so it is a
 * fraction of the premium one cell further out.
 */
export function exerciseBoundaryError({ level, values }: SolvedLevel): number {
  const { dynamics, claim } = level.problem;
  if (!claim.floor || claim.criticalPrices.some(({ isKink }) => isKink) || dynamics.factors[1]?.isAverage) return 0;
  const [xs, ys = Float64Array.of(0)] = level.lines;
  const [column, row = 0] = level.coordinates.point(spotsOf(dynamics)).map((x, k) => nearestLine(level.lines[k], x));
  const floor = inCoordinates(level.coordinates, claim.floor, 0);
  const around = (claim.hasRidge ? alongDiagonal : [...alongDiagonal, ...alongAxes])
    .map(([right, up]) => [column + right, row + up])
    .filter(([i, j]) => i >= 0 && i < xs.length && j >= 0 && j < ys.length)
    .map(([i, j]) => {
      const paid = floor(xs[i], ys[j]);
      const premium = values[j * xs.length + i] - paid;
      return { premium, isExercised: paid > 0 && premium <= 1e-12 * paid };
    });
  if (!around.some(({ isExercised }) => isExercised)) return 0;
  return Math.max(...around.map(({ premium }) => premium)) / (around[0].isExercised ? 4 : 16);
}
