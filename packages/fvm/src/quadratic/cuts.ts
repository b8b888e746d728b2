// The edges across which u has a kink, so that no fit may reach over them.
import type { Mesh } from "trivol/mesh";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import type { Coefficient } from "../problem/coefficients.ts";
import type { Data } from "../problem/data.ts";
import { Element, firstOn, samples } from "./element.ts";

/** A point beside an edge lies this share of the way to the centroid: inside the triangle, whatever the rounding. */
export const BESIDE = 3e-4;
/** D or V jumps where it changes across an edge by this share of its size, and by the second of its change between centroids. */
const JUMP = { ofSize: 1e-3, ofChange: 0.05 };

/** Looks at coefficients on the two sides of edges. */
export function edgeProbe(mesh: Mesh, t: number) {
  const { twins } = mesh;
  const element = new Element(mesh);
  const [here, there] = [samples(), samples()];

  /** Writes a coefficient beside the middle of a half-edge, and returns where. */
  function beside(coefficient: Coefficient, edge: number, out: Float64Array): number {
    element.moveTo((edge / 3) | 0);
    element.sample(coefficient, t, out, firstOn(edge) + 1, 1, BESIDE);
    return 3 * (firstOn(edge) + 1);
  }
  const gap = (a: number, b: number, last: number) =>
    Math.abs(here[a] - there[b]) +
    Math.abs(here[a + 1] - there[b + 1]) +
    (last - 1) * Math.abs(here[a + 2] - there[b + 2]);
  function jumps(coefficient: Coefficient, edge: number): boolean {
    const last = coefficient.fields[0].width === 3 ? 2 : 1;
    const a = beside(coefficient, edge, here);
    const across = gap(a, beside(coefficient, twins[edge], there), last);
    if (!(across > JUMP.ofSize * (Math.abs(here[a]) + Math.abs(here[a + last])))) return false;
    element.sample(coefficient, t, there, 0, 1);
    element.moveTo((edge / 3) | 0);
    element.sample(coefficient, t, here, 0, 1);
    return across > JUMP.ofChange * gap(0, 0, last);
  }
  return { beside, jumps };
}

/** How well the triangle of each cut half-edge conducts, as a positive number; 0 for the others. Undefined if none is cut. */
export function cutsOf({ mesh }: DualMesh, { coefficients, sides }: Data, t: number): Float64Array | undefined {
  const { twins } = mesh;
  const { diffusion, velocity } = coefficients;
  const { beside, jumps } = edgeProbe(mesh, t);
  const here = samples();
  let cuts: Float64Array | undefined;

  function cut(edge: number): void {
    cuts ??= new Float64Array(twins.length);
    for (const half of [edge, twins[edge]]) {
      const at = beside(diffusion, half, here);
      cuts[half] = Math.max(here[at] + here[at + 2], Number.MIN_VALUE);
    }
  }

  const regional = Object.values(coefficients).filter(({ fields }) => fields.length > 1);
  // A jump in a V that changes would come and go, and change the field with it.
  const varying = [diffusion, ...(velocity.variesInTime ? [] : [velocity])].filter((part) => !part.isPiecewiseUniform);
  for (let edge = 0; regional.length + varying.length > 0 && edge < twins.length; edge++) {
    if (twins[edge] < edge) continue;
    let differs = false;
    for (const part of regional) differs ||= part.fieldIn((edge / 3) | 0) !== part.fieldIn((twins[edge] / 3) | 0);
    for (const part of varying) differs ||= jumps(part, edge);
    if (differs) cut(edge);
  }
  for (const { kind, edges } of sides)
    if (kind !== "natural") for (const edge of edges) if (twins[edge] >= 0) cut(edge);
  return cuts;
}
