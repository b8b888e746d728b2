// What can be known about a function that is given as data, beyond its values.

/**
 * Whether a function may read its time, which follows `places` arguments of position. `length` stops counting at a
 * default or rest parameter and knows nothing of `arguments`, so the source is read too. A bound function or a proxy
 * hides its source, and one with no parameters may wrap any other, so they are taken to vary.
 */
export function readsTime(given: unknown, places: number): boolean {
  if (typeof given !== "function") return false;
  if (given.length === 0 || given.length > places) return true;
  const known = verdicts.get(given) ?? hidesParameters(given);
  verdicts.set(given, known);
  return known;
}

const verdicts = new WeakMap<object, boolean>();

function hidesParameters(given: { name: string; length: number }): boolean {
  const source = Function.prototype.toString.call(given);
  if (/\barguments\b|^function ?\(\) \{\s*\[native code\]/.test(source) || given.name.startsWith("bound ")) return true;
  const [head] = source.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "").split(/\)|=>/, 1);
  return /=|\.\.\./.test(head) || head.split(",").filter((part) => part.trim()).length > given.length;
}

export type OfPlaceAndTime = (x: number, y: number, t: number) => number;

/** Whether a function is analytic in a box, or may have a kink there, or may jump. */
export const Regularity = { smooth: 0, kinked: 1, jumps: 2 } as const;

/** Bounds on a quantity over a box in x, y and t. */
export interface Interval {
  low: number;
  high: number;
  /** The most that it changes, jumps apart, when each of x, y and t changes by its own `change`. */
  change: number;
  /** A {@link Regularity}. */
  regularity: number;
}

/** A function that can be evaluated on intervals. */
export interface Enclosed {
  readonly at: OfPlaceAndTime;
  /** The `corners` of a triangle in the box narrow the bounds to it. The result is overwritten by the next call. */
  over(x: Interval, y: Interval, t: Interval, corners?: Float64Array): Interval;
}

/** What an expression's syntax tells about the function that it was compiled to. */
export interface Formula extends Enclosed {
  /** Functions whose zeros hold all its kinks and jumps in space, the innermost first. */
  readonly levels: readonly Enclosed[];
  /** Its largest parts that depend on t alone. */
  readonly timeParts: readonly Enclosed[];
  /** a, if it is plainly a(t) times a function of x and y. */
  readonly amplitude?: OfPlaceAndTime;
  /** Its terms, if it is plainly a sum of a few such products, and not just one. */
  products?(): readonly { amplitude: OfPlaceAndTime; shape: (x: number, y: number) => number }[] | undefined;
}

/** The formulas of compiled expressions, each made when it is first asked for. */
export const formulas = new WeakMap<object, () => Formula>();

type InTime = Pick<Formula, "timeParts" | "amplitude">;
/** For the expressions that read data in space, and so have no bounds on a box: the rest of their formulas. */
export const timeFormulas = new WeakMap<object, () => InTime>();

/** How a function depends on time, if it is a compiled expression. */
export function timeFormulaOf(given: object): InTime | undefined {
  return (formulas.get(given) ?? timeFormulas.get(given))?.();
}

/** For a function that reads series: the times of their rows, and whether it depends on time through them alone. */
export const tabulated = new WeakMap<object, { readonly times: readonly number[]; readonly isAllOfTime: boolean }>();

/** A function of the place, the time and the values that an integrand uses. */
export type Level = (x: number, y: number, t: number, values: Float64Array) => number;

/** For a compiled integrand: functions whose zeros hold its jumps, kinks and ridges, the innermost first. */
export const integrandLevels = new WeakMap<object, readonly Level[]>();

/** Gives a function what is known about another that has the same values. */
export function sharingTraits<Wrapper extends object>(wrapper: Wrapper, original: object): Wrapper {
  const [formula, rows] = [formulas.get(original), tabulated.get(original)];
  if (formula) formulas.set(wrapper, formula);
  if (rows) tabulated.set(wrapper, rows);
  return wrapper;
}

const smooth = Symbol("smooth data");
/** Spread into a problem, this vouches that its functions are smooth, so they are only sampled. */
export const smoothData: object = { [smooth]: true };

export function hasSmoothData(problem: object): boolean {
  return smooth in problem;
}

const vanishing = Symbol("vanishing capacity");
/** Spread into an equation, this lets its capacity be 0, since another part of the problem has the time term or none is wanted. */
export const vanishingCapacity: object = { [vanishing]: true };

export function mayLackCapacity(equation: object): boolean {
  return vanishing in equation;
}

/** The interval of a variable. */
export function between(low: number, high: number, change = high - low): Interval {
  return { low, high, change, regularity: Regularity.smooth };
}
