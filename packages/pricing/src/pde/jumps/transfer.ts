import { cellAt } from "../grid-lines.ts";
import { Band } from "./band.ts";
import { gauss, ORDER, splinesAt } from "./spline.ts";

/** Evenly spaced logarithms of a price. */
export interface Lattice {
  readonly origin: number;
  readonly spacing: number;
  readonly count: number;
  /** It holds a value times e^(−tilt · distance), so that the rounding of a huge value does not swamp the others. */
  readonly tilt: number;
}

/** Cubics through lines that are spaced more unevenly than this swing wildly. */
const UNEVEN = 16;

/**
 * From the lines of a grid to the means under the lattice's splines, of the cubics through the values. A mean, unlike a
 * sample, is right to high order however a kink or a barrier falls between the lattice's points.
 */
export function toLattice(lines: Float64Array, kinkLines: readonly number[], lattice: Lattice): Band {
  const { origin, spacing, count, tilt } = lattice;
  const band = new Band(count, lines.length);
  const halfSupport = ORDER / 2;
  const edges = [
    ...Array.from({ length: count + ORDER }, (_, k) => k - halfSupport),
    ...lines
      .map((price) => (Math.log(price) - origin) / spacing)
      .filter((z) => z > -halfSupport && z < count - 1 + halfSupport),
  ].sort((a, b) => a - b);
  const fades = new Float64Array(count).map((_, k) => Math.exp(-tilt * k * spacing));
  for (let piece = 1; piece < edges.length; piece++) {
    const width = edges[piece] - edges[piece - 1];
    for (const { at, weight } of gauss) {
      const z = edges[piece - 1] + at * width;
      const stencil = interpolantAt(lines, kinkLines, Math.exp(origin + z * spacing));
      const { first, values } = splinesAt(z);
      for (let k = Math.max(0, -first); k < values.length && first + k < count; k++) {
        const share = weight * width * values[k] * fades[first + k];
        for (let n = 0; n < stencil.weights.length; n++)
          band.add(first + k, stencil.first + n, share * stencil.weights[n]);
      }
    }
  }
  return band;
}

/** From a lattice's splines to the lines. A line below the price `least` continues what lies above it linearly. */
export function fromLattice(lines: Float64Array, least: number, { origin, spacing, count, tilt }: Lattice): Band {
  const band = new Band(lines.length, count);
  const read = (line: number, price: number, share: number) => {
    const { first, values } = splinesAt((Math.log(price) - origin) / spacing);
    for (const [k, value] of values.entries())
      band.add(line, first + k, share * value * Math.exp(tilt * (first + k) * spacing));
  };
  const above = Math.min(2 * least, lines[lines.length - 1]);
  lines.forEach((price, line) => {
    const share = price < least ? (price - least) / (above - least) : 0;
    read(line, Math.max(price, least), 1 - share);
    if (share) read(line, above, share);
  });
  return band;
}

/** The weights of the cubic through the nearest lines. Beyond the lines, a value continues linearly in the price. */
export function interpolantAt(lines: Float64Array, kinkLines: readonly number[], price: number) {
  const cell = cellAt(lines, price);
  const share = (price - lines[cell]) / (lines[cell + 1] - lines[cell]);
  if (share >= 0 && share <= 1) {
    let [first, last] = [cell, cell + 1];
    const isOpen = (end: number) => end > 0 && end < lines.length - 1 && !isKink(lines[end], kinkLines);
    while (last - first < 3 && (isOpen(first) || isOpen(last))) {
      if (isOpen(first) && (first === cell || !isOpen(last))) first--;
      else last++;
    }
    const weights: number[] = [];
    let [narrowest, widest] = [Infinity, 0];
    for (let own = first; own <= last; own++) {
      let weight = 1;
      for (let other = first; other <= last; other++)
        if (other !== own) weight *= (price - lines[other]) / (lines[own] - lines[other]);
      weights.push(weight);
      if (own === last) break;
      narrowest = Math.min(narrowest, lines[own + 1] - lines[own]);
      widest = Math.max(widest, lines[own + 1] - lines[own]);
    }
    if (widest <= UNEVEN * narrowest) return { first, weights };
  }
  return { first: cell, weights: [1 - share, share] };
}

function isKink(line: number, kinkLines: readonly number[]): boolean {
  for (const kink of kinkLines) if (Math.abs(line - kink) <= 1e-9 * kink) return true;
  return false;
}
