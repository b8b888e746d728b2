import { applyPalette, GIFEncoder, quantize } from "gifenc";
import { rasterise } from "./png.ts";

/** An animation lasts about this long, unless a frame would be too brief or too slow. The last is held before it repeats. */
const DELAY_MS = { whole: 4000, least: 40, most: 400, last: 1200 };

/** Figures of one size as the frames of a GIF. */
export async function renderGif(figures: readonly string[]): Promise<Uint8Array> {
  const gif = GIFEncoder();
  const delay = Math.max(DELAY_MS.least, Math.min(DELAY_MS.most, DELAY_MS.whole / figures.length));
  let palette: number[][] | undefined;
  for (const [k, figure] of figures.entries()) {
    const { pixels, width, height } = await rasterise(figure, 1, (image) => ({
      pixels: image.pixels,
      width: image.width,
      height: image.height,
    }));
    // The colour bar has every band's colour, so the first frame's palette serves all, and nothing flickers.
    palette ??= quantize(pixels, 256);
    const options = { palette: k === 0 ? palette : undefined, delay: k + 1 < figures.length ? delay : DELAY_MS.last };
    gif.writeFrame(applyPalette(pixels, palette), width, height, options);
  }
  gif.finish();
  return gif.bytes();
}
