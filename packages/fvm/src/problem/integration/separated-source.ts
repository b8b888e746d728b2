// A source Σ a_k(t) g_k(x, y) needs each g_k integrated once, and not the whole at every step.
import { formulas, type OfPlaceAndTime } from "#input";
import { addScaled, sum } from "#numerics";
import { Coefficient } from "../coefficients.ts";
import { type Field, scalarField } from "../field.ts";
import { type Cells, CoefficientIntegrals } from "./coefficient-integrals.ts";

/** Writes the integrals over the cells at a time, and tells whether they are finite. */
export type SeparatedSource = (t: number, out: Float64Array) => boolean;

/** Undefined unless the source varies in time, and is plainly such a sum in every region. */
export function separatedSource(cells: Cells, source: Coefficient): SeparatedSource | undefined {
  const { dual, scheme, data, scrutiny, warnings } = cells;
  const { mesh } = dual;
  const nodes = mesh.points.length / 2;
  const split = source.fields.map((field): { amplitude: OfPlaceAndTime; field: Field }[] | undefined => {
    if (!field.variesInTime) return [{ amplitude: () => 1, field }];
    const context = { path: field.path, nodes, singular: true };
    const products = formulas.get(field.functions[0])?.().products?.();
    return products?.map(({ amplitude, shape }) => ({ amplitude, field: scalarField(shape, context) }));
  });
  if (!source.variesInTime || split.includes(undefined)) return undefined;
  const zero = scalarField(0, { path: ["source"], nodes });
  const parts = split.flatMap((products = [], k) =>
    products.map(({ amplitude, field }) => {
      const shape =
        split.length > 1
          ? new Coefficient(mesh, zero, [[source.trianglesOf(k), field]])
          : new Coefficient(mesh, field, []);
      const integrals = new CoefficientIntegrals({ dual, scheme, data, scrutiny: scrutiny.fresh(), warnings });
      return { amplitude, shape, integrals, amounts: undefined as Float64Array | undefined };
    }),
  );
  return (t, out) => {
    out.fill(0);
    for (const part of parts) {
      const factor = part.amplitude(0, 0, t);
      if (!Number.isFinite(factor)) return false;
      part.amounts ??= part.integrals.at(part.shape, t, new Float64Array(nodes));
      addScaled(out, factor, part.amounts);
    }
    return Number.isFinite(sum(out));
  };
}
