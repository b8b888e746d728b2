// How a field's values reach the colour map: over a fixed range, over that of the time shown, or by their logarithms.
import type { Display } from "../display.ts";
import { fieldRange } from "./colours.ts";
import type { Field } from "./model.ts";
import type { Range } from "./ticks.ts";

/** A logarithmic scale spans at most so many decades, unless its range is given. Below that are the solver's errors. */
const DECADES = 6;
/** Negative values up to this share of the largest are undershoots, and count as nothing. */
const UNDERSHOOT = 0.05;

/** The same arrays for the same values, so that nothing is drawn again without need. */
const logs = new WeakMap<Float64Array, { key: string; values: Float64Array }>();

function logsOf(values: Float64Array, least: number, bySize: boolean): Float64Array {
  const key = `${least} ${bySize}`;
  const known = logs.get(values);
  if (known?.key === key) return known.values;
  const taken = values.map((value) => Math.log10(Math.max(least, bySize ? Math.abs(value) : value)));
  logs.set(values, { key, values: taken });
  return taken;
}

export function scaled(field: Field, { range, logarithmic }: Pick<Display, "range" | "logarithmic">): Field {
  const isFixed = typeof range === "object";
  const own = range === "frame" && !field.perTriangle ? fieldRange((field.fine ?? field).values) : field.range;
  const largest = Math.max(-own[0], own[1]);
  if (!logarithmic || !(largest > 0) || (isFixed && !(range[0] > 0)))
    return { ...field, range: isFixed ? range : own, isFixed };

  const bySize = -own[0] > UNDERSHOOT * largest;
  const [low, high]: Range = isFixed ? range : [Math.max(own[0], largest / 10 ** DECADES), largest];
  const [values, fine] = [field.values, field.fine?.values].map((given) => given && logsOf(given, low, bySize));
  return {
    name: field.name,
    label: bySize ? `|${field.label}|` : field.label,
    time: field.time,
    perTriangle: field.perTriangle,
    values: values as Float64Array,
    fine: field.fine && fine && fineWith(field.fine.mesh, fine),
    range: fieldRange([Math.log10(low), Math.log10(high)]),
    isFixed: true,
    plain: field,
  };
}

const fines = new WeakMap<Float64Array, NonNullable<Field["fine"]>>();

function fineWith(mesh: NonNullable<Field["fine"]>["mesh"], values: Float64Array): Field["fine"] {
  if (!fines.has(values)) fines.set(values, { mesh, values });
  return fines.get(values);
}
