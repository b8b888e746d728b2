import { InputError } from "#input";

/** MurmurHash3's finaliser, in which every bit of the input changes about half of the output. */
function mix(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/**
 * A value for each node, uniform on [0, 1) and independent of the others. It depends only on the seed, the stream and
 * the node's place, so it is the same however the nodes are numbered.
 */
export function randomData(seed = 0, stream = 0): (x: number, y: number) => number {
  if (!Number.isSafeInteger(seed)) throw new InputError("give a whole number.", ["seed"]);
  const bytes = new DataView(new ArrayBuffer(32));
  bytes.setFloat64(0, seed + 0);
  bytes.setFloat64(8, stream);
  return (x, y) => {
    // Adding zero turns −0 into 0.
    bytes.setFloat64(16, x + 0);
    bytes.setFloat64(24, y + 0);
    let hash = 0;
    for (let at = 0; at < 32; at += 4) hash = mix((hash + 0x9e3779b9) ^ bytes.getInt32(at));
    return (hash >>> 0) / 2 ** 32;
  };
}
