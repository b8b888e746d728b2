// Finding a place among the rising lines of a grid.

/** The index of the line nearest to x. */
export function nearestLine(lines: Float64Array, x: number): number {
  let [low, high] = [0, lines.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= x) low = middle;
    else high = middle;
  }
  return high > low && lines[high] - x < x - lines[low] ? high : low;
}

/** The index of the line that starts the cell holding x. Beyond the lines, that of the first or the last cell. */
export function cellAt(lines: Float64Array, x: number): number {
  const nearest = nearestLine(lines, x);
  return Math.max(0, Math.min(lines.length - 2, nearest - Number(x < lines[nearest])));
}
