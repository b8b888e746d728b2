export { InputError } from "#input";
export { type LoadedCase, type LoadOptions, loadCase } from "./load/load.ts";
export { meshCase } from "./mesh/mesh.ts";
export type { MeshCaseOptions, MeshedCase } from "./mesh/meshed-case.ts";
export type { DiagnosticsReport } from "./run/diagnostics.ts";
export { type PriceCaseOptions, type PricedCase, priceCase } from "./run/price.ts";
export type { ProbeHistory } from "./run/probes.ts";
export type {
  ErrorFields,
  RoundReport,
  SolveCaseOptions,
  SolvedCase,
  SolveReport,
  UnknownReport,
} from "./run/report.ts";
export type { Snapshot, SnapshotListener } from "./run/snapshots.ts";
export { solveCase } from "./run/solve.ts";
export { type PlanOptions, planStudy } from "./study/plan.ts";
export { runStudyCase } from "./study/run.ts";
export type {
  Measured,
  PanelAxis,
  RunOutcome,
  Study,
  StudyPanel,
  StudyRow,
  StudyRun,
  StudySeries,
  StudyTable,
} from "./study/study.ts";
export { tabulateStudy } from "./study/tabulate.ts";
export type { CaseView } from "./view/case-view.ts";
