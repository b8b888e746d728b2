/** A value for each asset. */
export function perAsset<T>(given: T | readonly T[], assets: number): T[] {
  return Array.isArray(given) ? [...given] : Array.from({ length: assets }, () => given as T);
}
