// Words and symbols for a study's keys and measures, as a paper would print them.
import type { Study, StudyRow, StudyTable } from "trivol/case";

/** A table, with what its study says of how to show it. */
export type ShownTable = StudyTable & Partial<Pick<Study, "along" | "labels" | "panels">>;

const GREEK_NAMES =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma
  tau upsilon phi chi psi omega`.split(/\s+/);

/** The small Greek letters by name, in the order of Unicode. */
export const GREEK = new Map(GREEK_NAMES.map((name, k) => [name, String.fromCharCode(0x3b1 + k)]));

/** By the end of a path in a case: its name, and its symbol. */
const KEYS = new Map<string, readonly [name: string, symbol?: string]>([
  ["level", ["level of refinement"]],
  ["refine", ["refinements"]],
  ["grid.cells", ["cells along a side"]],
  ["maxArea", ["largest area"]],
  ["minAngle", ["least angle"]],
  ["size", ["mesh size"]],
  ["steps", ["time steps"]],
  ["method.nodes", ["nodes along an axis"]],
  ["time.end", ["final time", "T"]],
  ["time.theta", ["implicitness", "θ"]],
  ["time.tolerance", ["tolerance in time"]],
  ["solver.tolerance", ["solver tolerance"]],
  ["rannacher", ["Rannacher steps"]],
  ["limitWhere", ["limited faces"]],
  ["diffusion", ["diffusion", "D"]],
  ["velocity", ["velocity", "V"]],
  ["decay", ["decay rate", "r"]],
  ["source", ["source", "f"]],
  ["capacity", ["capacity", "c"]],
  ["strike", ["strike", "K"]],
  ["expiry", ["expiry", "T"]],
  ["spot", ["spot", "S"]],
  ["volatility", ["volatility", "σ"]],
  ["model.rate", ["interest rate", "r"]],
  ["dividendYield", ["dividend yield", "q"]],
  ["model.correlation", ["correlation", "ρ"]],
  ["reversion", ["mean reversion", "κ"]],
  ["intensity", ["jump intensity", "λ"]],
]);

/** Keys whose value reads as an adjective, as in "centroid cells". */
const NOUNS = /^(cells|convection|limiter|reconstruction|scheme|mesh|exercise|preconditioner|form|diagonal)$/;

/** By the path in a report. `$u` is the unknown, and `$1` a name of the user's. */
const MEASURES: readonly (readonly [RegExp, string])[] = [
  [/^error\.l2$/, "L² error"],
  [/^error\.max$/, "maximum error"],
  [/^error\.rms$/, "RMS error"],
  [/^errorEstimate\.field$/, "estimated RMS error"],
  [/^errorEstimate$/, "estimated error"],
  [/^probes\.(.+)$/s, "$u at $1"],
  [/^fluxes\.(.+)$/s, "flux through $1"],
  [/^crossings\.(.+)$/s, "flux across $1"],
  [/^integrals\.(.+)$/s, "$1"],
  [/^min$/, "minimum of $u"],
  [/^max$/, "maximum of $u"],
  [/^integral$/, "integral of $u"],
  [/^mesh\.boundaries\.(.+)$/s, "length of $1"],
  [/^mesh\.regions\.(.+)$/s, "area of $1"],
  [/^mesh\.minAngle$/, "least angle (°)"],
  [/^mesh\.maxAngle$/, "greatest angle (°)"],
  [/^balance\.(.+)$/, "$1 in the balance"],
  [/^active\.(.+)$/, "nodes on the $1 bound"],
  [/^diagnostics\.maxPeclet$/, "largest cell Péclet number"],
  [/^diagnostics\.negativeCount$/, "negative coefficients"],
  [/^newtonIterations$/, "Newton iterations"],
  [/^steps$/, "time steps"],
  [/^seconds$/, "computing time (s)"],
  [/^theta$/, "theta Θ"],
];

const inWords = (key: string) => key.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`);

/** A path's keys, and its closing indices as subscripts, counted from 1. */
function splitPath(path: string): { names: string[]; subscript: string } {
  const names = path.split(".");
  const indices = names.splice(names.findLastIndex((name) => !/^\d+$/.test(name)) + 1);
  const digits = indices.map((index) => Number(index) + 1).join("");
  return { names, subscript: digits.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]) };
}

