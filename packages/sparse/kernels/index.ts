// The sparse solver's loops, in AssemblyScript. Arrays are byte addresses in the instance's memory, and a kernel
// works on the rows `from` ≤ i < `to`. scripts/kernels.mjs writes a typed wrapper from each signature.
export { backward, factor, forward } from "./ilu";
export { layOutFactor, measureFactor } from "./ilu-layout";
export { addRows, limitSteps } from "./limiter";
// Nothing calls these from outside. Exporting them keeps them from being inlined into their one caller: an engine
// optimises a function between its calls, so a single long call would run on unoptimised code to its end.
export { dissect, farthestNode, splitAtLevel } from "./lu-dissection";
export { extendAdd, factorFronts, leaveUpdate } from "./lu-fronts";
export { eliminate, findPivots, solveTile, updateStrip } from "./lu-panel";
export { backwardBlock, findResidual, findScales, forwardBlock, sweepLower, sweepUpper } from "./lu-sweeps";
export { findFronts, findNeighbours } from "./lu-symbolic";
export { addDifferences, loadColumns, loadRows, multiply } from "./matrix";
export { setThread } from "./memory";
export { aggregate, findThresholds, imbalance, listMembers, weighRows } from "./multigrid-aggregates";
export { prolong, relax, residual, restrict } from "./multigrid-cycle";
export { galerkin, smoothProlongation, smoothRestriction, weighRestriction } from "./multigrid-operators";
export { advance, copy, gather, gatherScaled, redirect, scatter, subtractFrom } from "./vector";
