import type { Claim } from "../../contracts/claim.ts";
import { Band } from "./band.ts";
import { MARGIN, type Span } from "./kernel.ts";
import { magnification, ORDER } from "./spline.ts";
import { fromLattice, toLattice } from "./transfer.ts";

interface LatticePlan {
  readonly tilt: number;
  /** The lowest and the highest jump. */
  readonly sizes: readonly number[];
  /** The spacing, unless that takes more than so many points. */
  readonly finest: number;
  readonly points: number;
}

/** One factor's way to the lattice and back. */
export interface LatticeAxis {
  /** The grid's lines, with more past each barrier, and the place of the first of its own among them. */
  readonly extended: Float64Array;
  readonly offset: number;
  readonly to: Band;
  readonly from: Band;
  readonly tiltPerCell: number;
  /** How far each point of the lattice lies past the last line, in widths of the last cell. */
  readonly beyond: Float64Array;
}

/** A factor that does not jump. */
export function stillAxis(lines: Float64Array): LatticeAxis {
  const same = Band.identity(lines.length);
  return { extended: lines, offset: 0, to: same, from: same, tiltPerCell: 0, beyond: new Float64Array(lines.length) };
}

/** The lattice covers the lines, and past each end the longest jump and the reach of the splines. */
export function jumpingAxis(
  lines: Float64Array,
  { walls, settledAbove = Infinity, criticalPrices, floor }: Claim,
  { tilt, sizes, finest, points }: LatticePlan,
): LatticeAxis & { span: Span } {
  const [bottom, top] = [lines[0], lines[lines.length - 1]];
  // Cash dividends put a line at a price of zero, which has no logarithm.
  const least = bottom > 0 ? bottom : lines[1] / 2;
  const length = Math.log(top / least);
  const spacing = Math.max(finest, (length + sizes[1] - sizes[0]) / (points - 2 * MARGIN - ORDER - 5));
  const span = { spacing, lowest: Math.ceil(sizes[0] / spacing) - 1, highest: Math.floor(sizes[1] / spacing) + 1 };
  const [down, up] = [MARGIN - span.lowest, MARGIN + span.highest];

  const count = Math.ceil(length / spacing) + ORDER + 1;
  const inner = { origin: Math.log(least) - (ORDER / 2) * spacing, spacing, count, tilt };
  const outer = { ...inner, origin: inner.origin - down * spacing, count: count + down + up };

  // Past a barrier the value is the floor, which more lines follow; or else a constant, which two lines can say.
  const marks = criticalPrices.map(({ price }) => price);
  const past = (end: number, side: number, cells: number): number[] => {
    const even = Array.from({ length: floor ? cells + ORDER : 1 }, (_, k) => end * Math.exp(side * (k + 1) * spacing));
    const kinks = marks.filter((price) => floor && side * Math.log(price / end) > 1e-6);
    const clear = even.filter((price) => kinks.every((kink) => Math.abs(Math.log(price / kink)) > spacing / 4));
    return [...new Set([...clear, ...kinks])].sort((a, b) => a - b);
  };
  const isAt = (line: number, wall = 0) => wall > 0 && Math.abs(line - wall) < 1e-9 * line;
  const before = isAt(bottom, walls?.lower) ? past(bottom, -1, down) : [];
  const after = isAt(top, walls?.upper) || isAt(top, settledAbove) ? past(top, 1, up) : [];
  const extended = Float64Array.from([...before, ...lines, ...after]);
  const kinkLines = [
    ...[bottom, top],
    ...criticalPrices.filter(({ price, isKink }) => isKink || price < bottom || price > top).map(({ price }) => price),
  ];
  const [lastButOne, last] = extended.subarray(-2);
  const meanPrice = (point: number) => magnification(spacing) * Math.exp(outer.origin + point * spacing);
  return {
    beyond: new Float64Array(outer.count).map((_, point) => (meanPrice(point) - last) / (last - lastButOne)),
    span,
    extended,
    offset: before.length,
    to: toLattice(extended, kinkLines, outer),
    from: fromLattice(lines, least, inner),
    tiltPerCell: tilt * spacing,
  };
}
