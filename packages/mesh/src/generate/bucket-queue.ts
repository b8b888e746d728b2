import { IntList } from "../core/int-list.ts";

const float = new Float64Array(1);
const words = new Uint32Array(float.buffer);
const highWord = new Uint8Array(Uint16Array.of(1).buffer)[0];

/** A queue of triangles that serves small keys first, to within a factor of two. Adding one again moves it. */
export class BucketQueue {
  /** A first-in, first-out bucket for each binary exponent. */
  private readonly buckets = new Array<IntList | undefined>(2048).fill(undefined);
  private readonly served = new Int32Array(2048);
  private readonly bucketOf = new IntList();
  private lowest = 2048;

  add(triangle: number, key: number): void {
    float[0] = key;
    const bucket = words[highWord] >>> 20;
    while (this.bucketOf.length <= triangle) this.bucketOf.push(-1);
    if (this.bucketOf.items[triangle] === bucket) return;
    this.bucketOf.items[triangle] = bucket;
    this.buckets[bucket] ??= new IntList();
    this.buckets[bucket].push(triangle);
    this.lowest = Math.min(this.lowest, bucket);
  }

  /** The next triangle, or −1. */
  take(): number {
    for (; this.lowest < this.buckets.length; this.lowest++) {
      const bucket = this.buckets[this.lowest];
      if (!bucket) continue;
      while (this.served[this.lowest] < bucket.length) {
        const triangle = bucket.items[this.served[this.lowest]++];
        if (this.bucketOf.items[triangle] !== this.lowest) continue;
        this.bucketOf.items[triangle] = -1;
        return triangle;
      }
      bucket.length = this.served[this.lowest] = 0;
    }
    return -1;
  }
}
