import { checkFinite, checkLength, checkPattern, type SparseMatrix } from "#sparse";

/**
 * The text of a Matrix Market file, which SciPy, MATLAB and Julia read: coordinates for a matrix, one dense column
 * for a vector. Every number reads back as the same double.
 */
export function writeMatrixMarket(data: SparseMatrix | ArrayLike<number>): string {
  if (!("rowStart" in data)) {
    checkFinite("vector", data);
    return ["%%MatrixMarket matrix array real general", `${data.length} 1`, ...Array.from(data), ""].join("\n");
  }
  const { rowStart, columns, values } = data;
  checkPattern(data);
  checkLength("values", values, columns.length);
  checkFinite("values", values);
  const size = rowStart.length - 1;
  const rows: string[] = [];
  let count = 0;
  for (let i = 0; i < size; i++) {
    // Readers disagree on repeated entries, so they are added up here.
    const row = new Map<number, number>();
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row.set(columns[k], (row.get(columns[k]) ?? 0) + values[k]);
    rows.push(Array.from(row, ([j, value]) => `${i + 1} ${j + 1} ${value}\n`).join(""));
    count += row.size;
  }
  return `%%MatrixMarket matrix coordinate real general\n${size} ${size} ${count}\n${rows.join("")}`;
}
