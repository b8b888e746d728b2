import type { Point } from "trivol/mesh";
import type { Display } from "../display.ts";
import { colourAt, colourRange, fieldRange, isDark, shareOf } from "../plot/colours.ts";
import type { Field, Model } from "../plot/model.ts";
import type { Line } from "../view.ts";
import type { World } from "./camera.ts";

export const ink = "#1c2430";

export type Scene = ReturnType<typeof createScene>;

interface SceneOptions {
  readonly model: Model;
  readonly world: World;
  readonly display: Display;
  readonly field?: Field;
  /** The fields of all panes. Those of one name share a scale. */
  readonly fields: readonly (Field | undefined)[];
  /** The node nearest to this point is selected. */
  readonly selected?: Point;
  readonly title?: string;
  /** The line that is being plotted along. */
  readonly line?: Line;
}

/** All that one pane shows, apart from the camera. */
export function createScene(options: SceneOptions) {
  const { model, world, display, field, fields } = options;
  const range = fieldRange(...fields.flatMap((other) => (other && other.name === field?.name ? [other.range] : [])));
  const colours = colourRange({ range, isFixed: field?.isFixed }, display.colourMap);
  const nodal = field?.perTriangle ? undefined : field?.values;
  const drawn = field?.fine?.values ?? nodal;
  const heights = display.surface ? drawn : undefined;
  // The field pales under the edges' η and the limited faces, which have colours of their own.
  const strength = display.layers.includes("eta") || display.layers.includes("limitedFaces") ? 0.35 : 1;
  const colourOf = (value: number) => colourAt(display.colourMap, shareOf(value, colours));
  const heightOf = (value: number) => world.z(Math.max(0, Math.min(1, shareOf(value, range))));
  return {
    ...options,
    range,
    /** The values at the ends of the colour map. */
    colours,
    strength,
    /** The triangles that the field is drawn on. The first nodes are the true ones. */
    drawnMesh: field?.fine?.mesh ?? model.mesh,
    /** The field's values at their nodes, if it is drawn as a surface. */
    heights,
    contours:
      nodal && display.contours !== "none"
        ? model.contours(nodal, display.contours, ...range, field?.fine, display.levels, !!field?.plain)
        : undefined,
    colourOf,
    /** The colour of lines and text that read well where the field has this value. */
    inkOn: (value: number) => (strength === 1 && isDark(colourOf(value)) ? "#ffffff" : ink),
    heightOf,
    nodeHeight: (node: number) => (heights ? heightOf(heights[node]) : 0),
    heightAt: (x: number, y: number) => (field && heights ? heightOf(model.valueAt(field, x, y)) : 0),
  };
}
