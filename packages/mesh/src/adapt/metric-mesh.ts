import { pointOnArc } from "../core/curves.ts";
import { side } from "../core/geometry.ts";
import { enlarged, IntList } from "../core/int-list.ts";
import { nextEdge, previousEdge } from "../core/mesh.ts";
import { none, Triangulation, triangleOf } from "../core/triangulation.ts";
import { followBend } from "./bend.ts";
import { FREE, type Line, ROUNDING } from "./lines.ts";
import type { MetricField } from "./metric.ts";
import { determinant, intersect, squaredLength } from "./tensors.ts";

/** A size within 2% of its bound is left alone, so that bounds stop spreading. */
const SLACK = 1.04;

/** A triangulation with a metric at its nodes. Its segments are labelled with the numbers of their lines. */
export class MetricMesh extends Triangulation {
  readonly lines: readonly Line[];
  /** The line that each node may slide along, or `FREE`, or `FIXED`. */
  lineOf: Int32Array;
  /** xx, xy, yy and the root of the determinant, at each node. */
  metric: Float64Array;
  /** The factor on the field's metric. */
  scale = 1;
  /** ln of the factor by which sizes may grow in unit length, away from a node whose metric was raised. */
  rate = 0;
  /** 1 at each node whose metric was raised above the field's. */
  raised: Int32Array;
  pass = 0;
  /** The last pass that changed the triangles round each node. */
  touched: Int32Array;
  /** The half-edges that leave the node gathered last, counter-clockwise. */
  readonly star = new IntList();
  field: MetricField;
  private readonly former = new Float64Array(3);
  /** The triangle of the first mesh that each node is in. */
  private home: Int32Array;

  constructor(work: Triangulation, lines: readonly Line[], lineOf: Int32Array, field: MetricField) {
    super(work.points, work.triangles, work.twins);
    this.segment = work.segment;
    this.zone = work.zone;
    this.lines = lines;
    this.lineOf = lineOf;
    this.field = field;
    this.metric = new Float64Array(4 * this.nodeCount);
    this.touched = new Int32Array(this.nodeCount);
    this.raised = new Int32Array(this.nodeCount);
    this.home = this.leaving.map(triangleOf);
    for (let node = 0; node < this.nodeCount; node++) this.sample(node, node);
  }

  override reserve(nodes: number): void {
    super.reserve(nodes);
    if (nodes <= this.lineOf.length) return;
    this.lineOf = enlarged(this.lineOf, nodes);
    this.metric = enlarged(this.metric, 4 * nodes);
    this.touched = enlarged(this.touched, nodes);
    this.raised = enlarged(this.raised, nodes);
    this.home = enlarged(this.home, nodes);
  }

  /** Finds the metric at a node that is new or has moved, searching from a node that is, or was, `distance` away. */
  measure(node: number, near: number, distance: number): void {
    const inherits = this.raised[near];
    if (inherits) for (let k = 0; k < 3; k++) this.former[k] = this.metric[4 * near + k];
    this.sample(node, near);
    this.raised[node] = 0;
    if (inherits) this.raise(node, this.former, 0, (1 + this.rate * distance) ** -2);
    const ellipse = this.lineOf[node] >= 0 && this.lines[this.lineOf[node]].ellipse;
    if (ellipse) followBend(this, node, ellipse);
  }

  /** Raises the metric at a node to at least a multiple of another tensor. Returns whether it changed. */
  raise(node: number, tensors: Float64Array, at: number, factor: number): boolean {
    if (!intersect(this.metric, 4 * node, tensors, at, factor, SLACK)) return false;
    this.raised[node] = 1;
    this.metric[4 * node + 3] = Math.sqrt(determinant(this.metric, 4 * node));
    return true;
  }

  private sample(node: number, near: number): void {
    const { points, metric, home } = this;
    home[node] = this.field(points[2 * node], points[2 * node + 1], home[near], metric, 4 * node);
    for (let k = 0; k < 3; k++) metric[4 * node + k] *= this.scale;
    metric[4 * node + 3] = Math.sqrt(determinant(metric, 4 * node));
  }

