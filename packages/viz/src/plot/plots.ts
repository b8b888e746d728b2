// Curves of one quantity against another: along a line, over time, or against a spot.
import { countOf } from "#input";
import { type Line, labelOf, type Profile, type View } from "../view.ts";
import type { Field, Model } from "./model.ts";
import { numberLabel } from "./ticks.ts";

export interface Plot {
  readonly title?: string;
  readonly axes: readonly [x: string, y: string];
  /** A y that is NaN leaves a gap. */
  readonly curves: readonly { readonly name: string; readonly x: ArrayLike<number>; readonly y: ArrayLike<number> }[];
  readonly rules?: Profile["rules"];
}

/** Enough to show a layer that is a pixel wide. */
const POINTS = 1201;

/** A field at the nodes of each model, as it is drawn, with a gap where the line leaves the mesh. */
export function alongLine(sources: readonly { model: Model; field: Field }[], name: string, { from, to }: Line): Plot {
  const shares = Float64Array.from({ length: POINTS }, (_, k) => k / (POINTS - 1));
  const at = (share: number, axis: number) => from[axis] + share * (to[axis] - from[axis]);
  const [{ model, field }] = sources;
  const axes = model.view.axes ?? ["x", "y"];
  // Along an axis, the coordinate says more than the distance.
  const axis = [0, 1].find((k) => from[1 - k] === to[1 - k]);
  const x = shares.map((share) =>
    axis === undefined ? share * Math.hypot(to[0] - from[0], to[1] - from[1]) : at(share, axis),
  );
  const place = ([x, y]: Line["from"]) => `(${numberLabel(x, 8)}, ${numberLabel(y, 8)})`;
  const where =
    axis === undefined
      ? `Distance from ${place(from)} towards ${place(to)}`
      : `${axes[axis]}, at ${axes[1 - axis]} = ${numberLabel(from[1 - axis], 8)}`;
  const curves = sources.map(({ model, field }) => ({
    name: sources.length > 1 ? (model.view.title ?? "") : "",
    x,
    y: shares.map((share) => {
      const [x, y] = [at(share, 0), at(share, 1)];
      return model.locator.locate(x, y) ? model.valueAt(field, x, y) : Number.NaN;
    }),
  }));
  const when = field.time === undefined ? "" : ` at t = ${numberLabel(field.time)}`;
  return { title: `Along ${name}${when}`, axes: [where, field.label], curves };
}

/** The probes of a field, or else of the first that has some, with a rule at the time shown. */
export function overTime(view: View, field?: Field): Plot | undefined {
  const all = Object.entries(view.histories ?? {});
  const [name, history] = all.find(([name]) => name === field?.name) ?? all[0] ?? [];
  if (!name || !history) return undefined;
  const curves = Object.entries(history.probes).map(([name, y]) => ({ name, x: history.times, y }));
  const isEarlier = field?.time !== undefined && field.time < (history.times.at(-1) ?? 0);
  return {
    title: `At ${countOf(curves.length, "probe")}`,
    axes: ["t", labelOf(view, name)],
    curves,
    rules: isEarlier ? [{ name: "shown", at: field.time }] : [],
  };
}

export function ofProfile(profile: Profile, name = Object.keys(profile.fields)[0]): Plot {
  const { axis, positions, fields, rules } = profile;
  return { axes: [axis, labelOf(profile, name)], curves: [{ name: "", x: positions, y: fields[name] }], rules };
}
