// Nonlinear and coupled problems, from their start to their solutions.
import type { Mesh, Point } from "trivol/mesh";
import { InputError, type Path } from "#input";
import { errorControl, Integrator, march } from "#numerics";
import { refuseSingular } from "../operator/singular.ts";
import { scalarField } from "../problem/field.ts";
import type { StepState } from "../problem/problem.ts";
import type { Datum } from "../problem/switching/signals.ts";
import { timetableOf, varyingData } from "../problem/switching/timetable.ts";
import { limitingOf } from "../results/limiting.ts";
import { RunMonitor } from "../results/monitor.ts";
import { liveCurvature, liveProbe } from "../results/probing.ts";
import { type Solution, solutionOf } from "../results/solution.ts";
import { checkStepping, lookForUnseen, newtonSettings } from "../run.ts";
import { startAtDatum } from "../run-to-end.ts";
import { smoothGuess } from "./first-guess.ts";
import type { Member } from "./member.ts";
import { monitorOf, Watched } from "./monitor.ts";
import type { CoupledProblem, CoupledSolution } from "./problem.ts";
import { gather, Roster, scatter } from "./roster.ts";
import { CoupledSystem } from "./system.ts";

export class CoupledRun {
  readonly roster: Roster;
  readonly system: CoupledSystem;
  readonly integrator: Integrator<CoupledSystem>;
  private readonly problem: CoupledProblem;
  private readonly parts: (Watched & {
    limit: ReturnType<typeof limitingOf>;
    unseen: ReturnType<typeof lookForUnseen>;
  })[];

  /** `pathOf` says where an unknown's keys stand in the problem as it was given. */
  constructor(mesh: Mesh, problem: CoupledProblem, pathOf: (name: string) => Path) {
    const { time, unknowns } = problem;
    const roster = new Roster(mesh, unknowns, pathOf);
    const { members, state } = roster;
    const given = Object.values(unknowns);
    const monitors = members.map(({ system, values }, unknown) => {
      const { initial } = given[unknown];
      return new RunMonitor(
        system,
        time && values,
        typeof initial === "function" ? (x, y) => initial(x, y, 0) : undefined,
      );
    });
    const unseen = members.map((member, unknown) =>
      lookForUnseen(
        member.system,
        { ...problem, initial: given[unknown].initial, time: time && { end: time.end } },
        member.values,
      ),
    );
    // A first guess has its given values before any coefficient is read at it.
    for (const [unknown, member] of members.entries()) {
      if (time && !member.isAlgebraic) continue;
      member.named(() => member.system.fixValues(member.values, 0));
      if (given[unknown].initial !== undefined) continue;
      startAtDatum(member.values, member.system.fixed);
      smoothGuess(state.names[unknown], given[unknown], member, members);
    }
    const penalised = members
      .filter(({ system }) => system.data.bounds)
      .map(({ system }) => !system.data.bounds?.penalty);
    if (new Set(penalised).size > 1)
      throw new InputError("give a penalty for the bounds of every unknown, or of none.", ["unknowns"]);
    this.roster = roster;
    this.problem = problem;
    this.system = new CoupledSystem(roster);
    this.parts = members.map((member, unknown) =>
      Object.assign(new Watched(member, monitors[unknown], unknown, state.names.length), {
        limit:
          member.system.hasUnknownSources || member.isAlgebraic
            ? undefined
            : limitingOf(member.system, monitors[unknown]),
        unseen: unseen[unknown],
      }),
    );
    this.integrator = new Integrator(this.system, {
      ...newtonSettings(problem),
      values: this.system.settled,
      steps: time ?? {},
      monitor: time && monitorOf(this.parts, () => this.system.fixed),
      limit: this.parts.some(({ limit }) => limit) ? (u, from, to) => this.limit(u, from, to) : undefined,
    });
    for (const member of members) {
      checkStepping(member.system, this.integrator.rule, time, "a nonlinear or coupled problem");
      const isLinear = member.terms.length === 0 && !member.system.data.bounds;
      if (isLinear && (!time || member.isAlgebraic)) member.named(() => refuseSingular(member.system, () => false));
    }
  }

  /** Where the mesh misses a feature of the data. */
  get unseen(): Point[] {
    return this.parts.flatMap(({ unseen }) => unseen);
  }

  solve(): void {
    try {
      if (this.problem.time) this.solveInTime(this.problem.time);
      else this.solveSteady();
    } finally {
      this.integrator.newton.release();
    }
  }

  /** Gives the unknowns that have no time term the values that go with the others. */
  settleAlgebraic(): void {
    const { system, integrator } = this;
    if (!this.roster.members.some(({ isAlgebraic }) => isAlgebraic)) return;
    system.moveTo(integrator.time);
    system.holdEvolving(true);
    try {
      this.balance(integrator.time);
    } finally {
      system.holdEvolving(false);
    }
    integrator.touch();
  }

