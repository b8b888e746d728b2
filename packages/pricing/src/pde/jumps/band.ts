/** A linear map along one axis. Each result is a weighted sum of a few consecutive values. */
export class Band {
  /** How many values it takes. */
  readonly inputs: number;
  readonly rows: { first: number; readonly weights: number[] }[];

  constructor(outputs: number, inputs: number) {
    this.inputs = inputs;
    this.rows = Array.from({ length: outputs }, () => ({ first: 0, weights: [] }));
  }

  static identity(size: number): Band {
    const band = new Band(size, size);
    for (let k = 0; k < size; k++) band.add(k, k, 1);
    return band;
  }

  /** Adds to one weight. A row that the map does not have is left out. */
  add(output: number, input: number, weight: number): void {
    if (output < 0 || output >= this.rows.length) return;
    const row = this.rows[output];
    if (row.weights.length === 0) row.first = input;
    for (; row.first > input; row.first--) row.weights.unshift(0);
    while (row.weights.length <= input - row.first) row.weights.push(0);
    row.weights[input - row.first] += weight;
  }
}

/** Applies one map along the rows of a table and another along its columns. The next call reuses the result. */
export function tensorProduct(across: Band, down: Band): (values: Float64Array) => Float64Array {
  const width = across.rows.length;
  const halfway = new Float64Array(width * down.inputs);
  const out = new Float64Array(width * down.rows.length);
  return (values) => {
    for (let j = 0; j < down.inputs; j++) {
      for (let i = 0; i < width; i++) {
        const { first, weights } = across.rows[i];
        let sum = 0;
        for (let k = 0, at = j * across.inputs + first; k < weights.length; k++) sum += weights[k] * values[at + k];
        halfway[j * width + i] = sum;
      }
    }
    out.fill(0);
    for (let j = 0; j < down.rows.length; j++) {
      const { first, weights } = down.rows[j];
      for (let k = 0; k < weights.length; k++) {
        const weight = weights[k];
        for (let to = j * width, end = to + width, from = (first + k) * width; to < end; to++, from++)
          out[to] += weight * halfway[from];
      }
    }
    return out;
  };
}
