/** The scalar product of two short lists. */
export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, entry, k) => sum + entry * b[k], 0);
}

/** aᵀ M b, for a small matrix M by rows. */
export function bilinear(a: readonly number[], matrix: readonly (readonly number[])[], b: readonly number[]): number {
  return a.reduce((sum, entry, k) => sum + entry * dot(matrix[k], b), 0);
}
