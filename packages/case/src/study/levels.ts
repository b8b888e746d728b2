// What it means to refine a case: by levels, or by a sweep over a count.
import { checkLimit, entryAt, InputError, isMapping } from "#input";
import { isPriceCase } from "../load/kind.ts";
import { hasTolerance } from "../schema/tolerance-schema.ts";

/** The entries that a sweep may refine. Where it has several, the first of these is followed. */
export const REFINING_PATHS = [
  "mesh.refine",
  "mesh.grid.cells",
  "mesh.maxArea",
  "mesh.polygon.maxArea",
  "mesh.size",
  "mesh.polygon.size",
  "method.refine",
  "method.refineNearStrike",
  "method.nodes",
  "method.steps",
  "time.steps",
];

const at = (data: unknown, path: string) => entryAt(data, path.split("."));

/** How a case is computed, as far as refining it goes. */
export function methodOf(data: unknown): string {
  if (!isPriceCase(data)) return "solve";
  const { type = "finite-volume", ...chosen } = Object(at(data, "method") ?? {});
  const name = String(type).toLowerCase();
  return name === "finite-volume" && Object.keys(chosen).length === 0 ? "automatic" : name;
}

/** The changes that halve a case's mesh and step, `level` times over. A bad value is left for its run to refuse. */
export function changesAtLevel(data: unknown, level: number): Record<string, unknown> {
  const factor = 2 ** level;
  const method = methodOf(data);
  const scaled = (path: string, scale: (count: number) => number, formula: (text: string) => string) => {
    const given = at(data, path);
    if (given === undefined) return {};
    if (typeof given === "string" && level > 0) return { [path]: formula(given) };
    return { [path]: Number.isInteger(given) ? scale(given as number) : given };
  };
  const doubled = (path: string) =>
    scaled(
      path,
      (count) => count * factor,
      (text) => `(${text})*${factor}`,
    );
  const refined = (path: string) => ({
    [path]: level,
    ...scaled(
      path,
      (times) => times + level,
      (text) => `(${text})+${level}`,
    ),
  });

  if (method === "solve") {
    if (hasTolerance(data)) {
      throw refusal(
        "a tolerance chooses its own meshes and steps. Vary tolerance instead, or leave it out of the case.",
      );
    }
    if (at(data, "time.tolerance") !== undefined) {
      throw refusal("cannot halve steps that time.tolerance chooses. Give time.steps instead, or vary mesh.refine.");
    }
    const sizes = at(data, "time.sizes");
    const split = (size: unknown) =>
      Array(factor).fill(typeof size === "number" ? size / factor : `(${size})/${factor}`);
    return {
      ...refined("mesh.refine"),
      ...doubled("time.steps"),
      ...(Array.isArray(sizes) && { "time.sizes": sizes.flatMap(split) }),
    };
  }

  if (method === "automatic") {
    throw refusal(
      "the automatic method chooses its own meshes. Give method.nodes for the coarsest level, or vary tolerance instead.",
    );
  }
  if (isNested(data)) return { ...refined("method.refine"), ...doubled("method.steps") };
  const missing = COUNTS.get(method)?.filter((path) => at(data, path) === undefined) ?? [];
  if (missing.length > 0)
    throw refusal(`give ${missing.join(" and ")} for the coarsest level of the ${method} method.`);
  return {
    ...scaled(
      "method.nodes",
      (nodes) => (nodes - 1) * factor + 1,
      (text) => `((${text})-1)*${factor}+1`,
    ),
    ...doubled("method.steps"),
  };
}

/** Whether a price's levels subdivide one mesh: its own, or one that it already refines. */
const isNested = (data: unknown) => isMapping(at(data, "method.mesh")) || at(data, "method.refine") !== undefined;

/** Refuses a level whose case shows it to be past a limit, so that the coarser ones are not run in vain. */
export function checkLevel(data: unknown): void {
  const count = (path: string) => Number(at(data, path)) || 0;
  const [across, along = across] = [at(data, "mesh.grid.cells")].flat().map((cells) => Number(cells) || 0);
  const nodes = across * along * 4 ** count("mesh.refine") || count("method.nodes");
  const cure = "Give fewer levels, or start from a coarser case.";
  checkLimit("nodes", nodes, cure, ["levels"]);
  checkLimit("time steps", count("time.steps") || count("method.steps"), cure, ["levels"]);
}

/** The counts that each method must be given. The default steps of finite volumes follow the nodes. */
const COUNTS = new Map([
  ["finite-volume", ["method.nodes"]],
  ["finite-difference", ["method.nodes", "method.steps"]],
  ["lattice", ["method.steps"]],
]);

const refusal = (message: string) => new InputError(message, ["levels"]);

/** The size that shrinks as `key` refines the case. Undefined where it is that of a mesh still to be made. */
export function sizeOf(data: unknown, key: string): number | undefined {
  const followsSteps = key.endsWith(".steps") || methodOf(data) === "lattice";
  const cells = followsSteps ? Number(at(data, isPriceCase(data) ? "method.steps" : "time.steps")) : cellsAcross(data);
  return cells > 0 ? 1 / cells : undefined;
}

/** Of a price's mesh, up to a factor that refinement leaves as it is. */
function cellsAcross(data: unknown): number {
  const halvings = Number(at(data, "method.refine") ?? 0) + Number(at(data, "method.refineNearStrike") ?? 0);
  const isRefined = isNested(data) || at(data, "method.refineNearStrike") !== undefined;
  return (Number(at(data, "method.nodes") ?? (isRefined ? 2 : Number.NaN)) - 1) * 2 ** halvings;
}
