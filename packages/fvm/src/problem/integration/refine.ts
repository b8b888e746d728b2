/** A part of a domain of integration, with its integral taken. */
export interface Part {
  /** An estimate of that integral's error. */
  error: number;
  /** The integral's absolute value. */
  readonly size: number;
}

/** How hard to try. */
export interface Effort {
  /** The errors may add up to this share of the sizes. */
  readonly tolerance: number;
  readonly splits: number;
}

/** It stands for an error that is infinite or unknown, and can still be summed. */
const huge = 1e290;

/** Splits the part with the largest error until the sum is small, and returns the parts and their relative error. */
export function refine<P extends Part>(start: P[], split: (part: P) => P[], effort: Effort): [P[], number] {
  const heap: P[] = [];
  const done: P[] = [];
  const total = (key: keyof Part) =>
    heap.reduce(
      (sum, part) => sum + part[key],
      done.reduce((sum, part) => sum + part[key], 0),
    );
  let [error, size, largest] = [0, 0, 0];
  const add = (part: P) => {
    if (!(part.error < huge)) part.error = huge;
    error += part.error;
    size += part.size;
    if (part.error > 0) push(heap, part);
    else done.push(part);
  };
  for (const part of start) add(part);
  for (let splits = 0; heap.length > 0 && splits < effort.splits; splits++) {
    // A running sum keeps the rounding of the huge errors that have left it, so it is taken afresh as it falls.
    largest = Math.max(largest, error);
    if (!(error > 1e-8 * largest)) [error, size, largest] = [total("error"), total("size"), 0];
    if (error <= effort.tolerance * size) break;
    const worst = pop(heap);
    const parts = split(worst);
    if (parts.length === 0) done.push(worst);
    if (parts.length === 0 && worst.error > effort.tolerance * size) break;
    if (parts.length === 0) continue;
    error -= worst.error;
    size -= worst.size;
    for (const part of parts) add(part);
  }
  error = total("error");
  return [done.concat(heap), error === 0 ? 0 : error / total("size")];
}

function push<P extends Part>(heap: P[], part: P): void {
  let at = heap.length;
  for (; at > 0 && heap[(at - 1) >> 1].error < part.error; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at] = part;
}

function pop<P extends Part>(heap: P[]): P {
  const [top] = heap;
  const last = heap.pop() as P;
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].error > heap[child].error) child++;
    if (heap[child].error <= last.error) break;
    heap[at] = heap[child];
    at = child;
  }
  if (heap.length > 0) heap[at] = last;
  return top;
}
