import { addScaled } from "./vectors.ts";

/**
 * The storage that is not linear in u. A step's equations gain shift · gain(u), where
 *
 *     gain(u) = amount(u) − history + c(base + share · (u − base)) (u − base)
 *
 * The amount is conserved, since the steps combine amounts and not values. c is a capacity that depends on u.
 */
export interface NonlinearStorage {
  /** The steps fill these two and set `share`. */
  readonly history: Float64Array;
  readonly base: Float64Array;
  share: number;
  amountAt(u: Float64Array, t: number, out: Float64Array): void;
  addGain(u: Float64Array, t: number, factor: number, out: Float64Array): void;
}

/** Gives a nonlinear storage the past that each kind of step measures its gain from. */
export class StoragePast {
  /** The rate of the amount at the stage that ended the last step. */
  readonly carried: Float64Array;
  private readonly storage: NonlinearStorage;
  private readonly start: Float64Array;
  private readonly rates: Float64Array[] = [];

  constructor(storage: NonlinearStorage) {
    this.storage = storage;
    [this.carried, this.start] = [0, 1].map(() => new Float64Array(storage.base.length));
  }

  forTheta(values: Float64Array, time: number, theta: number): void {
    const { storage } = this;
    storage.amountAt(values, time, storage.history);
    storage.base.set(values);
    storage.share = theta;
  }

  /** The past of BDF2 lies `ahead` of the present, along the last step. */
  forTwoSteps(values: Float64Array, rate: Float64Array, time: number, lastSize: number, ahead: number): void {
    const { storage, start } = this;
    const { history, base } = storage;
    base.set(values);
    addScaled(base, -lastSize, rate);
    storage.amountAt(base, time - lastSize, start);
    this.forTheta(values, time, 1);
    addScaled(base, ahead, rate);
    for (let node = 0; node < history.length; node++)
      history[node] += (ahead / lastSize) * (history[node] - start[node]);
  }

  beginStages(values: Float64Array, time: number): void {
    this.storage.amountAt(values, time, this.start);
    this.rates[0] = this.carried;
  }

  /** `weights` are Δt a_ij for the stages so far, and `base` is the part of this stage's value that they give. */
  forStage(weights: readonly number[], base: Float64Array): void {
    const { storage } = this;
    storage.history.set(this.start);
    for (const [stage, weight] of weights.entries()) addScaled(storage.history, weight, this.rates[stage]);
    storage.base.set(base);
    storage.share = 1;
  }

  afterStage(stage: number, u: Float64Array, t: number, shift: number): void {
    const { history } = this.storage;
    this.rates[stage] ??= new Float64Array(u.length);
    const rate = this.rates[stage];
    this.storage.amountAt(u, t, rate);
    for (let node = 0; node < rate.length; node++) rate[node] = shift * (rate[node] - history[node]);
  }

  endStages(): void {
    this.carried.set(this.rates[this.rates.length - 1]);
  }
}