  /** The solution as it stands. */
  solution(): CoupledSolution {
    const { integrator, system, roster } = this;
    const { time, steps, newton, values, lastSize, rule } = integrator;
    system.moveTo(time);
    system.residual(values, time, values.slice());
    const solutions = this.parts.map((part, unknown): Solution => {
      const { member, monitor, limit, unseen } = part;
      const [own, rate] = [values, integrator.rate].map((all) => gather(all, unknown, member.values.slice()));
      const { iterations, linearIterations } = newton;
      const progress = {
        time,
        steps,
        lastSize,
        rule,
        values: own,
        rate,
        newton: {
          iterations,
          linearIterations,
          rule: newton.rule,
          equations: part.equationsOf(values, newton.equations),
        },
      };
      member.system.storedRates = steps > 0 ? member.stored?.rates : undefined;
      const solution = solutionOf(
        { system: member.system, integrator: progress, monitor, limit, unseen },
        { isOver: true },
      );
      // The flows are measured now, while the unknowns stand as they do.
      return Object.defineProperty(solution, "fluxes", { value: solution.fluxes });
    });
    const { names, mesh } = roster.state;
    const shared = solutions[0].warnings.filter((text) => solutions.every(({ warnings }) => warnings.includes(text)));
    const own = solutions.flatMap(({ warnings }, unknown) =>
      warnings.filter((text) => !shared.includes(text)).map((text) => `${names[unknown]}: ${text}`),
    );
    return {
      ...{ mesh, time, steps, newtonIterations: newton.iterations, linearIterations: newton.linearIterations },
      unknowns: Object.fromEntries(names.map((name, unknown) => [name, solutions[unknown]])),
      warnings: [...shared, ...own],
    };
  }

  /** Each unknown as it stands. */
  states(): Record<string, StepState> {
    const { time, steps, values: all } = this.integrator;
    const entries = this.parts.map((part, unknown) => {
      const run = { system: part.member.system, monitor: part.monitor, integrator: this.integrator };
      const solved = part.of(all);
      const values = run.system.shown(solved, time);
      const at = liveProbe(run, solved, () => values);
      return [
        this.roster.state.names[unknown],
        { time, steps, values, ...(at && { at, ...liveCurvature(run, solved) }) },
      ];
    });
    return Object.fromEntries(entries);
  }

  private balance(t: number): void {
    const { values, newton } = this.integrator;
    newton.equations.activeSet.moveTo(t, 1);
    newton.solve(0, new Float64Array(values.length), values, t);
  }

  private solveSteady(): void {
    const { values, newton } = this.integrator;
    this.balance(0);
    for (const part of this.parts)
      part.monitor.afterSteady(part.of(values), {
        equations: part.equationsOf(values, newton.equations),
        responseTo: () => undefined,
      });
  }

  private solveInTime(options: NonNullable<CoupledProblem["time"]>): void {
    const { integrator, roster, problem } = this;
    const { members, state } = roster;
    const { mesh, names } = state;
    const { tolerance, end } = options;
    const events = (options.events ?? []).map(({ time, apply }) => ({
      time,
      apply:
        apply &&
        ((u: Float64Array, t: number) => {
          const own = members.map((member, unknown) => gather(u, unknown, member.values.slice()));
          apply(Object.fromEntries(names.map((name, unknown) => [name, own[unknown]])), t, mesh);
          for (const [unknown, values] of own.entries()) scatter(values, unknown, u);
        }),
    }));
    const varying = members.flatMap((member) => [...varyingData(mesh, member.system.data), ...timeParts(member)]);
    const timetable = timetableOf(mesh, members[0].system, { ...options, events }, varying);
    march(
      integrator,
      { ...options, events: [...events, ...timetable.landings] },
      {
        stepTowards: tolerance === undefined ? undefined : errorControl(integrator, { tolerance, end, ...timetable }),
        afterStep: () => {
          if (integrator.lastSize === 0 && integrator.time === end) this.settleAlgebraic();
          problem.onStep?.({ time: integrator.time, steps: integrator.steps, unknowns: this.states() });
          if (timetable.hasBent(integrator.time) && integrator.time < end) integrator.restart();
        },
        onLeaving: () => {
          const { window, jumps } = timetable.leave(integrator.time);
          for (const { system } of members) {
            system.window = window;
            if (jumps) system.scrutiny.renew();
          }
          if (jumps) integrator.restartAfterJump();
          if (integrator.lastSize === 0) this.settleAlgebraic();
          // The caller could not know the start of an unknown that has no time term.
          if (integrator.steps === 0 && members.some(({ isAlgebraic }) => isAlgebraic))
            problem.onStep?.({ time: 0, steps: 0, unknowns: this.states() });
        },
      },
    );
  }

  private limit(u: Float64Array, from: number, to: number): boolean {
    let isLimited = false;
    for (const [unknown, part] of this.parts.entries()) {
      if (!part.limit) continue;
      const own = part.of(u);
      if (!part.limit(own, from, to)) continue;
      scatter(own, unknown, u);
      isLimited = true;
    }
    return isLimited;
  }
}

/** What a member's laws have that may switch in time. A law that does not say is read with the unknowns at 1. */
function timeParts({ parts, system }: Member): Datum[] {
  const { points, triangles } = system.dual.mesh;
  return parts.given.flatMap(({ law, path }) => {
    const ones = new Float64Array(law.uses.length).fill(1);
    const sampled = (x: number, y: number, t: number) => law.value(x, y, t, ones) || 0;
    return (law.timeParts ?? [sampled]).map(
      (part): Datum => ({
        field: scalarField(part, { path, nodes: points.length / 2, singular: true }),
        nodes: triangles,
        corners: 3,
      }),
    );
  });
}
