import { formatPoint, InputError } from "#input";
import { dotAt, orientation, side, squaredDistance } from "../core/geometry.ts";
import { IntList } from "../core/int-list.ts";
import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, type Triangulation, triangleOf } from "../core/triangulation.ts";
import { BucketQueue } from "./bucket-queue.ts";
import { isBelowRounding, SegmentSplitter } from "./corners.ts";
import { cornerAt, insertNode } from "./insert-point.ts";
import type { QualityOptions } from "./outline.ts";

const largePrime = 2654435761;

export type Fault = "none" | "obtuse" | "large" | "skinny";

/**
 * Ruppert's Delaunay refinement with Üngör's off-centres. A bad triangle gets a node in its circumcircle; if that node
 * would fall in the diametral circle of a segment, or behind it, the segment is split instead.
 */
export class Refiner {
  readonly splitter: SegmentSplitter;
  private readonly work: Triangulation;
  private readonly options: QualityOptions;
  /** The largest area in each zone. */
  private readonly maxAreas: Float64Array;
  private readonly squaredSine: number;
  /** Over its base, the height of an isosceles triangle whose apex is a little wider than the smallest angle. */
  private readonly offCentreHeight: number;
  private readonly queue = new BucketQueue();
  private readonly cavity = new IntList();
  /** The half-edge that the last call of `faultOf` blamed: the one facing the obtuse angle, or else the shortest. */
  private culprit = 0;

  constructor(work: Triangulation, options: QualityOptions, maxAreas: Float64Array) {
    const minAngle = ((options.minAngle ?? 0) * Math.PI) / 180;
    this.work = work;
    this.options = options;
    this.maxAreas = maxAreas;
    this.squaredSine = Math.sin(minAngle) ** 2 * (1 - 1e-12);
    this.offCentreHeight = 0.475 / Math.tan(minAngle / 2);
    this.splitter = new SegmentSplitter(work, minAngle, () => this.inspectRim());
  }

  run(): void {
    const { work, queue } = this;
    // In a scattered order: going round a circle of nodes in turn, each insertion would redo all of its triangles.
    const count = work.triangleCount;
    for (let k = 0, triangle = 0; k < count; k++, triangle = (triangle + largePrime) % count) {
      if (work.zone[triangle] !== none) this.inspect(triangle);
    }
    for (let triangle = queue.take(); triangle >= 0; triangle = queue.take()) {
      const fault = this.faultOf(triangle);
      if (fault === "none") continue;
      const progressed = fault === "obtuse" ? this.splitter.split(this.culprit, 0) : this.attack(this.culprit, fault);
      if (progressed) this.inspect(triangle);
    }
  }

  faultOf(triangle: number): Fault {
    const { points, triangles, segment } = this.work;
    const first = 3 * triangle;
    const a = 2 * triangles[first];
    const ux = points[2 * triangles[first + 1]] - points[a];
    const uy = points[2 * triangles[first + 1] + 1] - points[a + 1];
    const vx = points[2 * triangles[first + 2]] - points[a];
    const vy = points[2 * triangles[first + 2] + 1] - points[a + 1];
    // Squared lengths of the three half-edges.
    const ab = ux * ux + uy * uy;
    const bc = (vx - ux) * (vx - ux) + (vy - uy) * (vy - uy);
    const ca = vx * vx + vy * vy;
    const shortest = Math.min(ab, bc, ca);
    const longest = Math.max(ab, bc, ca);
    const middle = Math.max(Math.min(ab, bc), Math.min(Math.max(ab, bc), ca));

    if (this.options.acuteBoundary && longest > (shortest + middle) * (1 + 1e-13)) {
      this.culprit = first + (longest === ab ? 0 : longest === bc ? 1 : 2);
      if (segment[this.culprit] !== none) return "obtuse";
    }
    const edge = first + (shortest === ab ? 0 : shortest === bc ? 1 : 2);
    this.culprit = edge;
    const twiceArea = ux * vy - uy * vx;
    if (twiceArea > 2 * this.maxAreas[this.work.zone[triangle]]) return "large";
    const { size } = this.options;
    if (size !== undefined) {
      const limit =
        typeof size === "number" ? size : sizeAt(size, points[a] + (ux + vx) / 3, points[a + 1] + (uy + vy) / 3);
      if (longest > limit * limit) return "large";
    }
    // The sine of an angle is twice the area over the lengths of its two sides.
    if (twiceArea * twiceArea >= this.squaredSine * middle * longest) return "none";
    const isInputAngle = segment[nextEdge(edge)] !== none && segment[previousEdge(edge)] !== none;
    if (isInputAngle && twiceArea * twiceArea >= this.squaredSine * shortest * longest) return "none";
    return this.splitter.inNeedle(triangles[first], triangles[first + 1], triangles[first + 2]) ? "none" : "skinny";
  }

