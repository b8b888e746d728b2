// What the command and the page need beyond the published entry. They import it as `#case`.
export { isCaseFile, isPriceCase } from "./load/kind.ts";
export { drawingOf } from "./run/price.ts";
export { asFields, checkSnapshotRoom, unknownsAt } from "./run/snapshots.ts";
export { isErrorMeasure } from "./study/measures.ts";
export { isStudy } from "./study/plan.ts";
export { type LabPlan, planLab, type Settings } from "./view/lab.ts";
export { priceSummary } from "./view/price-summary.ts";
export { solveSummary } from "./view/solve-summary.ts";
export { type ViewedFile, viewFile } from "./view/view-file.ts";
