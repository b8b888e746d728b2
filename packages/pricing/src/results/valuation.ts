import type { Solution } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import type { PriceReport } from "../request/request.ts";

/** Today's values around the spot: on a mesh for two factors, and along a line of spots for one. */
export type Surface = {
  /** The names of the factors. */
  axes: string[];
  /** A value a node. */
  price: Float64Array;
  /** 1 where the contract is exercised today, and 0 elsewhere. */
  exercise?: Float64Array;
  /** `delta` and `gamma` for one factor; for two, `delta_1`, `delta_2`, `gamma_11`, `gamma_12` and `gamma_22`. */
  greeks: Record<string, Float64Array>;
  /** The model's diffusion in the factors today, as xx, xy and yy at each node of a mesh that was not solved on. */
  diffusion?: Float64Array;
  /** The discrete equation at the last step, if the mesh is the one that was solved on. */
  equation?: {
    /** The names of the coordinates that it was solved in. */
    coordinates: string[];
    /** Each neighbour's diffusion coefficient η, and the flow in from it, in compressed rows. */
    rows: { rowStart: Int32Array; columns: Int32Array; eta: Float64Array; inflow: Float64Array };
    /** The two nodes of each face that takes the limiter. */
    limitedFaces: Int32Array;
  };
} & ({ mesh: Mesh } | { spots: Float64Array });

/** What a method finds. */
export interface Valuation extends Omit<PriceReport, "seconds"> {
  warnings?: string[];
  surface?: () => Surface;
  solution?: () => Solution;
}

/** A value with its first and second derivatives, by one factor or two. */
export interface Jet {
  value: number;
  gradient: number[];
  hessian: number[][];
  /** The mean value just after a jump, if the model has jumps. */
  afterJump?: number;
  /** The scheme's own theta less the equation's, whose large second derivatives may nearly cancel. */
  readonly thetaDefect?: number;
}

/** A surface's `greeks`, from the derivatives at each of its nodes. */
export function surfaceGreeks(jets: readonly Pick<Jet, "gradient" | "hessian">[], factors: number): Surface["greeks"] {
  const delta = (i: number) => Float64Array.from(jets, ({ gradient }) => gradient[i]);
  const gamma = (i: number, j: number) => Float64Array.from(jets, ({ hessian }) => hessian[i][j]);
  if (factors === 1) return { delta: delta(0), gamma: gamma(0, 0) };
  return { delta_1: delta(0), delta_2: delta(1), gamma_11: gamma(0, 0), gamma_12: gamma(0, 1), gamma_22: gamma(1, 1) };
}
