// A piece of a triangle is three rows of barycentric weights, one for each of its own corners.
import type { Mesh } from "trivol/mesh";

export type OfPosition = (x: number, y: number) => number;

export const whole = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const uncut = [whole];
/** How often a triangle is quartered where a kink is curved, before chords stand in for it. */
const curvedDepth = 3;

/** As a share of the triangle. */
export function areaOf(piece: number[]): number {
  return Math.abs((piece[3] - piece[0]) * (piece[7] - piece[1]) - (piece[6] - piece[0]) * (piece[4] - piece[1]));
}

/** The area of the triangle of a first half-edge. */
export function triangleArea({ points, triangles }: Mesh, first: number): number {
  const a = 2 * triangles[first];
  const b = 2 * triangles[first + 1];
  const c = 2 * triangles[first + 2];
  const along = (points[b] - points[a]) * (points[c + 1] - points[a + 1]);
  return (along - (points[c] - points[a]) * (points[b + 1] - points[a + 1])) / 2;
}

function pieceOf(a: number[], b: number[], c: number[]): number[] {
  return [a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2]];
}

export function quarters(piece: number[]): number[][] {
  const middle = (i: number, j: number) => [
    (piece[i] + piece[j]) / 2,
    (piece[i + 1] + piece[j + 1]) / 2,
    (piece[i + 2] + piece[j + 2]) / 2,
  ];
  const ab = middle(0, 3);
  const bc = middle(3, 6);
  const ca = middle(6, 0);
  return [
    pieceOf(middle(0, 0), ab, ca),
    pieceOf(ab, middle(3, 3), bc),
    pieceOf(ca, bc, middle(6, 6)),
    pieceOf(ab, bc, ca),
  ];
}

/** Cuts a piece in three, along the chord between the zeros of a function whose values at the corners change sign. */
export function chordOf(at: (weights: number[]) => number, corners: number[][], values: ArrayLike<number>) {
  const lone = values[0] > 0 === values[1] > 0 ? 2 : values[0] > 0 === values[2] > 0 ? 1 : 0;
  const [a, b, c] = [lone, (lone + 1) % 3, (lone + 2) % 3];
  const onB = zeroBetween(at, corners[a], corners[b], values[a], values[b]);
  const onC = zeroBetween(at, corners[a], corners[c], values[a], values[c]);
  const pieces = [pieceOf(corners[a], onB, onC), pieceOf(onB, corners[b], corners[c]), pieceOf(onB, corners[c], onC)];
  return { pieces, lone, ends: [onB, onC] };
}

/** Returns a function that cuts the triangle of a first half-edge into pieces that no kink crosses. */
export function cutter({ points, triangles }: Mesh, kinks: readonly OfPosition[]): (first: number) => number[][] {
  const nodal = kinks.map((kink) =>
    new Float64Array(points.length / 2).map((_, node) => kink(points[2 * node], points[2 * node + 1])),
  );

  function split(first: number, kink: OfPosition, piece: number[], depth: number): number[][] {
    const at = (weights: number[]): number => {
      const along = (axis: number) =>
        weights.reduce((sum, weight, k) => sum + weight * points[2 * triangles[first + k] + axis], 0);
      return kink(along(0), along(1));
    };
    const corners = [piece.slice(0, 3), piece.slice(3, 6), piece.slice(6)];
    const values = corners.map(at);
    if (!changesSign(values[0], values[1], values[2])) return [piece];
    const { pieces, ends } = chordOf(at, corners, values);
    const sag = Math.abs(at(ends[0].map((weight, k) => (weight + ends[1][k]) / 2)));
    if (depth < curvedDepth && sag > 1e-9 * (Math.max(...values) - Math.min(...values))) {
      return quarters(piece).flatMap((quarter) => split(first, kink, quarter, depth + 1));
    }
    return pieces;
  }

  return (first) => {
    let pieces = uncut;
    for (let k = 0; k < kinks.length; k++) {
      if (!changesSign(nodal[k][triangles[first]], nodal[k][triangles[first + 1]], nodal[k][triangles[first + 2]]))
        continue;
      pieces = pieces.flatMap((piece) => split(first, kinks[k], piece, 0));
    }
    return pieces;
  };
}

export function changesSign(a: number, b: number, c: number): boolean {
  return Math.min(a, b, c) < 0 && Math.max(a, b, c) > 0;
}

/** The zero on a side, by false position with the Illinois rule. */
export function zeroBetween(
  at: (weights: number[]) => number,
  from: number[],
  to: number[],
  atFrom: number,
  atTo: number,
): number[] {
  const small = 1e-12 * Math.abs(atTo - atFrom);
  for (let round = 0; round < 30 && Math.abs(atTo) > small; round++) {
    const share = atFrom / (atFrom - atTo);
    const next = [
      from[0] + share * (to[0] - from[0]),
      from[1] + share * (to[1] - from[1]),
      from[2] + share * (to[2] - from[2]),
    ];
    const value = at(next);
    if (value * atTo < 0) [from, atFrom] = [to, atTo];
    else atFrom /= 2;
    [to, atTo] = [next, value];
  }
  return to;
}
