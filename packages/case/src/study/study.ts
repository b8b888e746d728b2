// The data of a study: as planned, as each run ends, and as a table.
import type { PriceReport } from "trivol/pricing";
import type { SolveReport } from "../run/report.ts";

/** A study, checked and expanded into its runs. */
export interface Study {
  /** As the study gives it, or else its file's name. */
  title: string;
  /** The file of the case, as the study gives it. Paths in the case are relative to it, or else to the study. */
  caseFile?: string;
  /** What tells the runs apart, outermost first: `variant`, a book's `id` or `line`, each varied path, and `level`. */
  keys: string[];
  /** The index of the key along which a series runs, or −1 if there is no key. */
  along: number;
  /** Whether that key refines the mesh or the step, so that a series has an order. */
  refines: boolean;
  /** The paths in a report to tabulate. */
  measures: string[];
  /** By measure: its known value, one for each combination of the varied values, or the variant that gives them. */
  references: Map<string, number | number[] | string>;
  /** In order, the last key changing fastest. */
  runs: StudyRun[];
  /** From planning, such as a varied parameter that the case never uses. */
  warnings: string[];
  /** The study's own words for figures and LaTeX: by a column's name, a variant's, or `KEY = VALUE`. */
  labels?: Map<string, string>;
  /** The plots that the study chooses, in place of the usual ones. */
  panels?: StudyPanel[];
}

/** One plot of a study's figure. */
export interface StudyPanel {
  /** Stands above the plot. */
  title?: string;
  /** It has one column. */
  x: PanelAxis;
  /** Each of its columns has a curve for each series. */
  y: PanelAxis;
  /** The powers p of the guides y ∝ xᵖ. */
  slopes: number[];
}

/** An axis of a panel. */
export interface PanelAxis {
  /** As the CSV file heads them, such as `nodes` or `price error`. */
  columns: string[];
  /** Whether it is logarithmic. If absent, the values decide. */
  log?: boolean;
  /** In place of the column's label. */
  label?: string;
}

/** One run of a study. */
export interface StudyRun {
  /** Its value of each of the study's keys, as text. */
  labels: string[];
  /** The changes that tell it from the other runs, by dotted path. */
  set: Record<string, unknown>;
  /** The case after all changes, as YAML. */
  case: string;
  /** The file that its mesh comes from, as the case names it. */
  meshFile?: string;
  /** The files that its `data` name, if there are any. */
  dataFiles?: string[];
  /** What the measures need beyond the usual report. */
  options: { sensitivities?: boolean; diagnostics?: boolean };
  /** The `id` of its row, if the study has `rows` and the row has one. */
  id?: string;
  /** The file and the line of its row. */
  place?: string;
  /** Why its row cannot be read. The run then fails with this message. */
  fault?: string;
  /** The name of its variant, if the study has variants. */
  variant?: string;
  /** Which combination of the varied values it has, leaving out a key that refines. */
  combination: number;
  /** The size that its series refines, unless that is the size of a solved mesh. */
  size?: number;
}

/** How a run ended. */
export type RunOutcome = { report: SolveReport | PriceReport; warnings: string[] } | { error: string };

/** A finished study. */
export interface StudyTable {
  /** The study's. */
  title: string;
  /** The heading of each of a row's labels. */
  keys: string[];
  /** The paths in a report that are tabulated. */
  measures: string[];
  /** Whether each series refines the mesh or the step. */
  refines: boolean;
  /** Every run is in one of them. */
  series: StudySeries[];
}

/** The runs that differ only in their refinement, or else in the last key. */
export interface StudySeries {
  /** Its other labels, as in `swapped, scheme.cells = centroid`. Empty if it has none. */
  name: string;
  /** In the order of the runs. */
  rows: StudyRow[];
}

/** One run in a table. */
export interface StudyRow {
  /** One for each of the table's keys. */
  labels: string[];
  /** The h of the order: √(2 · area / triangles) of a solved mesh, 1 / (nodes − 1) of a price's, or 1 / steps. */
  size?: number;
  /** Of its mesh. */
  nodes?: number;
  /** The time steps taken. */
  steps?: number;
  /** How long it ran. */
  seconds?: number;
  /** One for each of the table's measures. */
  measured: Measured[];
  /** Why the run failed. */
  failure?: string;
}

/** A measure of one run. What is not known, or not borne out, is absent. */
export interface Measured {
  /** From the run's report. */
  value?: number;
  /** The distance from the known value. A measure under `error` is its own error. */
  error?: number;
  /** From this error and the one before, or else from this value and the two before. */
  order?: number;
  /** The limit of this value and the two before, as the size goes to zero. */
  extrapolated?: number;
}
