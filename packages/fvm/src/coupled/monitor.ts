import type { Monitor, SolvedEquations } from "#numerics";
import type { RunMonitor } from "../results/monitor.ts";
import type { Member } from "./member.ts";
import { gather } from "./roster.ts";
import type { CoupledSystem } from "./system.ts";

/** One unknown's monitor, and its share of the solver's vectors. */
export class Watched {
  readonly member: Member;
  readonly monitor: RunMonitor;
  private readonly unknown: number;
  private readonly width: number;
  private readonly values: Float64Array;
  private readonly remainder: Float64Array;
  private readonly held: Int8Array;

  constructor(member: Member, monitor: RunMonitor, unknown: number, width: number) {
    this.member = member;
    this.monitor = monitor;
    this.unknown = unknown;
    this.width = width;
    this.values = member.values.slice();
    this.remainder = new Float64Array(member.values.length);
    this.held = new Int8Array(member.values.length);
  }

  /** Its part of an interleaved vector. Unless it is given another, the array is reused. */
  of(u: Float64Array, into = this.values): Float64Array {
    return gather(u, this.unknown, into);
  }

  /** The equations that u has solved, as this unknown sees them. */
  equationsOf(u: Float64Array, equations: SolvedEquations): SolvedEquations {
    const { unknown, width, remainder } = this;
    const own = this.of(u);
    let [squares, spread] = [0, 0];
    for (let node = 0; node < own.length; node++) {
      squares += own[node] * own[node];
      spread += (own[node] - own[0]) * (own[node] - own[0]);
    }
    return {
      remainder,
      size: Math.sqrt(squares),
      variation: Math.sqrt(spread),
      conditioning: { isIllConditioned: false, faintness: 1 },
      activeSet: { held: gather(equations.activeSet.held, unknown, this.held) },
      reaction: (_, node) => equations.reaction(u, width * node + unknown),
    };
  }

  /** Does some booking with the nonlinear storage taken in. */
  storing(work: () => void): void {
    const { stored } = this.member;
    if (stored) stored.isBooked = true;
    work();
    if (stored) stored.isBooked = false;
  }
}

export interface CoupledMonitor extends Monitor {
  /** The same nonlinear storage is now held by these values. */
  rebase(u: Float64Array): void;
}

/** Tells each unknown's monitor of its own part. `now` gives the time between steps. */
export function monitorOf(all: readonly Watched[], system: CoupledSystem, now: () => number): CoupledMonitor {
  const { storage } = system;
  // u as the accounts of a nonlinear storage have it.
  const booked = storage && system.settled.slice();
  const bookStored = (cause: "events" | "boundaries", u: Float64Array): void => {
    if (!booked || u.every((value, row) => value === booked[row])) return;
    for (const [unknown, gain] of storage.gainsOf(booked, u, now()).entries())
      all[unknown].monitor.ledger.addBetweenSteps(cause, gain);
    booked.set(u);
  };
  const each = (tell: (watched: Watched, monitor: RunMonitor, unknown: number) => void): void => {
    for (const [unknown, watched] of all.entries()) tell(watched, watched.monitor, unknown);
  };
  return {
    valuesChanged(u) {
      bookStored("events", u);
      each((own, monitor) => monitor.valuesChanged(own.of(u)));
    },
    givenJumped(u, before) {
      bookStored("boundaries", u);
      each((own, monitor, unknown) => {
        const byRow = new Map(Array.from(system.fixed, (row, k) => [row, before[k]]));
        const earlier = Float64Array.from(
          own.member.system.fixed,
          (node) => byRow.get(all.length * node + unknown) ?? 0,
        );
        monitor.givenJumped(own.of(u), earlier);
      });
    },
    beginStep: (u) => each((own, monitor) => monitor.beginStep(own.of(u))),
    addExplicit: (u, t, duration, equations) =>
      each((own, monitor) => monitor.addExplicit(own.of(u), t, duration, own.equationsOf(u, equations))),
    addImplicit: (u, t, duration, equations) =>
      each((own, monitor) =>
        own.storing(() => monitor.addImplicit(own.of(u), t, duration, own.equationsOf(u, equations))),
      ),
    addSupplied() {},
    addLastStep: (share) => each((_, monitor) => monitor.addLastStep(share)),
    addStage: (u, rate, t, duration, equations) =>
      each((own, monitor) =>
        own.storing(() =>
          monitor.addStage(own.of(u), own.of(rate, own.member.rows), t, duration, own.equationsOf(u, equations)),
        ),
      ),
    addLastStage: (duration) => each((_, monitor) => monitor.addLastStage(duration)),
    endStep(u, size) {
      booked?.set(u);
      each((own, monitor) => monitor.endStep(own.of(u), size));
    },
    rebase: (u) => booked?.set(u),
    weightRaised: (theta) => each((_, monitor) => monitor.weightRaised(theta)),
    checkpoint() {
      const restores = all.map(({ monitor }) => monitor.checkpoint());
      const saved = booked?.slice();
      return () => {
        booked?.set(saved ?? []);
        for (const restore of restores) restore();
      };
    },
  };
}
