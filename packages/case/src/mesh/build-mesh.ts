import {
  type Mesh,
  type MeshTensor,
  meshReport,
  type PeriodicSides,
  type QualityOptions,
  refine,
  refineMarked,
  rotate,
  type Swapped,
  subdivide,
  transferField,
  transform,
  trimSlivers,
} from "trivol/mesh";
import { checkLimit, countOf, describeTwinNames, InputError, type Path, within } from "#input";
import { trianglesWhere } from "#mesh";
import type { MeshKeys } from "../schema/mesh-schema.ts";
import { atKey, underKeys } from "../schema/paths.ts";
import type { Domain, Source } from "./domain.ts";
import { nameByConditions } from "./mesh-condition.ts";
import { meshToMetric } from "./mesh-metric.ts";
import {
  type FileReader,
  fromFile,
  fromGrid,
  fromPolygon,
  hasLimits,
  withEdgesKept,
  withOwnNames,
} from "./mesh-source.ts";
import { swapByRegion } from "./mesh-swap.ts";
import { DIFFUSION, degreesOf, type Material, meshTensor } from "./mesh-tensor.ts";
import type { MeshCaseOptions, MeshedCase } from "./meshed-case.ts";
import { meshedAlike, type PeriodicKey, withPeriodicNames } from "./periodic.ts";

/** What the mesh of a case depends on. */
interface Keys {
  readonly mesh: MeshKeys;
  readonly periodic?: PeriodicKey;
  readonly equation?: Material;
  readonly regions?: Readonly<Record<string, Material>>;
}

type Built = Omit<MeshedCase, "report" | "view" | "diagnose"> & { domain: Domain; periodic: PeriodicSides };
type BuildOptions = MeshCaseOptions & {
  toSolve?: boolean;
  arrays?: boolean;
  data?: { jumps(placed: Mesh): Int32Array };
};

/** Makes the mesh that checked keys describe. The paths of an InputError are keys of the case. */
export function buildMesh(keys: Keys, options: BuildOptions): Built {
  const toCase = (path: Path) => (path.at(-1) === "tensor" ? DIFFUSION : ["mesh", ...path]);
  return underKeys(toCase, () => runSteps(keys, options));
}

/** Source, map, slivers, quality, metric, local and uniform refinement, swapping, names. Mistakes have paths below `mesh`. */
function runSteps(
  { mesh: keys, equation, regions = {}, periodic: pairs }: Keys,
  { readFile, toSolve, arrays, data }: BuildOptions,
): Built {
  const tensor = meshTensor(equation?.diffusion);
  const limits = limitsOf(keys);
  // The mesher takes the limits itself, unless a map would change their sense.
  const deferred = keys.transform !== undefined || (keys.rotate !== undefined && typeof limits.size === "function");
  if (keys.refine && (limits.maxArea !== undefined || typeof limits.size === "number")) {
    checkRefinable(mapped(sourceOf(keys, {}, tensor, readFile).mesh, keys, tensor), limits, keys.refine);
  }
  const { source, periodic } = withPeriodicNames(
    sourceOf(keys, deferred ? {} : limits, tensor, readFile, arrays),
    pairs,
  );
  const placed = mapped(source.mesh, keys, tensor);
  // A file that is only converted keeps every triangle. Once refined, a sliver could no longer be told from the rest.
  const isUsed = toSolve || hasLimits(limits) || keys.refine || keys.refineWhere || keys.metric || keys.boundaries;
  const held = withEdgesKept(placed, data?.jumps(placed));
  const trimmed = source.mayBeHull && isUsed ? trimSlivers(held) : held;
  const refined = hasLimits(limits) && (deferred || !source.meetsLimits) ? refine(trimmed, limits) : undefined;
  const warnings = [...(source.notes ?? []), ...(refined?.notes ?? [])];

  const { refineWhere = [], refine: times, boundaries } = keys;
  const domain = { source, placed };
  const coarse = refined?.mesh ?? trimmed;
  const adapted = keys.metric
    ? meshToMetric(coarse, keys.metric, { tensor, regions, named: namedEarly(coarse, keys, domain) })
    : coarse;
  const patched = atKey(["refineWhere"], () => refineLocally(adapted, refineWhere, warnings));
  // The nodes of a file or a grid are the user's own, and are not moved to match.
  const isMeshedHere = source.meetsLimits || patched !== trimmed;
  const alike = isMeshedHere ? meshedAlike(patched, periodic) : patched;
  const fine = times ? atKey(["refine"], () => subdivide(alike, { times })) : alike;
  const swapped = keys.swap ? swapByRegion(fine, tensor, regions) : undefined;
  if (swapped?.negative.length) warnings.push(describeLeft(swapped));
  const unnamed = withOwnNames(swapped?.mesh ?? fine);
  const named = boundaries ? within(["boundaries"], () => nameByConditions(unnamed, boundaries, domain)) : unnamed;
  const mesh = boundaries && isMeshedHere ? meshedAlike(named, periodic) : named;
  for (const kinds of ["boundaries", "regions"] as const)
    warnings.push(...describeTwinNames(Object.keys(mesh[kinds]), kinds));

  const carry = (values: Float64Array) =>
    fine === trimmed && mesh === named ? values : transferField(placed, values, mesh);
  return {
    mesh,
    domain,
    periodic,
    fields: Object.fromEntries(Object.entries(source.fields ?? {}).map(([name, values]) => [name, carry(values)])),
    ...(source.curvatures && mesh.triangles === source.mesh.triangles && { curvatures: source.curvatures }),
    tensor,
    duplicates: source.duplicates ?? 0,
    sharpCorners: (refined ?? source).sharpCorners ?? [],
    swaps: swapped?.swaps ?? 0,
    warnings: [...new Set(warnings)],
  };
}

