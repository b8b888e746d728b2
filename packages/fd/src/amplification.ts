import { InputError } from "#input";
import { stepRule } from "#numerics";
import { operatorOf } from "./differences.ts";
import type { LineEquation } from "./problem.ts";
import type { Tridiagonal } from "./tridiagonal.ts";

/** A θ scheme with constant coefficients on an even, endless grid. */
export interface UniformScheme extends Pick<LineEquation, "convection" | "differences"> {
  /** D */
  diffusion?: number;
  /** V */
  velocity?: number;
  /** r */
  decay?: number;
  /** h */
  spacing: number;
  /** Δt */
  step: number;
  /** The weight of the new time level. Default: ½. */
  theta?: number;
}

/**
 * Von Neumann's factor, by which one step multiplies the wave exp(i k x), where `phase` is k h. The scheme is stable if
 * the modulus is at most 1 for every phase from 0 to π.
 */
export function amplificationFactor(scheme: UniformScheme, phase: number): { modulus: number; argument: number } {
  const { spacing, step } = scheme;
  for (const [key, value] of Object.entries({ spacing, step }))
    if (!(value > 0 && value < Infinity)) throw new InputError("give a positive number.", [key]);
  if (!Number.isFinite(phase)) throw new InputError("give an angle in radians, such as π.", ["phase"]);
  const { theta } = stepRule({ theta: scheme.theta });
  const operator = operatorOf({ ...scheme, nodes: [-spacing, 0, spacing] });
  operator.moveTo(0);

  const symbol = ({ lower, diagonal, upper }: Tridiagonal) => [
    diagonal[1] + (upper[1] + lower[1]) * Math.cos(phase),
    (upper[1] - lower[1]) * Math.sin(phase),
  ];
  const [mass, matrix] = [operator.mass ? symbol(operator.mass) : [1, 0], symbol(operator.matrix)];
  // (mass + (1 − θ) Δt matrix) / (mass − θ Δt matrix) = (a + i b) / (c + i d)
  const [[a, b], [c, d]] = [1 - theta, -theta].map((weight) => mass.map((part, k) => part + weight * step * matrix[k]));
  return { modulus: Math.hypot(a, b) / Math.hypot(c, d), argument: Math.atan2(b * c - a * d, a * c + b * d) };
}
