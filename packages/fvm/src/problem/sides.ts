import { type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { checkNames, InputError, isMapping } from "#input";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import { middleOf } from "../geometry/seams.ts";
import { type Field, scalarField } from "./field.ts";
import { namesPoints, pointValues } from "./point-values.ts";
import type { BoundaryCondition, EquationData } from "./problem.ts";

/** An edge whose girth changes by less than this share of its length is parallel to the axis. */
const PARALLEL = 1e-6;

/** The edges that one entry of `boundary` governs. */
export interface Side {
  readonly name: string;
  readonly kind: "natural" | "tangential" | "value" | "flux" | "robin" | "resistance";
  readonly edges: Int32Array;
  /** The two nodes of each edge. */
  readonly ends: Int32Array;
  /** Half the length of each edge. */
  readonly halfLengths: Float64Array;
  /** For each of `ends`, ∫ N_i over its edge, with the girth. */
  readonly measures: Float64Array;
  /** It is a named point, with no edges. */
  readonly isPoint?: boolean;
  /** Its flux counts what the flow carries too. */
  readonly isTotal?: boolean;
  /** The nodes whose value this side fixes. */
  readonly fixed: Int32Array;
  /** The value, the flux or the ambient value. */
  readonly data?: Field;
  /** Robin's coefficient. */
  readonly transfer?: Field;
  /** With one, `edges` has both banks. */
  readonly resistance?: Field;
}

/**
 * Gives each edge and node one condition: a side's own wins over its ring's, then a value, then a name over `default`,
 * then the later entry. `warn` hears of a condition that will not do what it says.
 */
export function resolveSides(
  mesh: Mesh,
  boundary: EquationData["boundary"],
  warn: (text: string) => void,
  { girth, seams }: Pick<DualMesh, "girth" | "seams">,
): Side[] {
  const { triangles, twins } = mesh;
  const { default: fallback = "natural", ...all } = boundary ?? {};
  const named = Object.fromEntries(Object.entries(all).filter(([name]) => !namesPoints(mesh, name)));
  const names = Object.keys(named);
  checkNames(names, Object.keys({ ...mesh.boundaries, ...mesh.namedPoints }), "boundary");
  const read = (name: string, condition: BoundaryCondition) => ({ name, ...readCondition(condition, name, mesh) });
  const sidesOf = new Map(names.map((name) => [name, sidesOfRing(mesh, seams, name, names)]));
  const isRing = (name: string) => Number(sidesOf.get(name)?.length !== 0);
  if (read("default", fallback).kind === "resistance")
    throw new InputError("a resistance belongs to a named inner line.", ["boundary", "default"]);
  const isNothing = (name: string) =>
    isSame(named[name], { resistance: 0 }) &&
    mesh.boundaries[name].every((edge) => twins[edge] >= 0 || seams.joined.has(edge));
  const byPrecedence = Object.entries(named)
    .filter(([name]) => !isNothing(name))
    .map(([name, condition]) => read(name, condition))
    .reverse()
    .sort((a, b) => Number(b.kind === "value") - Number(a.kind === "value") || isRing(a.name) - isRing(b.name));

  // The axis has no area, so no condition acts on it.
  const isOnAxis = (edge: number) => girth.nearEnd(triangles[edge], triangles[nextEdge(edge)]) === 0;
  const owners = new Map<number, string>();
  const atPoints = pointValues(mesh, all);
  const takenNodes = new Set(atPoints.flatMap(({ fixed }) => [...fixed]));
  const claim = (node: number) => !takenNodes.has(node) && takenNodes.add(node);
  const onEdges = [...byPrecedence, read("default", fallback)].map((side): Side => {
    const { name } = side;
    const ceded = new Set(sidesOf.get(name)?.flatMap((part) => [...mesh.boundaries[part]]));
    const rivals = new Map<string, number>();
    const listed = name === "default" ? outerEdges(mesh) : mesh.boundaries[name];
    const banks = () => Int32Array.from(new Set([...listed].flatMap((edge) => [edge, seams.linked.get(edge) ?? edge])));
    const edges = (side.resistance ? banks() : listed).filter((edge) => {
      if (
        ceded.has(edge) ||
        isOnAxis(edge) ||
        seams.joined.has(edge) ||
        seams.linked.has(edge) !== Boolean(side.resistance)
      )
        return false;
      const owner = owners.get(Math.max(edge, twins[edge]));
      if (owner === undefined) owners.set(Math.max(edge, twins[edge]), name);
      else if (name !== "default") rivals.set(owner, edge);
      return owner === undefined;
    });
    const covered = name === "default" || side.resistance ? undefined : listed.find((edge) => seams.linked.has(edge));
    if (covered !== undefined)
      warn(
        `"${name}" runs along a resistance, as at ${middleOf(mesh, covered)}, and its own condition has no effect there.`,
      );
    for (const [rival, edge] of rivals) {
      if (isSame(named[rival], named[name])) continue;
      warn(
        `The boundaries "${rival}" and "${name}" share edges, as at ${middleOf(mesh, edge)}, and each has a condition. ` +
          `That of "${rival}" holds there. Name parts that don't overlap, or use default for the rest.`,
      );
    }
    if (
      side.data &&
      name !== "default" &&
      mesh.boundaries[name].every(isOnAxis) &&
      !isSame(named[name], { flux: 0 }) &&
      !isSame(named[name], { totalFlux: 0 })
    )
      warn(
        `"${name}" lies on the axis, which has no area, so its condition has no effect. For a wire or a well, start the mesh at its radius.`,
      );
    const inner = edges.find((edge) => twins[edge] >= 0);
    if (
      inner !== undefined &&
      (side.kind === "natural" || isSame(named[name], { flux: 0 }) || isSame(named[name], { totalFlux: 0 }))
    ) {
      warn(
        `"${name}" is an inner line, as at ${middleOf(mesh, inner)}, where a condition of no flow stops nothing: u ` +
          "flows across as if it were not there. For a wall, give it { resistance: inf }; otherwise leave the condition out.",
      );
    }
    if (side.kind === "tangential" && inner !== undefined) {
      throw new InputError("a line inside the domain can't be tangential. Give it a value, or no condition.", [
        "boundary",
        side.name,
      ]);
    }
    const ends = new Int32Array(2 * edges.length).map(
      (_, k) => triangles[k % 2 ? nextEdge(edges[k >> 1]) : edges[k >> 1]],
    );
    const halfLengths = Float64Array.from(edges, (edge) => lengthOf(mesh, edge) / 2);
    const slanted = (_: number, k: number) =>
      Math.abs(girth.atNode(ends[2 * k]) - girth.atNode(ends[2 * k + 1])) > PARALLEL * halfLengths[k];
    if (side.kind === "tangential" && edges.some(slanted))
      throw new InputError(
        "about an axis, only a side that is parallel to it can be tangential. Give it another condition.",
        ["boundary", name],
      );
    return {
      ...side,
      measures: Float64Array.from(ends, (node, k) => halfLengths[k >> 1] * girth.nearEnd(node, ends[k ^ 1])),
      edges,
      ends,
      halfLengths,
      fixed: ends.filter((node) => side.kind === "value" && claim(node)),
    };
  });
  return [...atPoints, ...onEdges];
}

/**
 * If `ring` is one whole loop of the boundary, those of `names` that lie within it. An outline's ring is named before
 * its sides; a loop that was named after them, by a condition on x and y, is no more than another boundary.
 */
function sidesOfRing({ boundaries, twins }: Mesh, seams: DualMesh["seams"], ring: string, names: string[]): string[] {
  const edges = new Set(boundaries[ring]);
  const [first] = edges;
  // A cut that reaches the ring does not break it.
  const beyond = (edge: number) =>
    (edges.has(edge) ? undefined : (seams.linked.get(edge) ?? seams.joined.get(edge))) ?? twins[edge];
  let [edge, count] = [first, 0];
  do {
    if (!edges.has(edge) || twins[edge] >= 0 || seams.linked.has(edge) || count === edges.size) return [];
    const start = nextEdge(edge);
    for (edge = start; beyond(edge) >= 0; ) {
      edge = nextEdge(beyond(edge));
      // At the tip of a cut the way leads all round the node.
      if (edge === start) return [];
    }
    count++;
  } while (edge !== first);
  if (count < edges.size) return [];
  const order = Object.keys(boundaries);
  const isNamedLater = (name: string) => /^(outer|hole\d+)$/.test(ring) || order.indexOf(name) > order.indexOf(ring);
  return names.filter(
    (name) => isNamedLater(name) && boundaries[name].length < count && boundaries[name].every((own) => edges.has(own)),
  );
}

/** Whether two conditions are alike in their kind and their data. */
function isSame(a: unknown, b: unknown): boolean {
  if (!isMapping(a) || !isMapping(b)) return a === b;
  return Object.keys(a).every((key) => isSame(a[key], b[key]));
}

function lengthOf({ points, triangles }: Mesh, edge: number): number {
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  return Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1]);
}

