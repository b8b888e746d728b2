import { nextEdge, outerEdges } from "trivol/mesh";
import { checkKeys, InputError } from "#input";
import { endsOf } from "#mesh";
import { NonlocalTerm } from "#numerics";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import { resistingLines } from "../geometry/seams.ts";
import { boundsOf, type NodalBounds } from "./bounds.ts";
import { type CoefficientSet, coefficientsOf } from "./coefficients.ts";
import { problemKeys } from "./keys.ts";
import { type PlacedSource, placeSources } from "./point-sources.ts";
import type { Equation, EquationData } from "./problem.ts";
import { resolveSides, type Side } from "./sides.ts";

/** What each node's equation is. */
export const Row = { interior: 0, boundary: 1, tangential: 2, fixed: 3 } as const;

/** What the boundary conditions make of the edges and nodes. */
interface Conditions {
  readonly sides: readonly Side[];
  /** The edges whose total flux is given. */
  readonly totalEdges: ReadonlySet<number>;
  /** A {@link Row} for each node. */
  readonly rows: Uint8Array;
  /** The nodes whose values are given, and a 1 for each of them. */
  readonly fixed: Int32Array;
  readonly isFixed: Uint8Array;
}

/** The data of an equation, checked and placed on a mesh. */
export interface Data extends Conditions {
  /** As it was given, with its updates. */
  readonly equation: Equation;
  readonly coefficients: CoefficientSet;
  readonly pointSources: readonly PlacedSource[];
  readonly bounds: NodalBounds | undefined;
  readonly nonlocal: NonlocalTerm | undefined;
}

/** A part of the data that a term may depend on. `transfer` is Robin's coefficient, `inflow` a flux or an ambient value, and `given` a value. */
export type DataKey = keyof CoefficientSet | "transfer" | "inflow" | "given" | "resistance" | "pointSources";

/** The data of an equation, or those of `before` with the entries that `changes` has. */
export function dataOf(dual: DualMesh, changes: EquationData, warnings: Set<string>, before?: Data): Data {
  checkKeys(changes, problemKeys);
  const { mesh, volumes: areas } = dual;
  const equation = { ...before?.equation, ...changes };
  const seamsIn = (given: Equation) => JSON.stringify([given.periodic, resistingLines(given).sort()]);
  if (before && seamsIn(equation) !== seamsIn(before.equation))
    throw new InputError(
      "an update can't change which sides are periodic, or which lines have a resistance. Set the problem up again.",
      ["boundary"],
    );
  const coefficients = coefficientsOf(mesh, equation);
  const bounds = boundsOf(mesh.points, areas, equation.constraints);
  const given = changes.nonlocal === undefined ? undefined : new NonlocalTerm(changes.nonlocal, mesh.points.length / 2);
  const conditions = before && !("boundary" in changes) ? before : conditionsOf(dual, equation, warnings);
  const pointSources =
    before && !("pointSources" in changes)
      ? before.pointSources
      : placeSources(mesh, dual.seams.linked, equation.pointSources);
  return {
    ...conditions,
    equation,
    coefficients,
    pointSources,
    bounds,
    nonlocal: "nonlocal" in changes ? given : before?.nonlocal,
  };
}

function conditionsOf(
  { mesh, seams, joined, girth }: DualMesh,
  { boundary = {}, periodic = [] }: Equation,
  warnings: Set<string>,
): Conditions {
  const twice = periodic.flat().find((name) => boundary && Object.hasOwn(boundary, name));
  if (twice !== undefined)
    throw new InputError(`"${twice}" is periodic, so it takes no condition. Leave one of them out.`, [
      "boundary",
      twice,
    ]);
  const sides = resolveSides(mesh, boundary, (text) => warnings.add(text), { girth, seams });
  const repeating = new Set(
    periodic.flat().flatMap((name) => [...endsOf(mesh, mesh.boundaries[name] ?? new Int32Array())]),
  );
  const meeting = sides.find(({ kind, ends }) => kind === "tangential" && ends.some((node) => repeating.has(node)));
  if (meeting)
    throw new InputError("a tangential side can't meet a periodic one. Give it another condition, such as natural.", [
      "boundary",
      meeting.name,
    ]);
  const given = sides.flatMap((side) => [...side.fixed]);
  const fixed = Int32Array.from(new Set([...given, ...given.flatMap((node) => joined.get(node) ?? [])]));
  const rows = new Uint8Array(mesh.points.length / 2);
  const isFixed = new Uint8Array(rows.length);
  for (const edge of outerEdges(mesh)) {
    if (seams.joined.has(edge)) continue;
    for (const end of [edge, nextEdge(edge)]) rows[mesh.triangles[end]] = Row.boundary;
  }
  for (const { kind, ends } of sides) if (kind === "tangential") for (const node of ends) rows[node] = Row.tangential;
  for (const node of fixed) [rows[node], isFixed[node]] = [Row.fixed, 1];
  const totalEdges = new Set(sides.flatMap(({ isTotal, edges }) => (isTotal ? [...edges] : [])));
  return { sides, totalEdges, rows, fixed, isFixed };
}

export function variesInTime({ coefficients, sides, pointSources }: Data, key: DataKey): boolean {
  if (key === "pointSources") return pointSources.some(({ rate }) => rate.variesInTime);
  if (key === "transfer") return sides.some(({ transfer }) => transfer?.variesInTime);
  if (key === "resistance") return sides.some(({ resistance }) => resistance?.variesInTime);
  if (key === "inflow") return sides.some(({ kind, data }) => kind !== "value" && data?.variesInTime);
  if (key === "given") return sides.some(({ kind, data }) => kind === "value" && data?.variesInTime);
  return coefficients[key].variesInTime;
}
