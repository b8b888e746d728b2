// One unknown of a case, as the solver takes it.
import { discretise, type Equation, project, type Unknown } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import { formatPoint, InputError } from "#input";
import { isRandom } from "../expression/expression.ts";
import { type Case, isQuadratic } from "../schema/schema.ts";
import type { UnknownKeys } from "../schema/unknown-schema.ts";
import { unknownsUsedBy } from "./equation.ts";

const PROJECTION_NOTE =
  "scheme.projection has no effect with a tolerance, which projects rough initial data by itself. Leave it out.";

/** `start` has its initial values at the nodes, unless there is a tolerance: they would belong to the first mesh alone. */
export function statedUnknown(own: UnknownKeys, keys: Case, mesh: Mesh) {
  const { equation, regions, boundary, constraints, pointSources } = own;
  const { tolerance, time } = keys;
  const { projection = "none", ...scheme } = own.scheme ?? {};
  if (isRandom(own.initial) && (tolerance !== undefined || projection !== "none")) {
    const other = tolerance === undefined ? "scheme.projection" : "tolerance";
    throw new InputError(`random() has values only at the nodes of one mesh. Leave out that or ${other}.`, ["initial"]);
  }
  const isPlain = !keys.unknowns && unknownsUsedBy([equation, regions, boundary, pointSources]).length === 0;
  const start = tolerance === undefined ? initialValues(own, mesh, isQuadratic(own, keys), isPlain) : undefined;
  // Given the function, the solver can tell what the nodes miss of it. Given nothing, it makes its own first guess.
  const isAsWritten = time ? projection === "none" && !isRandom(own.initial) : !isPlain && own.initial === undefined;
  const initial = start && !isAsWritten ? start : own.initial;
  const unknown = {
    ...equation,
    regions,
    boundary,
    constraints,
    scheme,
    initial,
    ...(pointSources && { pointSources }),
  };
  return {
    unknown: unknown as Unknown,
    start,
    isPlain,
    warnings: start || projection === "none" ? [] : [PROJECTION_NOTE],
  };
}

function initialValues(own: UnknownKeys, mesh: Mesh, asksQuadratic: boolean, isPlain: boolean): Float64Array {
  const { initial = 0, equation, regions } = own;
  const { projection = "none", ...scheme } = own.scheme ?? {};
  if (projection === "lumped" && asksQuadratic) {
    throw new InputError("lumped has no meaning with the quadratic scheme. Use l2 or none.", ["scheme", "projection"]);
  }
  const { points } = mesh;
  const values = new Float64Array(points.length / 2);
  if (typeof initial === "number") return values.fill(initial);
  const at = (x: number, y: number) => {
    const value = initial(x, y, 0);
    if (Number.isFinite(value)) return value;
    throw new InputError(`the value is ${value} at ${formatPoint(x, y)}. It must be a finite number there.`, [
      "initial",
    ]);
  };
  if (projection !== "none") {
    const isCut = asksQuadratic && regions && isPlain;
    const quadratic = isCut ? discretise(mesh, { ...equation, regions, scheme } as Equation).surplus : asksQuadratic;
    return project(mesh, at, { lumped: projection === "lumped", quadratic });
  }
  for (let node = 0; node < values.length; node++) values[node] = at(points[2 * node], points[2 * node + 1]);
  return values;
}
