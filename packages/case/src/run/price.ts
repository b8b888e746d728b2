import type { Solution } from "trivol/fvm";
import type { PriceOptions, PriceReport, PriceRequest, Surface } from "trivol/pricing";
import { InputError, mistakesOf, withEntry } from "#input";
import { checkKind } from "../load/kind.ts";
import type { MeshCaseOptions } from "../mesh/meshed-case.ts";
import { withMeshMade } from "../mesh/price-mesh.ts";
import { checkViewKeys } from "../schema/view-schema.ts";
import type { CaseProfile, CaseView } from "../view/case-view.ts";
import { notesOfPrice, reportNote } from "../view/notes.ts";
import { priceSummary } from "../view/price-summary.ts";
import { viewOfSurface } from "../view/price-view.ts";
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

const drawings = new WeakMap<PricedCase, () => CaseView | CaseProfile>();

/** As `view`, but a price on one factor is drawn too. */
export const drawingOf = (priced: PricedCase) => (drawings.get(priced) ?? priced.view)();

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
  const posed = withEntry(request, ["view"], undefined) as PriceRequest;
  const { sensitivities, diagnostics } = options;
  const { warnings, surface, solution, ...report } = price(posed, {
    sensitivities,
  });
  const priced: PricedCase = {
    report: diagnostics ? { ...report, diagnostics: diagnosticsReport(solution().diagnostics()) } : report,
    request: checkRequest(posed),
    warnings: [...meshWarnings, ...warnings],
    surface,
    solution,
    view() {
      const drawing = draw();
      if ("mesh" in drawing) return drawing;
      const cure = "Draw them with trivol view, or write them with trivol price --out FILE.csv.";
      throw new InputError(`with one factor the prices lie on a line, and a view needs a mesh. ${cure}`, ["model"]);
    },
  };
  function draw(): CaseView | CaseProfile {
    const { Contract, Model: _, ...summary } = priceSummary(priced.request, priced.report);
    return {
      ...viewOfSurface(surface(), priced.request, checkViewKeys(data)),
      caption: `Price ${summary.Price}: ${Contract}`,
      notes: [reportNote(summary), ...notesOfPrice(data)],
      warnings: priced.warnings,
    };
  }
  drawings.set(priced, draw);
  return priced;
}
