import { nextEdge } from "../core/mesh.ts";
import { none, triangleOf } from "../core/triangulation.ts";
import { roomAtNodes } from "./count.ts";
import { FREE } from "./lines.ts";
import type { MetricMesh } from "./metric-mesh.ts";
import { smooth, worstShape } from "./smooth.ts";
import { swapFrom } from "./swap.ts";

const SHORT = Math.SQRT1_2;
/** A longer edge goes if the triangles round it are too small. Else a lattice of side 0.71 would stay. */
const SHORTISH = 0.87;
const CROWDED = 0.82;
/** The triangles next to a collapse gain about this much room. */
const RELIEF = 1.15;
/** The longest edge that a collapse may make: inside, where swaps and smoothing will shorten it, and on a line. */
const LONGEST_INSIDE = 1.9;
const LONGEST_ON_LINE = 1.45;
/** A collapse may leave a shape this poor, or half as good as the worst that it replaces. */
const POOR_SHAPE = 0.2;

/** Removes one end of each short edge. Returns how many nodes went. */
export function collapseShortEdges(work: MetricMesh): number {
  const { twins, triangles, zone, segment } = work;
  // A node takes over one neighbour in a pass, so that the mesh thins evenly.
  const heirs = new Uint8Array(work.nodeCount);
  const room = roomAtNodes(work);
  let removed = 0;
  for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
    if (twins[edge] > edge || zone[triangleOf(edge)] === none) continue;
    const a = triangles[edge];
    const b = work.end(edge);
    if (heirs[a] || heirs[b] || !(work.isActive(a) || work.isActive(b))) continue;
    const length = work.length(a, b);
    if (length > SHORTISH) continue;
    const line = segment[edge];
    if (length > SHORT && (line !== none || room[a] + room[b] > 2 * CROWDED)) continue;
    const withoutA = shapeWithout(work, a, b, line);
    const withoutB = shapeWithout(work, b, a, line);
    if (withoutA === 0 && withoutB === 0) continue;
    const heir = withoutA > withoutB ? b : a;
    collapse(work, a + b - heir, heir);
    for (let k = 0; k < work.star.length; k++) room[work.end(work.star.items[k])] *= RELIEF;
    heirs[heir] = 1;
    removed++;
  }
  return removed;
}

/** Removes a node that is on no line, if a neighbour can take its edges. Returns whether it went. */
export function evict(work: MetricMesh, node: number): boolean {
  const { star } = work;
  if (work.lineOf[node] !== FREE) return false;
  work.gather(node);
  let [heir, best] = [none, 0];
  for (let k = 0; k < star.length; k++) {
    const other = work.end(star.items[k]);
    let worst = 1;
    for (let j = 0; j < star.length; j++) {
      if (j !== k && work.apex(star.items[j]) !== other)
        worst = Math.min(worst, work.shapeOn(nextEdge(star.items[j]), other));
    }
    if (worst > best) [heir, best] = [other, worst];
  }
  if (heir !== none) collapse(work, node, heir);
  return heir !== none;
}

/** The worst shape left when a node merges with a neighbour, along `line` or none; 0 if it may not. */
function shapeWithout(work: MetricMesh, node: number, heir: number, line: number): number {
  const { star, segment } = work;
  if (work.lineOf[node] !== (line === none ? FREE : line)) return 0;
  const closed = work.gather(node);
  if (star.length === 1) return 0;
  let worst = 1;
  for (let k = 0; k < star.length; k++) {
    const spoke = star.items[k];
    const rim = nextEdge(spoke);
    const b = work.end(spoke);
    const c = work.apex(spoke);
    if (b !== heir && c !== heir) worst = Math.min(worst, work.shapeOn(rim, heir));
    else if (segment[spoke] !== none && segment[nextEdge(rim)] !== none) return 0;
    if (worst === 0) return 0;
    if (b !== heir && tooLong(work, node, heir, b, segment[spoke])) return 0;
    if (!closed && k === star.length - 1 && c !== heir && tooLong(work, node, heir, c, line)) return 0;
  }
  return worst >= POOR_SHAPE || worst >= worstShape(work, node) / 2 ? worst : 0;
}

/** Whether the edge from a node to `other` gets too long when it passes to the heir. */
function tooLong(work: MetricMesh, node: number, heir: number, other: number, line: number): boolean {
  const length = work.length(heir, other);
  return length > (line === none ? LONGEST_INSIDE : LONGEST_ON_LINE) && length > 1.1 * work.length(node, other);
}

function collapse(work: MetricMesh, node: number, heir: number): void {
  const { star, touched, pass } = work;
  work.gather(node);
  for (let k = 0; k < star.length; k++) touched[work.end(star.items[k])] = touched[work.apex(star.items[k])] = pass;
  work.merge(heir);
  smooth(work, heir);
  work.gather(heir);
  for (let k = 0; k < star.length; k++) swapFrom(work, star.items[k]);
  work.gather(heir);
}
