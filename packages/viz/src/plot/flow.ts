// Arrows and streamlines of a vector field. They are laid out in the picture's own shape, whose longer side is 1.
import type { Locator, Mesh } from "trivol/mesh";
import { type Bounds, drawnAspect } from "./aspect.ts";
import { lazy } from "./cache.ts";

/** Along the longer side: the count of arrows, and of the cells that each hold one streamline. */
const ARROWS = 24;
const CELLS = 28;
/** The longest arrow stands for this quantile of the sizes, so that a singular point does not shrink all the others. */
const QUANTILE = 0.95;
/** A streamline takes steps of this share of a cell, and is dropped if it crosses fewer than so many cells. */
const STEP = 0.25;
const FEWEST_CELLS = 4;
/** Below this share of the typical size, a vector's direction is rounding. */
const STILL = 1e-6;

type Vector = [x: number, y: number];

/** Each is a list of polylines in the problem's units, with x and y interleaved. */
export function flowLines(
  { mesh, locator, bounds }: { mesh: Mesh; locator: Locator; bounds: Bounds },
  vectors: Float64Array,
) {
  const aspect = drawnAspect(bounds);
  const size = aspect > 1 ? [1 / aspect, 1] : [1, aspect];
  const units = [bounds.x, bounds.y].map(([low, high], axis) => (high - low) / size[axis]);
  const inProblem = (line: number[]) =>
    Float64Array.from(line, (at, k) => (k % 2 ? bounds.y : bounds.x)[0] + at * units[k % 2]);

  /** The vector at a place of the picture, in the problem's units. */
  function vectorAt(x: number, y: number): Vector | undefined {
    const found = locator.locate(bounds.x[0] + x * units[0], bounds.y[0] + y * units[1]);
    if (!found) return undefined;
    const along = (axis: number) =>
      found.weights.reduce(
        (sum, weight, k) => sum + weight * vectors[2 * mesh.triangles[3 * found.triangle + k] + axis],
        0,
      );
    const vector: Vector = [along(0), along(1)];
    return Number.isFinite(vector[0] + vector[1]) ? vector : undefined;
  }

  function directionOf([x, y]: Vector): Vector {
    const length = Math.hypot(x / units[0], y / units[1]);
    return [x / units[0] / length, y / units[1] / length];
  }

  /** The middles of a lattice with so many cells along the longer side. */
  function lattice(count: number): Vector[] {
    const [across, up] = size.map((side) => Math.max(2, Math.round(count * side)));
    return Array.from({ length: across * up }, (_, k) => [
      (size[0] * ((k % across) + 0.5)) / across,
      (size[1] * (Math.floor(k / across) + 0.5)) / up,
    ]);
  }

  const samples = lattice(ARROWS).flatMap((at) => {
    const vector = vectorAt(...at);
    return vector ? [{ at, vector, length: Math.hypot(...vector) }] : [];
  });
  const lengths = samples.map(({ length }) => length).sort((a, b) => a - b);
  const longest = lengths[Math.floor(QUANTILE * lengths.length)] || lengths.at(-1) || 0;

  const arrows = lazy(() =>
    samples.flatMap(({ at: [x, y], vector, length }) => {
      const half = (0.45 * Math.min(1, length / longest)) / ARROWS;
      if (!(half > 0.02 / ARROWS)) return [];
      const [dx, dy] = directionOf(vector);
      const shaft = [x - half * dx, y - half * dy, x + half * dx, y + half * dy];
      return [shaft, head(shaft[2], shaft[3], [dx, dy], Math.min(0.3 / ARROWS, 1.2 * half))].map(inProblem);
    }),
  );

  /** Evenly spaced: a line ends where it enters a cell that another has passed through. */
  const streamlines = lazy(() => {
    const taken = new Set<number>();
    const cellOf = (x: number, y: number) => Math.floor(CELLS * x) + (CELLS + 1) * Math.floor(CELLS * y);
    const heading = (x: number, y: number) => {
      const vector = vectorAt(x, y);
      return vector && Math.hypot(...vector) > STILL * longest ? directionOf(vector) : undefined;
    };
    /** By the midpoint rule, forward or backward, until it leaves the mesh, turns back or meets a line. */
    function follow([x, y]: Vector, step: number, own: Set<number>): Vector[] {
      const points: Vector[] = [];
      for (let [cell, stay] = [cellOf(x, y), 0]; stay < 4 / STEP; stay++) {
        const first = heading(x, y);
        const middle = first && heading(x + (step * first[0]) / 2, y + (step * first[1]) / 2);
        if (!first || !middle || first[0] * middle[0] + first[1] * middle[1] < 0) break;
        [x, y] = [x + step * middle[0], y + step * middle[1]];
        if (!vectorAt(x, y)) break;
        points.push([x, y]);
        if (cellOf(x, y) === cell) continue;
        [cell, stay] = [cellOf(x, y), 0];
        if (taken.has(cell) || own.has(cell)) break;
        own.add(cell);
      }
      return points;
    }
    // A stride that is prime to the count scatters the seeds, so that the first lines are long.
    const seeds = lattice(CELLS).map((_, k, all) => all[(k * 7919) % all.length]);
    return seeds.flatMap((seed) => {
      if (taken.has(cellOf(...seed))) return [];
      const own = new Set([cellOf(...seed)]);
      const ahead = follow(seed, STEP / CELLS, own);
      const line = [...follow(seed, -STEP / CELLS, own).reverse(), seed, ...ahead];
      if (own.size < FEWEST_CELLS) return [];
      for (const cell of own) taken.add(cell);
      const middle = line[line.length >> 1];
      const direction = heading(...middle);
      return [line.flat(), ...(direction ? [head(...middle, direction, 0.35 / CELLS)] : [])].map(inProblem);
    });
  });
  return { longest, arrows, streamlines };
}

/** The two barbs at the tip of an arrow. */
function head(x: number, y: number, [dx, dy]: Vector, length: number): number[] {
  const barb = (side: number) => [x - length * (dx + 0.45 * side * dy), y - length * (dy - 0.45 * side * dx)];
  return [...barb(1), x, y, ...barb(-1)];
}
