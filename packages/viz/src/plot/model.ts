import {
  type CellPolygons,
  type Curvature,
  cellPolygons,
  createLocator,
  InputError,
  interpolate,
  meshQuality,
  recover,
} from "trivol/mesh";
import { tensorEntries } from "#input";
import { curvedValue } from "#mesh";
import { type Display, fieldNamesWith, gradientName, qualityName } from "../display.ts";
import { checkView, labelOf, type View } from "../view.ts";
import { boundsOf } from "./aspect.ts";
import { latest, lazy } from "./cache.ts";
import { fieldRange } from "./colours.ts";
import { type ContourKind, contours } from "./contours.ts";
import { connected } from "./edges.ts";
import { limitedFaces } from "./faces.ts";
import { findFlaws } from "./flaws.ts";
import { flowLines } from "./flow.ts";
import { edgeEtas } from "./rows.ts";
import { createSampler, type Drawn } from "./sampling.ts";
import { contourLevels, type Range } from "./ticks.ts";

/** One field at one time. */
export interface Field {
  readonly name: string;
  readonly label: string;
  readonly values: Float64Array;
  readonly curvature?: Curvature;
  /** With a curvature: the field on a finer mesh, whose first nodes are the true ones. */
  readonly fine?: Drawn;
  readonly perTriangle?: boolean;
  /** Over all times, so that a colour keeps its meaning during play. */
  readonly range: Range;
  /** Undefined unless the field changes with time. */
  readonly time?: number;
  /** Whether the range was chosen by the user, so that values may lie outside it. */
  readonly isFixed?: boolean;
  /** Present if the values and the range are logarithms: the field itself. */
  readonly plain?: Field;
}

export type Model = ReturnType<typeof createModel>;

/** The place in a list of the time that is nearest to this one. */
export function nearestTime(times: readonly number[], time: number): number {
  const wanted = Math.min(time, times[times.length - 1]);
  return times.reduce((best, t, k) => (Math.abs(t - wanted) <= Math.abs(times[best] - wanted) ? k : best), 0);
}

const extremes = (values: Float64Array) =>
  Float64Array.of(
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  );

