// Nonlinear and coupled problems, from their start to their end.
import type { Mesh, Point } from "trivol/mesh";
import { InputError, type Path } from "#input";
import { Integrator, sum } from "#numerics";
import { marchToEnd } from "../marching.ts";
import { refuseSingular } from "../operator/singular.ts";
import type { Evolution } from "../problem/problem.ts";
import { MARKING_ROUNDS, markLayers, markLayersInTime, warnOfRinging } from "../results/layering.ts";
import { limitingOf } from "../results/limiting.ts";
import { RunMonitor } from "../results/monitor.ts";
import { pointLimits } from "../results/point-limits.ts";
import { checkStepping, lookForUnseen, newtonSettings } from "../run.ts";
import { startAtDatum } from "../run-to-end.ts";
import { Integrand } from "../terms/nonlinear/integrand.ts";
import { smoothGuess } from "./first-guess.ts";
import type { Member } from "./member.ts";
import { type CoupledMonitor, monitorOf, Watched } from "./monitor.ts";
import type { CoupledEvolution, CoupledProblem, CoupledSolution } from "./problem.ts";
import { coupledSolutionOf, type Part, statesOf } from "./results.ts";
import { gather, Roster, scatter } from "./roster.ts";
import { CoupledSystem } from "./system.ts";
import { varyingIn } from "./varying.ts";

export class CoupledRun {
  readonly roster: Roster;
  readonly system: CoupledSystem;
  readonly integrator: Integrator<CoupledSystem>;
  readonly problem: CoupledEvolution;
  readonly parts: Part[];
  private readonly monitor: CoupledMonitor | undefined;

  /** Sets it up at t = 0. `pathOf` says where an unknown's keys stand in the problem as it was given. */
  constructor(mesh: Mesh, problem: CoupledEvolution | CoupledProblem, pathOf: (name: string) => Path) {
    const { time } = problem;
    const roster = new Roster(mesh, problem, pathOf);
    const { members } = roster;
    const watches = members.map(({ system, values, given: { initial } }) => ({
      unseen: lookForUnseen(system, { initial, time }, values),
      monitor: new RunMonitor(
        system,
        time && values,
        typeof initial === "function" ? (x, y) => initial(x, y, 0) : undefined,
      ),
    }));
    for (const [unknown, member] of members.entries())
      member.named(() => (time && !member.isAlgebraic ? refuseMean(member) : guess(roster, unknown)));
    this.roster = roster;
    this.problem = problem;
    this.system = new CoupledSystem(roster);
    this.parts = members.map((member, unknown) => {
      const { monitor, unseen } = watches[unknown];
      const isRanged = !member.system.hasUnknownSources && !member.isAlgebraic;
      const limit = isRanged ? limitingOf(member.system, monitor) : undefined;
      return Object.assign(new Watched(member, monitor, unknown, members.length), { limit, unseen });
    });
    this.monitor = time && monitorOf(this.parts, this.system, () => this.integrator?.time ?? 0);
    this.integrator = new Integrator(this.system, {
      ...newtonSettings(problem),
      values: this.system.settled,
      steps: time ?? {},
      monitor: this.monitor,
      limit: this.parts.some(({ limit }) => limit) ? (u, from, to) => this.limit(u, from, to) : undefined,
    });
    for (const member of members) {
      const { system } = member;
      const isSteady = !time || member.isAlgebraic;
      checkStepping(system, this.integrator.rule, time, "a nonlinear or coupled problem");
      for (const warning of pointLimits(system, problem as Evolution)) system.warnings.add(warning);
      if (isSteady && showsItsLevel(member)) member.named(() => refuseSingular(system, () => false));
    }
  }

  /** Where the mesh misses a feature of the data. */
  get unseen(): Point[] {
    return this.parts.flatMap(({ unseen }) => unseen);
  }

  solve(): void {
    const { time, onStep } = this.problem as CoupledProblem;
    try {
      if (time) this.solveInTime(time, onStep);
      else this.solveSteady();
    } finally {
      this.integrator.newton.release();
    }
  }

  solution({ isOver = true } = {}): CoupledSolution {
    return coupledSolutionOf(this, isOver);
  }

  private solveSteady(): void {
    const { values, newton } = this.integrator;
    const marks = () =>
      this.parts.filter((part) => markLayers(part.member.system, part.of(values), { isSteady: true }));
    this.balance(0);
    for (let round = 0; round < MARKING_ROUNDS && marks().length > 0; round++) {
      this.system.reassemble();
      this.balance(0);
    }
    for (const part of this.parts) {
      warnOfRinging(part.member.system, part.of(values));
      part.monitor.afterSteady(part.of(values), {
        equations: part.equationsOf(values, newton.equations),
        responseTo: () => undefined,
      });
    }
  }

