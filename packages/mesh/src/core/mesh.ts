/**
 * A triangle mesh as immutable plain data.
 *
 * Triangle t owns the half-edges 3t, 3t + 1 and 3t + 2. Half-edge h runs from node `triangles[h]` to node
 * `triangles[nextEdge(h)]`, with its triangle on the left.
 */
export interface Mesh {
  /** x and y of each node, interleaved. Every node belongs to a triangle. */
  readonly points: Float64Array;
  /** Three nodes a triangle, counter-clockwise. */
  readonly triangles: Int32Array;
  /** For each half-edge, the one that runs the other way, or −1 on the boundary. */
  readonly twins: Int32Array;
  /** Named lines, as half-edges. An edge inside the domain is listed once; an edge may have several names. */
  readonly boundaries: Readonly<Record<string, Int32Array>>;
  /** Named regions, as triangles. A triangle may have several names. */
  readonly regions: Readonly<Record<string, Int32Array>>;
  /** Named points, each at a node. They are held by position, so they outlast any numbering. Absent when there are none. */
  readonly namedPoints?: Readonly<Record<string, readonly Point[]>>;
  /** The circles and arcs that edges stand for. Absent when all are straight. */
  readonly curves?: readonly Curve[];
}

/** A circle or its affine image: the points centre + axes[0] cos θ + axes[1] sin θ. */
export interface Ellipse {
  /** `[x, y]` */
  readonly centre: Point;
  /** Two conjugate half-axes; for a circle, `[[r, 0], [0, r]]`. */
  readonly axes: readonly [Point, Point];
}

/** The part of a mesh that follows an ellipse. */
export interface Curve extends Ellipse {
  /** Half-edges, each of which stands for the shorter arc between its ends. An inner edge is listed once. */
  readonly edges: Int32Array;
}

/** A position, `[x, y]`. */
export type Point = readonly [number, number];

/** The half-edge that follows `edge` counter-clockwise in its triangle. */
export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** The half-edge that precedes `edge` in its triangle; it starts at the corner that faces `edge`. */
export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/** The outer edge that follows an outer edge, if `step` is `nextEdge`, or that precedes it, if it is `previousEdge`. */
export function besideOnBoundary({ twins }: Pick<Mesh, "twins">, edge: number, step: typeof nextEdge): number {
  let neighbour = step(edge);
  while (twins[neighbour] >= 0) neighbour = step(twins[neighbour]);
  return neighbour;
}

/** Where a half-edge goes when its triangle a, b, c is listed as a, c, b. A missing twin, −1, stays missing. */
export function mirroredEdge(edge: number): number {
  return edge < 0 ? edge : edge + 2 - 2 * (edge % 3);
}

/** The same names, each with a value computed from the old one. */
export function mapNames<T, U>(named: Readonly<Record<string, T>>, change: (value: T, name: string) => U) {
  return Object.fromEntries(Object.entries(named).map(([name, value]) => [name, change(value, name)]));
}

/** The two nodes of each of these half-edges, interleaved. */
export function endsOf({ triangles }: Pick<Mesh, "triangles">, edges: Int32Array): Int32Array {
  const ends = new Int32Array(2 * edges.length);
  edges.forEach((edge, k) => {
    ends[2 * k] = triangles[edge];
    ends[2 * k + 1] = triangles[nextEdge(edge)];
  });
  return ends;
}

/** The half-edges on the boundary of the domain, named or not. */
export function outerEdges({ twins }: Pick<Mesh, "twins">): Int32Array {
  const edges: number[] = [];
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] < 0) edges.push(edge);
  return Int32Array.from(edges);
}
