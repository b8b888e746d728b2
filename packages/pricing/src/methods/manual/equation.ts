import type { BoundaryCondition, Coefficients, Constraints } from "trivol/fvm";
import type { Claim, OfState } from "../../contracts/claim.ts";
import { type Dynamics, Generator } from "../../models/dynamics.ts";
import { type Axis, inCoordinates } from "../../pde/mesh/axes.ts";

/** The model's coefficients at a point of the mesh, at time t from today. The result is reused by the next call. */
type MeshGenerator = (x: number, y: number, t: number) => Generator;

/** Itô's rule: D_ij gains z_i′ z_j′, and the drift of z_i is z_i′ drift_i + z_i″ D_ii. */
export function generatorOn([first, second]: readonly Axis[], dynamics: Dynamics): MeshGenerator {
  const out = new Generator();
  return (x, y, t) => {
    const stateX = first.stateAt(x);
    const stateY = second.stateAt(y);
    const slopeX = first.slope(stateX);
    const slopeY = second.slope(stateY);
    dynamics.generator(stateX, stateY, t, out);
    out.driftX = slopeX * out.driftX + first.bend(stateX) * out.xx;
    out.driftY = slopeY * out.driftY + second.bend(stateY) * out.yy;
    out.xx *= slopeX * slopeX;
    out.xy *= slopeX * slopeY;
    out.yy *= slopeY * slopeY;
    return out;
  };
}

/** The equation in the time left to expiry, which `fromToday` turns into the model's time. */
export function coefficientsOf(
  generator: MeshGenerator,
  variesInTime: boolean,
  fromToday: (left: number) => number,
): Coefficients {
  // A function that declares no time is evaluated only once.
  const field = (read: (at: Generator) => number) =>
    variesInTime
      ? (x: number, y: number, left: number) => read(generator(x, y, fromToday(left)))
      : (x: number, y: number) => read(generator(x, y, 0));
  const cross = field(({ xy }) => xy);
  return {
    diffusion: [
      [field(({ xx }) => xx), cross],
      [cross, field(({ yy }) => yy)],
    ],
    velocity: [field(({ driftX }) => -driftX), field(({ driftY }) => -driftY)],
    decay: field(({ rate }) => rate),
  };
}

const sideNames = [
  ["left", "right"],
  ["bottom", "top"],
];

/**
 * A barrier fixes the value. At the far ends of a price that diffuses, the equation holds along the side. A variance, a
 * rate or an average drifts inwards, and needs no condition.
 */
export function boundaryOf(
  axes: readonly Axis[],
  { floor }: Claim,
  { xx, yy }: Generator,
): Record<string, BoundaryCondition> {
  const knockedOut = { value: floor ? inCoordinates(axes, floor) : 0 };
  return Object.fromEntries(
    axes.flatMap(({ factor, walled }, k) => {
      const far = factor.isPrice && [xx, yy][k] > 0 ? "tangential" : "natural";
      return sideNames[k].map((name, end) => [name, walled[end] ? knockedOut : far]);
    }),
  );
}

/** The contract's bounds. Where the mesh reaches past a continuous barrier, they meet there. */
export function constraintsOf(
  axes: readonly Axis[],
  { floor, cap }: Claim,
  overhangs: boolean,
): Constraints | undefined {
  if (!(floor || cap || overhangs)) return undefined;
  const isPast = ({ walled, range }: Axis, z: number) => (walled[0] && z < range[0]) || (walled[1] && z > range[1]);
  const knockedOut = inCoordinates(axes, floor ?? (() => 0));
  const bound = (given: OfState | undefined, none: number) => {
    const inside = inCoordinates(axes, given ?? (() => none));
    return (x: number, y: number) => (isPast(axes[0], x) || isPast(axes[1], y) ? knockedOut(x, y) : inside(x, y));
  };
  return { lower: bound(floor, -Infinity), upper: bound(cap, Infinity) };
}