/** A view, and what is derived from it. Nothing is derived until it is shown. */
export function createModel(given: View) {
  checkView(given);
  const view = { ...given, mesh: connected(given.mesh), tensor: given.tensor && tensorEntries(given.tensor) };
  const { mesh, frames = [] } = view;
  const times = frames.map(({ time }) => time);
  const own = new Map([...Object.entries(view.fields ?? {}), ...Object.entries(frames.at(-1)?.fields ?? {})]);
  const [first] = own.keys();

  const locator = createLocator(mesh);
  const sampler = lazy(() => createSampler(mesh, (x, y) => locator.nearest(x, y)));
  const fineOf = latest((values: Float64Array, curvature: Curvature) => sampler().sample(values, curvature));

  const history = (name: string) =>
    frames.length > 1 && frames.every(({ fields }) => Object.hasOwn(fields, name)) ? frames : undefined;
  /** A field in a frame, or else at the last time. */
  function stateOf(name: string, frame = frames.at(-1)) {
    const { fields = {}, curvatures = {} } = frame && Object.hasOwn(frame.fields, name) ? frame : view;
    return { values: fields[name], curvature: Object.hasOwn(curvatures, name) ? curvatures[name] : undefined };
  }
  const rangeOf = latest((name: string) => {
    const states = history(name)?.map((frame) => stateOf(name, frame)) ?? [stateOf(name)];
    return fieldRange(
      ...states.map(({ values, curvature }) =>
        curvature ? extremes(sampler().sample(values, curvature).values) : values,
      ),
    );
  });
  const minAngles = lazy(() => meshQuality(mesh).details.minAngles);
  const slopesOf = latest((values: Float64Array) => recover(mesh, values).gradients());
  const gradientOf = latest((values: Float64Array) => {
    const gradients = slopesOf(values);
    const sizes = values.map((_, node) => Math.hypot(gradients[2 * node], gradients[2 * node + 1]));
    return { values: sizes, range: fieldRange(sizes) };
  });

  /** The field of this name at the nearest time that the view holds, or undefined for the bare mesh. */
  function field(name: string, time: number): Field | undefined {
    if (own.has(name)) {
      const [series, frame] = [history(name), nearestTime(times, time)];
      const { values, curvature } = stateOf(name, series?.[frame]);
      const curved = curvature && { curvature, fine: fineOf(values, curvature) };
      return {
        name,
        label: labelOf(view, name),
        range: rangeOf(name),
        values,
        time: series && times[frame],
        ...curved,
      };
    }
    if (name === qualityName) {
      return { name, label: "smallest angle (°)", values: minAngles(), perTriangle: true, range: [0, 60] };
    }
    const source = name === gradientName ? field(first, time) : undefined;
    return source && { name, label: `|∇${first}|`, time: source.time, ...gradientOf(source.values) };
  }

  /** Bisector cells exist only on some meshes; for the others this gives the reason. */
  const cellsOf = (cells: "centroid" | "bisector") =>
    lazy((): CellPolygons | InputError => {
      try {
        return cellPolygons(mesh, { cells });
      } catch (error) {
        if (error instanceof InputError) return error;
        throw error;
      }
    });

  const bounds = boundsOf(mesh.points);
  const linesOf = ({ name, vectors }: { name: string; vectors: Float64Array }) => ({
    name,
    ...flowLines({ mesh, locator, bounds }, vectors),
  });
  const flows = new Map(Object.entries(view.flows ?? {}).map(([field, given]) => [field, lazy(() => linesOf(given))]));
  const downhill = lazy(() => {
    const values = own.get(first);
    if (!values) return undefined;
    const [low, high] = fieldRange(values);
    return linesOf({ name: `−∇${first}`, vectors: slopesOf(values).map((slope) => (high > low ? -slope : 0)) });
  });
  const flow = (field = first) => (flows.get(field) ?? [...flows.values()][0] ?? downhill)();

  const edges = lazy(() => mesh.twins.map((_, edge) => edge).filter((edge) => mesh.twins[edge] < edge));
  return {
    view,
    mesh,
    times,
    bounds,
    flow,
    minAngles,
    flaws: findFlaws(mesh, minAngles),
    /** The lines between the zeros and the ones of some fields. */
    borders: lazy(() =>
      Object.entries(view.borders ?? {}).flatMap(([field, name]) => {
        const lines = own.has(field)
          ? contours(mesh, own.get(field) as Float64Array, [0.5]).map(({ points }) => points)
          : [];
        return lines.length > 0 ? [{ name, lines }] : [];
      }),
    ),
    fieldNames: fieldNamesWith([...own.keys()]),
    field,
    /** One half-edge of each edge. */
    edges,
    etas: lazy(() => edgeEtas(mesh, view, edges())),
    limited: lazy(() => limitedFaces(mesh, view, edges())),
    cells: { centroid: cellsOf("centroid"), bisector: cellsOf("bisector") },
    locator,
    sampler,
    /** A nodal field at the point of the mesh that is nearest to this one. */
    valueAt({ values, curvature }: Field, x: number, y: number): number {
      const location = locator.nearest(x, y);
      return curvature ? curvedValue(mesh, values, curvature, location) : interpolate(mesh, values, location);
    },
    contours: latest(
      (
        values: Float64Array,
        kind: ContourKind,
        min: number,
        max: number,
        fine: Drawn | undefined,
        wanted: Display["levels"],
        isLog: boolean,
      ) => {
        const labels = new Map(contourLevels([min, max], wanted, isLog).map(({ value, label }) => [value, label]));
        const lines = contours(fine?.mesh ?? mesh, fine?.values ?? values, [...labels.keys()], fine ? "linear" : kind);
        return lines.map((line) => ({ ...line, text: labels.get(line.level) ?? "" }));
      },
    ),
  };
}
