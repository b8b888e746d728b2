import { type Diagnostics, recover, type Solution } from "trivol/fvm";

/** How the scheme behaved at the final time. JSON has no Infinity, so `null` stands for it. */
export interface DiagnosticsReport {
  /** The count of edges whose η is negative. */
  negativeCount: number;
  /** The most negative η, or 0. */
  leastCoefficient: number;
  /** The largest cell Péclet number; `null` if somewhere there is flow and no diffusion. */
  maxPeclet: number | null;
  /** The largest step that keeps every coefficient positive at the run's θ; `null` if any step does. */
  positiveStep: number | null;
  /** The largest stable explicit step; `null` if any step is. */
  stableExplicitStep: number | null;
  /** The share of faces on which the limiter acts. */
  limitedShare: number;
  /** How far the local maximum principle is broken. */
  maximumPrincipleViolation: number;
}

const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null);

export function diagnosticsReport(diagnostics: Diagnostics): DiagnosticsReport {
  return {
    negativeCount: diagnostics.negativeCount,
    leastCoefficient: diagnostics.leastCoefficient,
    maxPeclet: finiteOrNull(diagnostics.maxPeclet),
    positiveStep: finiteOrNull(diagnostics.positiveStep),
    stableExplicitStep: finiteOrNull(diagnostics.stableExplicitStep),
    limitedShare: diagnostics.limitedShare,
    maximumPrincipleViolation: diagnostics.maximumPrincipleViolation,
  };
}

/** A colour scale cannot show the infinite Péclet number of a cell without diffusion. */
const LARGEST_PECLET = 1e12;

export function diagnosticFields({ mesh, values }: Solution, { peclet }: Diagnostics): Record<string, Float64Array> {
  const gradients = recover(mesh, values).gradients();
  return {
    gradient_x: values.map((_, node) => gradients[2 * node]),
    gradient_y: values.map((_, node) => gradients[2 * node + 1]),
    peclet: peclet.map((value) => Math.min(value, LARGEST_PECLET)),
  };
}
