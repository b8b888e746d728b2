// A node starts from the payoff's mean under its hat function, so that a kink or a jump between nodes costs no order.

import { project } from "trivol/fvm";
import { grid } from "trivol/mesh";
import { type OfState, valuesAt } from "../contracts/claim.ts";
import { inCoordinates } from "./coordinates.ts";
import type { Layout } from "./layout.ts";
import type { Level } from "./level.ts";

/** Means under the hat functions. On a graded grid only the part that the nodes miss is averaged, so a plane stays exact. */
export function smoothedPayoff(level: Level): Float64Array {
  const { payoff, kinks, hasJump, expiry } = level.problem.claim;
  const { diagonal, isExplicit } = level.layout;
  const states = level.states(expiry);
  // In a curved coordinate map the cuts are slightly off the kinks, which only a jump would feel.
  const cuts = kinks && !(hasJump && level.coordinates.isCurved);
  if (cuts && isExplicit) for (const prices of states) unbias(prices, level.lines[0].length);
  const nodal = valuesAt(payoff, states);
  const onGrid = { lines: level.lines, diagonal, nodal, payoff: inCoordinates(level.coordinates, payoff, expiry) };
  const heights = cuts ? kinks.map((kink) => valuesAt(kink, states)) : undefined;
  const kinksOnGrid = kinks?.map((kink) => inCoordinates(level.coordinates, kink, expiry));
  const { interpolant, missed } = heights ? meansByCutting(onGrid, heights) : meansByQuadrature(onGrid, kinksOnGrid);
  const values = isExplicit ? interpolant : nodal;
  for (let node = 0; node < values.length; node++) values[node] += missed[node];
  return values;
}

/** A payoff on a grid of right triangles. */
interface PayoffOnGrid extends Pick<Layout, "diagonal"> {
  readonly lines: readonly Float64Array[];
  /** As a function of the coordinates. */
  readonly payoff: OfState;
  /** Row by row. */
  readonly nodal: Float64Array;
}

/** For each node, two means under its hat function. */
interface HatMeans {
  /** Of the payoff's linear interpolant. */
  readonly interpolant: Float64Array;
  /** Of what that misses. */
  readonly missed: Float64Array;
}

/** The means of any payoff, by quadrature. */
function meansByQuadrature(
  { lines: [x, y], diagonal, payoff, nodal }: PayoffOnGrid,
  kinks: readonly OfState[] | undefined,
): HatMeans {
  const mesh = grid({ x, y, diagonal });
  const interpolant = project(mesh, nodal, { lumped: true });
  const means = project(mesh, payoff, { lumped: true, kinks });
  return { interpolant, missed: means.map((mean, node) => mean - interpolant[node]) };
}

/**
 * The means of a payoff whose interpolant misses something only in the few triangles that a kink crosses. Each kink is
 * where the interpolant of its `heights` on the nodes is zero.
 */
