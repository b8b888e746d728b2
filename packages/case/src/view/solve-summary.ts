import { brief, countOf, formatNumber, listOf } from "#input";
import type { DiagnosticsReport } from "../run/diagnostics.ts";
import type { SolvedCase, UnknownReport } from "../run/report.ts";

type Solved = Pick<SolvedCase, "solution" | "report" | "equation" | "unknowns">;

/** A solved case for a reader, as tables of labelled lines. Several unknowns have one each, after what they share. */
export function solveSummary(solved: Solved): Record<string, string>[] {
  const { solution, report, equation, unknowns } = solved;
  const { mesh, steps } = report;
  const iterations = `${countOf(report.newtonIterations, "Newton iteration")}, ${countOf(report.linearIterations, "linear iteration")}`;
  const setting = {
    Mesh: `${countOf(mesh.nodes, "node")}, ${countOf(mesh.triangles, "triangle")}`,
    Scheme: !unknowns && solution.surplus ? "quadratic" : "",
    Time: solution.time > 0 ? `0 to ${formatNumber(solution.time)} in ${countOf(steps, "step")}` : "steady",
    Tolerance: report.rounds ? `met in ${countOf(report.rounds.length, "round")}, for the figures with a ±` : "",
  };
  const Integrals = listOf(report.integrals ?? {}, report.errorEstimate?.integrals);
  const Work = `${iterations}, ${report.seconds.toFixed(2)} s`;
  if (!unknowns) return [{ Equation: equation, ...setting, ...unknownRows(solution, report, Integrals), Work }];
  const equations = equation.split("\n");
  const each = Object.entries(report.unknowns ?? {}).map(([name, own], k) => ({
    Unknown: name,
    Equation: equations[k],
    Scheme: unknowns[name].surplus ? "quadratic" : "",
    ...unknownRows(unknowns[name], own),
  }));
  return [{ ...setting, Integrals, Work }, ...each];
}

function unknownRows(solution: SolvedCase["solution"], report: UnknownReport, Integrals = ""): Record<string, string> {
  const { min, max, integral, error, errorEstimate, active, diagnostics } = report;
  return {
    Solution: listOf({ min, max, integral }),
    Field: errorEstimate?.field === undefined ? "" : `± ${errorEstimate.field.toExponential(1)}, as a root mean square`,
    Active: active
      ? `${countOf(active.lower, "node")} at the lower bound, ${countOf(active.upper, "node")} at the upper`
      : "",
    Probes: listOf(report.probes, errorEstimate?.probes),
    Inflow: listOf(
      Object.fromEntries(
        Object.entries(report.fluxes).filter(([name, flow]) => flow !== 0 || !report.crossings?.[name]),
      ),
      errorEstimate?.fluxes,
    ),
    Integrals,
    Lines: Object.entries(report.lines ?? {})
      .map(describeLine)
      .join("; "),
    Across: listOf(report.crossings ?? {}, errorEstimate?.fluxes),
    Balance: balanceRow(solution),
    Error: listOf(error ?? {}),
    ...(diagnostics && diagnosticRows(diagnostics)),
    ...(diagnostics && solution.surplus && quadraticRows),
  };
}

function describeLine([name, { values }]: [string, { values: (number | null)[] }]): string {
  const inside = values.filter((value) => value !== null).sort((a, b) => a - b);
  if (inside.length === 0) return `${name} is outside the mesh`;
  return `${name} from ${formatNumber(inside[0])} to ${formatNumber(inside[inside.length - 1])} at ${countOf(inside.length, "point")}`;
}

/** The entries that are not zero, and the residual. */
function balanceRow({ balance, whyUnbalanced }: SolvedCase["solution"]): string {
  const { residual, ...entries } = balance;
  const listed = listOf(Object.fromEntries(Object.entries(entries).filter(([, amount]) => amount !== 0)));
  return `${listed && `${listed}, `}residual ${formatNumber(residual, 2)}${whyUnbalanced ? `, since ${whyUnbalanced}` : ""}`;
}

/** The bounds on the step come from the signs of a narrow matrix, which the quadratic scheme does not have. */
const quadraticRows = {
  Positivity: "no step keeps the quadratic scheme's coefficients positive",
  Explicit: "no bound is known for the quadratic scheme",
  Limiter: "the quadratic scheme limits values, not faces",
};

const upTo = (step: number | null) => (step === null ? "any step" : `steps up to ${brief(step)}`);

export function diagnosticRows(diagnostics: DiagnosticsReport): Record<string, string> {
  const { negativeCount, leastCoefficient, maxPeclet, maximumPrincipleViolation: violation } = diagnostics;
  const negative = `negative on ${countOf(negativeCount, "edge")}, down to ${brief(leastCoefficient)}`;
  return {
    Coefficients: negativeCount > 0 ? negative : "none negative",
    Péclet: maxPeclet === null ? "infinite, where there is flow and no diffusion" : `at most ${brief(maxPeclet)}`,
    Positivity:
      diagnostics.positiveStep === 0
        ? "kept by no step, since some coefficients are negative"
        : `kept by ${upTo(diagnostics.positiveStep)}`,
    Explicit: `stable for ${upTo(diagnostics.stableExplicitStep)}`,
    Limiter: `acts on ${brief(100 * diagnostics.limitedShare)}% of faces`,
    Overshoot: violation > 0 ? `the local maximum principle is broken by ${brief(violation)}` : "none",
  };
}
