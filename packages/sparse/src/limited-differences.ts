import type { Ints, Reals, Singles } from "./address.ts";
import type { Arena } from "./arena.ts";

/** The faces of a limiter, as ../kernels/limiter.ts describes them. */
export interface LimitedStencils {
  readonly count: number;
  readonly isSmooth: boolean;
  /** Writes a face's nodes i, j, p and q; then its α and β, and the factors by which its step enters rows i and j. */
  describe(face: number, nodes: Int32Array, weights: Float64Array): void;
}

/** A copy of those faces in an arena. Each step is found once, and the rows then gather them, so threads share no write. */
export class LimitedCopy {
  private readonly arena: Arena;
  private readonly size: number;
  private readonly count: number;
  private readonly faces: { stencils: Ints; weights: Reals; isSmooth: number; steps: Reals; shares: Singles };
  private readonly rows: { rowStart: Ints; columns: Ints; values: Reals };

  static bytesFor(size: number, { count }: LimitedStencils): number {
    return 4 * size + 68 * count + 8 * 64;
  }

  constructor(arena: Arena, size: number, { count, isSmooth, describe }: LimitedStencils) {
    [this.arena, this.size, this.count] = [arena, size, count];
    const reserve = <Kind extends Ints | Reals | Singles>(bytes: number) => arena.reserve<Kind>(bytes * count);
    this.faces = {
      stencils: reserve(16),
      weights: reserve(16),
      isSmooth: Number(isSmooth),
      steps: reserve(8),
      shares: reserve(4),
    };
    this.rows = { rowStart: arena.allocate(4 * (size + 2)), columns: reserve(8), values: reserve(16) };
    const [stencils, columns, starts] = [this.faces.stencils, this.rows.columns, this.rows.rowStart].map((at) =>
      arena.ints.subarray(at / 4),
    );
    const [weights, values] = [this.faces.weights, this.rows.values].map((at) => arena.reals.subarray(at / 8));
    const [nodes, own] = [new Int32Array(4), new Float64Array(4)];
    // A counting sort by row. While the rows fill, starts[i + 1] is the next place in row i.
    for (let face = 0; face < count; face++) {
      describe(face, nodes, own);
      for (let k = 0; k < 4; k++) stencils[4 * face + k] = 8 * nodes[k];
      for (let k = 0; k < 2; k++) {
        weights[2 * face + k] = own[k];
        if (own[2 + k] !== 0) starts[nodes[k] + 2]++;
      }
    }
    for (let i = 0; i < size; i++) starts[i + 2] += starts[i + 1];
    for (let face = 0; face < count; face++) {
      describe(face, nodes, own);
      for (let k = 0; k < 2; k++) {
        if (own[2 + k] === 0) continue;
        const place = starts[nodes[k] + 1]++;
        columns[place] = 8 * face;
        values[place] = own[2 + k];
      }
    }
  }

  /** y += the limited steps of x. Returns the faces' shares, as a view that lasts until the arena grows. */
  add({ x, y }: { x: Reals; y: Reals }, floor: number): Float32Array {
    const { arena, faces, count } = this;
    arena.run("limitSteps", count, { ...faces, floor, u: x });
    arena.run("addRows", this.size, { ...this.rows, x: faces.steps, y });
    return new Float32Array(arena.reals.buffer, faces.shares, count);
  }
}
