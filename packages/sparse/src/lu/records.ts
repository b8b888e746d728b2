// The kernels' records, which ../../kernels/lu-layout.ts describes, with their fields in its order.
import type { Ints } from "../address.ts";
import type { Arena } from "../arena.ts";

export const PLAN_ARRAYS = [
  "order",
  "pivotStart",
  "firstChild",
  "borderStart",
  "border",
  "placeInParent",
  "entryStart",
  "entry",
  "entryPlace",
] as const;
const PLAN_FIELDS = [...PLAN_ARRAYS, "updates", "tasks", "size"] as const;
const TASK_FIELDS = [
  "firstFront",
  "endFront",
  "factors",
  "factorsEnd",
  "work",
  "workEnd",
  "vector",
  "scratch",
  "lowerEnd",
  "upperStart",
] as const;

export type PlanArray = (typeof PLAN_ARRAYS)[number];
type TaskRecord = Record<(typeof TASK_FIELDS)[number], number>;

export function writePlan(arena: Arena, plan: Record<(typeof PLAN_FIELDS)[number], number>): Ints {
  return arena.copyInts(new Int32Array(PLAN_FIELDS.map((name) => plan[name])));
}

export function writeTasks(arena: Arena, tasks: readonly TaskRecord[]): Ints {
  return arena.copyInts(new Int32Array(tasks.flatMap((task) => TASK_FIELDS.map((name) => task[name]))));
}
