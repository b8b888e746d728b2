/** A function of the state: the assets' prices, or an asset and the model's other factor. */
export type OfState = (x: number, y: number) => number;

/** Its values at many states, given factor by factor. */
export function valuesAt(f: OfState, [first, second]: readonly Float64Array[]): Float64Array {
  const values = new Float64Array(first.length);
  for (let k = 0; k < values.length; k++) values[k] = f(first[k], second[k]);
  return values;
}

/** The contract's values on a method's nodes at one date. Each method does these in the way that keeps its order. */
export interface ValueGrid {
  /** V ← max(V, floor) */
  raise(floor: OfState): void;
  /** V ← min(V, cap) */
  lower(cap: OfState): void;
  /** V ← V + amount */
  add(amount: number | OfState): void;
  /** V ← 0 where an asset's price is outside. */
  keepInside(lower: number, upper: number): void;
  /** V(S) ← V(max(S − amount, 0)), with an amount for each asset. */
  shift(amounts: readonly number[]): void;
}

/** Something that happens on a date, as it changes the values from just after that date to just before. */
export interface ClaimEvent {
  /** From today. At one time, events apply in the order listed. */
  readonly time: number;
  apply(values: ValueGrid): void;
  /** Only the model changes here. The values stay as they are, but the steps land on the time. */
  readonly isLanding?: boolean;
}

/** A price at which the value is not smooth, so that a mesh should have a line there and be fine beside it. */
interface CriticalPrice {
  readonly price: number;
  /** For how long diffusion has smoothed what happens there, at the least. */
  readonly age: number;
  /** Whether exercise keeps the value from being smooth there. */
  readonly isKink?: boolean;
}

/** A contract as the methods see it. */
export interface Claim {
  readonly expiry: number;
  readonly payoff: OfState;
  /** The payoff is linear in the state except where one of these linear functions is zero. Absent if that is not known. */
  readonly kinks?: readonly OfState[];
  /** Whether the payoff jumps at a kink. */
  readonly hasJump?: boolean;
  /** They hold for each asset. */
  readonly criticalPrices: readonly CriticalPrice[];
  /** Bounds on the value at all times. */
  readonly floor?: OfState;
  readonly cap?: OfState;
  /** Whether exercise leaves a ridge where two assets are equal. */
  readonly hasRidge?: boolean;
  /** Prices that end the contract as soon as an asset reaches them. It is then worth `knockedOutValue`. */
  readonly walls?: { readonly lower: number; readonly upper: number };
  /** What a barrier pays as it ends the contract. */
  readonly rebate?: number;
  /** No mesh need reach past this price: the bounds settle the value there. */
  readonly settledAbove?: number;
  readonly events: readonly ClaimEvent[];
  /** What can be had by exercise today, if anything. */
  readonly today?: OfState;
  /** The sum of each asset's cash dividends. */
  readonly payouts?: readonly number[];
  /** The names of its features, for a method that must refuse one. */
  readonly features: readonly Feature[];
}

/** The rebate, or the floor if exercise just before the end gives more. Undefined stands for nothing. */
export function knockedOutValue({ floor, rebate }: Pick<Claim, "floor" | "rebate">): OfState | undefined {
  if (!rebate) return floor;
  return floor ? (x, y) => Math.max(rebate, floor(x, y)) : () => rebate;
}

type Feature = "american" | "bermudan" | "discrete barrier" | "continuous barrier" | "cash dividends" | "convertible";

/** What a feature adds to a claim. Lists are joined, and other entries replaced. */
export type Terms = Partial<Claim>;
