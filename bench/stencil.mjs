/** Convection and diffusion on a square of right triangles: seven entries a row, in ascending columns. */
export function stencilMatrix(side, mass = 0) {
  const stencil = [
    [-1, -1, -0.6],
    [0, -1, -1.05],
    [-1, 0, -1.1],
    [0, 0, 5 + mass],
    [1, 0, -0.9],
    [0, 1, -0.95],
    [1, 1, -0.4],
  ];
  const rowStart = new Int32Array(side * side + 1);
  const columns = new Int32Array(7 * side * side);
  const values = new Float64Array(columns.length);
  let count = 0;
  for (let i = 0; i < side * side; i++) {
    for (const [dx, dy, value] of stencil) {
      const [x, y] = [(i % side) + dx, Math.floor(i / side) + dy];
      if (Math.min(x, y) < 0 || Math.max(x, y) >= side) continue;
      columns[count] = x + side * y;
      values[count++] = value;
    }
    rowStart[i + 1] = count;
  }
  return { rowStart, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

/** A matrix's three arrays, one after another, as the Python scripts read them. */
export function matrixBytes({ rowStart, columns, values }) {
  return Buffer.concat(
    [rowStart, columns, values].map((array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength)),
  );
}
