import type { Dynamics } from "./dynamics.ts";

/** One asset and its average since today, which moves by dA = (S − A) dt / t. That is singular today, where A = S. */
export function withAverage({ factors: [asset], generator, jumps }: Dynamics): Dynamics {
  const price = { ...asset, growth: undefined };
  return {
    factors: [price, { ...price, name: "average", isPrice: false, isAverage: true }],
    correlation: 0,
    variesInTime: true,
    jumps,
    generator(x, average, t, out) {
      generator(x, 0, t, out);
      out.driftY = t > 0 ? (x - average) / t : 0;
    },
  };
}
