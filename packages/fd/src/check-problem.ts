import { checkKeys, InputError, isMapping, type KeyTree, plainKeys } from "#input";
import type { GridProblem } from "./adi/problem.ts";
import type { LineProblem } from "./problem.ts";

const timeKeys = plainKeys("end", "steps", "grading", "sizes", "scheme", "theta", "rannacher");
const sharedKeys = {
  ...plainKeys("diffusion", "velocity", "decay", "source", "convection"),
  constraints: plainKeys("lower", "upper"),
};

export const steadyKeys = { ...plainKeys("nodes", "left", "right", "differences"), ...sharedKeys };

export const lineKeys = {
  ...steadyKeys,
  ...plainKeys("initial", "nonlocal"),
  solver: plainKeys("tolerance"),
  time: { ...timeKeys, events: { "#": plainKeys("time", "apply", "nodes") } },
};

export const gridKeys = {
  axes: { "#": plainKeys("nodes", "left", "right") },
  ...sharedKeys,
  ...plainKeys("initial"),
  time: { ...timeKeys, events: { "#": plainKeys("time", "apply") } },
};

/** Refuses a problem that doesn't say which steps to take, or has keys that would be ignored. */
export function checkProblem(problem: LineProblem | GridProblem, keys: KeyTree): void {
  const { time } = problem;
  if (!isMapping(time) || (time.steps === undefined) === (time.sizes === undefined))
    throw new InputError("give an end, and one of steps and sizes.", ["time"]);
  checkKeys(problem, keys);
}