/** The names that conditions give a mesh before it is remeshed. Any mistake in them is reported on the final mesh. */
function namedEarly(mesh: Mesh, { boundaries = {} }: MeshKeys, domain: Domain): Mesh {
  return Object.entries(boundaries).reduce((named, [name, condition]) => {
    try {
      return nameByConditions(named, { [name]: condition }, domain);
    } catch (error) {
      if (error instanceof InputError) return named;
      throw error;
    }
  }, mesh);
}

/** Refuses uniform refinement past the limit before the mesh that it would start from is made. */
function checkRefinable(coarse: Mesh, { maxArea = Infinity, size }: QualityOptions, times: number): void {
  const largest = Math.min(maxArea, typeof size === "number" ? (Math.sqrt(3) / 4) * size ** 2 : Infinity);
  if (!(largest > 0)) return;
  const nodes = (4 ** times * meshReport(coarse).area) / largest / 2;
  checkLimit("nodes", nodes, "Refine fewer times, or ask for larger triangles.", ["refine"]);
}

function limitsOf({ minAngle, maxArea, size, acuteBoundary }: MeshKeys): QualityOptions {
  const limits = Object.entries({ minAngle, maxArea, size, acuteBoundary });
  return Object.fromEntries(limits.filter(([, limit]) => limit !== undefined));
}

function sourceOf(
  keys: MeshKeys,
  limits: QualityOptions,
  tensor: MeshTensor,
  readFile?: FileReader,
  arrays?: boolean,
): Source {
  const { grid, polygon } = keys;
  if (grid) return within(["grid"], () => fromGrid(grid, tensor));
  return polygon ? fromPolygon(polygon, limits) : fromFile(keys, limits, readFile, arrays);
}

function mapped(mesh: Mesh, { transform: map, rotate: angle = 0 }: MeshKeys, tensor: MeshTensor): Mesh {
  const moved = map ? within(["transform"], () => transform(mesh, map)) : mesh;
  const degrees = degreesOf(angle, tensor);
  return degrees === 0 ? moved : atKey(["rotate"], () => rotate(moved, { degrees }));
}

function refineLocally(coarse: Mesh, patches: NonNullable<MeshKeys["refineWhere"]>, warnings: string[]): Mesh {
  let mesh = coarse;
  for (const patch of [patches].flat()) {
    const { condition, times = 1 } = typeof patch === "function" ? { condition: patch } : patch;
    // Two bisections halve a triangle's edges, as one uniform refinement does.
    for (let pass = 0; pass < 2 * times; pass++) {
      const triangles = trianglesWhere(mesh, condition);
      if (triangles.length === 0) {
        if (pass === 0) warnings.push("a condition in mesh.refineWhere holds in no triangle, so it refines nothing.");
        break;
      }
      mesh = refineMarked(mesh, { triangles });
    }
  }
  return mesh;
}

function describeLeft({ negative, locked }: Swapped): string {
  const left = `swapping leaves ${countOf(negative.length, "edge")} with a negative coefficient`;
  if (locked === 0) return `${left}. A finer mesh may follow the tensor better.`;
  return `${left}, ${locked} on named lines or between regions, which are never swapped.`;
}
