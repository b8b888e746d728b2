import { errorControl, type Integrator, march, type TimeOptions } from "#numerics";
import type { FiniteVolumes } from "./operator/system.ts";
import type { Datum } from "./problem/switching/signals.ts";
import { timetableOf } from "./problem/switching/timetable.ts";

interface Course {
  /** The equation of each unknown. */
  readonly systems: readonly FiniteVolumes[];
  /** The data that vary in time, if they are more than those of the first system. */
  readonly varying?: Datum[];
  /** Called after each step and its events. */
  report(): void;
  /** Called before each step. */
  markLayers(): void;
  /** Called before a step that has no history, once the data are those of the time ahead. */
  beforeFreshStart?(): void;
}

/** Steps to the end, through the events and the times at which the data switch. */
export function marchToEnd(integrator: Integrator, options: TimeOptions, course: Course): void {
  const { systems, varying } = course;
  const { tolerance, end, events = [] } = options;
  const timetable = timetableOf(systems[0].dual.mesh, systems[0], options, varying);
  course.markLayers();
  march(
    integrator,
    { ...options, events: [...events, ...timetable.landings] },
    {
      stepTowards: tolerance === undefined ? undefined : errorControl(integrator, { tolerance, end, ...timetable }),
      afterStep() {
        course.report();
        if (timetable.hasBent(integrator.time) && integrator.time < end) integrator.restart();
        if (integrator.time < end) course.markLayers();
      },
      onLeaving() {
        const { window, jumps } = timetable.leave(integrator.time);
        for (const system of systems) {
          system.window = window;
          if (jumps) system.scrutiny.renew();
        }
        if (jumps) integrator.restartAfterJump();
        if (integrator.lastSize === 0) course.beforeFreshStart?.();
      },
    },
  );
}
