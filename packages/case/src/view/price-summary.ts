import type { PriceReport, PriceRequest } from "trivol/pricing";
import { countOf, formatNumber, withError } from "#input";
import type { DiagnosticsReport } from "../run/diagnostics.ts";
import { diagnosticRows } from "./solve-summary.ts";

/** A priced case for a reader, as labelled lines. */
export function priceSummary(
  { model, contract }: PriceRequest,
  report: PriceReport & { diagnostics?: DiagnosticsReport },
): Record<string, string> {
  const { price, errorEstimate, delta, gamma, theta, vega, rho, nodes, steps, seconds } = report;
  const { newtonIterations, linearIterations } = report;
  const factors = factorsOf(model);
  const { greekErrors: errors } = report;
  const figure = (value: number, error?: number) => formatNumber(value) + (error ? ` ± ${error.toExponential(1)}` : "");
  const byFactor = (values: readonly number[] = [], estimates: readonly number[] = []) =>
    values.map((value, k) => figure(value, estimates[k]) + (factors.length > 1 ? ` (${factors[k]})` : "")).join(", ");
  const diagonal = (matrix?: number[][]) => matrix?.map((row, k) => row[k]);
  const cross = gamma?.length === 2 ? `, ${figure(gamma[0][1], errors?.gamma[0][1])} (cross)` : "";
  const size = [
    nodes && countOf(nodes, "node"),
    steps && countOf(steps, "step"),
    newtonIterations && countOf(newtonIterations, "Newton iteration"),
    linearIterations && countOf(linearIterations, "linear iteration"),
  ].filter(Boolean);
  return {
    Contract: describeContract(contract),
    Model: `${model.type}, spot ${[model.spot].flat().join(" and ")}`,
    Jumps: "jumps" in model && model.jumps ? `${model.jumps.type}, ${model.jumps.intensity} a year on average` : "",
    Price: withError(price, errorEstimate),
    Delta: byFactor(delta, errors?.delta),
    Gamma: byFactor(diagonal(gamma), diagonal(errors?.gamma)) + cross,
    Theta: theta === undefined ? "" : `${figure(theta, errors?.theta)} a year`,
    Vega: byFactor(vega, errors?.vega),
    Rho: rho === undefined ? "" : figure(rho, errors?.rho),
    Weights: describeWeights(report.weights),
    ...(report.diagnostics && diagnosticRows(report.diagnostics)),
    Solver: report.solver ?? "",
    Work: [...size, `${seconds.toFixed(2)} s`].join(", "),
  };
}

/** A lattice's weights, in the report's order. */
function describeWeights(branches: PriceReport["weights"] = []): string {
  return branches.map(({ weight }) => formatNumber(weight)).join(", ");
}

function factorsOf(model: PriceRequest["model"]): string[] {
  if ("reversion" in model) return ["spot", "variance" in model ? "variance" : "rate"];
  return [model.spot].flat().map((_, k) => `asset ${k + 1}`);
}

function describeContract(contract: PriceRequest["contract"]): string {
  const expiry = `expiry ${contract.expiry}`;
  if ("face" in contract) return `convertible, face ${contract.face}, ${expiry}`;
  const { type, exercise = "european", barrier } = contract;
  const name = `${typeof exercise === "string" ? exercise : "bermudan"} ${type}`;
  const terms =
    type === "custom"
      ? name
      : `${name}${contract.underlying ? ` on the ${contract.underlying}` : ""}, strike ${contract.strike}`;
  return `${terms}, ${expiry}${barrier ? `, with a knock-${barrier.knock ?? "out"} barrier${barrier.rebate ? ` and a rebate of ${barrier.rebate}` : ""}` : ""}`;
}
