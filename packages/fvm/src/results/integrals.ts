// ∫ f over the domain, a region or a named boundary, where f may use the unknowns as files show them, and their gradients.
import { type Mesh, nextEdge } from "trivol/mesh";
import { didYouMean, InputError, integrandLevels, type Level, type Path } from "#input";
import { isNonlinear, pointwise } from "../coupled/laws.ts";
import type { Nonlinear, NonlinearProblem } from "../coupled/problem.ts";
import { SharedState, Site, SLOTS } from "../coupled/state.ts";
import { Girth } from "../geometry/girth.ts";
import { areaOf, quarters, triangleArea } from "../problem/integration/pieces.ts";
import { PieceRule } from "../problem/integration/rule.ts";
import type { Integrand } from "../problem/problem.ts";
import { GAUSS } from "../quadratic/element.ts";
import { type OnTriangles, piecesBetween, stretchesBetween } from "./level-cuts.ts";
import type { Solution } from "./solution.ts";
import { type Fields, SolvedState } from "./solved-state.ts";

/** A checked entry of `integrals`. */
export interface Quantity {
  readonly integrand: Nonlinear;
  readonly levels: readonly Level[];
  readonly over?: string;
  readonly girth: Girth;
  readonly path: Path;
}

type Density = OnTriangles;
/** A density, whether to follow its rough places, and the functions at whose zeros to cut first. */
interface Sampled {
  readonly at: Density;
  readonly adapts: boolean;
  readonly cuts: readonly OnTriangles[];
}
/** Takes what a triangle, or a piece of it, adds to the integral against the hat function of one corner. */
type Collector = (corner: number, amount: number) => void;

/** A piece is split where the integrand is further from a quadratic than these shares of its range and of its size. */
const ROUGH = { ofRange: 0.1, ofSize: 1e-9 };
/** The pieces spent on following a jump, as in `u > 1`: about a tenth of a second's work, and more on a finer mesh. */
const MOST = { pieces: 20_000, perTriangle: 8, depth: 14 };
/** An edge is halved until that changes its mean by less than this share of the integrand's size. */
const EDGE = { change: 1e-7, depth: 20 };
/** ∂f/∂u is taken across this share of the range of u, so that a jump in f has a slope too. */
const SLOPE_SPAN = 0.02;

export function quantitiesOf(
  mesh: Mesh,
  { integrals = {}, coordinates }: Pick<NonlinearProblem, "integrals" | "coordinates">,
  unknowns: readonly string[] = ["u"],
): Map<string, Quantity> {
  const girth = new Girth(mesh, coordinates);
  const names = [...Object.keys(mesh.regions), ...Object.keys(mesh.boundaries)];
  const entries = Object.entries(integrals).map(([name, given]): [string, Quantity] => {
    const path = ["integrals", name];
    const { of, over } =
      typeof given === "object" && given && !isNonlinear(given) ? given : { of: given, over: undefined };
    if (typeof of !== "function" && !Number.isFinite(of) && !isNonlinear(of))
      throw new InputError("give a function of (x, y, t, u) or a number, or { of, over }.", path);
    if (typeof of === "function" && of.length > 3 && unknowns.length > 1)
      throw new InputError("there are several unknowns, so say which it reads: give { uses, value }.", path);
    // A name that is no unknown is refused before the solve.
    if (isNonlinear(of)) pointwise(of, new SharedState(mesh, unknowns), path);
    const count = names.filter((known) => known === over).length;
    if (over !== undefined && count !== 1) {
      const known = `${didYouMean(String(over), names)} The names are: ${names.join(", ") || "none"}.`;
      const cause = count
        ? `both a region and a boundary are called "${over}". Rename one.`
        : `the mesh has no region or boundary "${over}".${known}`;
      throw new InputError(cause, [...path, "over"]);
    }
    const levels = typeof of === "number" ? [] : (integrandLevels.get(isNonlinear(of) ? of.value : of) ?? []);
    return [name, { integrand: isNonlinear(of) ? of : lawOf(of, unknowns), levels, over, girth, path }];
  });
  return new Map(entries);
}

