import { didYouMean, entryAt, InputError, withEntry } from "#input";
import { unreadData } from "../data/unread.ts";
import { wordsIn } from "../expression/words.ts";
import { isPriceCase } from "../load/kind.ts";
import { meshVariants } from "../mesh/mesh-kinds.ts";
import { checkCase, isQuadratic, unknownsOf } from "../schema/schema.ts";
import { checkViewKeys, type MeshKind, meshKinds, type ViewKeys } from "../schema/view-schema.ts";

/** A slider or a menu. Its `key` is a dotted path into the case, or `mesh` or `beside` for the kinds of mesh shown. */
export type Control = { key: string; label: string } & (
  | { value: number; min: number; max: number; step: number }
  | { value: string; choices: readonly string[] }
);

/** The controls that were moved, by key. */
export type Settings = Readonly<Record<string, number | string>>;

/** How the page of a case starts, and what can be changed there. */
export interface LabPlan {
  display: Omit<ViewKeys, "axes" | "labels" | "sliders" | "compare">;
  controls: Control[];
  /** Whether the case asks for two meshes side by side. */
  compares: boolean;
}

/** The display and the controls for a case of either kind, given as plain data. */
export function planLab(data: unknown): LabPlan {
  const { axes: _axes, labels: _labels, sliders = {}, compare, ...display } = checkViewKeys(data);
  const prices = isPriceCase(data);
  if (prices && compare) throw new InputError("pricing chooses its own mesh. Leave this out.", ["view", "compare"]);
  const numbers = prices ? marketNumbers(data) : parameterNumbers(data);
  const names = numbers.map(({ name }) => name);
  for (const name of Object.keys(sliders).filter((name) => !names.includes(name))) {
    const cure = `${didYouMean(name, names)} The sliders are: ${names.join(", ") || "none"}.`;
    throw new InputError(`no slider has this name.${cure}`, ["view", "sliders", name]);
  }
  const controls = [
    ...numbers.map((number) => slider(number, entryAt(sliders, [number.name]) as Range | undefined)),
    ...(prices ? exerciseMenu(data) : schemeMenus(data, compare)),
  ];
  // The edges of a price's mesh say nothing of it, and its spot says much.
  if (prices) display.layers ??= ["marks"];
  return { display, controls, compares: compare !== undefined };
}

/** The one or two cases that these settings show, each with its kind of mesh if that needs saying. */
export function casesFor(data: unknown, settings: Settings): { data: unknown; kind?: MeshKind }[] {
  const { mesh, beside, ...entries } = settings;
  const changed = Object.entries(entries).reduce((all, [key, value]) => withEntry(all, key.split("."), value), data);
  if (isPriceCase(data)) return [{ data: changed }];
  const { compare } = checkViewKeys(data);
  const { written, cases } = meshVariants(changed);
  const chosen = [mesh ?? compare?.[0] ?? written, beside ?? compare?.[1]];
  const kinds = chosen.flatMap((name) => meshKinds.filter((kind) => kind === name));
  return kinds.map((kind) => ({ data: cases[kind], kind: kinds.length > 1 || kind !== written ? kind : undefined }));
}

type Range = readonly [from: number, to: number];

interface NamedNumber {
  key: string;
  name: string;
  value: number;
  /** It counts something, so it must stay whole. */
  whole?: boolean;
  range?: Range;
}

/** A parameter that is worked out from others follows their sliders, and has none of its own. */
function parameterNumbers(data: unknown): NamedNumber[] {
  const parameters = checkCase(data, unreadData(data)).parameters ?? new Map<string, number>();
  const wordsAt = (path: string) => wordsIn(`${entryAt(data, path.split(".")) ?? ""}`);
  const countPaths = ["mesh.grid.cells", "mesh.grid.x.cells", "mesh.grid.y.cells", "mesh.refine", "time.steps"];
  const counts = countPaths.flatMap(wordsAt);
  return Array.from(parameters, ([name, value]) => ({
    key: `parameters.${name}`,
    name,
    value,
    whole: Number.isInteger(value) && counts.includes(name),
  })).filter(({ key, value }) => Number.isFinite(value) && !wordsAt(key).some((word) => parameters.has(word)));
}

/** The numbers of a model and a contract, but for the spot, around which the surface already lies. */
function marketNumbers(data: unknown): NamedNumber[] {
  const below = (path: string[]): NamedNumber[] => {
    const value = entryAt(data, path);
    const name = path.slice(1).join(".");
    const range = path.at(-1) === "correlation" ? ([-0.95, 0.95] as const) : undefined;
    if (typeof value === "number") return [{ key: path.join("."), name, value, range }];
    if (typeof value !== "object" || value === null || name === "spot" || name === "exercise") return [];
    return Object.keys(value).flatMap((key) => below([...path, key]));
  };
  return [...below(["model"]), ...below(["contract"])];
}

/** Without a range, from half the value to twice it, so that no coefficient vanishes or changes its sign. */
function slider({ key, name, value, whole, range }: NamedNumber, given?: Range): Control {
  const [from, to] = given ?? range ?? (value === 0 ? [-1, 1] : [whole ? 1 : value / 2, 2 * value]);
  const [least, max] = [Math.min(from, to, value), Math.max(from, to, value)];
  const step = whole ? 1 : Number(`1e${Math.floor(Math.log10((max - least) / 50))}`);
  // A slider's values are whole steps from its start.
  const min = given ? least : Number((Math.ceil(least / step - 1e-9) * step).toPrecision(12));
  return { key, label: name, value, min, max, step };
}

function exerciseMenu(data: unknown): Control[] {
  const value = entryAt(data, ["contract", "exercise"]);
  if (typeof value !== "string") return [];
  return [
    { key: "contract.exercise", label: "Exercise", value: value.toLowerCase(), choices: ["european", "american"] },
  ];
}

function schemeMenus(data: unknown, compare: ViewKeys["compare"]): Control[] {
  const { written, cases } = meshVariants(data);
  const kinds = meshKinds.filter((kind) => kind in cases);
  if (compare?.some((kind) => !kinds.includes(kind))) {
    const cause = "only a uniform grid over an unturned rectangle can be rotated. Compare regular and swapped.";
    throw new InputError(cause, ["view", "compare"]);
  }
  const keys = checkCase(data, unreadData(data));
  const ownMenus = Object.entries(unknownsOf(keys)).flatMap(([name, own]) => {
    const { cells = "centroid", convection = "limited" } = own.scheme ?? {};
    const isLinear = !isQuadratic(own, keys);
    const [scheme, whose] = keys.unknowns ? [`unknowns.${name}.scheme`, ` of ${name}`] : ["scheme", ""];
    // Several unknowns share their control volumes.
    const hasCells = isLinear && !keys.unknowns;
    return [
      ...(hasCells ? [{ key: "scheme.cells", label: "Cells", value: cells, choices: ["centroid", "bisector"] }] : []),
      {
        key: `${scheme}.convection`,
        label: `Convection${whose}`,
        value: convection,
        choices: ["limited", "central", ...(isLinear ? ["upwind"] : [])],
      },
    ].filter(
      () => !keys.unknowns || [own.equation, ...Object.values(own.regions ?? {})].some(({ velocity }) => velocity),
    );
  });
  const meshMenus = [
    { key: "mesh", label: "Mesh", value: compare?.[0] ?? written, choices: kinds },
    { key: "beside", label: "Beside it", value: compare?.[1] ?? "nothing", choices: ["nothing", ...kinds] },
  ];
  return [
    // A tolerance makes its own meshes.
    ...(keys.tolerance === undefined || compare ? meshMenus : []),
    ...ownMenus,
  ];
}
