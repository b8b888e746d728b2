// An asset with a variance or a short rate, by alternating directions. A step is a few passes over the nodes.

import { march } from "#numerics";
import { inCoordinates } from "../../pde/coordinates.ts";
import type { Level } from "../../pde/level.ts";
import { payoffOnLine } from "../../pde/line.ts";
import { type SolvedLevel, solvedLevel } from "../../pde/solved-level.ts";
import { SplitOperator } from "./split-operator.ts";

/** The least weight of the new time at which the scheme is stable for any correlation and drift (in 't Hout and Mishra). */
const THETA = 5 / 12;
/** After expiry and each date, one step is taken as two implicit halves, to damp a kink or a jump. */
const DAMPED_STEPS = 1;

/** Today's values, by the modified Craig–Sneyd scheme, with Ikonen and Toivanen's splitting for early exercise. */
export function stepByDirections(level: Level): SolvedLevel {
  const { dynamics, claim } = level.problem;
  const { nodes, lines, coordinates } = level;
  const across = lines[0].length;
  const operator = new SplitOperator(level);
  const [values, explicit, change, force] = [0, 1, 2, 3].map(() => new Float64Array(nodes));
  const payoff = payoffOnLine(level);
  for (let start = 0; start < nodes; start += across) values.set(payoff, start);

  function holdWalls(): void {
    walls.forEach((wall, end) => {
      if (wall === "far") return;
      for (let node = end * (across - 1); node < nodes; node += across)
        values[node] = typeof wall.value === "number" ? wall.value : wall.value[node];
    });
  }

  /** Takes back the force that held the floor in the last step, and renews it. */
  function holdFloor(floor: Float64Array, size: number): void {
    for (let start = 0; start < nodes; start += across) {
      for (let i = 0, node = start; i < across; i++, node++) {
        const free = values[node] - size * force[node];
        values[node] = Math.max(free, floor[i]);
        force[node] = (values[node] - free) / size;
      }
    }
  }

  function step(size: number, end: number, isDamped: boolean): void {
    if (dynamics.variesInTime) operator.assemble(claim.expiry - end + size / 2);
    for (let node = 0; node < nodes; node++) explicit[node] = size * force[node];
    operator.addProduct(size, size, values, explicit);
    if (!isDamped) {
      change.set(explicit);
      operator.solve(THETA * size, change);
      operator.addProduct(size / 2, (1 / 2 - THETA) * size, change, explicit);
    }
    operator.solve(isDamped ? size : THETA * size, explicit);
    const decay = Math.exp(-operator.discount * size);
    for (let node = 0; node < nodes; node++) values[node] = decay * (values[node] + explicit[node]);
    if (!claim.floor) return;
    const floor = inCoordinates(coordinates, claim.floor, claim.expiry - end);
    holdFloor(
      lines[0].map((x) => floor(x, 0)),
      size,
    );
  }

  const [walls] = level.ends("far");
  let dampedStepsLeft = DAMPED_STEPS;
  if (!dynamics.variesInTime) operator.assemble(0);
  holdWalls();
  const marcher = {
    time: 0,
    values,
    stepTo(end: number): void {
      const size = end - this.time;
      if (dampedStepsLeft-- > 0) for (const time of [end - size / 2, end]) step(size / 2, time, true);
      else step(size, end, false);
      this.time = end;
    },
    restart(): void {
      force.fill(0);
      holdWalls();
      dampedStepsLeft = DAMPED_STEPS;
    },
  };
  march(marcher, level.time());
  if (claim.floor) return solvedLevel(level, values);
  const rates = values.map((value) => -operator.discount * value);
  operator.addProduct(1, 1, values, rates);
  return solvedLevel(level, values, { rates: dynamics.variesInTime ? undefined : rates });
}
