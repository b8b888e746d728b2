export const colourMaps = ["viridis", "cividis", "inferno", "magma", "plasma", "greys", "diverging"] as const;

/** `diverging` runs from blue through white at zero to red. The others rise steadily in lightness. */
export type ColourMap = (typeof colourMaps)[number];

/** What can be drawn over the field. */
export const layerNames = [
  "edges",
  "nodes",
  "centroidCells",
  "bisectorCells",
  "boundaries",
  "regions",
  "eta",
  "limitedFaces",
  "flaws",
  "arrows",
  "streamlines",
  "marks",
] as const;

export type LayerName = (typeof layerNames)[number];

export const contourKinds = ["none", "linear", "smooth"] as const;

export const usualSliverAngle = 10;

/** The fields that any view offers beside its own; `none` shows the bare mesh. */
export const gradientName = "gradient magnitude";
export const qualityName = "triangle quality";

/** What can be shown of a view that has these fields. */
export function fieldNamesWith(own: readonly string[]): string[] {
  return [...new Set([...own, ...(own.length > 0 ? [gradientName] : []), "none", qualityName])];
}

/** The choices that the viewer's controls make. */
export interface Display {
  /** A field of the view, `"gradient magnitude"`, `"triangle quality"`, or `"none"` for the bare mesh. */
  readonly field: string;
  /** Whether the field is drawn as a height. */
  readonly surface: boolean;
  /** Straight in each triangle, or curved by recovered gradients. */
  readonly contours: (typeof contourKinds)[number];
  /** How values become colours. */
  readonly colourMap: ColourMap;
  /** What is drawn over the field. */
  readonly layers: readonly LayerName[];
  /** The values at the ends of the colour map; with `frame`, those of the time shown. Default: those of all times. */
  readonly range?: readonly [low: number, high: number] | "frame";
  /** Spaces the colours and the contours evenly in the logarithm of the field's size. */
  readonly logarithmic?: boolean;
  /** The contours' values, or about how many round ones to choose. Default: 10. */
  readonly levels?: number | readonly number[];
  /** In place of the view's own. */
  readonly title?: string;
  /** One of the view's lines, to plot along. */
  readonly line?: string;
  /** The layer `flaws` marks the triangles with an angle below so many degrees. Default: 10. */
  readonly sliverAngle?: number;
}
