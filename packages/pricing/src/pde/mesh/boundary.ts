import type { BoundaryCondition, Constraints } from "trivol/fvm";
import type { Tensor } from "trivol/mesh";
import { type Claim, knockedOutValue, type OfState } from "../../contracts/claim.ts";
import { type CoordinateMap, inCoordinates } from "../coordinates.ts";
import type { Field } from "../equation.ts";
import { bySide } from "../far-field.ts";
import { type MeshAxis, reachesWall } from "./axes.ts";

/**
 * The boundary conditions and the bounds on a mesh of the user's choice. A barrier fixes the value, and where the mesh
 * `overhangs` it the two bounds meet. At the far ends of a price that diffuses, the equation holds along the side. A
 * variance, a rate or an average drifts inwards, and needs no condition. A `farValue` is given at each price's high end.
 */
export function conditionsOf(
  { floor, cap, rebate }: Claim,
  mesh: { axes: readonly MeshAxis[]; coordinates: CoordinateMap; diffusion: Tensor; overhangs: boolean },
  { farValue, penalty }: { farValue?: Field<number>; penalty?: number },
): { boundary: Record<string, BoundaryCondition>; constraints?: Constraints } {
  const { axes, coordinates, diffusion, overhangs } = mesh;
  const knockedOut = inCoordinates(coordinates, knockedOutValue({ floor, rebate }) ?? (() => 0));
  const ends = axes.map(({ factor, walls }, k) => {
    const far = factor.isPrice && diffusion[2 * k] > 0 ? "tangential" : "natural";
    return walls.map((isWall, end): BoundaryCondition => {
      if (isWall) return { value: floor ? knockedOut : (rebate ?? 0) };
      return farValue && factor.isPrice && end === 1 ? { value: farValue } : far;
    });
  });
  const isPast = (axis: MeshAxis, z: number) => overhangs && (reachesWall(axis, 0, z) || reachesWall(axis, 1, z));
  const bound = (given: OfState | undefined, none: number) => {
    const inside = inCoordinates(coordinates, given ?? (() => none));
    return (x: number, y: number) => (isPast(axes[0], x) || isPast(axes[1], y) ? knockedOut(x, y) : inside(x, y));
  };
  const constraints =
    floor || cap || overhangs ? { lower: bound(floor, -Infinity), upper: bound(cap, Infinity), penalty } : undefined;
  return { boundary: { default: "tangential", ...bySide(ends) }, constraints };
}
