/** The addresses of arrays of i32, f64 and f32. TypeScript keeps them apart where a kernel is called. */
export type Ints = usize;
export type Reals = usize;
export type Singles = usize;

export function intAt(array: usize, i: usize): usize {
  return load<u32>(array + (i << 2));
}

export function setInt(array: usize, i: usize, value: usize): void {
  store<u32>(array + (i << 2), u32(value));
}

export function realAt(array: usize, i: usize): f64 {
  return load<f64>(array + (i << 3));
}

export function setReal(array: usize, i: usize, value: f64): void {
  store<f64>(array + (i << 3), value);
}

/** The entries of `vector` at the two byte offsets stored at `offsets`. */
export function pairAt(vector: usize, offsets: usize): v128 {
  const low = v128.load64_zero(vector + load<u32>(offsets));
  return v128.load64_lane(vector + load<u32>(offsets, 4), low, 1);
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Each thread has an instance of its own, on the same memory. The caller's is number 0. */
export let thread: usize = 0;

export function setThread(index: usize): void {
  thread = index;
}

/** A kernel returns its first sum, and leaves any others in its thread's cache line at the start of the memory. */
export function leaveSecondSum(sum: f64): void {
  store<f64>(thread << 6, sum);
}

export function leaveThirdSum(sum: f64): void {
  store<f64>(thread << 6, sum, 8);
}
