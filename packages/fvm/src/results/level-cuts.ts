// Cuts triangles and edges at the zeros of functions, one after another, so that no band between two zeros is missed.
import type { Location, Mesh } from "trivol/mesh";
import { areaOf, changesSign, chordOf, quarters, whole, zeroBetween } from "../problem/integration/pieces.ts";

export type OnTriangles = (x: number, y: number, location: Location) => number;

/** A chord stands in for a curve once the sliver between them is about this share of the triangle. */
const SLIVER = 1e-6;
/** The quarterings spent on curves, in all and in depth. A level that is only rounding would take any number. */
const MOST = { splits: 50_000, depth: 8 };
/** A level may be curved along an edge, so its sign is read at the ends of so many parts. */
const PARTS = 4;

/** A level as a function of the weights of a triangle's corners. */
function inTriangle({ points, triangles }: Mesh, triangle: number, level: OnTriangles) {
  return (weights: number[]): number => {
    let [x, y] = [0, 0];
    for (let k = 0; k < 3; k++) {
      x += weights[k] * points[2 * triangles[3 * triangle + k]];
      y += weights[k] * points[2 * triangles[3 * triangle + k] + 1];
    }
    return level(x, y, { triangle, weights: weights as [number, number, number] });
  };
}

/** Returns a function that gives the pieces of a triangle. */
export function piecesBetween(mesh: Mesh, levels: readonly OnTriangles[]): (triangle: number) => number[][] {
  let left = MOST.splits;
  function split(at: (weights: number[]) => number, piece: number[], depth: number): number[][] {
    const corners = [piece.slice(0, 3), piece.slice(3, 6), piece.slice(6)];
    const values = corners.map(at);
    if (!changesSign(values[0], values[1], values[2]) || !values.every(Number.isFinite)) return [piece];
    const { pieces, ends } = chordOf(at, corners, values);
    if (!ends.flat().every(Number.isFinite)) return [piece];
    const sag = Math.abs(at(ends[0].map((weight, k) => (weight + ends[1][k]) / 2)));
    const isCurved = sag * areaOf(piece) > SLIVER * (Math.max(...values) - Math.min(...values));
    if (isCurved && depth < MOST.depth && left-- > 0)
      return quarters(piece).flatMap((quarter) => split(at, quarter, depth + 1));
    return pieces.filter((part) => areaOf(part) > Number.EPSILON);
  }
  return (triangle) =>
    levels.reduce(
      (pieces, level) => pieces.flatMap((piece) => split(inTriangle(mesh, triangle, level), piece, 0)),
      [whole],
    );
}

/** The stretches of a half-edge, as shares of the way along it. */
export function stretchesBetween(mesh: Mesh, edge: number, levels: readonly OnTriangles[]): [number, number][] {
  const [start, end] = [edge % 3, (edge + 1) % 3];
  const weightsAt = (share: number) => [0, 1, 2].map((k) => (k === start ? 1 - share : k === end ? share : 0));
  let shares = levels.length > 0 ? Array.from({ length: PARTS + 1 }, (_, k) => k / PARTS) : [0, 1];
  for (const level of levels) {
    const at = inTriangle(mesh, Math.floor(edge / 3), level);
    const places = shares.map(weightsAt);
    const values = places.map(at);
    shares = shares.flatMap((share, k) => {
      if (!(values[k] * values[k + 1] < 0)) return [share];
      const zero = zeroBetween(at, places[k], places[k + 1], values[k], values[k + 1])[end];
      return zero > share && zero < shares[k + 1] ? [share, zero] : [share];
    });
  }
  return shares.slice(1).map((to, k) => [shares[k], to]);
}
