// Limited differences: step = φ(e / d) d / 2, with d = u_j − u_i and e = α (u_i − u_p) + β (u_i − u_q).
import { Ints, intAt, Reals, realAt, Singles, setReal } from "./memory";

/**
 * `stencils` has the byte offsets of i, j, p and q for each face, and `weights` its α and β. Each face's `share` is
 * r / (1 + r) for r = e / d, −1 where φ is zero, and NaN where both differences are below `floor`.
 */
export function limitSteps(
  from: usize,
  to: usize,
  stencils: Ints,
  weights: Reals,
  isSmooth: bool,
  floor: f64,
  u: Reals,
  steps: Reals,
  shares: Singles,
): void {
  for (let face = from; face < to; face++) {
    const stencil = stencils + (face << 4);
    const here = load<f64>(u + load<u32>(stencil));
    const d = load<f64>(u + load<u32>(stencil, 4)) - here;
    const e =
      realAt(weights, face << 1) * (here - load<f64>(u + load<u32>(stencil, 8))) +
      realAt(weights, (face << 1) + 1) * (here - load<f64>(u + load<u32>(stencil, 12)));
    const share = e / (d + e);
    const isActive = share > 0 && abs(e) <= abs(d + e);
    let step = 0.0;
    // Van Leer's φ is 2 r / (1 + r). The smooth one is 2 r / (1 + r²) up to r = 1, and 1 beyond.
    if (isActive && !isSmooth) step = d * share;
    else if (isActive) step = share < 0.5 ? (d * share * (1 - share)) / (1 - 2 * share * (1 - share)) : 0.5 * d;
    setReal(steps, face, step);
    store<f32>(shares + (face << 2), abs(d) + abs(e) < floor ? f32.NaN : isActive ? f32(share) : -1);
  }
}

/** y_i += Σ_k values_k x[columns_k], where columns are byte offsets and a row may have any length. */
export function addRows(
  from: usize,
  to: usize,
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  x: Reals,
  y: Reals,
): void {
  for (let i = from, k = intAt(rowStart, from); i < to; i++) {
    let sum = realAt(y, i);
    for (const end = intAt(rowStart, i + 1); k < end; k++) sum += realAt(values, k) * load<f64>(x + intAt(columns, k));
    setReal(y, i, sum);
  }
}
