import {
  coveringGrid,
  grid,
  type Mesh,
  type Meshed,
  type MeshTensor,
  meshOutline,
  meshPolygon,
  type Outline,
  type QualityOptions,
  type ReadOptions,
  readGeometry,
  refine,
  subdivide,
  triangulate,
  trimSlivers,
} from "trivol/mesh";
import { InputError, type Path } from "#input";
import type { MeshKeys } from "../schema/mesh-schema.ts";
import { atKey, underKeys } from "../schema/paths.ts";
import type { Source } from "./domain.ts";
import { degreesOf } from "./mesh-tensor.ts";

/** Supplies a file by the path that the case gives, or undefined if there is none. */
export type FileReader = (path: string) => Uint8Array | string | undefined;

/** Whether the options ask for any refinement. */
export function hasLimits(limits: QualityOptions): boolean {
  return Object.values(limits).some((limit) => limit !== undefined && limit !== false);
}

const isLimit = ([key]: Path) => ["minAngle", "maxArea", "size", "acuteBoundary"].includes(String(key));

export function fromGrid({ cover, ...keys }: NonNullable<MeshKeys["grid"]>, tensor: MeshTensor): Source {
  const options = { ...keys, rotate: degreesOf(keys.rotate ?? 0, tensor) };
  const hasOnlyEnds = (axis: typeof keys.x) => Array.isArray(axis) && axis.length === 2;
  if (keys.cells === undefined && hasOnlyEnds(keys.x) && hasOnlyEnds(keys.y)) {
    throw new InputError("missing. Give the counts of cells, as [nx, ny].", ["cells"]);
  }
  if (!cover) return { mesh: grid(options) };
  const [x, y] = (["x", "y"] as const).map((key) => {
    if (!hasOnlyEnds(keys[key])) throw new InputError("a covering grid is uniform. Give [from, to].", [key]);
    return keys[key] as [number, number];
  });
  return { mesh: coveringGrid({ ...options, x, y }) };
}

/** A limit under `mesh` replaces the polygon's own. */
export function fromPolygon(keys: NonNullable<MeshKeys["polygon"]>, limits: QualityOptions): Source {
  const toKeys = (path: Path) => (isLimit(path) && path[0] in limits ? path : ["polygon", ...path]);
  return { ...underKeys(toKeys, () => meshPolygon({ ...keys, ...limits })), meetsLimits: true };
}

export function fromFile(keys: MeshKeys, limits: QualityOptions, readFile?: FileReader, arrays?: boolean): Source {
  const { file = "", hull, regionAreas } = keys;
  const geometry = atKey(["file"], () => read(file, { readFile, arrays, outline: keys.outline, weld: keys.weld }));
  if (geometry.kind === "mesh") return { ...geometry, mayBeHull: true };

  const mesh = (): Source => {
    if (geometry.kind === "outline") {
      const outline = withSegmentsNamed(geometry.outline);
      return withArcsFollowed(meshOutline(regionAreas ? outline : withoutAreas(outline), { ...limits, hull }), limits);
    }
    const { points } = geometry;
    const plain = triangulate(points);
    const { duplicates } = plain;
    if (hasLimits(limits)) {
      // Refinement would fill the gaps between a straight side's rounded points and their hull with tiny triangles.
      const trimmed = trimSlivers(plain.mesh);
      if (trimmed !== plain.mesh) return { ...refine(trimmed, limits), duplicates };
      return { ...meshOutline({ points, segments: [] }, { ...limits, hull: true }), duplicates };
    }
    return { ...plain, notes: duplicates > 0 ? [`Repeated points were merged: ${duplicates}.`] : [] };
  };
  try {
    const meshed = mesh();
    const notes = [...geometry.notes, ...(meshed.notes ?? []).map((note) => `${file}: ${note}`)];
    return { ...meshed, notes, meetsLimits: true, mayBeHull: geometry.kind === "points" || hull };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const inFile = (message: string) => ({ path: ["file"], message: `${file}: ${message}` });
    throw new InputError(error.mistakes.map((mistake) => (isLimit(mistake.path) ? mistake : inFile(mistake.message))));
  }
}

/** Smaller triangles should bring a drawing's arcs closer too. Moving nodes onto them may spoil a few, which are refined. */
function withArcsFollowed(meshed: Meshed, limits: QualityOptions): Meshed {
  if (!meshed.mesh.curves || (limits.maxArea === undefined && limits.size === undefined)) return meshed;
  return refine(subdivide(meshed.mesh, { times: 0, onCurves: true }), limits);
}

function read(name: string, options: ReadOptions) {
  if (!name) throw new InputError("give the name of a mesh file.");
  return readGeometry(contentOf(name, options.readFile), { ...options, name });
}

export function contentOf(name: string, readFile?: FileReader): Uint8Array | string {
  if (!name) throw new InputError("give the name of a file.");
  if (!readFile) throw new InputError(`cannot read ${name} without the option readFile.`);
  const content = readFile(name);
  if (content === undefined) throw new InputError(`cannot read ${name}: there is no such file.`);
  return content;
}

/** A mesh keeps only the lines that have names. So that no later step swaps a segment away, all have this one meanwhile. */
const SEGMENTS = "trivol:segments";

function withSegmentsNamed(outline: Outline): Outline {
  const all = Array.from({ length: outline.segments.length / 2 }, (_, segment) => segment);
  return { ...outline, boundaries: { ...outline.boundaries, [SEGMENTS]: all } };
}

/** The mesh with these edges safe from swapping and remeshing, until `withOwnNames`. */
export function withEdgesKept(mesh: Mesh, edges?: Int32Array): Mesh {
  return edges?.length ? { ...mesh, boundaries: { ...mesh.boundaries, [SEGMENTS]: edges } } : mesh;
}

/** The mesh with only the names that its source gave it. */
export function withOwnNames(mesh: Mesh): Mesh {
  const { [SEGMENTS]: _, ...boundaries } = mesh.boundaries;
  return { ...mesh, boundaries };
}

function withoutAreas(outline: Outline): Outline {
  return { ...outline, regions: outline.regions?.map(({ at, name }) => ({ at, name })) };
}
