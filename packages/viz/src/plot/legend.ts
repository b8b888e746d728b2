// What a legend lists and how it wraps, for the viewer and the figures alike.
import type { Mesh } from "trivol/mesh";
import { countOf } from "#input";
import {
  borderColour,
  cellColours,
  crackColour,
  limitedColour,
  nameColour,
  negativeBoundaryColour,
  negativeEtaColour,
  sliverColour,
} from "./colours.ts";
import type { Model } from "./model.ts";
import { numberLabel } from "./ticks.ts";

export interface LegendEntry {
  readonly name: string;
  /** Without one, the entry is a remark and has no swatch. */
  readonly colour?: string;
  /** The further colours of a scale that starts at `colour`. Only the viewer draws them. */
  readonly ramp?: readonly string[];
  /** An area has this opacity. Without one, the entry is a line. */
  readonly opacity?: number;
}

export const swatchWidth = 20;
export const rowHeight = 20;

export const cellEntry = (kind: keyof typeof cellColours) => ({ name: `${kind} cells`, colour: cellColours[kind] });

/** The key to the layer `eta`: which tensor it is of, then the entries of its `scale`, then the counts of negative edges. */
export function etaEntries({ view, etas }: Model, scale: readonly LegendEntry[]): LegendEntry[] {
  const { inner, boundary } = etas();
  const { rows, tensor = rows ? undefined : [1, 0, 1], tensorName } = view;
  const entries = tensor?.map((entry) => numberLabel(entry, 4)).join(", ");
  const name =
    tensor?.join() === "1,0,1" ? "the identity tensor" : entries ? `D = [${entries}]` : "the equation's diffusion";
  return [
    { name: `η of ${tensorName ?? name}` },
    ...scale,
    { name: `η < 0: ${countOf(inner.length, "inner edge")}`, colour: negativeEtaColour },
    { name: `η < 0: ${countOf(boundary.length, "boundary edge")}`, colour: negativeBoundaryColour },
  ];
}

export function limitedEntry({ limited, edges }: Model): LegendEntry {
  const faces = limited();
  if (!faces) return { name: "limited faces: not known for this mesh" };
  return {
    name: `limited: ${countOf(faces.count, "face")} of ${edges().length.toLocaleString("en-US")}`,
    colour: limitedColour,
  };
}

/** The key to the layer `flaws`. */
export function flawEntries({ flaws }: Model, sliverAngle: number): LegendEntry[] {
  const [slivers, cracks, pieces] = [flaws.slivers(sliverAngle), flaws.cracks(), flaws.pieces()];
  const below = `below ${numberLabel(sliverAngle, 3)}°`;
  return [
    slivers.length > 0
      ? { name: `${countOf(slivers.length, "triangle")} ${below}`, colour: sliverColour, opacity: 1 }
      : { name: `no angle ${below}` },
    ...(cracks.length > 0 ? [{ name: `${countOf(cracks.length, "edge")} on cracks`, colour: crackColour }] : []),
    ...(pieces.length > 0 ? [{ name: `${pieces.length} separate pieces, each outlined` }] : []),
  ];
}

/** The key to the arrows, or to the streamlines. */
export function flowEntries({ flow, times }: Model, kind: "arrows" | "streamlines", field?: string): LegendEntry[] {
  const found = flow(field);
  if (!found?.longest) return [{ name: `${kind}: nothing flows` }];
  const scale = kind === "arrows" ? `, full length from ${numberLabel(found.longest, 2)}` : "";
  return [{ name: `${kind} of ${found.name}${times.length > 1 ? " at the end" : ""}${scale}` }];
}

export const borderEntries = ({ borders }: Model): LegendEntry[] =>
  borders().map(({ name }) => ({ name, colour: borderColour }));

/** The last entry of a legend that is cut short. */
export const moreEntry = (hidden: number) => ({ name: `and ${hidden} more`, colour: "transparent" });

/** The boundaries or the regions of a mesh, each with its colour. Regions take theirs after the boundaries. */
export function namedParts(mesh: Mesh, kind: "boundaries" | "regions") {
  const first = kind === "regions" ? Object.keys(mesh.boundaries).length : 0;
  return Object.entries(mesh[kind]).map(([name, members], k) => ({ name, members, colour: nameColour(first + k) }));
}

/** The entries in rows of at most this width. One that is wider has a row to itself. */
export function wrap<Entry>(entries: readonly Entry[], width: number, widthOf: (entry: Entry) => number): Entry[][] {
  const rows: Entry[][] = [];
  let room = 0;
  for (const entry of entries) {
    if (widthOf(entry) > room) {
      rows.push([]);
      room = width;
    }
    rows[rows.length - 1].push(entry);
    room -= widthOf(entry);
  }
  return rows;
}