export function meansByCutting(
  { lines: [xs, ys], diagonal, payoff, nodal }: PayoffOnGrid,
  heights: readonly Float64Array[],
): HatMeans {
  const [mass, interpolant, missed] = [0, 1, 2].map(() => new Float64Array(nodal.length));
  const sides = sidesOf(heights, nodal.length);
  // The triangle at hand. Its right angle is at a, and its point (u, v) is a + u (b − a) + v (c − a).
  let [a, b, c] = [0, 0, 0];
  const shape = { x: 0, y: 0, width: 0, height: 0, area: 0 };
  // Its corners, and then two more points for each kink. Pieces name them by number, since an argument would be boxed.
  const [us, vs] = [1, 2].map((corner) => new Float64Array(3 + 2 * heights.length).fill(1, corner, corner + 1));
  const at = (field: Float64Array, u: number, v: number) =>
    field[a] + u * (field[b] - field[a]) + v * (field[c] - field[a]);

  /** By a rule of degree 2. */
  function addPart(p: number, q: number, r: number): void {
    const weight = (shape.area * Math.abs((us[q] - us[p]) * (vs[r] - vs[p]) - (us[r] - us[p]) * (vs[q] - vs[p]))) / 3;
    for (let k = 0; k < 3 && weight > 0; k++) {
      const near = k === 0 ? p : k === 1 ? q : r;
      const u = (us[p] + us[q] + us[r]) / 6 + us[near] / 2;
      const v = (vs[p] + vs[q] + vs[r]) / 6 + vs[near] / 2;
      const load = weight * (payoff(shape.x + u * shape.width, shape.y + v * shape.height) - at(nodal, u, v));
      missed[a] += load * (1 - u - v);
      missed[b] += load * u;
      missed[c] += load * v;
    }
  }

  /** Cuts a piece with three corners along kink k and the later ones. */
  function addPiece(k: number, p: number, q: number, r: number): void {
    if (k === heights.length) {
      addPart(p, q, r);
      return;
    }
    const atP = at(heights[k], us[p], vs[p]);
    const atQ = at(heights[k], us[q], vs[q]);
    const atR = at(heights[k], us[r], vs[r]);
    if (atQ > 0 !== atR > 0) addPiece(k, q, r, p);
    else if (atP > 0 === atQ > 0) addPiece(k + 1, p, q, r);
    else {
      // Corner p is alone on its side.
      const toQ = 3 + 2 * k;
      const toR = toQ + 1;
      us[toQ] = us[p] + ((us[q] - us[p]) * atP) / (atP - atQ);
      vs[toQ] = vs[p] + ((vs[q] - vs[p]) * atP) / (atP - atQ);
      us[toR] = us[p] + ((us[r] - us[p]) * atP) / (atP - atR);
      vs[toR] = vs[p] + ((vs[r] - vs[p]) * atP) / (atP - atR);
      addPiece(k + 1, p, toQ, toR);
      addPiece(k + 1, toQ, q, r);
      addPiece(k + 1, toQ, r, toR);
    }
  }

  /** The half of a cell whose right angle is at line i along x and j along y, and which reaches to two other lines. */
  function addTriangle(i: number, j: number, otherI: number, otherJ: number): void {
    const right = j * xs.length + i;
    const inX = right + otherI - i;
    const inY = otherJ * xs.length + i;
    const width = xs[otherI] - xs[i];
    const height = ys[otherJ] - ys[j];
    const share = Math.abs(width * height) / 24;
    const sum = nodal[right] + nodal[inX] + nodal[inY];
    mass[right] += 4 * share;
    mass[inX] += 4 * share;
    mass[inY] += 4 * share;
    interpolant[right] += share * (nodal[right] + sum);
    interpolant[inX] += share * (nodal[inX] + sum);
    interpolant[inY] += share * (nodal[inY] + sum);
    // A kink that only touches counts too: on a jump, a node has the value of just one side.
    if (sides[right] === sides[inX] && sides[right] === sides[inY]) return;
    a = right;
    b = inX;
    c = inY;
    shape.x = xs[i];
    shape.y = ys[j];
    shape.width = width;
    shape.height = height;
    shape.area = 12 * share;
    addPiece(0, 0, 1, 2);
  }

  const up = Number(diagonal === "up");
  for (let j = 0; j + 1 < ys.length; j++) {
    for (let i = 0; i + 1 < xs.length; i++) {
      addTriangle(i + up, j, i + 1 - up, j + 1);
      addTriangle(i + 1 - up, j + 1, i + up, j);
    }
  }
  for (let node = 0; node < mass.length; node++) {
    interpolant[node] /= mass[node];
    missed[node] /= mass[node];
  }
  return { interpolant, missed };
}

/** For each node, a digit in base 3 for each kink: whether the node is below it, on it or above it. */
function sidesOf(heights: readonly Float64Array[], nodes: number): Int32Array {
  const sides = new Int32Array(nodes);
  for (const height of heights) {
    for (let node = 0; node < nodes; node++)
      sides[node] = 3 * sides[node] + Number(height[node] >= 0) + Number(height[node] > 0);
  }
  return sides;
}

/**
 * Lowers prices that grow exponentially over an even grid, so that their interpolant has the hat means of the prices
 * themselves. With t the growth of ln S along the three kinds of edge, those are S (3 + Σ cosh t) / 6 and
 * S Π sinh(t / 2) / (t / 2).
 */
export function unbias(prices: Float64Array, across: number): void {
  const growths = [1, across, across + 1].map((neighbour) => Math.log(prices[neighbour] / prices[0]));
  const ofInterpolant = growths.reduce((sum, t) => sum + Math.cosh(t), 3) / 6;
  const ofPrices = growths.reduce((product, t) => (t === 0 ? product : (product * Math.sinh(t / 2)) / (t / 2)), 1);
  for (let node = 0; node < prices.length; node++) prices[node] *= ofPrices / ofInterpolant;
}

/** In one dimension, the nodal values plus the means of what they miss, by the midpoint rule on `pieces` parts of each cell. */
export function smoothedOnLine(nodes: Float64Array, f: (x: number) => number, pieces: number): Float64Array {
  const nodal = nodes.map((x) => f(x));
  const values = nodal.slice();
  const span = (node: number) => (nodes[Math.min(node + 1, nodes.length - 1)] - nodes[Math.max(node - 1, 0)]) / 2;
  for (let cell = 0; cell + 1 < nodes.length; cell++) {
    const width = nodes[cell + 1] - nodes[cell];
    for (let piece = 0; piece < pieces; piece++) {
      const share = (piece + 0.5) / pieces;
      const missed =
        ((f(nodes[cell] + share * width) - nodal[cell] - share * (nodal[cell + 1] - nodal[cell])) * width) / pieces;
      values[cell] += ((1 - share) * missed) / span(cell);
      values[cell + 1] += (share * missed) / span(cell + 1);
    }
  }
  return values;
}
