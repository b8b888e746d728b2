import type { JumpLaw } from "./jumps/law.ts";

/** One state variable of a model, and what a mesh needs to know of it. */
export interface Factor {
  /** What it is called on an axis. */
  readonly name: string;
  readonly spot: number;
  /** Whether it is an asset's price, to which strikes, barriers and dividends refer. */
  readonly isPrice: boolean;
  /** Whether it is the first asset's running average, to which the strike refers. */
  readonly isAverage?: boolean;
  /** Where it stays until `expiry`, but for a chance of about exp(−deviations² / 2). */
  range(expiry: number, deviations: number): [low: number, high: number];
  /** A variable in which it diffuses about evenly, with the inverse. */
  readonly scale: { to(value: number): number; from(scaled: number): number };
  /** Its standard deviation after `time`, in that variable. */
  deviation(time: number): number;
  /** The width of its distribution's peak after `time`, in that variable, where that can be far below the deviation. */
  peak?(time: number): number;
  /** Where it is drawn to after `time`, if it reverts. */
  mean?(time: number): number;
  /** If it reverts, about how many times a year it forgets where it was. */
  readonly pace?: number;
  /** The rate at which its mean grows, if a mesh may follow that and leave the coefficients as they are. */
  readonly growth?: number;
}

/** The coefficients of −∂V/∂t = Σ D_ij V_ij + Σ drift_i V_i − rate V at one state. */
export class Generator {
  xx = 0;
  xy = 0;
  yy = 0;
  driftX = 0;
  driftY = 0;
  rate = 0;
}

/** Assets whose logarithms are Brownian motions with constant coefficients. */
export interface Lognormal {
  readonly volatility: readonly number[];
  readonly correlation: number;
  /** The rate less each dividend yield. */
  readonly growth: readonly number[];
  readonly rate: number;
}

/** A model as the methods see it: one or two factors, and their equation. */
export interface Dynamics {
  readonly factors: readonly Factor[];
  /** Fills `out` for the state (x, y) at time t from today. With one factor, y is 0. */
  generator(x: number, y: number, t: number, out: Generator): void;
  readonly variesInTime: boolean;
  /** The sign of D_xy. */
  readonly correlation: number;
  /** Present when the model is that simple. */
  readonly lognormal?: Lognormal;
  /** With these, the equation has the further term intensity · E[V(S e^J)]. The generator holds the rest of their effect. */
  readonly jumps?: JumpLaw;
}

/** Today's state. */
export function spotsOf({ factors }: Dynamics): number[] {
  return factors.map(({ spot }) => spot);
}

/** The factors that are assets' prices. */
export function assetsIn({ factors }: Dynamics): Factor[] {
  return factors.filter(({ isPrice }) => isPrice);
}

export const logarithmic: Factor["scale"] = { to: Math.log, from: Math.exp };

export const linear: Factor["scale"] = { to: (value) => value, from: (scaled) => scaled };
