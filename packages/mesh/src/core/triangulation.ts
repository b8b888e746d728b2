import { incircle } from "robust-predicates";
import { checkLimit } from "#input";
import { orientation, side } from "./geometry.ts";
import { enlarged, IntList } from "./int-list.ts";
import { nextEdge, previousEdge } from "./mesh.ts";

/** Marks a half-edge that lies on no segment, and a triangle that is cut away. */
export const none = -1;

export const triangleOf = (edge: number): number => (edge / 3) | 0;

type OnRemove = (from: number, to: number) => void;

/** A mesh while it is being changed. Half-edges are numbered as in a `Mesh`; the arrays have room to grow. */
export class Triangulation {
  points: Float64Array;
  nodeCount: number;
  /** A half-edge that leaves each node. */
  leaving: Int32Array;
  triangles: Int32Array;
  triangleCount: number;
  twins: Int32Array;
  /** A label on each half-edge that must stay an edge. Both halves of a split segment inherit it. */
  segment: Int32Array;
  /** A label on each triangle, which its pieces inherit. Segments separate different labels. */
  zone: Int32Array;
  /** The half-edges that face the node inserted last, one for each of its triangles. */
  readonly rim = new IntList();
  private readonly suspects = new IntList();

  /** Takes over the arrays. */
  constructor(points: Float64Array, triangles: Int32Array, twins: Int32Array) {
    this.points = points;
    this.nodeCount = points.length / 2;
    this.leaving = new Int32Array(this.nodeCount).fill(none);
    this.triangles = triangles;
    this.triangleCount = triangles.length / 3;
    this.twins = twins;
    this.segment = new Int32Array(triangles.length).fill(none);
    this.zone = new Int32Array(this.triangleCount);
    for (let edge = 0; edge < triangles.length; edge++) this.leaving[triangles[edge]] = edge;
  }

  end(edge: number): number {
    return this.triangles[nextEdge(edge)];
  }

  /** The corner that faces a half-edge. */
  apex(edge: number): number {
    return this.triangles[previousEdge(edge)];
  }

  /** The half-edges that leave a node, counter-clockwise. */
  fan(node: number): number[] {
    const { twins } = this;
    let first = this.leaving[node];
    while (twins[first] >= 0 && nextEdge(twins[first]) !== this.leaving[node]) first = nextEdge(twins[first]);
    const edges = [first];
    for (let edge = twins[previousEdge(first)]; edge >= 0 && edge !== first; edge = twins[previousEdge(edge)]) {
      edges.push(edge);
    }
    return edges;
  }

  /** A half-edge between two nodes, from a to b if there is one, or −1. */
  edgeBetween(a: number, b: number): number {
    const fan = this.fan(a);
    const arriving = previousEdge(fan[fan.length - 1]);
    return fan.find((edge) => this.end(edge) === b) ?? (this.triangles[arriving] === b ? arriving : none);
  }

