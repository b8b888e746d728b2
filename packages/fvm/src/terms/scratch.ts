/** A buffer that can shrink, where the engine has them. */
type Shrinkable = ArrayBuffer & { resize?(bytes: number): void };
const Shrinkable = ArrayBuffer as new (bytes: number, options: { maxByteLength: number }) => Shrinkable;

/** From this many matrix entries on, about half a million nodes, memory counts for more than a few per cent of the time. */
export const LARGE = 3.5e6;

/** Room to work in. A large one is given back at once after each use, where the collector might wait past the peak. */
export class Scratch {
  private readonly length: number;
  private kept: Float64Array | undefined;

  constructor(length: number) {
    this.length = length;
  }

  lend<Result>(work: (room: Float64Array) => Result): Result {
    const { length } = this;
    if (length < LARGE) {
      this.kept ??= new Float64Array(length);
      return work(this.kept);
    }
    const buffer = new Shrinkable(8 * length, { maxByteLength: 8 * length });
    const result = work(new Float64Array(buffer, 0, length));
    buffer.resize?.(0);
    return result;
  }
}
