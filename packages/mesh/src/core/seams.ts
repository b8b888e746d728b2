// Places where two stretches of boundary lie on each other, so that a mesh is cut where it looks whole.
import Flatbush from "flatbush";
import { countOf, formatPoint } from "#input";
import { describeNodes, dotAt, edgeLength, orientation } from "./geometry.ts";
import { besideOnBoundary, type Mesh, nextEdge, previousEdge } from "./mesh.ts";

// The widest gaps that count as none, as shares of the size of the triangles beside them.
/** Between a hanging node and its edge. Such a node may have been rounded, or moved onto a curve. */
const hangingGap = 0.03;
/** Between separate parts, whose coordinates may have been rounded. */
export const gapBetweenParts = 2e-3;
/** Within one part, where a wider gap is taken for a thin crack that was drawn. */
export const gapWithinPart = 2e-5;

/**
 * The hanging nodes, the `explained` outer edges beside them, and the other outer edges that are `touching`. `outer`
 * lists the outer edges. A cut is taken as meant where `meant` has an edge on either bank.
 */
export function findSeams(mesh: Mesh, outer: Int32Array, meant: ReadonlySet<number> = new Set()) {
  const { triangles } = mesh;
  const [from, to] = [(edge: number) => triangles[edge], (edge: number) => triangles[nextEdge(edge)]];
  const facing = facingEdges(mesh, outer);
  const hanging: { node: number; edge: number }[] = [];
  const explained = new Set<number>();
  for (const [edge, others] of facing) {
    // Hanging nodes lead back from the end of an edge to its start.
    const leaving = new Map(others.map(({ other }) => [from(other), other]));
    const chain: number[] = [];
    let node = to(edge);
    for (let link = leaving.get(node); link !== undefined && node !== from(edge); link = leaving.get(node)) {
      chain.push(link);
      node = to(link);
    }
    if (node !== from(edge)) continue;
    for (const link of chain.slice(1)) hanging.push({ node: from(link), edge });
    for (const link of [edge, ...chain]) explained.add(link);
  }

  let loops: Map<number, number> | undefined;
  const touching = [...facing].flatMap(([edge, others]) => {
    const touches = others.some(({ other, gap }) => {
      if (explained.has(edge) || meant.has(edge) || meant.has(other) || gap > gapBetweenParts) return false;
      loops ??= loopsOf(mesh, outer);
      return gap <= gapWithinPart || loops.get(edge) !== loops.get(other);
    });
    return touches ? [edge] : [];
  });
  return { hanging, explained, touching };
}

/** A sentence about the hanging nodes, and one about edges that touch, if there are any. Only then is `canWeld` asked. */
export function describeSeams(
  mesh: Mesh,
  outer: Int32Array,
  meant: ReadonlySet<number>,
  canWeld: () => boolean,
): string[] {
  const { points, triangles } = mesh;
  const [from, to] = [(edge: number) => triangles[edge], (edge: number) => triangles[nextEdge(edge)]];
  const { hanging, touching } = findSeams(mesh, outer, meant);
  const sentences: string[] = [];
  if (hanging.length > 0) {
    const [{ node, edge }] = hanging;
    sentences.push(
      `the mesh is not conforming: it has ${countOf(hanging.length, "hanging node")}. The node at ` +
        `${describeNodes(points, node)} lies on the edge ${describeNodes(points, from(edge), to(edge))} of a triangle ` +
        "that does not use it, so that edge acts as a boundary. Split the triangle there, or mesh the domain again.",
    );
  }
  if (touching.length > 0) {
    const middle = (axis: number) => (points[2 * from(touching[0]) + axis] + points[2 * to(touching[0]) + axis]) / 2;
    sentences.push(
      `pieces of the mesh touch without sharing nodes: ${countOf(touching.length, "boundary edge")} coincide with ` +
        `others, as at ${formatPoint(middle(0), middle(1))}, and nothing flows across this crack. Mesh the pieces ` +
        "together so that the mesh is conforming (in Gmsh, with Coherence or BooleanFragments)" +
        (canWeld()
          ? ", or, where their nodes match, merge those with mesh.weld or --weld. "
          : ": their nodes do not match. ") +
        "If the cut is meant, name it and give it a condition, such as natural.",
    );
  }
  return sentences;
}

/** For each outer edge, those that run back along it, with the widest gap as a share of their triangles' size. */
function facingEdges(mesh: Mesh, outer: Int32Array) {
  const { points, triangles } = mesh;
  const sizes = Float64Array.from(outer, (edge) => sizeAt(mesh, edge));
  const index = new Flatbush(outer.length);
  const boxOf = (k: number, margin: number) => {
    const [a, b] = [2 * triangles[outer[k]], 2 * triangles[nextEdge(outer[k])]];
    const [left, right] = [Math.min(points[a], points[b]), Math.max(points[a], points[b])];
    const [bottom, top] = [Math.min(points[a + 1], points[b + 1]), Math.max(points[a + 1], points[b + 1])];
    return [left - margin, bottom - margin, right + margin, top + margin] as const;
  };
  for (let k = 0; k < outer.length; k++) index.add(...boxOf(k, 0));
  index.finish();

  const facing = new Map<number, { other: number; gap: number }[]>();
  outer.forEach((edge, k) => {
    const others = index.search(...boxOf(k, hangingGap * sizes[k])).flatMap((n) => {
      const width = gapBetween(mesh, edge, outer[n]);
      return width <= hangingGap * sizes[k] ? [{ other: outer[n], gap: width / Math.min(sizes[k], sizes[n]) }] : [];
    });
    if (others.length > 0) facing.set(edge, others);
  });
  return facing;
}

/** The lesser of an edge's length and the height of its triangle above it. */
export function sizeAt(mesh: Mesh, edge: number): number {
  const { points, triangles } = mesh;
  const length = edgeLength(mesh, edge);
  const doubledArea = orientation(points, triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]);
  return Math.min(length, doubledArea / length);
}

/** The greatest distance between two edges where they run side by side in opposite directions, or else infinity. */
function gapBetween(mesh: Mesh, edge: number, other: number): number {
  const { points, triangles } = mesh;
  const [a, b, c, d] = [triangles[edge], triangles[nextEdge(edge)], triangles[other], triangles[nextEdge(other)]];
  const length = edgeLength(mesh, edge);
  const [alongC, alongD] = [dotAt(points, a, b, c) / length, dotAt(points, a, b, d) / length];
  const [start, end] = [Math.max(alongD, 0), Math.min(alongC, length)];
  // Edges that only meet end to end, or at a corner, share next to none of their length.
  if (!(end - start > 0.1 * Math.min(length, edgeLength(mesh, other)))) return Infinity;
  const [offC, offD] = [orientation(points, a, b, c) / length, orientation(points, a, b, d) / length];
  const gapAt = (along: number) => Math.abs(offD + ((offC - offD) * (along - alongD)) / (alongC - alongD));
  return Math.max(gapAt(start), gapAt(end));
}

/** For each outer edge, the first edge of its loop of the boundary. */
export function loopsOf(mesh: Mesh, outer: Int32Array): Map<number, number> {
  const loops = new Map<number, number>();
  for (const first of outer) {
    for (let edge = first; !loops.has(edge); edge = besideOnBoundary(mesh, edge, nextEdge)) loops.set(edge, first);
  }
  return loops;
}
