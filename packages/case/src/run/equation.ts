import { formatNumber } from "#input";
import { type Compiled, variesInSpace } from "../expression/expression.ts";
import type { Diffusion } from "../mesh/mesh-tensor.ts";
import type { Case } from "../schema/schema.ts";

const TERMS = {
  nonconservative: { diffusion: "+ (D∇)·∇u", velocity: "− V·∇u", decay: "− r u", source: "+ f" },
  conservative: { diffusion: "+ ∇·(D∇u)", velocity: "− ∇·(V u)", decay: "− r u", source: "+ f" },
};

/** The equation with only the terms that the case has, as in `u_t = (D∇)·∇u − V·∇u, with u ≥ 0`. */
export function describeEquation({
  equation,
  regions = {},
  constraints = {},
  time,
  coordinates,
  pointSources = [],
}: Case): string {
  const parts = [equation, ...Object.values(regions)];
  const terms = TERMS[equation.form ?? "nonconservative"];
  const present = (Object.keys(terms) as (keyof typeof terms)[]).filter((key) =>
    parts.some((part) => !isZero(part[key])),
  );
  const right = [...present.map((key) => terms[key]), ...(pointSources.length > 0 ? ["+ Σ Q δ"] : [])]
    .join(" ")
    .replace(/^\+ /, "");
  const change = parts.every(({ capacity = 1 }) => capacity === 1) ? "u_t" : "c u_t";
  return `${time ? change : "0"} = ${right || "0"}${describeBounds(constraints)}${coordinates === "axisymmetric" ? ", about the axis x = 0" : ""}`;
}

function isZero(coefficient: unknown): boolean {
  return Array.isArray(coefficient) ? coefficient.every(isZero) : !coefficient;
}

function describeBounds({ lower = -Infinity, upper = Infinity, mean }: NonNullable<Case["constraints"]>): string {
  if (mean !== undefined) return `, with mean ${formatNumber(mean)}`;
  const show = (bound: Compiled, name: string) => (typeof bound === "number" ? formatNumber(bound) : name);
  if (upper === Infinity) return lower === -Infinity ? "" : `, with u ≥ ${show(lower, "lower")}`;
  return `, with ${lower === -Infinity ? "" : `${show(lower, "lower")} ≤ `}u ≤ ${show(upper, "upper")}`;
}

/** Where D varies in space the two forms have different solutions, so the case should choose. */
export function formWarnings({ equation: { form, diffusion = 0 }, regions = {} }: Case): string[] {
  if (form) return [];
  const base = entriesOf(diffusion);
  const others = Object.values(regions).map((region) => entriesOf(region.diffusion ?? diffusion));
  if (!base.some(variesInSpace) && others.every((other) => other.every((entry, k) => entry === base[k]))) return [];
  return [
    "the diffusion varies in space, so the two forms of the equation differ. This run is nonconservative, (D∇)·∇u. " +
      "For heat or mass, ∇·(D∇u), set equation.form to conservative. Naming either form silences this.",
  ];
}

function entriesOf(diffusion: Diffusion): Compiled[] {
  return Array.isArray(diffusion) ? diffusion.flat() : [diffusion, 0, 0, diffusion];
}
