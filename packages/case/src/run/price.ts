import type { PriceOptions, PriceReport, PriceRequest, Surface } from "trivol/pricing";
import { InputError, mistakesOf, withEntry } from "#input";
import { checkKind } from "../load/kind.ts";
import { checkViewKeys } from "../schema/view-schema.ts";
import type { CaseView } from "../view/case-view.ts";
import { viewOfSurface } from "../view/view.ts";

/** The outcome of `priceCase`. */
export interface PricedCase {
  /** As `trivol price --json` prints it. */
  report: PriceReport;
  /** What may make the price less accurate than it looks. */
  warnings: string[];
  /** Works out today's price at every node. Throws an InputError if the method has no nodes. */
  surface(): Surface;
  /** The price, the Greeks and the exercise region, for `trivol/viz`. Throws an InputError if there is no mesh. */
  view(): CaseView;
}

/**
 * Checks a case, given as plain data, and prices it. The paths of an InputError are keys of the case.
 * The pricing code is loaded at the first call, so that a program that only solves never loads it.
 */
export async function priceCase(data: unknown, options: PriceOptions = {}): Promise<PricedCase> {
  checkKind(data, "price");
  const { price } = await import("trivol/pricing");
  const inView = mistakesOf(() => checkViewKeys(data));
  if (inView.length > 0) {
    // With `view` left in, the request is checked and refused, and so not priced.
    const others = mistakesOf(() => price(data as PriceRequest)).filter(({ path }) => path[0] !== "view");
    throw new InputError([...others, ...inView]);
  }
  const { axes } = checkViewKeys(data);
  const { warnings, surface, ...report } = price(withEntry(data, ["view"], undefined) as PriceRequest, options);
  return { report, warnings, surface, view: () => ({ ...viewOfSurface(surface()), ...(axes && { axes }) }) };
}