  rescale(factor: number): void {
    this.scale *= factor;
    for (let k = 0; k < 4 * this.nodeCount; k++) this.metric[k] *= factor;
    this.touched.fill(this.pass);
  }

  /** Whether anything changed round a node in this pass or the last. Elsewhere there is nothing new to try. */
  isActive(node: number): boolean {
    return this.touched[node] >= this.pass - 1;
  }

  /** The length from a to b in the metric at a. */
  lengthFrom(a: number, b: number): number {
    const { points } = this;
    const x = points[2 * b] - points[2 * a];
    return Math.sqrt(squaredLength(this.metric, 4 * a, x, points[2 * b + 1] - points[2 * a + 1]));
  }

  length(a: number, b: number): number {
    return meanLength(this.lengthFrom(a, b), this.lengthFrom(b, a));
  }

  /**
   * The shape of a triangle in the mean of its corners' metrics, 4√3 area / Σ length²: 1 if it is equilateral, and 0
   * if it is inverted or no thicker than the rounding of its corners. That margin makes the sign of its area sure.
   */
  shape(a: number, b: number, c: number): number {
    const { points, metric } = this;
    const ux = points[2 * b] - points[2 * a];
    const uy = points[2 * b + 1] - points[2 * a + 1];
    const vx = points[2 * c] - points[2 * a];
    const vy = points[2 * c + 1] - points[2 * a + 1];
    const wide = Math.abs(ux) + Math.abs(vx);
    const tall = Math.abs(uy) + Math.abs(vy);
    const blur = (Math.abs(points[2 * a]) + wide) * tall + (Math.abs(points[2 * a + 1]) + tall) * wide;
    const cross = ux * vy - uy * vx;
    if (!(cross > 2 * ROUNDING * blur)) return 0;
    const xx = metric[4 * a] + metric[4 * b] + metric[4 * c];
    const xy = metric[4 * a + 1] + metric[4 * b + 1] + metric[4 * c + 1];
    const yy = metric[4 * a + 2] + metric[4 * b + 2] + metric[4 * c + 2];
    const squares =
      xx * (ux * ux + vx * vx - ux * vx) +
      xy * (2 * (ux * uy + vx * vy) - ux * vy - uy * vx) +
      yy * (uy * uy + vy * vy - uy * vy);
    return (cross * Math.sqrt(3 * Math.abs(xx * yy - xy * xy))) / Math.abs(squares);
  }

  /** The shape of the triangle on a half-edge, if its apex were this node. */
  shapeOn(edge: number, apex: number): number {
    const shape = this.shape(this.triangles[edge], this.end(edge), apex);
    return this.segment[edge] === none || shape === 0 ? shape : shape * this.headroom(edge, apex);
  }

  /** Below 1 if a half of the triangle keeps under ⅔ of its area when the edge's middle goes onto its curve. */
  headroom(edge: number, apex: number): number {
    const ellipse = this.segment[edge] !== none && this.lines[this.segment[edge]].ellipse;
    if (!ellipse) return 1;
    const { points } = this;
    const [a, b] = [this.triangles[edge], this.end(edge)];
    const [x, y] = pointOnArc(ellipse, points, a, b, 0.5);
    const lesser = Math.min(side(points, apex, a, x, y), side(points, b, apex, x, y));
    const kept = (2 * lesser) / side(points, a, b, points[2 * apex], points[2 * apex + 1]);
    // It stays positive, since the triangle is sound, and keeps falling, so that a better place is always preferred.
    return Math.min(1, Math.exp(Math.max(-50, 6 * kept - 4)));
  }

