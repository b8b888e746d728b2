// One unknown of a coupled system: its linear terms, and the nonlinear ones beside them.
import { checkKeys, InputError, type Path } from "#input";
import type { Facing } from "../geometry/seams.ts";
import { FiniteVolumes } from "../operator/system.ts";
import type { Equation } from "../problem/problem.ts";
import { CarrierBoundary } from "../terms/nonlinear/carrier.ts";
import { HeldMean } from "../terms/nonlinear/held-mean.ts";
import { Integrand, type NonlinearTerm } from "../terms/nonlinear/integrand.ts";
import { OwnFlux } from "../terms/nonlinear/own-flux.ts";
import { Stored } from "../terms/nonlinear/stored.ts";
import { TransportSlopes } from "../terms/nonlinear/transport.ts";
import { Derivatives } from "./derivatives.ts";
import { readsGradients } from "./laws.ts";
import { lendLaws } from "./parted.ts";
import type { Unknown, UnknownData } from "./problem.ts";
import { edgeRule, nodalRule, pointRule, triangleRule } from "./rules.ts";
import { dataKeys, type Piece, type Split, split } from "./split.ts";
import { type SharedState, Site, SLOTS } from "./state.ts";

/** Where an unknown stands among the others. */
interface Place {
  readonly state: SharedState;
  readonly unknown: number;
  /** Where its keys stand in the problem. */
  readonly path: Path;
  readonly members: readonly Member[];
  readonly setting: Pick<Equation, "coordinates" | "periodic">;
  /** The banks of the other unknowns' resistances. */
  readonly glued: Facing;
}

export class Member {
  readonly system: FiniteVolumes;
  readonly values: Float64Array;
  readonly path: Path;
  /** As it was given, with its updates. */
  given: Unknown;
  parts: Split;
  /** D or V depends on the unknowns, so the matrix is assembled at each evaluation. */
  isLive = false;
  /** It has no time term. */
  isAlgebraic = false;
  stored: Stored | undefined;
  readonly derivatives: Derivatives;
  terms: NonlinearTerm[] = [];
  /** The sources and flows among them that read only its own value. */
  feedbacks: NonlinearTerm[] = [];
  mean: HeldMean | undefined;
  /** F, or other room for a value at each node. */
  readonly rows: Float64Array;
  private readonly state: SharedState;
  private readonly place: Place;
  private readonly site = new Site();

  constructor(given: Unknown, place: Place) {
    const { state, unknown, members, setting, glued } = place;
    this.place = place;
    this.state = state;
    this.path = place.path;
    this.values = state.values[unknown];
    this.rows = this.values.slice();
    this.given = given;
    this.parts = this.split(given);
    this.system = new FiniteVolumes(state.mesh, { ...this.parts.equation, ...setting }, { glued });
    this.system.lendLaws = (parted, cut, work) => lendLaws(this.system, state, parted, cut, work);
    this.derivatives = new Derivatives((index) => members[index].system.dual.graph, unknown, state);
  }

  /** Replaces the entries given. If they are refused, it is as it was. */
  update(changes: UnknownData): void {
    checkKeys(changes, dataKeys);
    const [{ given }, kind] = [this, this.kind()];
    try {
      this.replace({ ...given, ...changes });
      if (this.kind() === kind) return;
      throw new InputError(
        "an update can't change the kind of the time term, the mean, or whether D and V depend on the unknowns. Set the problem up again.",
      );
    } catch (error) {
      this.replace(given);
      throw error;
    }
  }

  private kind(): string {
    const { stored, isAlgebraic, isLive, mean } = this;
    return [isAlgebraic, isLive, mean?.value, stored?.amounts.length === 0, stored?.capacities.length === 0].join();
  }

  private replace(given: Unknown): void {
    const rates = this.stored?.rates;
    this.parts = this.split(given);
    this.given = given;
    const absent = { capacity: undefined, decay: undefined, source: undefined, constraints: undefined };
    this.system.update({ ...absent, ...this.parts.equation });
    this.placeLaws();
    if (rates) this.stored?.rates.set(rates);
  }