  private solveInTime(options: NonNullable<CoupledProblem["time"]>, onStep: CoupledProblem["onStep"]): void {
    const { integrator, roster } = this;
    const { members, state } = roster;
    const events = (options.events ?? []).map(({ time, apply }) => ({
      time,
      apply:
        apply &&
        ((u: Float64Array, t: number) => {
          const own = members.map((member, unknown) => gather(u, unknown, member.values.slice()));
          apply(Object.fromEntries(state.names.map((name, unknown) => [name, own[unknown]])), t, state.mesh);
          for (const [unknown, values] of own.entries()) scatter(values, unknown, u);
          this.system.join(u);
        }),
    }));
    marchToEnd(
      integrator,
      { ...options, events },
      {
        systems: members.map(({ system }) => system),
        varying: varyingIn(roster),
        markLayers: () => this.markLayers(),
        beforeFreshStart: () => {
          this.settleAlgebraic();
          // The caller could not know the start of an unknown that has no time term.
          if (integrator.steps === 0 && members.some(({ isAlgebraic }) => isAlgebraic))
            onStep?.({ time: 0, steps: 0, unknowns: statesOf(this) });
        },
        report: () => {
          const { time, steps, lastSize } = integrator;
          if (lastSize === 0 && time === options.end) this.settleAlgebraic();
          else if (lastSize > 0) for (const member of members) member.judgeMean();
          onStep?.({ time, steps, unknowns: statesOf(this) });
        },
      },
    );
  }

  /** Gives the unknowns that have no time term the values that go with the others. */
  settleAlgebraic(): void {
    const { system, integrator } = this;
    if (!this.roster.members.some(({ isAlgebraic }) => isAlgebraic)) return;
    system.moveTo(integrator.time);
    for (const [unknown, part] of this.parts.entries()) {
      if (!part.member.isAlgebraic) continue;
      const own = part.of(integrator.values);
      part.member.named(() => part.member.system.fixValues(own, integrator.time));
      scatter(own, unknown, integrator.values);
    }
    system.holdEvolving(true);
    try {
      this.balance(integrator.time);
    } finally {
      system.holdEvolving(false);
    }
    // What they start from is only a guess, so leaving it stores nothing.
    if (integrator.steps === 0) this.monitor?.rebase(integrator.values);
    integrator.touch();
  }

  /** Marks the layers of the quadratic scheme before a step. */
  markLayers(): void {
    const { integrator, system, roster } = this;
    const { values: all, steps } = integrator;
    for (const [unknown, part] of this.parts.entries()) {
      const { member, monitor } = part;
      if (!member.system.wide?.barriers.length) continue;
      const amountOf = (own: Float64Array): number => {
        const amounts = all.slice();
        scatter(own, unknown, all);
        system.storage?.amountAt(all, integrator.time, amounts);
        return sum(part.of(amounts, member.rows));
      };
      const own = { values: part.of(all), steps, touchEquation: () => integrator.touchEquation() };
      roster.take(all);
      const run = { system: member.system, integrator: own, monitor };
      if (!markLayersInTime(run, member.stored?.amounts.length ? amountOf : undefined)) continue;
      scatter(own.values, unknown, all);
      this.monitor?.rebase(all);
      system.reassemble();
    }
  }

  private balance(t: number): void {
    const { values, newton } = this.integrator;
    newton.equations.activeSet.moveTo(t, 1);
    newton.solve(0, new Float64Array(values.length), values, t);
    for (const member of this.roster.members) member.judgeMean();
  }

  private limit(u: Float64Array, from: number, to: number): boolean {
    let isLimited = false;
    for (const [unknown, part] of this.parts.entries()) {
      if (!part.limit || part.member.system.hasUnknownSources) continue;
      const own = part.of(u);
      if (!part.limit(own, from, to)) continue;
      scatter(own, unknown, u);
      isLimited = true;
    }
    return isLimited;
  }
}

/** A first guess has its given values before any coefficient is read at it. */
function guess({ members, state }: Roster, unknown: number): void {
  const { system, values, given, mean } = members[unknown];
  system.fixValues(values, 0);
  if (given.initial !== undefined) return;
  if (mean) values.fill(mean.value);
  else startAtDatum(values, system.fixed);
  smoothGuess(state.names[unknown], given, members[unknown], members);
  system.join(values);
}

function refuseMean({ mean }: Member): void {
  if (!mean) return;
  throw new InputError(
    "a mean is for a steady problem, or an unknown with no time term; here the initial values set the level. Leave it out.",
    ["constraints", "mean"],
  );
}

/** Whether its matrix at the first guess tells if anything sets its level. A law for D alone can set none. */
function showsItsLevel({ system, terms, mean }: Member): boolean {
  const { bounds, coefficients, sides } = system.data;
  if (mean || bounds || terms.some((term) => term instanceof Integrand)) return false;
  const isClosed = system.fixed.length === 0 && sides.every(({ kind }) => kind !== "robin");
  return terms.length === 0 || (isClosed && coefficients.velocity.isZero && coefficients.decay.isZero);
}
