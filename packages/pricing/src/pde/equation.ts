// The pricing equation as the solvers take it: ∂V/∂t + velocity · ∇V = Σ D_ij V_ij − decay V, with t the time to expiry.
import type { Coefficients } from "trivol/fvm";
import { type Dynamics, Generator } from "../models/dynamics.ts";
import type { CoordinateMap } from "./coordinates.ts";

/** A field over the coordinates and the time to expiry. One that declares no time is evaluated only once. */
export type Field<T> = (x: number, y: number, t: number) => T;

/** Makes a field of one part of the generator. */
export type Equation = <T>(pick: (all: Generator) => T) => Field<T>;

/** `fill` writes the generator at a point and a time to expiry. */
export function equationOf(fill: CoordinateMap["generator"], { variesInTime }: Dynamics): Equation {
  const all = new Generator();
  return (pick) => {
    const at = (x: number, y: number, t: number) => {
      fill(x, y, t, all);
      return pick(all);
    };
    return variesInTime ? at : (x, y) => at(x, y, 0);
  };
}

/** The equation on a triangle mesh. */
export function meshCoefficients(field: Equation): Coefficients {
  return {
    // biome-ignore format: a matrix
    diffusion: field(({ xx, xy, yy }) => [[xx, xy], [xy, yy]]),
    velocity: field(({ driftX, driftY }) => [-driftX, -driftY]),
    decay: field(({ rate }) => rate),
  };
}