  /** Makes the nonlinear terms, once every member exists. */
  placeLaws(): void {
    const { system, state } = this;
    const { unknown, members } = this.place;
    const { pieces, flows, rates, transport, carrier } = this.parts;
    const { dual, data } = system;
    const isLumped = !system.wide;
    const terms: NonlinearTerm[] = [];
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
      terms.push(new Integrand(piece.law, ruleOf(piece), state, piece.key === "decay" ? "decay" : "sources"));
    for (const [k, law] of rates) terms.push(new Integrand(law, pointRule(data.pointSources[k]), state));
    for (const { name, edges } of data.sides) {
      const law = flows.get(name);
      if (law) terms.push(new Integrand(law, edgeRule(dual, edges, isLumped), state, "boundaries"));
    }
    system.terms.convection.leavesFaces = OwnFlux.serves(system, unknown, transport.velocity);
    if (system.terms.convection.leavesFaces)
      terms.push(new OwnFlux(system, state, unknown, transport.velocity, this.site));
    this.mean = this.heldMean();
    system.hasUnknownSources = terms.length > 0 || inTime.length > 0 || this.mean !== undefined;
    if (this.isLive) terms.push(new TransportSlopes(system, state, unknown, transport));
    if (carrier !== undefined) terms.push(...this.follow(members[carrier]));
    const stores = inTime.map((piece) => ({ ...piece, rule: ruleOf(piece) }));
    this.stored = stores.length > 0 ? new Stored(stores, state, unknown) : undefined;
    this.isAlgebraic =
      !this.stored && data.coefficients.capacity.fields.every((field, k) => field.isUniform && isZeroIn(system, k));
    this.terms = terms;
    this.feedbacks = terms.filter((term) => term instanceof Integrand && term.readsOnly(SLOTS * unknown));
    system.setFurtherTerms([...terms, ...[this.stored, this.mean].filter((term) => term !== undefined)]);
  }

  /** Whether the `derivatives` so far turn a diagonal entry of a step's `linear` matrix negative. A bound would stop the growth. */
  isOutrun(linear: Float64Array): boolean {
    const { pattern, dual, isFixed, data } = this.system;
    if (this.isAlgebraic || data.bounds) return false;
    const { nodal } = this.derivatives.ownBlock;
    return isFixed.some((fixed, node) => {
      const [own, laws] = [linear[pattern.diagonal[node]], nodal[dual.graph.diagonal[node]]];
      return !fixed && laws < 0 && own >= 0 && own + laws < 0;
    });
  }

  /** Refuses an answer whose mean was held by a source that the data don't explain. */
  judgeMean(): void {
    if (!this.mean) return;
    const gross = this.terms.reduce((total, term) => total + (term instanceof Integrand ? term.gross() : 0), 0);
    this.named(() => this.mean?.judge(this.system, this.values, gross));
  }

  private split(given: Unknown): Split {
    const { state, unknown, members } = this.place;
    return split(given, { state, unknown, site: this.site, systemOf: (index) => members[index].system });
  }

  private heldMean(): HeldMean | undefined {
    const mean = this.given.constraints?.mean;
    if (mean === undefined) return undefined;
    if (this.system.fixed.length === 0) return new HeldMean(mean);
    throw new InputError("a given value already sets the level. Leave the mean out.", ["constraints", "mean"]);
  }

  /** The term that takes the flows at the boundary from the unknown whose flux carries this one, if it needs one. */
  private follow(carrier: Member): CarrierBoundary[] {
    const { system } = this;
    const refuse = (cause: string) => new InputError(cause, ["velocity", "fluxOf"]);
    if (!carrier.system.scheme.conservative && !carrier.system.data.coefficients.diffusion.uniform())
      throw refuse("that unknown's flux balances only in the conservative form. Set its form to conservative.");
    if (carrier.system.scheme.reconstruction !== system.scheme.reconstruction)
      throw refuse("the flux is taken face by face, so both unknowns need the same scheme.reconstruction.");
    system.walls = new Set(
      carrier.system.data.sides.flatMap(({ kind, edges }) => (kind === "natural" ? [...edges] : [])),
    );
    return system.scheme.conservative ? [new CarrierBoundary(system, carrier.system, carrier.values)] : [];
  }

  /** Takes the coefficients at time t, with the unknowns as they stand. */
  assemble(t: number): void {
    if (this.isLive) this.system.invalidate("matrix");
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
      error.mistakes.map(({ path, message }) => ({
        path: [start[0], "coordinates", "periodic"].includes(path[0]) ? path : [...start, ...path],
        message,
      })),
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
