import { expect, test } from "vitest";
import { writeMatrixMarket } from "../src/operator/matrix-market.ts";

test("a matrix is counted from 1, with repeated entries added up", () => {
  const matrix = {
    rowStart: Int32Array.of(0, 3, 3, 4),
    columns: Int32Array.of(0, 2, 0, 1),
    values: Float64Array.of(1, -1e-30, 2, 1 / 3),
  };
  expect(writeMatrixMarket(matrix)).toBe(
    "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 3\n1 3 -1e-30\n3 2 0.3333333333333333\n",
  );
});

test("a vector is one dense column of finite numbers", () => {
  expect(writeMatrixMarket(Float64Array.of(1, -2.5))).toBe("%%MatrixMarket matrix array real general\n2 1\n1\n-2.5\n");
  expect(() => writeMatrixMarket([1, Number.NaN])).toThrow(/NaN/);
});