  private inspect(triangle: number): void {
    if (this.faultOf(triangle) === "none") return;
    const { work, culprit } = this;
    this.queue.add(triangle, squaredDistance(work.points, work.triangles[culprit], work.end(culprit)));
  }

  private inspectRim(): void {
    const { rim } = this.work;
    for (let k = 0; k < rim.length; k++) this.inspect(triangleOf(rim.items[k]));
  }

  /** Inserts a node on the bisector of a triangle's shortest edge, or splits a segment in its way. */
  private attack(edge: number, fault: Fault): boolean {
    const { work } = this;
    const { points } = work;
    const a = work.triangles[edge];
    const b = work.end(edge);
    const c = work.apex(edge);
    const ux = points[2 * b] - points[2 * a];
    const uy = points[2 * b + 1] - points[2 * a + 1];
    // The circumcentre is ½ cot(angle at c) times the edge's length away from it.
    const circumcentreHeight = dotAt(points, c, a, b) / (2 * orientation(points, a, b, c));
    const isTiny = isBelowRounding(ux * ux + uy * uy, points[2 * a], points[2 * a + 1]);
    if (isTiny && fault === "skinny") return false;
    const height = Math.min(circumcentreHeight, isTiny ? 1e30 : this.offCentreHeight, 1e30);
    const x = points[2 * a] + (ux / 2 - height * uy);
    const y = points[2 * a + 1] + (uy / 2 + height * ux);
    const node = work.propose(x, y);
    if (!work.encircles(triangleOf(edge), node)) return false;

    const holder = this.exploreCavity(edge, node);
    const { cavity } = this;
    let isBlocked = holder === none;
    for (let k = 0; k < cavity.length; k++) {
      const half = cavity.items[k];
      if (work.segment[half] === none) continue;
      const from = 2 * work.triangles[half];
      const to = 2 * work.end(half);
      const encroaches = (points[from] - x) * (points[to] - x) + (points[from + 1] - y) * (points[to + 1] - y) < 0;
      if (holder === none ? side(points, from / 2, to / 2, x, y) >= 0 : !encroaches) continue;
      if (this.splitter.split(half, fault === "large" ? 0 : Math.hypot(ux, uy))) return true;
      isBlocked = true;
    }
    if (isBlocked || cornerAt(work, holder, x, y) !== none) return false;
    insertNode(work, holder, work.addNode(x, y));
    this.inspectRim();
    return true;
  }

  /**
   * Collects the half-edges of the triangles whose circumcircles hold a node, as far as segments let them be
   * reached. Returns a half-edge of its triangle, or −1.
   */
  private exploreCavity(start: number, node: number): number {
    const { work, cavity } = this;
    const { twins, segment } = work;
    cavity.length = 0;
    cavity.push(start);
    cavity.push(nextEdge(start));
    cavity.push(previousEdge(start));
    let holder = work.holds(triangleOf(start), node) ? start : none;
    // The cavity holds no node, so its triangles form a tree, unless it closes round a hole.
    for (let k = 0; k < cavity.length && k < 3 * work.triangleCount; k++) {
      const twin = twins[cavity.items[k]];
      if (segment[cavity.items[k]] !== none || !work.encircles(triangleOf(twin), node)) continue;
      cavity.push(nextEdge(twin));
      cavity.push(previousEdge(twin));
      if (holder === none && work.holds(triangleOf(twin), node)) holder = twin;
    }
    return holder;
  }
}

/** The size asked for at a point, which must be positive. */
export function sizeAt(size: (x: number, y: number) => number, x: number, y: number): number {
  const length = size(x, y);
  if (length > 0) return length;
  throw new InputError(`the size is ${length} at ${formatPoint(x, y)}. Make it positive everywhere.`, ["size"]);
}