  /** Whether a node is strictly inside the circle through the corners of a triangle. Exact. */
  encircles(triangle: number, node: number): boolean {
    const { points: p, triangles } = this;
    const a = 2 * triangles[3 * triangle];
    const b = 2 * triangles[3 * triangle + 1];
    const c = 2 * triangles[3 * triangle + 2];
    const x = p[2 * node];
    const y = p[2 * node + 1];
    const ax = p[a] - x;
    const ay = p[a + 1] - y;
    const bx = p[b] - x;
    const by = p[b + 1] - y;
    const cx = p[c] - x;
    const cy = p[c + 1] - y;
    const aa = ax * ax + ay * ay;
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const determinant = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
    // The sizes of its terms sum to less than (aa + bb + cc)², so far from zero its sign is sure without the costly call.
    if (Math.abs(determinant) > 1e-14 * (aa + bb + cc) * (aa + bb + cc) + 1e-300) return determinant > 0;
    return incircle(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1], x, y) > 0;
  }

  /** Whether a node is in a triangle or on its sides. Exact. */
  holds(triangle: number, node: number): boolean {
    const { points, triangles } = this;
    for (let k = 0, from = triangles[3 * triangle + 2]; k < 3; k++) {
      const to = triangles[3 * triangle + k];
      if (orientation(points, from, to, node) < 0) return false;
      from = to;
    }
    return true;
  }

  /** Whether an edge may be flipped, and has to be for the triangulation to be Delaunay. */
  isIllegal(edge: number): boolean {
    const twin = this.twins[edge];
    if (twin < 0 || this.segment[edge] !== none) return false;
    return this.encircles(triangleOf(edge), this.apex(twin));
  }

  /** Whether the two triangles of an interior edge make a strictly convex quadrilateral. */
  canFlip(edge: number): boolean {
    const c = this.apex(edge);
    const d = this.apex(this.twins[edge]);
    return (
      orientation(this.points, d, this.end(edge), c) > 0 && orientation(this.points, c, this.triangles[edge], d) > 0
    );
  }

  setSegment(edge: number, label: number): void {
    this.join(edge, this.twins[edge], label);
  }

  /** Triangles (a, b, c) and (b, a, d) become (d, b, c) and (c, a, d). The new edge precedes `edge`. */
  flip(edge: number): void {
    const { triangles, twins, segment, leaving } = this;
    const twin = twins[edge];
    const ca = previousEdge(edge);
    const db = previousEdge(twin);
    leaving[triangles[edge]] = nextEdge(twin);
    leaving[triangles[twin]] = nextEdge(edge);
    triangles[edge] = triangles[db];
    triangles[twin] = triangles[ca];
    this.join(edge, twins[db], segment[db]);
    this.join(twin, twins[ca], segment[ca]);
    this.join(ca, db, none);
  }

  /** Lawson's algorithm: flips these edges, and those that the flips expose, while `shouldFlip` says so. */
  flipWhile(
    edges: number[],
    shouldFlip = (edge: number): boolean => this.isIllegal(edge),
    onRemove?: OnRemove,
  ): number {
    let flips = 0;
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      if (!shouldFlip(edge)) continue;
      const twin = this.twins[edge];
      onRemove?.(this.triangles[edge], this.triangles[twin]);
      this.flip(edge);
      edges.push(edge, nextEdge(edge), twin, nextEdge(twin));
      flips++;
    }
    return flips;
  }

  /** Lawson's algorithm on every interior edge. */
  flipAll(shouldFlip = (edge: number): boolean => this.isIllegal(edge), onRemove?: OnRemove): number {
    const edges: number[] = [];
    for (let edge = 0; edge < 3 * this.triangleCount; edge++) {
      if (this.twins[edge] > edge && shouldFlip(edge)) edges.push(edge);
    }
    return this.flipWhile(edges, shouldFlip, onRemove);
  }

  /** Makes room for so many nodes in all, and for their triangles. Room that stays unused costs no memory. */
  reserve(nodes: number): void {
    if (nodes > this.leaving.length) {
      this.points = enlarged(this.points, 2 * nodes);
      this.leaving = enlarged(this.leaving, nodes);
    }
    if (2 * nodes <= this.zone.length) return;
    this.triangles = enlarged(this.triangles, 6 * nodes);
    this.twins = enlarged(this.twins, 6 * nodes);
    this.segment = enlarged(this.segment, 6 * nodes);
    this.zone = enlarged(this.zone, 2 * nodes);
  }

  /** Places the next node without adding it, so that it can be tested. Returns its number. */
  propose(x: number, y: number): number {
    if (this.nodeCount === this.leaving.length) this.reserve(2 * this.nodeCount);
    this.points[2 * this.nodeCount] = x;
    this.points[2 * this.nodeCount + 1] = y;
    return this.nodeCount;
  }

  addNode(x: number, y: number): number {
    if (this.nodeCount % 65536 === 0) {
      checkLimit("nodes", this.nodeCount, "Ask for larger triangles or a smaller angle, or widen the thinnest part.");
    }
    this.propose(x, y);
    return this.nodeCount++;
  }

  /** Joins a node inside a half-edge's triangle to the three corners. */
  splitTriangle(edge: number, node: number): void {
    const second = this.detach(nextEdge(edge), node);
    const third = this.detach(previousEdge(edge), node);
    this.setApex(edge, node);
    this.join(nextEdge(edge), second + 2, none);
    this.join(second + 1, third + 2, none);
    this.join(third + 1, previousEdge(edge), none);
    this.suspects.length = 0;
    this.suspects.push(edge);
    this.suspects.push(second);
    this.suspects.push(third);
  }

  /** Whether splitting an edge at (x, y), which rounding may have moved off it, leaves every triangle positive. */
  canSplit(edge: number, x: number, y: number): boolean {
    const sees = (half: number) =>
      side(this.points, this.end(half), this.apex(half), x, y) > 0 &&
      side(this.points, this.apex(half), this.triangles[half], x, y) > 0;
    return sees(edge) && (this.twins[edge] < 0 || sees(this.twins[edge]));
  }

  /** Joins a node on an edge to the corners that face it. */
  splitEdge(edge: number, node: number): void {
    const twin = this.twins[edge];
    const label = this.segment[edge];
    this.suspects.length = 0;
    const rest = this.splitHalf(edge, node);
    const twinRest = twin < 0 ? none : this.splitHalf(twin, node);
    this.join(edge, twinRest, label);
    this.join(rest, twin, label);
  }

  /** Restores the Delaunay property after a split, and fills `rim`. */
  legalize(): void {
    const { suspects, rim } = this;
    rim.length = 0;
    while (suspects.length > 0) {
      const edge = suspects.items[--suspects.length];
      if (this.isIllegal(edge)) {
        suspects.push(edge);
        suspects.push(nextEdge(this.twins[edge]));
        this.flip(edge);
      } else rim.push(edge);
    }
  }

  /** Shortens a half-edge to end at the node, and returns the half-edge that covers the rest. */
  private splitHalf(edge: number, node: number): number {
    const added = this.detach(nextEdge(edge), node);
    this.setApex(previousEdge(edge), node);
    this.join(nextEdge(edge), added + 1, none);
    this.suspects.push(previousEdge(edge));
    this.suspects.push(added);
    return added + 2;
  }

  /** Moves a half-edge to a new triangle with this apex, and returns its new number. */
  private detach(edge: number, apex: number): number {
    if (this.triangleCount === this.zone.length) this.reserve(this.triangleCount);
    this.zone[this.triangleCount] = this.zone[triangleOf(edge)];
    const moved = 3 * this.triangleCount++;
    this.triangles[moved] = this.triangles[edge];
    this.triangles[moved + 1] = this.end(edge);
    this.leaving[this.triangles[edge]] = moved;
    this.setApex(moved, apex);
    this.join(moved, this.twins[edge], this.segment[edge]);
    return moved;
  }

  private setApex(edge: number, node: number): void {
    const corner = previousEdge(edge);
    this.triangles[corner] = node;
    this.leaving[node] = corner;
  }

  protected join(edge: number, twin: number, label: number): void {
    this.twins[edge] = twin;
    this.segment[edge] = label;
    this.leaving[this.triangles[edge]] = edge;
    if (twin < 0) return;
    this.twins[twin] = edge;
    this.segment[twin] = label;
    this.leaving[this.triangles[twin]] = twin;
  }
}
