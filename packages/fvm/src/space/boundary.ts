import { type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { checkNames, InputError } from "#input";
import type { BoundaryCondition, EquationData } from "../problem.ts";
import { type Field, scalarField } from "./field.ts";

/** The edges that one entry of `boundary` governs. */
export interface Side {
  readonly name: string;
  readonly kind: "natural" | "tangential" | "value" | "flux" | "robin";
  readonly edges: Int32Array;
  /** The two nodes of each edge. */
  readonly ends: Int32Array;
  /** The nodes whose value this side fixes. */
  readonly fixed: Int32Array;
  /** The value, the flux or the ambient value. */
  readonly data?: Field;
  /** Robin's coefficient. */
  readonly transfer?: Field;
}

/** Gives each edge and node one condition: a value wins, then a name over `default`, then the later entry. */
export function resolveSides(mesh: Mesh, boundary: EquationData["boundary"] = {}): Side[] {
  const { triangles, twins } = mesh;
  const { default: fallback = "natural", ...named } = boundary;
  checkNames(Object.keys(named), Object.keys(mesh.boundaries), "boundary");
  const read = (name: string, condition: BoundaryCondition) => ({ name, ...readCondition(condition, name, mesh) });
  const byPrecedence = Object.entries(named)
    .map(([name, condition]) => read(name, condition))
    .reverse()
    .sort((a, b) => Number(b.kind === "value") - Number(a.kind === "value"));

  const takenEdges = new Set<number>();
  const takenNodes = new Set<number>();
  const claim = (taken: Set<number>, item: number) => !taken.has(item) && taken.add(item);
  return [...byPrecedence, read("default", fallback)].map((side) => {
    const listed = side.name === "default" ? outerEdges(mesh) : mesh.boundaries[side.name];
    const edges = listed.filter((edge) => claim(takenEdges, Math.max(edge, twins[edge])));
    if (side.kind === "tangential" && edges.some((edge) => twins[edge] >= 0)) {
      throw new InputError("a line inside the domain can't be tangential. Give it a value, or no condition.", [
        "boundary",
        side.name,
      ]);
    }
    const ends = new Int32Array(2 * edges.length).map(
      (_, k) => triangles[k % 2 ? nextEdge(edges[k >> 1]) : edges[k >> 1]],
    );
    return { ...side, edges, ends, fixed: ends.filter((node) => side.kind === "value" && claim(takenNodes, node)) };
  });
}

function readCondition(
  condition: BoundaryCondition,
  name: string,
  mesh: Mesh,
): Pick<Side, "kind" | "data" | "transfer"> {
  const at = (...keys: string[]) => ({ path: ["boundary", name, ...keys], nodes: mesh.points.length / 2 });
  if (condition === "natural" || condition === "tangential") return { kind: condition };
  if (typeof condition === "object" && condition !== null && Object.keys(condition).length === 1) {
    if ("value" in condition) return { kind: "value", data: scalarField(condition.value, at("value")) };
    if ("flux" in condition) return { kind: "flux", data: scalarField(condition.flux, at("flux")) };
    if ("robin" in condition) {
      const transfer = scalarField(condition.robin?.coefficient, {
        ...at("robin", "coefficient"),
        sign: "nonnegative",
      });
      return { kind: "robin", transfer, data: scalarField(condition.robin.ambient, at("robin", "ambient")) };
    }
  }
  throw new InputError('give "natural", "tangential", or one of { value }, { flux } and { robin }.', at().path);
}

/** The outward normal of a half-edge, integrated over half of it. */
export function halfNormal({ points, triangles }: Mesh, edge: number): [number, number] {
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  return [(points[b + 1] - points[a + 1]) / 2, (points[a] - points[b]) / 2];
}