function keyWords(path: string): { name: string; symbol?: string } {
  const { names, subscript } = splitPath(path);
  const [parent = "", last = path] = [names.at(-2), names.at(-1)];
  if (parent === "parameters") return { name: GREEK.get(last) ?? last };
  const [plain, symbol] = KEYS.get(`${parent}.${last}`) ?? KEYS.get(last) ?? [inWords(last)];
  // Under a boundary, a region or an unknown, the user's name says which is meant.
  const owner = names.findLast((_, k) => k < names.length - 1 && /^(boundary|regions|unknowns)$/.test(names[k - 1]));
  if (owner !== undefined) return { name: `${plain}${subscript} (${owner})` };
  if (symbol) return { name: `${plain} ${symbol}${subscript}`, symbol: symbol + subscript };
  if (last === "type") return { name: parent };
  return { name: `${/^(jumps|barrier)$/.test(parent) && !KEYS.has(last) ? `${parent}, ` : ""}${plain}${subscript}` };
}

function measureWords(measure: string, unknown?: string): string {
  const [, whose, own] = /^unknowns\.([^.]+)\.(.+)$/s.exec(measure) ?? [];
  if (whose) return measureWords(own, whose);
  const [, estimated] = /^(?:errorEstimate|greekErrors)\.(?!field$)(.+)$/s.exec(measure) ?? [];
  if (estimated) return `error estimate of ${measureWords(estimated, unknown)}`;
  const [pattern, words] = MEASURES.find(([each]) => each.test(measure)) ?? [];
  if (pattern && words?.includes("$u")) return measure.replace(pattern, words.replace("$u", unknown ?? "u"));
  const of = unknown ? ` of ${unknown}` : "";
  if (pattern && words) return measure.replace(pattern, words) + of;
  const { names, subscript } = splitPath(measure);
  const last = names.at(-1) ?? measure;
  const symbol = last === "delta" ? " Δ" : last === "gamma" ? " Γ" : "";
  return inWords(last) + symbol + subscript + of;
}

/** Whether a series refines the step on one mesh, so that h is the size of a step. */
function refinesStep({ series }: StudyTable): boolean {
  const sameMesh = series.every(({ rows }) => new Set(rows.flatMap((row) => row.nodes ?? [])).size <= 1);
  return sameMesh && new Set(series.flatMap(({ rows }) => rows.flatMap((row) => row.steps ?? []))).size > 1;
}

/** Two keys that would read alike keep their paths. */
function distinctKeyWords({ keys }: StudyTable, key: string): ReturnType<typeof keyWords> {
  const words = keyWords(key);
  const others = keys.filter((other) => other !== key).map(keyWords);
  if (others.some(({ name }) => name === words.name)) return { name: key };
  return others.some(({ symbol }) => symbol === words.symbol) ? { name: words.name } : words;
}

/** The label of a column, given by its name in the CSV file. */
export function columnLabel(table: ShownTable, column: string): string {
  const own = table.labels?.get(column);
  if (own !== undefined) return own;
  if (table.keys.includes(column)) return distinctKeyWords(table, column).name;
  if (column === "h") return refinesStep(table) ? "step size h" : "mesh size h";
  const [, measure, part] = /^(.+) (error|order|extrapolated)$/s.exec(column) ?? [];
  if (table.measures.includes(column) || !table.measures.includes(measure)) return measureWords(column);
  return `${part === "extrapolated" ? part : `${part} of`} ${columnLabel(table, measure)}`;
}

/** The user's label for a variant or for a value of a key, if there is one. */
export function valueLabel({ labels }: ShownTable, key: string, value: string): string | undefined {
  return labels?.get(key === "variant" ? value : `${key} = ${value}`);
}

/** What a legend calls the runs that differ from this one only in the key numbered `along`. */
export function seriesLabel(table: ShownTable, { labels }: StudyRow, along: number): string {
  const parts = table.keys.map((key, k) => {
    const value = labels[k];
    if (k === along || value === "") return "";
    const own = valueLabel(table, key, value);
    if (own !== undefined || key === "variant" || key === "id") return own ?? value;
    const given = table.labels?.get(key);
    if (given !== undefined) return `${given} = ${value}`;
    if (key === "level") return `level ${value}`;
    const { name, symbol } = distinctKeyWords(table, key);
    return NOUNS.test(name) && /^[a-z][\w-]*$/i.test(value) ? `${value} ${name}` : `${symbol ?? name} = ${value}`;
  });
  return parts.filter(Boolean).join(", ");
}
