// Tells a line that was meant to close from one that simply ends.
import Flatbush from "flatbush";
import { formatNumber, InputError } from "#input";
import { boundingBox, describeNodes, squaredDistance } from "../core/geometry.ts";
import type { Arrangement } from "./arrangement.ts";
import type { Face } from "./faces.ts";

/** A gap below this share of the length of the lines beside it is taken as unmeant: outside the domain, and inside. */
const [OUTER_GAP, INNER_GAP] = [0.4, 0.05];

/** Connected edges that enclose nothing. */
interface Chain {
  readonly face: number;
  readonly nodes: Set<number>;
  length: number;
}

export function describeGap(points: ArrayLike<number>, a: number, b: number): string {
  const size = Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  return `a gap of ${formatNumber(size, 4)} between ${describeNodes(points, a)} and ${describeNodes(points, b)}`;
}

/** Refuses a gap through which the domain or a hole would be lost, and notes one that may be meant. */
export function checkGaps(arrangement: Arrangement, faces: readonly Face[], notes: string[]): void {
  const { points, middles, edges } = arrangement;
  const degrees = new Int32Array(points.length / 2);
  for (const { ends } of edges) for (const node of ends) degrees[node]++;
  const chainOf = chainsOf(arrangement);
  const loose = [...chainOf].filter(([node]) => degrees[node] === 1);
  if (loose.length < 2) return;
  const index = new Flatbush(loose.length);
  for (const [node] of loose) index.add(points[2 * node], points[2 * node + 1]);
  index.finish();

  const inside = middles.find((_, face) => faces[face].isKept);
  const surrounding = new Set(
    [...new Set(chainOf.values())].filter(({ nodes }) => {
      const [left, bottom, right, top] = boundingBox(
        [...nodes].flatMap((node) => [points[2 * node], points[2 * node + 1]]),
      );
      return !inside || (left < inside[0] && inside[0] < right && bottom < inside[1] && inside[1] < top);
    }),
  );
  const gaps = loose.flatMap(([node, chain], k) => {
    const isOther = (other: number) => other !== k && loose[other][1].face === chain.face;
    const [nearest] = index.neighbors(points[2 * node], points[2 * node + 1], 1, Infinity, isOther);
    if (nearest === undefined) return [];
    const [to, other] = loose[nearest];
    const size = Math.sqrt(squaredDistance(points, node, to));
    const share = size / Math.min(chain.length, other.length);
    const { isKept } = faces[chain.face];
    if (isKept ? share > INNER_GAP : share > OUTER_GAP && !surrounding.has(chain)) return [];
    return [{ size, words: describeGap(points, node, to), isFault: !isKept || chain === other }];
  });
  gaps.sort((a, b) => a.size - b.size);
  const fault = gaps.find(({ isFault }) => isFault);
  if (fault) throw new InputError(`the outline is open: it has ${fault.words}. Close it, or remove the line.`);
  if (gaps.length > 0)
    notes.push(`lines inside the domain leave ${gaps[0].words}. Close it if they are to bound a hole.`);
}

function chainsOf({ points, edges }: Arrangement): Map<number, Chain> {
  const links = new Map<number, { face: number; to: number[] }>();
  for (const { ends, faces } of edges) {
    if (faces[0] !== faces[1]) continue;
    ends.forEach((node, k) => {
      const link = links.get(node) ?? { face: faces[0], to: [] };
      if (link.face === faces[0]) link.to.push(ends[1 - k]);
      links.set(node, link);
    });
  }
  const chainOf = new Map<number, Chain>();
  for (const [seed, { face, to }] of links) {
    if (chainOf.has(seed) || to.length === 0) continue;
    const chain = { face, nodes: new Set([seed]), length: 0 };
    for (const node of chain.nodes) {
      chainOf.set(node, chain);
      for (const next of links.get(node)?.to ?? []) {
        chain.length += Math.sqrt(squaredDistance(points, node, next)) / 2;
        if (links.get(next)?.face === face) chain.nodes.add(next);
      }
    }
  }
  return chainOf;
}
