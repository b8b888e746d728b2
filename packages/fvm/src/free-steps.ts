import type { Mesh } from "trivol/mesh";
import { InputError } from "#input";
import type { Integrator } from "#numerics";
import { type Signal, signalsOf } from "./problem/switching/signals.ts";
import { jumpsWithin } from "./problem/switching/switches.ts";

interface Stepped {
  readonly mesh: Mesh;
  readonly integrator: Integrator;
  /** The data that vary in time. */
  varying(): Parameters<typeof signalsOf>[1][];
  /** Takes in what the caller has changed since the last step. */
  prepare(): void;
  /** May refuse the result of a step. */
  judge?(): void;
  afterJump(): void;
}

/** Steps whose sizes a caller chooses. They can't land on the switches of the data, but are damped after them. */
export class FreeSteps {
  private readonly stepped: Stepped;
  private signals: Signal[] | undefined;

  constructor(stepped: Stepped) {
    this.stepped = stepped;
  }

  /** If it fails, nothing has changed. */
  take(size: number): void {
    const { mesh, integrator, varying, prepare, judge, afterJump } = this.stepped;
    const start = integrator.time;
    const end = start + size;
    if (!(end > start && end < Infinity))
      throw new InputError(`a step of ${size} can't be taken. Give a positive size.`);
    prepare();
    // A plain step of a linear problem changes nothing until it has succeeded.
    const restore = integrator.isDamped || integrator.system.unknowns ? integrator.checkpoint() : undefined;
    try {
      integrator.stepTo(end);
      judge?.();
    } catch (error) {
      restore?.();
      throw error;
    }
    this.signals ??= varying().flatMap((datum) => signalsOf(mesh, datum));
    if (this.signals.some((signal) => jumpsWithin(signal, start, end))) afterJump();
  }

  /** Tells that the caller has replaced some data. */
  touchEquation(): void {
    this.stepped.integrator.touchEquation();
    this.signals = undefined;
  }
}
