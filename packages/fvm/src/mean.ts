// A steady problem with only fluxes: F(u) + λ = 0, with the mean of u given. λ takes up the error of quadrature in the data.
import { formatNumber, formatPoint, InputError, SolverError } from "#input";
import { sum } from "#numerics";
import { isAdrift, refuseSingular } from "./operator/singular.ts";
import type { FiniteVolumes } from "./operator/system.ts";
import type { EquationData } from "./problem/problem.ts";
import { integralOf } from "./results/probing.ts";
import type { Run } from "./results/solution.ts";

const PATH = ["constraints", "mean"];
const TAKEN = "That much was taken evenly from the whole domain.";
/**
 * As shares of all that enters and leaves. Quadrature errs as h², which is taken as `overNodes` over their count, up to
 * `most`. Beyond that there is a warning, and beyond `chords`, which the sides of a coarse circle can explain, an error.
 */
const IMBALANCE = { overNodes: 10, most: 0.1, chords: 0.01 };
/** A value past zero by this share of the mean is no rounding. */
const WRONG_SIGN = 1e-3;
/** A linear problem needs two secants at most; a limiter needs a few more. */
const MOST_SECANTS = 30;
/** Misses below so many times the solver's tolerance are its own error. */
const TOLERANCES = 100;
/** A node that keeps this share of what its links bring has the flow running into a wall, and not along it. */
const PILES_UP = 0.25;

export function solveToMean({ system, integrator: { values: u, newton } }: Run, mean: number): void {
  const { level: tie } = system.terms;
  if (!isAdrift(system))
    throw new InputError(
      "a value, a Robin condition, decay or an outflow already sets the level of u. Leave the mean out.",
      PATH,
    );
  upwindThinLayers(system);
  const gross = system.load.reduce((total, load) => total + Math.abs(load), 0);
  const carried = system.sink.reduce((total, sink) => total + Math.abs(sink * mean), 0);
  const size = sum(system.dual.volumes);
  const accuracy = TOLERANCES * newton.rule.tolerance;
  Object.assign(tie, { isTied: true, level: mean });
  system.invalidate("matrix");
  system.moveTo(0);
  refuseSingular(system, () => false);
  const solve = (): void => {
    system.invalidate("load");
    system.moveTo(0);
    newton.solve(0, new Float64Array(u.length), u, 0);
  };
  const shift = (change: number): void => {
    tie.level += change;
    for (let node = 0; node < u.length; node++) u[node] += change;
  };
  const shortfall = () => mean - integralOf(system, u) / size;

  u.fill(mean);
  solve();
  const supply = (change: number): void => {
    tie.supply += change;
    solve();
  };
  // A limiter can keep the leak from settling; what is left of it is judged with λ.
  const balance = () => gross + carried > 0 && secants(() => tie.leak(u), supply, accuracy * (gross + carried));
  balance();
  judgeImbalance(system, -tie.supply - tie.leak(u), gross);

  const raise = (change: number): void => {
    shift(change);
    solve();
    balance();
  };
  if (!secants(shortfall, raise, accuracy * u.reduce((most, value) => Math.max(most, Math.abs(value)), 0)))
    throw new SolverError("no steady state with this mean was found. Refine the mesh, or solve in time.");
  shift(shortfall());
  if (gross === 0 && u.some((value) => value * mean < -WRONG_SIGN * mean * mean)) {
    system.warnings.add(
      "With no sources the true solution has the sign of its mean, and this result changes sign. Refine the mesh where the flow meets a wall.",
    );
  }
  system.invalidate("load");
  system.moveTo(0);
}

/** Refuses data whose `excess` is more of their `gross` sum than the mesh explains, or warns of it once. */
export function judgeImbalance(system: FiniteVolumes, excess: number, gross: number): void {
  const explained = Math.min(IMBALANCE.most, IMBALANCE.overNodes / system.mass.length);
  const sentence = `the sources and the fluxes do not balance: they sum to ${formatNumber(excess, 3)}, and a steady state needs 0.`;
  if (gross > 0 && Math.abs(excess) > Math.max(explained, IMBALANCE.chords) * gross)
    throw new InputError(`${sentence} Correct them, give a value on some boundary, or solve in time.`, PATH);
  const hasWarned = [...system.warnings].some((warning) => warning.endsWith(TAKEN));
  if (gross > 0 && Math.abs(excess) > explained * gross && !hasWarned)
    system.warnings.add(`On this mesh ${sentence} ${TAKEN}`);
}

/** Where limited faces lead into a wall, all of u ends in one cell, and the limiter does not settle. Upwinding is linear. */
function upwindThinLayers(system: Run["system"]): void {
  const { sink, matrix, pattern, data, scheme } = system;
  const pilesUp = (node: number) => -sink[node] > PILES_UP * (-matrix[pattern.diagonal[node]] - sink[node]);
  const walls = new Set(data.sides.flatMap(({ isTotal, ends }) => (isTotal ? [...ends].filter(pilesUp) : [])));
  const node = system.terms.convection.correction.nodePairs().find((end, k) => k % 2 === 1 && walls.has(end));
  if (node === undefined) return;
  system.update({ scheme: { ...data.equation.scheme, convection: "upwind" } } as EquationData);
  Object.assign(scheme, { convection: "upwind" });
  const { points } = system.dual.mesh;
  system.warnings.add(
    `The flow piles u up against a wall in a layer thinner than a cell, as at ${formatPoint(points[2 * node], points[2 * node + 1])}, ` +
      "so convection was upwinded, which is of first order. The amount of u is right, but not its peak. Refine the mesh there.",
  );
}

/** Brings `miss` within the tolerance by calls of `move`, which at first is taken to lower it one for one. */
function secants(miss: () => number, move: (change: number) => void, tolerance: number): boolean {
  let [left, slope] = [miss(), 1];
  for (let count = 0; count < MOST_SECANTS && Math.abs(left) > tolerance && slope !== 0; count++) {
    const [before, change] = [left, left / slope];
    move(change);
    left = miss();
    slope = (before - left) / change;
  }
  return Math.abs(left) <= tolerance;
}
