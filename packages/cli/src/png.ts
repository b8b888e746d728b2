import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Pixels for each unit of the SVG: a figure 720 units wide prints 4.8 inches wide at 300 dpi. */
const PRINT_ZOOM = 2;

/** A file that the build put in `dist/figures`. The package finds itself by name, wherever this code was bundled to. */
function readAsset(name: string): Promise<Uint8Array> {
  const manifest = createRequire(import.meta.url).resolve("trivol/package.json");
  return readFile(join(dirname(manifest), "dist", "figures", name));
}

async function loadRasteriser() {
  const [{ initWasm, Resvg }, wasm, font] = await Promise.all([
    import("@resvg/resvg-wasm"),
    readAsset("resvg.wasm"),
    readAsset("DejaVuSans.ttf"),
  ]);
  await initWasm(wasm);
  return { Resvg, font };
}

let rasteriser: ReturnType<typeof loadRasteriser> | undefined;

type Image = { readonly pixels: Uint8Array; readonly width: number; readonly height: number; asPng(): Uint8Array };

/** Draws an SVG as a PNG at twice its size. */
export const renderPng = (svg: string): Promise<Uint8Array> => rasterise(svg, PRINT_ZOOM, (image) => image.asPng());

/** Draws an SVG, and lends the image to `read`. It needs no browser, and all text is set in the font that Trivol ships. */
export async function rasterise<Result>(svg: string, zoom: number, read: (image: Image) => Result): Promise<Result> {
  rasteriser ??= loadRasteriser();
  const { Resvg, font } = await rasteriser;
  const drawing = new Resvg(svg, {
    fitTo: { mode: "zoom", value: zoom },
    font: { fontBuffers: [font], defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" },
  });
  try {
    const image = drawing.render();
    const result = read(image);
    image.free();
    return result;
  } finally {
    drawing.free();
  }
}
