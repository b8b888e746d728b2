import type { StepEquations } from "./step-equations.ts";

/** What a monitor reads of the equations that have been solved. */
export interface SolvedEquations extends Pick<StepEquations, "remainder" | "size" | "variation" | "reaction"> {
  readonly activeSet: { readonly held: Int8Array };
  readonly conditioning: { readonly isIllConditioned: boolean; readonly faintness: number };
}

/** Follows a run, to keep its accounts and to check it. It changes nothing. */
export interface Monitor {
  /** The caller has set or changed u. */
  valuesChanged(u: Float64Array): void;
  /** The fixed nodes of u have jumped from the values `before`, between steps. */
  givenJumped(u: Float64Array, before: Float64Array): void;
  /** A step starts from u, and the system has its coefficients. */
  beginStep(u: Float64Array): void;
  /** F(u) has acted explicitly for this long. */
  addExplicit(u: Float64Array, t: number, duration: number, equations: SolvedEquations): void;
  /** The equations that u has just solved have acted for this long. */
  addImplicit(u: Float64Array, t: number, duration: number, equations: SolvedEquations): void;
  /** An explicit step has `supplied` something to each node that is fixed or held. */
  addSupplied(supplied: (node: number) => number, equations: SolvedEquations): void;
  /** A two-step formula has repeated this share of the last step. */
  addLastStep(share: number): void;
  /** A Runge–Kutta stage has solved its equations for u and its rate. Its weight gives the duration, of either sign. */
  addStage(u: Float64Array, rate: Float64Array, t: number, duration: number, equations: SolvedEquations): void;
  /** The last stage of the step before has acted for this long, as the first of this one. */
  addLastStage(duration: number): void;
  /** The step has reached u. */
  endStep(u: Float64Array, size: number): void;
  /** To keep its coefficients positive, a step has taken this θ in place of its own scheme. */
  weightRaised(theta: number): void;
  /** Returns a function that brings the present accounts back. */
  checkpoint(): () => void;
}