function lawOf(given: number | Integrand, unknowns: readonly string[]): Nonlinear {
  return {
    uses: unknowns.length === 1 ? unknowns : [],
    value: typeof given === "number" ? () => given : (x, y, t, values) => Number(given(x, y, t, values[0])),
  };
}

/** The integral, the sum of the sizes of its parts, and the doubt that the quadrature leaves. */
export function integralOf(fields: Fields, { integrand, levels, over, girth, path }: Quantity) {
  const state = new SolvedState(fields);
  const law = pointwise(integrand, state, path);
  let [value, size] = [0, 0];
  // The axis has no area, so the integrand need have no value on it.
  const density: Density = (x, y, location) => girth.at(x) && girth.at(x) * law.at(state.siteAt(x, y, location));
  const values = new Float64Array(law.slots.length);
  const cuts = levels.map(
    (level): OnTriangles =>
      (x, y, location) => {
        const site = state.siteAt(x, y, location);
        for (let k = 0; k < values.length; k++) values[k] = state.read(law.slots[k], site);
        try {
          return level(x, y, site.t, values);
        } catch (error) {
          // A gap in the data is a mistake only where the integrand needs them.
          if (error instanceof InputError) return Number.NaN;
          throw error;
        }
      },
  );
  const doubt = integrate(state.mesh, over, { at: density, adapts: true, cuts }, (_, amount) => {
    value += amount;
    size += Math.abs(amount);
  });
  return { value, size, doubt };
}

export function readIntegrals(fields: Fields, quantities: Map<string, Quantity>): Record<string, number> {
  return Object.fromEntries([...quantities].map(([name, quantity]) => [name, integralOf(fields, quantity).value]));
}

/** For each unknown, about the derivative of the integral by each nodal value: ∫ N_i ∂f/∂u + ∇N_i·∂f/∂∇u. */
export function integralSlopes(fields: Readonly<Record<string, Solution>>, quantity: Quantity): Float64Array[] {
  const { integrand, over, girth, path } = quantity;
  const state = new SolvedState(fields);
  const { mesh } = state;
  const law = pointwise(integrand, state, path);
  const slopes = state.values.map(({ length }) => new Float64Array(length));
  const bySlot = new Float64Array(SLOTS * slopes.length);
  const values = new Float64Array(law.slots.length);
  const place = new Site();
  for (const [index, slot] of law.slots.entries()) {
    const [unknown, part] = [Math.floor(slot / SLOTS), slot % SLOTS];
    const { min, max } = Object.values(fields)[unknown];
    const secant = (site: Site): number => {
      for (let k = 0; k < values.length; k++) values[k] = state.read(law.slots[k], site);
      const low = Math.max(min, values[index] - SLOPE_SPAN * (max - min));
      const high = Math.min(max, values[index] + SLOPE_SPAN * (max - min));
      const at = (u: number) => integrand.value(site.x, site.y, site.t, values.fill(u, index, index + 1));
      return (at(high) - at(low)) / (high - low);
    };
    const density: Density = (x, y, location) => {
      const site = state.siteAt(x, y, location);
      if (part > 0) law.addSlopes(site, 1, bySlot.fill(0));
      const slope = part > 0 ? bySlot[slot] : secant(site);
      return Number.isFinite(slope) ? slope * girth.at(x) : 0;
    };
    integrate(mesh, over, { at: density, adapts: false, cuts: [] }, (corner, amount) => {
      place.triangle = Math.floor(corner / 3);
      const basis = part > 0 && state.basisAt(place, part);
      if (!basis) slopes[unknown][mesh.triangles[corner]] += amount;
      else for (let k = 0; k < 3; k++) slopes[unknown][mesh.triangles[3 * place.triangle + k]] += amount * basis[k];
    });
  }
  return slopes;
}

function integrate(mesh: Mesh, over: string | undefined, f: Sampled, collect: Collector): number {
  if (over === undefined) {
    const all = new Int32Array(mesh.triangles.length / 3).map((_, triangle) => triangle);
    return overTriangles(mesh, all, f, collect);
  }
  if (Object.hasOwn(mesh.regions, over)) return overTriangles(mesh, mesh.regions[over], f, collect);
  for (const edge of mesh.boundaries[over]) alongEdge(mesh, edge, f, collect);
  return 0;
}

