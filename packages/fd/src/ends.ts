import { InputError, isMapping } from "#input";
import { Field, ranges } from "./field.ts";
import type { EndCondition, LineScalar } from "./problem.ts";

/** One end of the line. With neither `value` nor `exchange`, it is linear or exponential. */
export interface End {
  readonly node: number;
  /** The step to its neighbour: 1 at the left, −1 at the right. */
  readonly inward: number;
  /** u_xx = u_x */
  readonly isExponential?: boolean;
  readonly value?: Field;
  /** n D u_x = flux + coefficient · (ambient − u) */
  readonly exchange?: { readonly flux: Field; readonly coefficient: Field; readonly ambient: Field };
}

export const endChoices =
  'give one of "linear", "exponential", { value }, { flux } and { robin: { coefficient, ambient } }.';

export function endOf(side: "left" | "right", nodes: Float64Array, condition: EndCondition = "linear"): End {
  const place = side === "left" ? { node: 0, inward: 1 } : { node: nodes.length - 1, inward: -1 };
  const field = (given: LineScalar, keys: string[], range = ranges.finite) =>
    Field.atNode(place.node, given, nodes, [side, ...keys], range);
  const exchange = (flux: LineScalar, coefficient: LineScalar, ambient: LineScalar) => ({
    flux: field(flux, ["flux"]),
    coefficient: field(coefficient, ["robin", "coefficient"], ranges.nonnegative),
    ambient: field(ambient, ["robin", "ambient"]),
  });
  if (condition === "linear") return place;
  if (condition === "exponential") return { ...place, isExponential: true };
  if (isMapping(condition as unknown) && Object.keys(condition).length === 1) {
    if ("value" in condition) return { ...place, value: field(condition.value, ["value"]) };
    if ("flux" in condition) return { ...place, exchange: exchange(condition.flux, 0, 0) };
    if ("robin" in condition && condition.robin)
      return { ...place, exchange: exchange(0, condition.robin.coefficient, condition.robin.ambient) };
  }
  throw new InputError(endChoices, [side]);
}
