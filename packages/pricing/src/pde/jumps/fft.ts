import FFT from "fft.js";

/** The columns and rows of a table that is stored row by row. */
export type Shape = readonly [across: number, down: number];

const powerOfTwo = (least: number): number => 2 ** Math.max(1, Math.ceil(Math.log2(least)));

/**
 * out[j] = Σ_m kernel[m] · data[j + m] in two dimensions, by FFT. It is given only for the j whose terms all lie inside
 * the data, so nothing wraps round.
 */
export class Correlation {
  /** Of the result. */
  readonly shape: Shape;
  private readonly given: Shape;
  private readonly alongRows: FFT;
  /** A kernel of one row leaves the rows apart. */
  private readonly alongColumns?: FFT;
  /** The frequencies 0 to n / 2 of the rows, each as a complex column. The others are their conjugates. */
  private readonly columns: Float64Array[];
  private readonly kernel: Float64Array[];
  private readonly work: Float64Array;
  private readonly transformed: Float64Array;

  constructor(kernel: Float64Array, kernelShape: Shape, shape: Shape) {
    this.given = shape;
    this.shape = [shape[0] - kernelShape[0] + 1, shape[1] - kernelShape[1] + 1];
    const across = powerOfTwo(shape[0]);
    const down = kernelShape[1] > 1 ? powerOfTwo(shape[1]) : shape[1] + (shape[1] % 2);
    this.alongRows = new FFT(across);
    if (kernelShape[1] > 1) this.alongColumns = new FFT(down);
    this.columns = Array.from({ length: across / 2 + 1 }, () => new Float64Array(2 * down));
    [this.work, this.transformed] = [0, 1].map(() => new Float64Array(2 * Math.max(across, down)));
    this.transformRows(kernel, kernelShape);
    this.kernel = this.columns.map((column) => {
      const spectrum = column.map((_, k) => column[k % 2]);
      this.alongColumns?.transform(spectrum, column);
      return spectrum;
    });
  }

  apply(data: Float64Array, out: Float64Array): void {
    const { alongColumns, columns, kernel, transformed } = this;
    this.transformRows(data, this.given);
    for (let frequency = 0; frequency < columns.length; frequency++) {
      const column = columns[frequency];
      const factors = kernel[frequency];
      const spectrum = alongColumns ? transformed : column;
      alongColumns?.transform(spectrum, column.fill(0, 2 * this.given[1]));
      for (let k = 0; k < factors.length; k += 2) {
        const real = spectrum[k] * factors[k] + spectrum[k + 1] * factors[k + 1];
        spectrum[k + 1] = spectrum[k + 1] * factors[k] - spectrum[k] * factors[k + 1];
        spectrum[k] = real;
      }
      alongColumns?.inverseTransform(column, spectrum);
    }
    this.restoreRows(out);
  }

  /** Two real rows a and b go through one transform, as z = a + i b. Then 2 A(k) = Z(k) + Z*(−k). */
  private transformRows(data: Float64Array, [across, down]: Shape): void {
    const { alongRows, columns, work, transformed: z } = this;
    const { size } = alongRows;
    work.fill(0);
    for (let row = 0; row < down; row += 2) {
      const isPair = row + 1 < down;
      for (let i = 0, at = row * across; i < across; i++, at++) {
        work[2 * i] = data[at];
        work[2 * i + 1] = isPair ? data[at + across] : 0;
      }
      alongRows.transform(z, work);
      for (let k = 0; k < columns.length; k++) {
        const column = columns[k];
        const mirror = 2 * ((size - k) & (size - 1));
        column[2 * row] = (z[2 * k] + z[mirror]) / 2;
        column[2 * row + 1] = (z[2 * k + 1] - z[mirror + 1]) / 2;
        column[2 * row + 2] = (z[2 * k + 1] + z[mirror + 1]) / 2;
        column[2 * row + 3] = (z[mirror] - z[2 * k]) / 2;
      }
    }
  }

  private restoreRows(out: Float64Array): void {
    const { alongRows, columns, work, transformed: z } = this;
    const { size } = alongRows;
    const [across, down] = this.shape;
    for (let row = 0; row < down; row += 2) {
      for (let k = 0; k < columns.length; k++) {
        const column = columns[k];
        const mirror = 2 * ((size - k) & (size - 1));
        z[mirror] = column[2 * row] + column[2 * row + 3];
        z[mirror + 1] = column[2 * row + 2] - column[2 * row + 1];
        z[2 * k] = column[2 * row] - column[2 * row + 3];
        z[2 * k + 1] = column[2 * row + 2] + column[2 * row + 1];
      }
      alongRows.inverseTransform(work, z);
      for (let i = 0, at = row * across; i < across; i++, at++) {
        out[at] = work[2 * i];
        if (row + 1 < down) out[at + across] = work[2 * i + 1];
      }
    }
  }
}
