// What a page leaves out of a large view, so as to stay small: digits that no picture shows, and what can be made again.
import type { Mesh } from "trivol/mesh";
import { mapValues } from "#input";
import { boundsOf } from "./plot/aspect.ts";
import { fieldRange } from "./plot/colours.ts";
import type { Fields, View } from "./view.ts";

/** A view of up to so many nodes keeps all its digits and coefficients. */
const MOST_WHOLE = 20_000;
/** The bits that are kept, of a range: for values and coordinates, for earlier times and rounds, and for what only bends a line. */
const BITS = { answer: 22, earlier: 13, direction: 10 };
/** No node moves by more than this share of the least height of a triangle. */
const SHIFT = 1 / 2000;
/** Beyond this many nodes, a quadratic field is drawn from its nodes anyway. */
const MOST_CURVED = 100_000;

const ROUNDED =
  "This large page holds its values to six digits of their range, without the discrete equation. For all digits, write a .vtu file.";

const roundedTo = (values: Float64Array, step: number) =>
  step > 0 && step < Infinity ? values.map((value) => Math.round(value / step) * step + 0) : values;

/** A power of two, so that the rounded values lie exactly on a lattice. */
const stepFor = (extent: number, bits: number) => 2 ** (Math.ceil(Math.log2(extent)) - bits);

function rounded(values: Float64Array, bits: number): Float64Array {
  const [min, max] = fieldRange(values.filter(Number.isFinite));
  return roundedTo(values, stepFor(max - min, bits));
}

function leastHeight({ points, triangles }: View["mesh"]): number {
  let least = Infinity;
  for (let edge = 0; edge < triangles.length; edge++) {
    const first = edge - (edge % 3);
    const a = 2 * triangles[edge];
    const b = 2 * triangles[first + ((edge + 1) % 3)];
    const c = 2 * triangles[first + ((edge + 2) % 3)];
    const dx = points[b] - points[a];
    const dy = points[b + 1] - points[a + 1];
    const twiceArea = dx * (points[c + 1] - points[a + 1]) - dy * (points[c] - points[a]);
    least = Math.min(least, Math.abs(twiceArea) / Math.sqrt(dx * dx + dy * dy));
  }
  return least;
}

/** The twins are found again when the page opens. A curvature needs them as they are. */
function lightMesh(mesh: View["mesh"], keepsTwins: boolean): View["mesh"] {
  const { x, y } = boundsOf(mesh.points);
  const step = Math.min(
    stepFor(Math.max(x[1] - x[0], y[1] - y[0]), BITS.answer),
    stepFor(SHIFT * leastHeight(mesh), 0),
  );
  const { triangles, twins, boundaries, regions } = mesh as Mesh;
  return { points: roundedTo(mesh.points, step), triangles, boundaries, regions, ...(keepsTwins && { twins }) };
}

export function lighten(view: View): View {
  const nodes = view.mesh.points.length / 2;
  if (nodes <= MOST_WHOLE || view.notes?.some(({ rows }) => rows.Digits === ROUNDED)) return view;
  const made = new Map<Float64Array, Float64Array>();
  const light = (fields: Fields = {}, bits = BITS.answer) =>
    mapValues(
      fields,
      (values) => made.get(values) ?? (made.set(values, rounded(values, bits)).get(values) as Float64Array),
    );
  const isCurved = !!view.curvatures && nodes <= MOST_CURVED;
  const curved = (curvatures: View["curvatures"]) =>
    isCurved && curvatures
      ? mapValues(curvatures, (own) => ({ ...own, surplus: rounded(Float64Array.from(own.surplus), BITS.direction) }))
      : undefined;
  const { rows, limitedFaces, tensor, tensorName, flows, frames, earlierRounds, notes = [], ...rest } = view;
  return {
    ...rest,
    // Without its rows, the η of a varying diffusion is not known.
    ...((tensor || !rows) && { tensor, tensorName }),
    mesh: lightMesh(view.mesh, isCurved),
    fields: light(view.fields),
    curvatures: curved(view.curvatures),
    flows: flows && mapValues(flows, (flow) => ({ ...flow, vectors: rounded(flow.vectors, BITS.direction) })),
    frames: frames?.map(({ time, fields, curvatures }, k) => ({
      time,
      fields: light(fields, k + 1 < frames.length ? BITS.earlier : BITS.answer),
      curvatures: curved(curvatures),
    })),
    earlierRounds: earlierRounds?.map((round) => ({
      ...round,
      mesh: lightMesh(round.mesh, false),
      fields: light(round.fields, BITS.earlier),
    })),
    notes: [...notes, { title: "This page", rows: { Digits: ROUNDED } }],
  };
}