function readCondition(
  condition: BoundaryCondition,
  name: string,
  mesh: Mesh,
): Pick<Side, "kind" | "data" | "transfer" | "isTotal" | "resistance"> {
  const at = (...keys: string[]) => ({ path: ["boundary", name, ...keys], nodes: mesh.points.length / 2 });
  if (condition === "natural" || condition === "tangential") return { kind: condition };
  if (typeof condition === "object" && condition !== null && Object.keys(condition).length === 1) {
    if ("value" in condition) return { kind: "value", data: scalarField(condition.value, at("value")) };
    if ("flux" in condition) return { kind: "flux", data: scalarField(condition.flux, at("flux")) };
    if ("totalFlux" in condition)
      return { kind: "flux", isTotal: true, data: scalarField(condition.totalFlux, at("totalFlux")) };
    if ("resistance" in condition) {
      const context = { ...at("resistance"), sign: "positive", unbounded: true } as const;
      return { kind: "resistance", isTotal: true, resistance: scalarField(condition.resistance, context) };
    }
    if ("robin" in condition) {
      const transfer = scalarField(condition.robin?.coefficient, {
        ...at("robin", "coefficient"),
        sign: "nonnegative",
      });
      return { kind: "robin", transfer, data: scalarField(condition.robin.ambient, at("robin", "ambient")) };
    }
  }
  throw new InputError(
    'give "natural", "tangential", or one of { value }, { flux }, { totalFlux }, { robin } and { resistance }.',
    at().path,
  );
}
