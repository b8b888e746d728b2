// Positive definite 2×2 tensors, as xx, xy and yy from an offset in an array.

/** eᵀ M e. Rounding can take it below zero when M is very stretched. */
export function squaredLength(m: Float64Array, at: number, x: number, y: number): number {
  return Math.abs(m[at] * x * x + 2 * m[at + 1] * x * y + m[at + 2] * y * y);
}

/** The determinant, and no less than its own rounding error. */
export function determinant(m: Float64Array, at: number): number {
  const diagonal = m[at] * m[at + 2];
  return Math.max(diagonal - m[at + 1] * m[at + 1], Number.EPSILON * diagonal);
}

/** Replaces M by log M. */
export function takeLogarithm(m: Float64Array, at: number): void {
  const half = (m[at] - m[at + 2]) / 2;
  const radius = Math.hypot(half, m[at + 1]);
  const larger = (m[at] + m[at + 2]) / 2 + radius;
  const high = Math.log(larger);
  const low = Math.log(determinant(m, at) / larger);
  const slope = radius > 0 ? (high - low) / (2 * radius) : 0;
  m[at] = (high + low) / 2 + slope * half;
  m[at + 1] *= slope;
  m[at + 2] = (high + low) / 2 - slope * half;
}

/** Replaces M by exp M. */
export function takeExponential(m: Float64Array, at: number): void {
  const mean = (m[at] + m[at + 2]) / 2;
  const half = (m[at] - m[at + 2]) / 2;
  const radius = Math.sqrt(half * half + m[at + 1] * m[at + 1]);
  const low = Math.exp(mean - radius);
  const slope = radius > 0 ? (Math.exp(mean + radius) - low) / (2 * radius) : 0;
  m[at] = low + slope * (radius + half);
  m[at + 1] *= slope;
  m[at + 2] = low + slope * (radius - half);
}

/**
 * Raises A, at `to`, until no edge is shorter in it than in B, which is `factor` times the tensor at `from`. With
 * λ₁ ≥ 1 ≥ λ₂ the roots of det(B − λA), that is A + (B − λ₂A)(λ₁ − 1)/(λ₁ − λ₂). Does nothing, and returns false,
 * if λ₁ is within `slack`.
 */
export function intersect(
  m: Float64Array,
  to: number,
  other: Float64Array,
  from: number,
  factor: number,
  slack: number,
): boolean {
  const own = determinant(m, to);
  const mean =
    (factor * (m[to] * other[from + 2] + m[to + 2] * other[from] - 2 * m[to + 1] * other[from + 1])) / (2 * own);
  const product = (factor * factor * determinant(other, from)) / own;
  const high = mean + Math.sqrt(Math.max(0, mean * mean - product));
  if (!(high > slack)) return false;
  const low = Math.min(1, product / high);
  const share = (high - 1) / (high - low);
  for (let k = 0; k < 3; k++) m[to + k] = m[to + k] * (1 - share * low) + share * factor * other[from + k];
  return true;
}
