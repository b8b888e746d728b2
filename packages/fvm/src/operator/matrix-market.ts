import { checkFinite, checkLength, checkPattern, type SparseMatrix } from "#sparse";

/** How many rows make a piece of a file. */
const PIECE_ROWS = 4096;

/**
 * The text of a Matrix Market file, which SciPy, MATLAB and Julia read: coordinates for a matrix, one dense column
 * for a vector. Every number reads back as the same double.
 */
export function writeMatrixMarket(data: SparseMatrix | ArrayLike<number>): string {
  return Array.from(matrixMarketPieces(data)).join("");
}

/** The text of {@link writeMatrixMarket} in pieces, for a file that is longer than a string can be. */
export function* matrixMarketPieces(data: SparseMatrix | ArrayLike<number>): Iterable<string> {
  if (!("rowStart" in data)) {
    checkFinite("vector", data);
    yield `%%MatrixMarket matrix array real general\n${data.length} 1\n`;
    yield* inPieces(data.length, (i) => `${data[i]}\n`);
    return;
  }
  const { rowStart, columns, values } = data;
  checkPattern(data);
  checkLength("values", values, columns.length);
  checkFinite("values", values);
  const size = rowStart.length - 1;
  // Readers disagree on repeated entries, so they are added up here.
  function rowAt(i: number): Map<number, number> {
    const row = new Map<number, number>();
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row.set(columns[k], (row.get(columns[k]) ?? 0) + values[k]);
    return row;
  }
  let count = 0;
  for (let i = 0; i < size; i++) count += rowAt(i).size;
  yield `%%MatrixMarket matrix coordinate real general\n${size} ${size} ${count}\n`;
  yield* inPieces(size, (i) => {
    let lines = "";
    for (const [j, value] of rowAt(i)) lines += `${i + 1} ${j + 1} ${value}\n`;
    return lines;
  });
}

function* inPieces(rows: number, textOf: (row: number) => string): Iterable<string> {
  for (let first = 0; first < rows; first += PIECE_ROWS) {
    yield Array.from({ length: Math.min(PIECE_ROWS, rows - first) }, (_, k) => textOf(first + k)).join("");
  }
}
