// The triangles round some edges, as a problem of their own in which the nodes of those edges keep their rows.
import { type Mesh, nextEdge } from "trivol/mesh";
import type { FiniteVolumes } from "../operator/system.ts";
import type { Equation } from "../problem/problem.ts";

/** A limited face reads two rings of neighbours, and the flux correction one more. */
const RINGS = 4;

interface Surroundings {
  readonly mesh: Mesh;
  /** Its nodal arrays are still those of the whole mesh. */
  readonly equation: Equation;
  /** For each node, its number in the whole mesh. */
  readonly origins: Int32Array;
  /** The number here of a half-edge of the whole mesh. */
  edgeOf(edge: number): number;
}

/** It is the whole mesh where rows reach across seams, or where a fit or a law knows the triangles by their numbers. */
export function surroundingsOf(
  { dual, data, scheme, wide, lendLaws }: FiniteVolumes,
  edges: readonly number[],
): Surroundings {
  const { mesh, seams } = dual;
  const { equation } = data;
  const nodes = new Int32Array(dual.volumes.length).map((_, node) => node);
  if (wide || seams.joined.size + seams.linked.size > 0 || lendLaws)
    return { mesh, equation, origins: nodes, edgeOf: (edge) => edge };

  const isNear = new Uint8Array(nodes.length);
  const { rowStart, columns } = dual.graph;
  let front = edges.flatMap((edge) => [mesh.triangles[edge], mesh.triangles[nextEdge(edge)]]);
  for (let ring = 0; ring < RINGS; ring++) {
    for (const node of front) isNear[node] = 1;
    front = [...new Set(front.flatMap((node) => [...columns.subarray(rowStart[node], rowStart[node + 1])]))];
    front = front.filter((node) => !isNear[node]);
  }
  const kept: number[] = [];
  const numbers = new Int32Array(mesh.triangles.length / 3).fill(-1);
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    if (!(isNear[mesh.triangles[first]] || isNear[mesh.triangles[first + 1]] || isNear[mesh.triangles[first + 2]]))
      continue;
    numbers[first / 3] = kept.length / 3;
    kept.push(first, first + 1, first + 2);
  }
  const edgeOf = (edge: number) =>
    edge < 0 || numbers[(edge / 3) | 0] < 0 ? -1 : 3 * numbers[(edge / 3) | 0] + (edge % 3);
  const twins = Int32Array.from(kept, (edge) => edgeOf(mesh.twins[edge]));
  // Each fan gets a node, so that parts which touch only at a corner come apart.
  const triangles = new Int32Array(kept.length).fill(-1);
  const origins: number[] = [];
  const fanFrom = (corner: number): void => {
    if (triangles[corner] >= 0) return;
    const node = origins.push(mesh.triangles[kept[corner]]) - 1;
    for (let edge = corner; edge >= 0 && triangles[edge] < 0; edge = twins[nextEdge(nextEdge(edge))])
      triangles[edge] = node;
  };
  for (let corner = 0; corner < kept.length; corner++) if (twins[corner] < 0) fanFrom(corner);
  for (let corner = 0; corner < kept.length; corner++) fanFrom(corner);

  // The sides are taken as they were settled on the whole mesh, the strongest last. The new rim is natural.
  const sides = data.sides.map((side, k) => ({ ...side, key: `side${k}` })).reverse();
  const held = ({ fixed }: (typeof sides)[number]) => [...fixed].filter((node) => isNear[node]);
  const placeOf = (node: number): [number, number] => [mesh.points[2 * node], mesh.points[2 * node + 1]];
  const listed = (all: Int32Array, numberOf: (own: number) => number) => all.map(numberOf).filter((own) => own >= 0);
  const entries = <Value>(list: typeof sides, of: (side: (typeof sides)[number]) => Value) =>
    Object.fromEntries(list.map((side) => [side.key, of(side)]));
  const onEdges = sides.filter((side) => side.edges.some((edge) => edgeOf(edge) >= 0));
  const atPoints = sides.filter((side) => side.isPoint && held(side).length > 0);
  const isWithin = ({ location }: (typeof data.pointSources)[number]) => numbers[location.triangle] >= 0;
  return {
    mesh: {
      points: Float64Array.from(origins.flatMap(placeOf)),
      triangles,
      twins,
      boundaries: entries(onEdges, (side) => listed(side.edges, edgeOf)),
      namedPoints: entries(atPoints, (side) => held(side).map(placeOf)),
      regions: Object.fromEntries(
        Object.entries(mesh.regions).map(([name, all]) => [name, listed(all, (triangle) => numbers[triangle])]),
      ),
      ...(mesh.curves && { curves: [] }),
    },
    equation: {
      ...equation,
      form: scheme.conservative ? "conservative" : "nonconservative",
      boundary: entries([...onEdges, ...atPoints], ({ name }) => equation.boundary?.[name] ?? "natural"),
      pointSources: equation.pointSources?.filter((_, k) => isWithin(data.pointSources[k])),
    },
    origins: Int32Array.from(origins),
    edgeOf,
  };
}
