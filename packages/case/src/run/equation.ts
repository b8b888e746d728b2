import { formatNumber } from "#input";
import { type Compiled, variesInSpace } from "../expression/expression.ts";
import { type CompiledLaw, isNonlinear } from "../expression/law.ts";
import { type Case, unknownsOf } from "../schema/schema.ts";
import type { UnknownKeys } from "../schema/unknown-schema.ts";

/** The unknowns and gradients that some compiled keys use, at any depth. */
export function unknownsUsedBy(keys: unknown): string[] {
  if (isNonlinear(keys)) return [...keys.uses];
  return typeof keys === "object" && keys ? [...new Set(Object.values(keys).flatMap(unknownsUsedBy))] : [];
}

/** Each equation with only the terms that the case has, as in `u_t = (D∇)·∇u − V·∇u, with u ≥ 0`. */
export function describeEquations(keys: Case): string {
  return Object.entries(unknownsOf(keys))
    .map(([name, own]) => describeEquation(name, own, keys))
    .join("\n");
}

function describeEquation(u: string, own: UnknownKeys, { time, coordinates }: Case): string {
  const { equation, regions = {}, constraints = {}, pointSources = [] } = own;
  const parts = [equation, ...Object.values(regions)];
  type Key = Exclude<keyof typeof equation, "form">;
  const has = (key: Key) => parts.some((part) => !isZero(part[key]));
  const symbol = (letter: string, key: Key) => {
    const used = unknownsUsedBy(parts.map((part) => part[key])).map((word) => word.replace(/^d[xy]\((.*)\)$/, "∇$1"));
    return used.length > 0 ? `${letter}(${[...new Set(used)].join(", ")})` : letter;
  };
  const [D, V] = [symbol("D", "diffusion"), symbol("V", "velocity")];
  const isConservative = equation.form === "conservative";
  const terms = [
    has("diffusion") && (isConservative ? `+ ∇·(${D}∇${u})` : `+ (${D}∇)·∇${u}`),
    has("velocity") && (isConservative ? `− ∇·(${V} ${u})` : `− ${V}·∇${u}`),
    has("decay") && `− ${symbol("r", "decay")} ${u}`,
    has("source") && `+ ${symbol("f", "source")}`,
    pointSources.length > 0 && "+ Σ Q δ",
  ];
  const right = terms.filter(Boolean).join(" ").replace(/^\+ /, "");
  const isAlways = (value: number) => parts.every(({ capacity = equation.capacity ?? 1 }) => capacity === value);
  const rate = isAlways(1) ? `${u}_t` : isAlways(0) ? "0" : `${symbol("c", "capacity")} ${u}_t`;
  const left = !time ? "0" : has("storage") ? `${symbol("S", "storage")}_t` : rate;
  const carried =
    equation.velocity && "fluxOf" in equation.velocity ? `, where V is the flux of ${equation.velocity.fluxOf}` : "";
  return `${left} = ${right || "0"}${carried}${describeBounds(u, constraints)}${coordinates === "axisymmetric" ? ", about the axis x = 0" : ""}`;
}

function isZero(coefficient: unknown): boolean {
  return Array.isArray(coefficient) ? coefficient.every(isZero) : !coefficient;
}

function describeBounds(
  u: string,
  { lower = -Infinity, upper = Infinity, mean }: NonNullable<Case["constraints"]>,
): string {
  if (mean !== undefined) return `, with mean ${formatNumber(mean)}`;
  const show = (bound: Compiled, name: string) => (typeof bound === "number" ? formatNumber(bound) : name);
  if (upper === Infinity) return lower === -Infinity ? "" : `, with ${u} ≥ ${show(lower, "lower")}`;
  return `, with ${lower === -Infinity ? "" : `${show(lower, "lower")} ≤ `}${u} ≤ ${show(upper, "upper")}`;
}

/** Where D varies in space the two forms have different solutions, so the case should choose. */
export function formWarnings(keys: Case): string[] {
  return Object.entries(unknownsOf(keys)).flatMap(([name, { equation, regions = {} }]) => {
    const { form, diffusion = 0 } = equation;
    const base = entriesOf(diffusion);
    const others = Object.values(regions).map((region) => entriesOf(region.diffusion ?? diffusion));
    const used = unknownsUsedBy([base, others]);
    const varies =
      base.some((entry) => isNonlinear(entry) || variesInSpace(entry)) ||
      others.some((other) => other.some((entry, k) => entry !== base[k]));
    if (form || !varies) return [];
    const [whose, key] = keys.unknowns ? [` of ${name}`, `unknowns.${name}.equation.form`] : ["", "equation.form"];
    const cause = used.length > 0 ? `depends on ${used.join(", ")}` : "varies in space";
    return (
      `the diffusion${whose} ${cause}, so the two forms of the equation differ. This run is nonconservative, (D∇)·∇${name}. ` +
      `For heat or mass, ∇·(D∇${name}), set ${key} to conservative. Naming either form silences this.`
    );
  });
}

function entriesOf(diffusion: CompiledLaw | CompiledLaw[][]): CompiledLaw[] {
  return Array.isArray(diffusion) ? diffusion.flat() : [diffusion, 0, 0, diffusion];
}
