/** Cells that are alternately short and long, however many there are. */
export const jagged = (cells) => Float64Array.from({ length: cells + 1 }, (_, i) => (i + 0.3 * (i % 2)) / cells);

/** The order at which an error falls when a count doubles. */
export const order = (error, count) => Math.log2(error(count) / error(2 * count));

/** u = e^−t sin(2x + 1), with coefficients that vary in space and time. */
export const wave = (x, t) => Math.exp(-t) * Math.sin(2 * x + 1);
export const slope = (x, t) => 2 * Math.exp(-t) * Math.cos(2 * x + 1);
export const diffusion = (x, t) => 0.5 + x * t;
export const velocity = (x, t) => 1 - 3 * x + t;
export const decay = (x, t) => x + t;
export const source = (x, t) => (4 * diffusion(x, t) + decay(x, t) - 1) * wave(x, t) + velocity(x, t) * slope(x, t);

export const even = (cells) => Float64Array.from({ length: cells + 1 }, (_, i) => i / cells);

/** The largest error at a solution's nodes. */
export const worstError = ({ nodes, values }, exact) =>
  values.reduce((worst, u, i) => Math.max(worst, Math.abs(u - exact(nodes[i]))), 0);
