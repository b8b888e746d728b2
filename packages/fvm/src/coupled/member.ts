// One unknown of a coupled system: its linear terms, and the nonlinear ones beside them.
import { InputError, type Path } from "#input";
import { FiniteVolumes } from "../operator/system.ts";
import { CarrierBoundary } from "../terms/nonlinear/carrier.ts";
import { Integrand, type NonlinearTerm } from "../terms/nonlinear/integrand.ts";
import { Stored } from "../terms/nonlinear/stored.ts";
import { TransportSlopes } from "../terms/nonlinear/transport.ts";
import { Derivatives } from "./derivatives.ts";
import { readsGradients } from "./laws.ts";
import type { Unknown } from "./problem.ts";
import { edgeRule, nodalRule, triangleRule } from "./rules.ts";
import { type Piece, type Split, split } from "./split.ts";
import { type SharedState, Site } from "./state.ts";

export class Member {
  readonly system: FiniteVolumes;
  readonly values: Float64Array;
  /** Where its keys stand in the problem. */
  readonly path: Path;
  readonly parts: Split;
  /** D or V depends on the unknowns, so the matrix is assembled at each evaluation. */
  readonly isLive: boolean;
  /** It has no time term. */
  readonly isAlgebraic: boolean;
  readonly stored: Stored | undefined;
  readonly derivatives: Derivatives;
  readonly terms: NonlinearTerm[] = [];
  carried: CarrierBoundary | undefined;
  /** F, or other room for a value at each node. */
  readonly rows: Float64Array;
  private readonly state: SharedState;
  private readonly site = new Site();

  constructor(given: Unknown, state: SharedState, unknown: number, path: Path, members: readonly Member[]) {
    this.state = state;
    this.path = path;
    this.values = state.values[unknown];
    this.rows = this.values.slice();
    this.parts = split(given, { state, unknown, site: this.site, systemOf: (index) => members[index].system });
    const { equation, pieces, flows, transport } = this.parts;
    const system = new FiniteVolumes(state.mesh, equation);
    const { dual, data } = system;
    const isLumped = !system.wide;
    this.system = system;
    this.derivatives = new Derivatives(dual.graph, state);
    this.isLive = Object.values(transport).some((fields) => fields.some((laws) => laws.length > 0));

    const ruleOf = ({ key, field, law }: Piece) => {
      const coefficient = data.coefficients[key === "storage" ? "capacity" : key];
      const isNodal = isLumped && coefficient.fields.length === 1 && !readsGradients(law);
      return isNodal ? nodalRule(dual) : triangleRule(dual, coefficient.trianglesOf(field), isLumped);
    };
    const [inTime, inSpace] = [true, false].map((wanted) =>
      pieces.filter(({ key }) => (key === "storage" || key === "capacity") === wanted),
    );
    for (const piece of inSpace)
      this.terms.push(new Integrand(piece.law, ruleOf(piece), state, piece.key === "decay" ? "decay" : "sources"));
    for (const { name, edges } of data.sides) {
      const law = flows.get(name);
      if (law) this.terms.push(new Integrand(law, edgeRule(dual, edges, isLumped), state, "boundaries"));
    }
    system.hasUnknownSources = this.terms.length > 0 || inTime.length > 0;
    if (this.isLive) this.terms.push(new TransportSlopes(system, state, unknown, transport));
    if (inTime.length > 0)
      this.stored = new Stored(
        inTime.map((piece) => ({ ...piece, rule: ruleOf(piece) })),
        state,
        unknown,
      );
    this.isAlgebraic =
      !this.stored && data.coefficients.capacity.fields.every((field, k) => field.isUniform && isZeroIn(system, k));
    system.addTerms([...this.terms, ...(this.stored ? [this.stored] : [])]);
  }

  /** Takes the flows at the boundary from the unknown whose flux carries this one. */
  follow(carrier: Member): void {
    const { system } = this;
    const refuse = (cause: string) => new InputError(cause, ["velocity", "fluxOf"]);
    if (!carrier.system.scheme.conservative && !carrier.system.data.coefficients.diffusion.uniform())
      throw refuse("that unknown's flux balances only in the conservative form. Set its form to conservative.");
    if (carrier.system.scheme.reconstruction !== system.scheme.reconstruction)
      throw refuse("the flux is taken face by face, so both unknowns need the same scheme.reconstruction.");
    system.walls = new Set(
      carrier.system.data.sides.flatMap(({ kind, edges }) => (kind === "natural" ? [...edges] : [])),
    );
    if (!system.scheme.conservative) return;
    this.carried = new CarrierBoundary(system, carrier.system, carrier.values);
    system.addTerms([this.carried]);
  }

  /** Takes the coefficients at time t, with the unknowns as they stand. */
  assemble(t: number): void {
    if (this.isLive) this.system.forgetMatrix();
    try {
      this.system.moveTo(t);
    } catch (error) {
      const isOfLaw = error instanceof InputError && this.isLive && /the tensor/.test(error.message);
      if (!isOfLaw) throw error;
      const [{ path, message }] = error.mistakes;
      throw new InputError(message.replace(". It must", `, where ${this.state.describe(this.site)}. It must`), path);
    }
  }

  /** Does some work, and puts this unknown's path before those of its mistakes. */
  named<Result>(work: () => Result): Result {
    return under(this.path, work);
  }
}

export function under<Result>(start: Path, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || start.length === 0) throw error;
    throw new InputError(
      error.mistakes.map(({ path, message }) => ({ path: path[0] === start[0] ? path : [...start, ...path], message })),
    );
  }
}

function isZeroIn({ data, dual }: FiniteVolumes, field: number): boolean {
  const { capacity } = data.coefficients;
  const [triangle] = capacity.trianglesOf(field);
  const value = new Float64Array(3);
  if (triangle !== undefined) capacity.inTriangle(triangle, ...dual.beside(3 * triangle), 0, value);
  return value[0] === 0;
}
