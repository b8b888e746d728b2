// Decides which faces of a drawing are the domain, and what they are called.
import Flatbush from "flatbush";
import type { Point } from "../core/mesh.ts";
import type { Arrangement } from "./arrangement.ts";
import type { Drawing, Shape, Stroke } from "./drawing.ts";

export interface Face {
  readonly isKept: boolean;
  /** Whether it is a hole, as opposed to a part of the domain or of what surrounds it. */
  readonly isHole: boolean;
  readonly name?: string;
}

/** The shapes that hold a face, the smallest first, and whether any ring at all surrounds it. */
interface Cover {
  readonly shapes: readonly Shape[];
  readonly isRinged: boolean;
  /** Whether the rule nonzero fills it, where evenodd would not. */
  readonly isRefilled?: boolean;
}

export function classifyFaces(arrangement: Arrangement, strokes: readonly Stroke[], drawing: Drawing): Face[] {
  const { edges, middles, exterior } = arrangement;
  const rings = strokes.filter(({ shape }) => shape);
  const covers = coversOf(rings, middles);
  const neighbours = neighboursOf(arrangement, (face) => face);
  const isMap = drawing.kind === "map" && rings.length > 0;
  const depths = isMap ? undefined : depthsOf(arrangement, covers);
  const kept = covers.map(({ shapes, isRinged }, face) =>
    depths ? depths[face] % 2 === 1 && (shapes.length > 0 || !isRinged) : shapes.length > 0,
  );
  const outside = new Set([exterior]);
  for (const face of outside) for (const next of neighbours[face]) if (!kept[next]) outside.add(next);

  // Loose lines name the face that they enclose, if they all have one name.
  const rims: (readonly string[] | undefined)[] = [];
  for (const { faces, names } of edges) {
    faces.forEach((face, side) => {
      const other = faces[1 - side];
      if (!depths || depths[other] > depths[face] || other === face) return;
      rims[face] = (rims[face] ?? names).filter((name) => names.includes(name) && !name.startsWith("\0"));
    });
  }
  const overlap =
    isMap && covers.find(({ shapes }) => shapes[0]?.name && shapes[1]?.name && shapes[0].name !== shapes[1].name);
  if (overlap) {
    const [small, large] = overlap.shapes.map(({ name }) => JSON.stringify(name));
    drawing.notes.push(`features overlap, as ${small} and ${large} do. The smaller one takes what they share.`);
  }
  if (covers.some(({ isRefilled }) => isRefilled)) {
    drawing.notes.push(
      'a ring inside another runs the same way, so its path fills it. For a hole, set fill-rule="evenodd".',
    );
  }
  return covers.map(({ shapes }, face) => ({
    isKept: kept[face],
    isHole: !kept[face] && !outside.has(face),
    name: shapes.length > 0 ? shapes[0].name : rims[face]?.[0],
  }));
}

function neighboursOf({ edges, middles }: Arrangement, leaderOf: (face: number) => number): Set<number>[] {
  const neighbours = middles.map(() => new Set<number>());
  for (const { faces } of edges) {
    const [a, b] = faces.map(leaderOf);
    if (a === b) continue;
    neighbours[a].add(b);
    neighbours[b].add(a);
  }
  return neighbours;
}

/** A ring stays a hole when lines run across it, so the faces round it count as one if only lines part them. */
function depthsOf(arrangement: Arrangement, covers: readonly Cover[]): Int32Array {
  const { edges, exterior } = arrangement;
  const surroundings = new Map<Shape, Set<number>>();
  for (const { faces } of edges) {
    faces.forEach((face, side) => {
      const [[shape], other] = [covers[face].shapes, faces[1 - side]];
      if (!shape || covers[other].shapes.includes(shape)) return;
      surroundings.set(shape, (surroundings.get(shape) ?? new Set<number>()).add(other));
    });
  }
  const leaders = Int32Array.from(covers.keys());
  const leaderOf = (face: number): number => {
    while (leaders[face] !== face) face = leaders[face] = leaders[leaders[face]];
    return face;
  };
  for (const faces of surroundings.values()) {
    const [first, ...others] = faces;
    if (faces.has(exterior) || others.some((face) => covers[face].shapes[0] !== covers[first].shapes[0])) continue;
    for (const face of others) leaders[leaderOf(face)] = leaderOf(first);
  }
  const depths = nestingDepths(neighboursOf(arrangement, leaderOf), exterior, covers);
  return depths.map((_, face) => depths[leaderOf(face)]);
}

