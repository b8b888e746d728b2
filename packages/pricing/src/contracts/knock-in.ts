import type { Barrier, Contract, Option, PriceRequest } from "../request/request.ts";

/** So many units of a contract. */
export interface Holding {
  readonly units: number;
  readonly contract: Contract;
}

export function barrierOf(contract: Contract): Barrier | undefined {
  return contract.type === "convertible" ? undefined : contract.barrier;
}

/** A European knock-in is the plain option, less the knock-out, plus the rebate if the barrier is never reached. */
export function partsOfKnockIn({ model, contract }: PriceRequest): Holding[] {
  const { barrier, ...plain } = contract as Option;
  const { knock, rebate = 0, ...out } = barrier as Barrier;
  const underlying = [model.spot].flat().length > 1 ? "max" : undefined;
  const noTouch: Option = { type: "digital-call", underlying, strike: 0, expiry: plain.expiry, barrier: out };
  return [
    { units: 1, contract: plain },
    { units: -1, contract: { ...plain, barrier: out } },
    ...(rebate > 0 ? [{ units: rebate, contract: noTouch }] : []),
  ];
}
