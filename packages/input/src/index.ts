// What every package needs to take input and to refuse it. Not published: other packages re-export `InputError`.

export { coresWithinQuota } from "./cpu-quota.ts";
export { entryAt, isMapping, mapValues, withEntry } from "./entries.ts";
export {
  countOf,
  describeMistake,
  formatNumber,
  formatPoint,
  InputError,
  type Mistake,
  mistakesOf,
  type Path,
  SolverError,
} from "./errors.ts";
export { brief, listOf, withError } from "./figures.ts";
export {
  between,
  type Enclosed,
  type Formula,
  formulas,
  hasSmoothData,
  type Interval,
  integrandLevels,
  type Level,
  mayLackCapacity,
  type OfPlaceAndTime,
  Regularity,
  readsTime,
  sharingTraits,
  smoothData,
  tabulated,
  timeFormulaOf,
  timeFormulas,
  vanishingCapacity,
} from "./functions.ts";
export { type KeyTree, mergeKeys, respeltKeys, respeltPath, unknownKeys } from "./keys.ts";
export { checkLimit, limits, pastLimit } from "./limits.ts";
export { numeralCure, parseDecimal, withPlainMinus } from "./numerals.ts";
export { checkKeys, plainKeys, within } from "./options.ts";
export { checkChoice, checkNames, describeTwinNames, didYouMean } from "./suggest.ts";
export { asymmetry, tensorEntries, tensorRows } from "./tensor.ts";
export { codePageDoubt, decodeText, escapeXml, joinBytes, linePieces, narrowBytes } from "./text.ts";