/** The area inside a ring, positive if it runs counter-clockwise. */
function areaOf({ points }: Stroke): number {
  let twice = 0;
  for (let k = 2; k + 2 < points.length; k += 2) {
    twice +=
      (points[k] - points[0]) * (points[k + 3] - points[1]) - (points[k + 1] - points[1]) * (points[k + 2] - points[0]);
  }
  return twice / 2;
}

/** Counts the signed crossings of each shape's rings by a ray to the right of each point. */
function coversOf(rings: readonly Stroke[], middles: readonly Point[]): Cover[] {
  if (rings.length === 0) return middles.map(() => ({ shapes: [], isRinged: false }));
  const sides = rings.flatMap((ring) => ring.arcs.map((_, k) => ({ ring, k })));
  const endsOf = ({ ring, k }: (typeof sides)[number]) => ring.points.slice(2 * k, 2 * k + 4);
  const index = new Flatbush(sides.length);
  for (const side of sides) {
    const [ax, ay, bx, by] = endsOf(side);
    index.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
  }
  index.finish();
  const areas = new Map(rings.map((ring) => [ring, Math.abs(areaOf(ring))]));

  return middles.map(([x, y]) => {
    const windings = new Map<Stroke, number>();
    for (const found of index.search(x, y, Infinity, y)) {
      const [ax, ay, bx, by] = endsOf(sides[found]);
      const [rise, { ring }] = [Number(by > y) - Number(ay > y), sides[found]];
      if (rise * ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) > 0)
        windings.set(ring, (windings.get(ring) ?? 0) + rise);
    }
    const around = [...windings].filter(([, winding]) => winding !== 0);
    around.sort(([a], [b]) => (areas.get(a) ?? 0) - (areas.get(b) ?? 0));
    const totals = new Map<Shape, number>();
    for (const [{ shape }, winding] of around) if (shape) totals.set(shape, (totals.get(shape) ?? 0) + winding);
    const holding = [...totals].filter(([{ nonzero }, total]) => (nonzero ? total : total % 2) !== 0);
    const isRefilled = holding.some(([, total]) => total % 2 === 0);
    return { isRefilled, shapes: holding.map(([shape]) => shape), isRinged: around.length > 0 };
  });
}

/**
 * How many rings each face is inside. Faces that share a side with each other lie at one depth, unless one surrounds
 * the other: it is then a cut vertex of the graph of faces, which low points find (Hopcroft and Tarjan, 1973).
 */
function nestingDepths(neighbours: readonly Set<number>[], exterior: number, covers: readonly Cover[]): Int32Array {
  const [rank, low, parent, depths] = [0, 0, 0, 0].map(() => new Int32Array(neighbours.length));
  const waiting = neighbours.map((faces) => [...faces]);
  const order = [exterior];
  rank[exterior] = low[exterior] = 1;
  for (let face = exterior; face !== exterior || waiting[face].length > 0; ) {
    const next = waiting[face].pop();
    if (next === undefined) {
      low[parent[face]] = Math.min(low[parent[face]], low[face]);
      face = parent[face];
    } else if (rank[next] > 0) low[face] = Math.min(low[face], rank[next]);
    else {
      rank[next] = low[next] = order.push(next);
      parent[next] = face;
      face = next;
    }
  }
  for (const face of order.slice(1)) {
    const [[outer], { shapes }] = [covers[parent[face]].shapes, covers[face]];
    // A ring makes no hole if its own shape fills it, or if another shape was drawn to fit it.
    const isFilled = outer && shapes.length > 0 && (shapes[0] === outer || !shapes.includes(outer));
    depths[face] = depths[parent[face]] + Number(low[face] >= rank[parent[face]] && !isFilled);
  }
  return depths;
}
