/** From rows of [column, value]. */
export function sparse(rows) {
  const rowStart = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) rowStart[i + 1] = rowStart[i] + row.length;
  const entries = rows.flat();
  return { rowStart, columns: Int32Array.from(entries, ([j]) => j), values: Float64Array.from(entries, ([, a]) => a) };
}

export const fromDense = (rows) => sparse(rows.map((row) => [...row.entries()].filter(([, a]) => a !== 0)));

/** Gauss–Jordan elimination with partial pivoting. */
export function denseSolve({ rowStart, columns, values }, b) {
  const n = b.length;
  const rows = Array.from(b, (value, i) => {
    const row = [...new Array(n).fill(0), value];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row[columns[k]] += values[k];
    return row;
  });
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++)
      if (Math.abs(rows[i][j]) > Math.abs(rows[j][j])) [rows[i], rows[j]] = [rows[j], rows[i]];
    for (let i = 0; i < n; i++)
      if (i !== j) rows[i] = rows[i].map((a, k) => a - (rows[i][j] / rows[j][j]) * rows[j][k]);
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** Central convection and diffusion on a square, with identity rows on its boundary. u = 1 solves it. */
export function convection(side, peclet) {
  const rows = Array.from({ length: side * side }, (_, i) => {
    if ([i % side, Math.floor(i / side)].some((k) => k === 0 || k === side - 1)) return [[i, 1]];
    const drifts = [
      [1, peclet / 2],
      [side, peclet / 5],
    ];
    return [
      [i, 4],
      ...drifts.flatMap(([step, drift]) => [
        [i + step, drift - 1],
        [i - step, -drift - 1],
      ]),
    ];
  });
  return { matrix: sparse(rows), b: Float64Array.from(rows, (row) => (row.length === 1 ? 1 : 0)) };
}

export const errorFrom = (x, exact) => x.reduce((most, value) => Math.max(most, Math.abs(value - exact)), 0);