/**
 * Radon's rule, on quarters of the rough pieces level by level, for as long as a whole level can be afforded. Returns
 * how much the last level changed, if that left some pieces rough.
 */
function overTriangles(
  mesh: Mesh,
  triangles: Int32Array,
  { at: f, adapts, cuts }: Sampled,
  collect: Collector,
): number {
  const location = { triangle: 0, weights: [0, 0, 0] as [number, number, number] };
  const rule: PieceRule = new PieceRule(mesh, (x, y) => {
    for (let k = 0; k < 3; k++) location.weights[k] = rule.weights[k];
    return f(x, y, location);
  });
  let rough: { first: number; piece: number[]; amounts: Float64Array }[] = [];
  let change = 0;
  function visit(first: number, piece: number[]): void {
    location.triangle = first / 3;
    rule.forget();
    const defect = rule.integrate(first, piece, adapts);
    const { low, high, means } = rule;
    const area = triangleArea(mesh, first) * areaOf(piece);
    change += area * (means[0] + means[1] + means[2]);
    if (adapts && defect > ROUGH.ofRange * (high - low) + ROUGH.ofSize * Math.max(-low, high))
      rough.push({ first, piece, amounts: means.map((mean) => area * mean) });
    else for (let k = 0; k < 3; k++) collect(first + k, area * means[k]);
  }
  const piecesOf = piecesBetween(mesh, cuts);
  for (const triangle of triangles) for (const piece of piecesOf(triangle)) visit(3 * triangle, piece);
  for (
    let depth = 1, left = MOST.pieces + MOST.perTriangle * triangles.length;
    depth <= MOST.depth && 4 * rough.length <= left;
    depth++
  ) {
    const parents = rough;
    rough = [];
    change = parents.reduce((rest, { amounts }) => rest - amounts[0] - amounts[1] - amounts[2], 0);
    left -= 4 * parents.length;
    for (const { first, piece } of parents) for (const quarter of quarters(piece)) visit(first, quarter);
  }
  for (const { first, amounts } of rough) for (let k = 0; k < 3; k++) collect(first + k, amounts[k]);
  return rough.length > 0 ? Math.abs(change) : 0;
}

/** Gauss's rule, on halves of the stretches where Simpson's disagrees. */
function alongEdge(mesh: Mesh, edge: number, { at: f, adapts, cuts }: Sampled, collect: Collector): void {
  const { points, triangles } = mesh;
  const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
  const [dx, dy] = [points[b] - points[a], points[b + 1] - points[a + 1]];
  const location = { triangle: Math.floor(edge / 3), weights: [0, 0, 0] as [number, number, number] };
  let size = 0;
  function at(share: number): number {
    location.weights[edge % 3] = 1 - share;
    location.weights[(edge + 1) % 3] = share;
    const value = f(points[a] + share * dx, points[a + 1] + share * dy, location);
    size = Math.max(size, Math.abs(value));
    return value;
  }
  function visit(from: number, span: number, depth: number): void {
    const values = GAUSS.places.map((place) => at(from + place * span));
    const mean = values.reduce((sum, value, k) => sum + GAUSS.weights[k] * value, 0);
    // Just inside the ends, where the integrand may be singular.
    const simpson = adapts ? (at(from + 1e-6 * span) + 4 * values[1] + at(from + (1 - 1e-6) * span)) / 6 : mean;
    if (depth < EDGE.depth && span * Math.abs(mean - simpson) > EDGE.change * size) {
      visit(from, span / 2, depth + 1);
      visit(from + span / 2, span / 2, depth + 1);
      return;
    }
    const amount = span * Math.hypot(dx, dy) * mean;
    collect(edge, (1 - from - span / 2) * amount);
    collect(nextEdge(edge), (from + span / 2) * amount);
  }
  for (const [from, to] of stretchesBetween(mesh, edge, cuts)) visit(from, to - from, 0);
}
