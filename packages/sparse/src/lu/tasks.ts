import type { Analysis } from "./analysis.ts";

/** As in ../../kernels/lu-layout.ts. */
export const PANEL = 32;
/** From these numbers of rows on, the tree is split once more for threads. Each split costs memory for fronts. */
const SPLITS_AT = [10_000, 40_000];

/** The fronts `firstFront` ≤ f < `endFront`, with the bytes that they need if no pivot is delayed. */
export interface Task {
  readonly firstFront: number;
  readonly endFront: number;
  readonly factorBytes: number;
  readonly workBytes: number;
}

/** Upper bounds for the layouts in ../../kernels/lu-layout.ts and lu-fronts.ts. */
function measure({ pivotStart, borderStart, firstChild }: Analysis, firstFront: number, endFront: number): Task {
  const updateBytes = (front: number) => 8 * (borderStart[front + 1] - borderStart[front] + 1) ** 2 + 32;
  let [factorBytes, workBytes, stack] = [0, 0, 0];
  for (let front = firstFront; front < endFront; front++) {
    const border = borderStart[front + 1] - borderStart[front];
    const size = border + pivotStart[front + 1] - pivotStart[front];
    for (let left = size; left > border; left -= PANEL) {
      const pivots = Math.min(PANEL, left - border);
      const rest = (left - pivots + 3) & ~3;
      factorBytes += 8 * (pivots + 2) * (pivots + 2 * rest) - 24 * rest + 48;
    }
    workBytes = Math.max(workBytes, stack + 8 * (size + 5) * (size + 5 + PANEL) + 128);
    if (firstChild[front] >= firstFront) stack -= updateBytes(firstChild[front]) + updateBytes(front - 1);
    stack += updateBytes(front);
  }
  return { firstFront, endFront, factorBytes, workBytes };
}

/**
 * Splits the tree into waves of tasks. A wave's tasks are independent, and need only those of earlier waves. The split
 * depends on the pattern alone, so threads never change a result.
 */
export function planWaves(analysis: Analysis): Task[][] {
  const { firstChild, order } = analysis;
  const splits = SPLITS_AT.filter((rows) => order.length >= rows).length;
  const waves = Array.from({ length: splits + 1 }, (): Task[] => []);
  function split(firstFront: number, root: number, wave: number): void {
    const isWhole = wave === 0 || firstChild[root] < 0;
    waves[wave].push(measure(analysis, isWhole ? firstFront : root, root + 1));
    if (isWhole) return;
    split(firstFront, firstChild[root], wave - 1);
    split(firstChild[root] + 1, root - 1, wave - 1);
  }
  split(0, firstChild.length - 1, splits);
  return waves;
}
