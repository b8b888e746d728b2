import { dotAt, orientation, squaredDistance } from "../core/geometry.ts";
import { previousEdge } from "../core/mesh.ts";
import { none, type Triangulation, triangleOf } from "../core/triangulation.ts";

/** A node where segments meet at under 60 degrees. There plain Delaunay refinement can go on for ever. */
interface Corner {
  readonly node: number;
  /** The sharpest angle here, in radians. */
  angle: number;
  /** The far ends of the tips: the pieces of those segments that touch the corner. */
  readonly tips: Set<number>;
  splits: number;
}

const sharp = Math.PI / 3 - 1e-9;
/** Filling a wedge with good triangles takes about 1 / angle of them, so below half a degree it is left as it is. */
const needleAngle = Math.PI / 360;

/**
 * Splits segments so that refinement ends. The tips at a sharp corner are split together, at one distance from it,
 * and for the sake of an angle only while that makes no edge shorter than the bad triangle's (Shewchuk, 2002).
 */
export class SegmentSplitter {
  readonly corners = new Map<number, Corner>();
  /** For a node on the side of a needle, which needles. */
  private readonly needles = new Map<number, number[]>();
  private readonly work: Triangulation;
  private readonly minAngle: number;
  private readonly onInsert: () => void;

  constructor(work: Triangulation, minAngle: number, onInsert: () => void) {
    this.work = work;
    this.minAngle = minAngle;
    this.onInsert = onInsert;
    for (let edge = 0; edge < 3 * work.triangleCount; edge++) {
      if (work.segment[edge] !== none && work.zone[triangleOf(edge)] !== none) this.measureWedge(edge);
    }
  }

  /** Whether all three nodes lie on the sides of one needle. */
  inNeedle(a: number, b: number, c: number): boolean {
    return this.needles.size > 0 && this.sharedNeedles(a, b).some((needle) => this.needles.get(c)?.includes(needle));
  }

  /** Splits a segment, unless it is a tip and that would make an edge shorter than `shortest`. */
  split(edge: number, shortest: number): boolean {
    const { work } = this;
    const [a, b] = [work.triangles[edge], work.end(edge)];
    const corner = [this.cornerOfTip(a, b), this.cornerOfTip(b, a)].find(Boolean);
    if (!corner) return this.splitAt(edge, a, b, 0.5);

    const tips = [...corner.tips];
    const length = (tip: number) => Math.sqrt(squaredDistance(work.points, corner.node, tip));
    const radius = tips.reduce((least, tip) => Math.min(least, length(tip)), Infinity) / 2;
    // The first split evens the tips. A corner that can meet the angle gets a few more tries.
    const isFree = corner.splits < (corner.angle >= this.minAngle - 1e-9 ? 6 : 1);
    if (2 * radius * Math.sin(corner.angle / 2) < shortest) {
      if (!isFree) return false;
      corner.splits++;
    }
    const asked = corner.node === a ? b : a;
    if (!this.splitAt(edge, corner.node, asked, radius / length(asked))) return false;
    for (const tip of tips) {
      const piece =
        tip === asked ? none : Math.max(work.edgeBetween(tip, corner.node), work.edgeBetween(corner.node, tip));
      if (piece !== none) this.splitAt(piece, corner.node, tip, radius / length(tip));
    }
    return true;
  }

  private splitAt(edge: number, a: number, b: number, share: number): boolean {
    const { work } = this;
    const x = work.points[2 * a] + share * (work.points[2 * b] - work.points[2 * a]);
    const y = work.points[2 * a + 1] + share * (work.points[2 * b + 1] - work.points[2 * a + 1]);
    if (isBelowRounding(share * share * squaredDistance(work.points, a, b), x, y) || !work.canSplit(edge, x, y))
      return false;
    const node = work.addNode(x, y);
    work.splitEdge(edge, node);
    work.legalize();
    if (this.corners.get(a)?.tips.delete(b)) this.corners.get(a)?.tips.add(node);
    if (this.corners.get(b)?.tips.delete(a)) this.corners.get(b)?.tips.add(node);
    const needles = this.sharedNeedles(a, b);
    if (needles.length > 0) this.needles.set(node, needles);
    this.onInsert();
    return true;
  }

  private cornerOfTip(node: number, tip: number): Corner | undefined {
    const corner = this.corners.get(node);
    return corner?.tips.has(tip) ? corner : undefined;
  }

  private sharedNeedles(a: number, b: number): number[] {
    return this.needles.get(a)?.filter((needle) => this.needles.get(b)?.includes(needle)) ?? [];
  }

  /** Looks at the angle from a segment, counter-clockwise about its first node, to the next segment. */
  private measureWedge(edge: number): void {
    const { work } = this;
    let closing = previousEdge(edge);
    while (work.segment[closing] === none) closing = previousEdge(work.twins[closing]);
    const [node, first, last] = [work.triangles[edge], work.end(edge), work.triangles[closing]];
    const angle = Math.atan2(orientation(work.points, node, first, last), dotAt(work.points, node, first, last));
    if (!(angle > 0 && angle < sharp)) return;
    const corner = this.corners.get(node) ?? { node, angle, tips: new Set(), splits: 0 };
    corner.angle = Math.min(corner.angle, angle);
    corner.tips.add(first).add(last);
    this.corners.set(node, corner);
    if (angle >= needleAngle) return;
    for (const member of [node, first, last]) this.needles.set(member, [...(this.needles.get(member) ?? []), edge]);
  }
}

/** Whether an edge near (x, y) is so short that new points beside it would be mostly rounding. */
export function isBelowRounding(squaredLength: number, x: number, y: number): boolean {
  return squaredLength <= (256 * Number.EPSILON) ** 2 * (x * x + y * y) || squaredLength < 1e-120;
}
