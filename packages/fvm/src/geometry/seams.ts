// Pairs of outer edges that run back along each other. On a joined pair u is one, as on periodic sides. On a linked
// pair, the banks of a resistance, it jumps.
import { type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { didYouMean, formatPoint, InputError, type Path } from "#input";
import { imagesOf, MATCH } from "#mesh";
import type { Equation } from "../problem/problem.ts";

/** From each half-edge of a pair to the other. */
export type Facing = ReadonlyMap<number, number>;

export interface Seams {
  readonly joined: Facing;
  readonly linked: Facing;
}

export const NO_SEAMS: Seams = { joined: new Map(), linked: new Map() };

/** The lines that have a resistance. One of 0 is none. */
export function resistingLines({ boundary }: Pick<Equation, "boundary">): string[] {
  return Object.entries(boundary ?? {}).flatMap(([name, condition]) =>
    name !== "default" && condition instanceof Object && "resistance" in condition && condition.resistance !== 0
      ? [name]
      : [],
  );
}

/** The seams of an equation, on a mesh that has been cut along its resistances. */
export function seamsOf(mesh: Mesh, equation: Equation): Seams {
  const [joined, linked] = [new Map<number, number>(), new Map<number, number>()];
  const { periodic = [] } = equation;
  if (!Array.isArray(periodic)) throw new InputError('give pairs of boundaries, as [["left", "right"]].', ["periodic"]);
  periodic.forEach((pair, k) => {
    for (const [edge, image] of periodicPairs(mesh, pair, ["periodic", k])) {
      if ((joined.get(edge) ?? image) !== image || (joined.get(image) ?? edge) !== edge)
        throw new InputError(`the edge at ${middleOf(mesh, edge)} is in an earlier pair too. List each side once.`, [
          "periodic",
          k,
        ]);
      const [from, to] = [mesh.triangles[edge], mesh.triangles[nextEdge(image)]].map((node) => mesh.points[2 * node]);
      if (equation.coordinates === "axisymmetric" && Math.abs(from - to) > MATCH * (from + to))
        throw new InputError("about an axis, periodic sides must be a shift along it, in y.", ["periodic", k]);
      joined.set(edge, image).set(image, edge);
    }
  });
  for (const name of resistingLines(equation).filter((name) => Object.hasOwn(mesh.boundaries, name))) {
    const edges = mesh.boundaries[name];
    imagesOf(mesh, edges, outerEdges(mesh), [0, 0]).forEach((image, k) => {
      if (image < 0) {
        throw new InputError(
          `a resistance needs the domain on both sides, and at ${middleOf(mesh, edges[k])} "${name}" is on the boundary. ` +
            "Use robin there, with 1 / resistance for its coefficient.",
          ["boundary", name, "resistance"],
        );
      }
      linked.set(edges[k], image).set(image, edges[k]);
    });
  }
  return { joined, linked };
}

function periodicPairs(mesh: Mesh, pair: readonly string[], path: Path): [number, number][] {
  if (!Array.isArray(pair) || pair.length !== 2 || pair[0] === pair[1])
    throw new InputError("give the names of two different boundaries.", path);
  const known = Object.keys(mesh.boundaries);
  const sides = pair.map((name, k) => {
    if (!known.includes(name)) {
      const has = known.length > 0 ? `It has: ${known.join(", ")}.` : "It has none with a name.";
      throw new InputError(`boundary "${name}" is not in the mesh.${didYouMean(name, known)} ${has}`, [...path, k]);
    }
    if (mesh.boundaries[name].some((edge) => mesh.twins[edge] >= 0))
      throw new InputError(`"${name}" is an inner line. Only a side of the domain can be periodic.`, [...path, k]);
    return mesh.boundaries[name];
  });
  const [images] = [0, 1].map((k) => {
    const found = imagesOf(mesh, sides[k], sides[1 - k]);
    if (!found.includes(-1)) return found;
    throw new InputError(
      `the periodic sides don't match: the edge of "${pair[k]}" at ${middleOf(mesh, sides[k][found.indexOf(-1)])} has no ` +
        `image on "${pair[1 - k]}". One side must be a shift of the other, node for node, with the domain between them. ` +
        "In Gmsh, use Periodic Curve.",
      path,
    );
  });
  return Array.from(images, (image, k) => [sides[0][k], image]);
}

/** For each node of a joined edge, all the nodes that are one with it, itself among them. */
export function joinedNodes({ triangles }: Mesh, joined: Facing): Map<number, readonly number[]> {
  const groups = new Map<number, readonly number[]>();
  for (const [edge, image] of joined) {
    const ends = [triangles[edge], triangles[nextEdge(image)]];
    const group = [...new Set(ends.flatMap((node) => groups.get(node) ?? [node]))];
    for (const node of group) groups.set(node, group);
  }
  for (const [node, group] of groups) if (group.length === 1) groups.delete(node);
  return groups;
}

/** The pairs of nodes that linked edges couple and no edge joins, in both orders. */
export function linkedNodes({ points, triangles }: Mesh, linked: Facing): [number, number][] {
  const key = (a: number, b: number) => a * (points.length / 2) + b;
  const endsOf = (edge: number) => [triangles[edge], triangles[nextEdge(edge)]];
  const links = new Map<number, [number, number]>();
  for (const [edge, image] of linked)
    for (const a of endsOf(edge)) for (const b of endsOf(image)) if (a !== b) links.set(key(a, b), [a, b]);
  for (const [a, b] of Array.from(linked.keys(), endsOf)) for (const own of [key(a, b), key(b, a)]) links.delete(own);
  return [...links.values()];
}

export function middleOf({ points, triangles }: Mesh, edge: number): string {
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  return formatPoint((points[a] + points[b]) / 2, (points[a + 1] + points[b + 1]) / 2);
}