  /** Fills `star` with the half-edges that leave a node, and returns whether they go all the way round. */
  gather(node: number): boolean {
    const { twins, star } = this;
    let first = this.leaving[node];
    if (this.lineOf[node] !== FREE) {
      while (twins[first] >= 0 && nextEdge(twins[first]) !== this.leaving[node]) first = nextEdge(twins[first]);
    }
    star.length = 0;
    let edge = first;
    do {
      star.push(edge);
      edge = twins[previousEdge(edge)];
    } while (edge >= 0 && edge !== first);
    return edge >= 0;
  }

  /** Removes the node whose star was gathered last, and gives its edges to its neighbour `heir`. */
  merge(heir: number): void {
    const { star, triangles, twins, segment } = this;
    const node = triangles[star.items[0]];
    for (let k = 0; k < star.length; k++) triangles[star.items[k]] = heir;
    for (let k = 0; k < star.length; k++) {
      const edge = star.items[k];
      if (this.end(edge) !== heir && this.apex(edge) !== heir) continue;
      const spoke = this.end(edge) === heir ? previousEdge(edge) : edge;
      this.zone[triangleOf(edge)] = none;
      this.join(twins[spoke], twins[nextEdge(edge)], segment[nextEdge(edge)]);
      const inner = twins[spoke];
      this.leaving[this.end(inner)] = nextEdge(inner);
    }
    this.leaving[node] = none;
  }

  /** Drops what was removed, and numbers the rest breadth first, so that neighbours are close in memory. */
  renumber(): void {
    const { triangles, twins, segment, zone, points, metric, lineOf, touched, home } = this;
    const order = new Int32Array(this.triangleCount);
    const place = new Int32Array(this.triangleCount).fill(none);
    let count = 0;
    for (let seed = 0, head = 0; seed < order.length; seed++) {
      if (zone[seed] === none || place[seed] !== none) continue;
      place[seed] = count;
      order[count++] = seed;
      for (; head < count; head++) {
        for (let edge = 3 * order[head]; edge < 3 * order[head] + 3; edge++) {
          if (twins[edge] < 0 || place[triangleOf(twins[edge])] !== none) continue;
          place[triangleOf(twins[edge])] = count;
          order[count++] = triangleOf(twins[edge]);
        }
      }
    }
    const newNode = new Int32Array(this.nodeCount).fill(none);
    const oldNode = new Int32Array(this.nodeCount);
    const newEdge = (edge: number): number => (edge < 0 ? none : 3 * place[triangleOf(edge)] + (edge % 3));
    this.triangleCount = count;
    this.triangles = permuted(triangles, order, count, 3);
    this.twins = permuted(twins, order, count, 3);
    this.segment = permuted(segment, order, count, 3);
    this.zone = permuted(zone, order, count, 1);
    this.nodeCount = 0;
    for (let edge = 0; edge < 3 * count; edge++) {
      const node = this.triangles[edge];
      if (newNode[node] === none) {
        oldNode[this.nodeCount] = node;
        this.leaving[this.nodeCount] = edge;
        newNode[node] = this.nodeCount++;
      }
      this.triangles[edge] = newNode[node];
      this.twins[edge] = newEdge(this.twins[edge]);
    }
    this.points = permuted(points, oldNode, this.nodeCount, 2);
    this.metric = permuted(metric, oldNode, this.nodeCount, 4);
    this.lineOf = permuted(lineOf, oldNode, this.nodeCount, 1);
    this.touched = permuted(touched, oldNode, this.nodeCount, 1);
    this.raised = permuted(this.raised, oldNode, this.nodeCount, 1);
    this.home = permuted(home, oldNode, this.nodeCount, 1);
  }
}

/** An edge's length from its lengths in the metrics at its ends: close to their logarithmic mean, without a logarithm. */
export function meanLength(one: number, other: number): number {
  return (one + other + 4 * Math.sqrt(one * other)) / 6;
}

function permuted<T extends Int32Array | Float64Array>(array: T, order: Int32Array, count: number, width: number): T {
  const result = array.slice() as T;
  for (let k = 0; k < count; k++) for (let j = 0; j < width; j++) result[width * k + j] = array[width * order[k] + j];
  return result;
}
