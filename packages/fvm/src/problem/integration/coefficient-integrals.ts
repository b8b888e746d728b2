import { formatNumber, formatPoint, InputError, timeFormulaOf } from "#input";
import { sum } from "#numerics";
import type { DualMesh } from "../../geometry/dual-mesh.ts";
import { hatIntegrals } from "../../quadratic/element.ts";
import type { Coefficient } from "../coefficients.ts";
import { type Field, nodeSites } from "../field.ts";
import type { Scheme } from "../scheme.ts";
import { CellIntegrals } from "./cell-integrals.ts";
import { triangleArea } from "./pieces.ts";
import { type Doubt, doubtful, type Scrutiny, spreadOf, warnOfDoubt } from "./resolution.ts";

/** Where a coefficient is integrated, and what is told of it. */
export interface Cells {
  readonly dual: DualMesh;
  readonly scheme: Pick<Scheme, "reconstruction">;
  readonly scrutiny: Scrutiny;
  readonly warnings: Set<string>;
  /** A fixed node's row has no use for the coefficient. */
  readonly data: { readonly isFixed: Uint8Array };
}

/**
 * A scalar coefficient over each node's cell. Where the nodes resolve it, that is the nodal value times the area.
 * A function that they do not is integrated against the hat functions, over all its triangles: the two rules share
 * a triangle out differently, so mixing them would spoil the total. The quadratic scheme always integrates.
 */
export class CoefficientIntegrals {
  private readonly cells: Cells;
  private readonly scrutiny: Scrutiny;
  private coefficient: Coefficient | undefined;
  /** For each of its fields that is a function. */
  private integrals: (CellIntegrals | undefined)[] = [];
  private isResolved = false;
  private last: { t: number; values: Float64Array } | undefined;

  constructor(cells: Cells) {
    this.cells = cells;
    this.scrutiny = cells.scrutiny;
  }

  at(coefficient: Coefficient, t: number, out: Float64Array): Float64Array {
    const { mesh, faces, girth, volumes } = this.cells.dual;
    if (coefficient !== this.coefficient) {
      [this.coefficient, this.last, this.isResolved] = [coefficient, undefined, false];
      this.integrals = coefficient.fields.map(({ functions }, k) =>
        functions.length > 0 && !this.scrutiny.isOff
          ? new CellIntegrals(mesh, functions[0], coefficient.trianglesOf(k), this.scrutiny.tolerance)
          : undefined,
      );
    }
    const { last } = this;
    const growth = last ? growthOf(coefficient.fields, last.t, t) : Number.NaN;
    if (last && Number.isFinite(growth)) {
      for (let node = 0; node < out.length; node++) out[node] = growth * last.values[node];
      return out;
    }
    const isQuadratic = this.cells.scheme.reconstruction === "quadratic";
    coefficient.atNodes(t, faces, out);
    if (!coefficient.isPiecewiseUniform && !(this.isResolved && Number.isFinite(sum(out)))) {
      const { spread, allFinite } = spreadOf(out);
      const unresolved = coefficient.fields.map((field, k) => {
        const integrals = this.integrals[k];
        if (!integrals) return false;
        return !allFinite || this.scrutiny.finds(field, (thorough) => integrals.isUnresolved(t, out, spread, thorough));
      });
      if (!allFinite || unresolved.includes(true))
        return this.integrate(coefficient, isQuadratic ? this.integrals.map(Boolean) : unresolved, t, out);
      this.isResolved = !coefficient.variesInTime || (spread > 0 && keepsItsShape(coefficient));
    }
    const values =
      isQuadratic && !coefficient.isPiecewiseUniform ? hatIntegrals(mesh, coefficient, t, girth) : undefined;
    if (values && Number.isFinite(sum(values))) {
      this.last = { t, values };
      out.set(values);
      return out;
    }
    for (let node = 0; node < out.length; node++) out[node] *= volumes[node];
    return out;
  }

  /** `out` holds the nodal values at first. */
  private integrate(coefficient: Coefficient, unresolved: boolean[], t: number, out: Float64Array): Float64Array {
    const { warnings, dual } = this.cells;
    const { mesh, girth } = dual;
    const { triangles } = mesh;
    const values = new Float64Array(out.length);
    for (const [k, field] of coefficient.fields.entries()) {
      const own = new Float64Array(out.length);
      const doubt: Doubt | undefined = !unresolved[k]
        ? undefined
        : this.integrals[k]?.integrate(t, (first, constant, moments) => {
            // What is constant goes to the cells by their areas, as the nodal rule has it, whatever their shape.
            const third = moments ? (constant * triangleArea(mesh, first)) / 3 : 0;
            const rest =
              moments &&
              girth.weigh(
                triangles.subarray(first, first + 3),
                moments.map((moment) => moment - third),
                !dual.isHatWeighted,
              );
            for (let corner = 0; corner < 3; corner++) {
              const share = constant === 0 ? 0 : constant * dual.volumeAt(first + corner);
              own[triangles[first + corner]] += share + (rest ? rest[corner] : 0);
            }
          });
      // A function that is zero but at nodes was meant for the nodes, as was one that is undefined between them.
      if (!doubt || Number.isNaN(doubt.error) || own.every((value) => value === 0))
        this.sample(field, coefficient.trianglesOf(k), t, own.fill(0));
      // A singularity that has no integral is refused, unless the value is given there.
      else if (doubt.error > doubtful && !spreadOf(out).allFinite)
        this.sample(field, coefficient.trianglesOf(k), t, out.slice());
      if (doubt) warnOfDoubt(warnings, field.path, doubt);
      for (let node = 0; node < values.length; node++) values[node] += own[node];
    }
    this.last = { t, values };
    out.set(values);
    return out;
  }

  /** Adds the nodal rule over some triangles, and refuses a value that is needed and not finite. */
  private sample(field: Field, list: Int32Array, t: number, out: Float64Array): void {
    const { points, triangles } = this.cells.dual.mesh;
    const sites = nodeSites(points);
    const value = new Float64Array(1);
    for (const triangle of list) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const node = triangles[edge];
        field.evaluate(sites, node, t, value);
        if (Number.isFinite(value[0])) out[node] += value[0] * this.cells.dual.volumeAt(edge);
        else if (!this.cells.data.isFixed[node]) {
          const place = `${formatPoint(points[2 * node], points[2 * node + 1])}, t = ${formatNumber(t)}`;
          throw new InputError(
            `the value is ${value[0]} at ${place}. It must be a finite number there, or have an integral round it.`,
            field.path,
          );
        }
      }
    }
  }
}

/** The factor by which all these fields are known to grow from one time to another, or NaN. */
function growthOf(fields: readonly Field[], from: number, to: number): number {
  const factors = fields.map(({ variesInTime, functions: [f] }) => {
    const formula = variesInTime ? timeFormulaOf(f) : undefined;
    if (!variesInTime || formula?.timeParts.every(({ at }) => at(0, 0, from) === at(0, 0, to))) return 1;
    const start = formula?.amplitude?.(0, 0, from) ?? 0;
    const factor = (formula?.amplitude?.(0, 0, to) ?? 0) / start;
    // Integrals near underflow have lost their digits. A change of sign is left to the checks of a fresh evaluation.
    return Math.abs(start) > 1e-100 && factor > 0 ? factor : Number.NaN;
  });
  return factors.every((factor) => factor === factors[0]) ? factors[0] : Number.NaN;
}

function keepsItsShape({ fields }: Coefficient): boolean {
  return fields.length === 1 && timeFormulaOf(fields[0].functions[0])?.amplitude !== undefined;
}
