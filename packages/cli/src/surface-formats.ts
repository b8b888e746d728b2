import type { Solution } from "trivol/fvm";
import type { Surface } from "trivol/pricing";
import { InputError, type Path } from "#input";
import { csvChunks } from "./csv.ts";
import type { Format } from "./files.ts";
import { formats, type Result } from "./formats.ts";
import { type Pictured, pictureFormats } from "./pictures.ts";
import { linearSystem } from "./solution-formats.ts";

/** What `trivol price` has to write. */
export interface SurfaceResult extends Pictured {
  surface: Surface;
  /** Read only for the files that need it. */
  solution: Solution;
}

/** Why a mesh file cannot be written for one factor. */
export function needsTwoFactors(file: string, key?: Path): InputError {
  return new InputError(
    `with one factor the prices lie on a line, and --out ${file} needs a mesh. Write a .csv file, a page or a figure.`,
    key,
  );
}

function forSurfaces(extension: string, format: Format<Result>): Format<SurfaceResult> {
  return {
    companions: format.companions,
    async render({ surface, picture }, stem) {
      const { price, exercise, greeks } = surface;
      const region = exercise && { exercise };
      if ("mesh" in surface) {
        return format.render({ mesh: surface.mesh, fields: { u: price, ...region }, derived: greeks, picture }, stem);
      }
      const drawn = pictureFormats.get(extension);
      if (drawn) return drawn.render({ picture }, stem);
      if (extension !== ".csv") throw needsTwoFactors(stem + extension);
      return [csvChunks(Object.entries({ spot: surface.spots, price, ...region, ...greeks }))];
    },
  };
}

/** The formats of `trivol price --out`, by extension. */
export const surfaceFormats: ReadonlyMap<string, Format<SurfaceResult>> = new Map([
  ...Array.from(formats, ([extension, format]) => [extension, forSurfaces(extension, format)] as const),
  [".mtx", linearSystem],
]);
