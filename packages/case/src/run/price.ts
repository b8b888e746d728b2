import type { Solution } from "trivol/fvm";
import type { PriceOptions, PriceReport, PriceRequest, Surface } from "trivol/pricing";
import { InputError, mistakesOf, withEntry } from "#input";
import { checkKind } from "../load/kind.ts";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import { withMeshMade } from "../mesh/price-mesh.ts";
import { checkViewKeys } from "../schema/view-schema.ts";
import type { CaseView } from "../view/case-view.ts";
import { viewOfSurface } from "../view/view.ts";
import { type DiagnosticsReport, diagnosticsReport } from "./diagnostics.ts";
import { withNumbers } from "./price-numbers.ts";

/** What a case to price needs from its surroundings, and what to find beside the price. */
export interface PriceCaseOptions extends PriceOptions, MeshCaseOptions {
  /** Adds `diagnostics` to the report. Only a triangle mesh chosen by hand has them. */
  diagnostics?: boolean;
}

/** The outcome of `priceCase`. */
export interface PricedCase {
  /** As `trivol price --json` prints it. */
  report: PriceReport & { diagnostics?: DiagnosticsReport };
  /** The case as it was priced, with numbers and functions in place of its expressions. */
  request: PriceRequest;
  /** What may make the price less accurate than it looks. */
  warnings: string[];
  /** Works out today's price at every node. Throws an InputError if the method has no nodes. */
  surface(): Surface;
  /** The solver's own result. Throws an InputError unless the method is a triangle mesh chosen by hand. */
  solution(): Solution;
  /** The price, the Greeks and the exercise region, for `trivol/viz`. Throws an InputError if there is no mesh. */
  view(): CaseView;
}

/**
 * Checks a case, given as plain data, and prices it. The paths of an InputError are keys of the case.
 * The pricing code is loaded at the first call, so that a program that only solves never loads it.
 */
export async function priceCase(data: unknown, options: PriceCaseOptions = {}): Promise<PricedCase> {
  checkKind(data, "price");
  const { price } = await import("trivol/pricing");
  const { checkRequest } = await import("#pricing");
  const { request, meshWarnings } = await withMeshMade(await withNumbers(data), options);
  const inView = mistakesOf(() => checkViewKeys(data));
  if (inView.length > 0) {
    // With `view` left in, the request is checked and refused, and so not priced.
    const others = mistakesOf(() => price(request as PriceRequest)).filter(({ path }) => path[0] !== "view");
    throw new InputError([...others, ...inView]);
  }
  const { axes } = checkViewKeys(data);
  const posed = withEntry(request, ["view"], undefined) as PriceRequest;
  const { sensitivities, diagnostics } = options;
  const { warnings, surface, solution, ...report } = price(posed, {
    sensitivities,
  });
  return {
    report: diagnostics ? { ...report, diagnostics: diagnosticsReport(solution().diagnostics()) } : report,
    request: checkRequest(posed),
    warnings: [...meshWarnings, ...warnings],
    surface,
    solution,
    view: () => ({ ...viewOfSurface(surface()), ...(axes && { axes }) }),
  };
}
