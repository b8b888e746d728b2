// Nodes that share their place with another, as on the two banks of a wall.
import { type Mesh, nextEdge, outerEdges } from "trivol/mesh";

/** A step from such a node into its own side. */
interface Bank {
  readonly inward: [number, number];
  readonly neighbours: number[];
  /** All the nodes at its place, itself among them. */
  readonly copies: readonly number[];
}

/** A step is this share of an edge, and well above the rounding of the coordinates. */
const STEP = { ofEdge: 1e-7, ofCoordinate: 1e-13 };

const known = new WeakMap<Mesh, ReadonlyMap<number, Bank>>();

export function banksOf(mesh: Mesh): ReadonlyMap<number, Bank> {
  const banks = known.get(mesh) ?? findBanks(mesh);
  known.set(mesh, banks);
  return banks;
}

/** A short step from one node towards another. */
export function stepTowards({ points }: Mesh, from: number, to: number): [number, number] {
  const [x, y] = [points[2 * from], points[2 * from + 1]];
  const [dx, dy] = [points[2 * to] - x, points[2 * to + 1] - y];
  const share = Math.max(STEP.ofEdge, (STEP.ofCoordinate * Math.hypot(x, y)) / Math.hypot(dx, dy));
  return [share * dx, share * dy];
}

function findBanks(mesh: Mesh): Map<number, Bank> {
  const { points, triangles } = mesh;
  const outer = outerEdges(mesh);
  const atPlace = new Map<string, number[]>();
  const banks = new Map<number, Bank>();
  for (const edge of outer) {
    const node = triangles[edge];
    const place = `${points[2 * node]} ${points[2 * node + 1]}`;
    atPlace.set(place, [...new Set(atPlace.get(place)).add(node)]);
  }
  for (const copies of atPlace.values())
    for (const node of copies.length > 1 ? copies : []) banks.set(node, { inward: [0, 0], neighbours: [], copies });
  for (const edge of banks.size > 0 ? outer : []) {
    const ends = [triangles[edge], triangles[nextEdge(edge)]];
    const [dx, dy] = stepTowards(mesh, ends[0], ends[1]);
    for (const k of [0, 1]) banks.get(ends[k])?.neighbours.push(ends[1 - k]);
    for (const { inward } of ends.flatMap((node) => banks.get(node) ?? [])) {
      inward[0] -= dy / Math.hypot(dx, dy);
      inward[1] += dx / Math.hypot(dx, dy);
    }
  }
  // The sum of the two unit normals halves the angle of the node's triangles.
  for (const [node, { inward, neighbours }] of banks) {
    const scale = Math.hypot(...stepTowards(mesh, node, neighbours[0])) / (Math.hypot(...inward) || 1);
    for (const axis of [0, 1]) inward[axis] *= scale;
  }
  return banks;
}
