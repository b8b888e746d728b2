// Diffusion and velocity that depend on the unknowns are assembled by the linear terms, with the unknowns as they stand.
// This adds what that leaves out of the derivative: ∂F_i/∂D and ∂F_i/∂V at each sample, times the slopes of D and V there.
// It is exact but for limited or upwinded faces, the quadratic scheme's dissipation, tangential sides, and in the
// nonconservative form for gradients at nodes and for cuts.
import { nextEdge } from "trivol/mesh";
import type { Derivatives } from "../../coupled/derivatives.ts";
import type { Pointwise } from "../../coupled/laws.ts";
import { type SharedState, Site, SLOTS } from "../../coupled/state.ts";
import { entryAgainst, entryAlong } from "../../geometry/graph.ts";
import type { FiniteVolumes } from "../../operator/system.ts";
import { Element, firstOn, HATS, INNER, ON_EDGE } from "../../quadratic/element.ts";
import type { NonlinearTerm } from "./integrand.ts";

/** A law that gives some components of a coefficient: of xx, xy and yy, or of x and y. */
export interface Component {
  readonly law: Pointwise;
  readonly shares: readonly number[];
}

/** The laws of each of a coefficient's fields. */
export type Components = readonly (readonly Component[])[];

export class TransportSlopes implements NonlinearTerm {
  private readonly system: FiniteVolumes;
  private readonly state: SharedState;
  private readonly own: number;
  private readonly laws: Record<"diffusion" | "velocity", Components>;
  private readonly element: Element;
  private readonly site = new Site();
  /** ∂F_k/∂(component c) at the site is at 3 c + k. */
  private readonly byComponent = new Float64Array(9);
  private readonly pulls = new Float64Array(3);
  private readonly vector = new Float64Array(2);
  private derivatives: Derivatives | undefined;
  private factor = 1;

  constructor(system: FiniteVolumes, state: SharedState, unknown: number, laws: TransportSlopes["laws"]) {
    this.system = system;
    this.state = state;
    this.own = SLOTS * unknown;
    this.laws = laws;
    this.element = new Element(state.mesh, system.dual.girth);
  }

  addDerivatives(_t: number, factor: number, derivatives: Derivatives): void {
    const { element, system, laws } = this;
    const { diffusion, velocity } = system.data.coefficients;
    this.derivatives = derivatives;
    this.factor = factor;
    this.site.t = system.matrixTime;
    for (let triangle = 0; 3 * triangle < this.state.mesh.triangles.length; triangle++) {
      element.moveTo(triangle);
      const ofDiffusion = laws.diffusion[diffusion.fieldIn(triangle)];
      const ofVelocity = laws.velocity[velocity.fieldIn(triangle)];
      if (ofDiffusion.length > 0) this.diffuse(ofDiffusion);
      if (ofVelocity.length > 0) this.carry(ofVelocity);
    }
  }

  private diffuse(laws: readonly Component[]): void {
    const { element, byComponent, system } = this;
    const { slopes, weights } = element;
    let area = 0;
    for (let point = 0; point < INNER; point++) area += weights[point];
    if (system.scheme.conservative || !system.wide) {
      const count = system.wide ? INNER : system.scheme.conservative ? 1 : 3;
      for (let point = 0; point < count; point++) {
        if (count === 3) this.toCorner(point);
        else this.toPoint(point);
        const weight = system.wide ? weights[point] : area;
        for (let k = 0; k < 3; k++)
          this.setFlux(k, count === 3 && k !== point ? 0 : -weight, slopes[2 * k], slopes[2 * k + 1]);
        this.pass(laws);
      }
      return;
    }
    const surplus = this.state.surpluses[this.own / SLOTS] as Float64Array;
    let [xx, xy, yy] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const [a, b, bend] = [2 * k, 2 * nextEdge(k), 8 * surplus[3 * element.triangle + k]];
      xx += bend * slopes[a] * slopes[b];
      xy += bend * (slopes[a] * slopes[b + 1] + slopes[a + 1] * slopes[b]);
      yy += bend * slopes[a + 1] * slopes[b + 1];
    }
    for (let point = 0; point < INNER + 3 * ON_EDGE; point++) {
      if (point >= INNER) element.onEdge(((point - INNER) / ON_EDGE) | 0);
      this.toPoint(point);
      for (let k = 0; k < 3; k++) {
        const weight = weights[point] * HATS[3 * point + k];
        if (point >= INNER) this.setFlux(k, -weight, element.normal[0], element.normal[1]);
        else [byComponent[k], byComponent[3 + k], byComponent[6 + k]] = [weight * xx, weight * xy, weight * yy];
        if (point >= INNER || !element.girth.isRound) continue;
        // About an axis the Laplacian has (D∇u)_x / x too.
        for (let part = 0; part < 2; part++)
          byComponent[3 * part + k] += (weight * this.state.read(this.own + 1 + part, this.site)) / this.site.x;
      }
      this.pass(laws);
    }
  }

  /** Row k has weight · (x, y)·D∇u. */
  private setFlux(k: number, weight: number, x: number, y: number): void {
    const ux = weight * this.state.read(this.own + 1, this.site);
    const uy = weight * this.state.read(this.own + 2, this.site);
    this.byComponent[k] = x * ux;
    this.byComponent[3 + k] = x * uy + y * ux;
    this.byComponent[6 + k] = y * uy;
  }

  private carry(laws: readonly Component[]): void {
    const { element, system, state, site, own } = this;
    const { slopes, weights } = element;
    const { conservative } = system.scheme;
    const first = 3 * element.triangle;
    if (conservative && !system.wide && !system.terms.convection.leavesFaces)
      for (let edge = first; edge < first + 3; edge++) this.carryAcross(edge, laws);
    for (let point = 0; point < (system.wide ? INNER : conservative ? 0 : 3); point++) {
      if (system.wide) this.toPoint(point);
      else this.toCorner(point);
      const weight = system.wide ? weights[point] : this.cornerVolume(first + point);
      for (let k = 0; k < 3; k++) {
        if (conservative) this.setFlow(k, weight * state.read(own, site), slopes[2 * k], slopes[2 * k + 1]);
        else this.setFlow(k, -weight * site.hats[k], state.read(own + 1, site), state.read(own + 2, site));
      }
      this.pass(laws);
    }
    // A given total flux cancels what the conservative form carries out, and adds it to the other form.
    for (let edge = first; edge < first + 3; edge++)
      if (state.mesh.twins[edge] < 0 && conservative !== system.data.totalEdges.has(edge)) this.carryOut(edge, laws);
  }

  /** A third of the triangle, at the mean girth of the corner's cell. */
  private cornerVolume(corner: number): number {
    const { element } = this;
    const { volumes, faces, mesh } = this.system.dual;
    const third = (element.along(0, 0) * element.along(1, 1) - element.along(0, 1) * element.along(1, 0)) / 6;
    return (third * volumes[mesh.triangles[corner]]) / faces.areas[mesh.triangles[corner]];
  }

  /** Across the face that starts at the middle of a half-edge, by the two Gauss points of the linear scheme. */
  private carryAcross(edge: number, laws: readonly Component[]): void {
    const { system, state, site, vector } = this;
    const { dual, matrix } = system;
    const u = state.values[this.own / SLOTS];
    const [i, j] = [state.mesh.triangles[edge], state.mesh.triangles[nextEdge(edge)]];
    dual.pointOn(edge, 0.5, vector);
    const [x, y] = [vector[0], vector[1]];
    dual.faces.normal(edge, vector);
    // An upwinded face takes the value of the node whose row gives the other the lesser coefficient.
    const [along, against] = [matrix[entryAlong(dual.graph, edge)], matrix[entryAgainst(dual.graph, edge)]];
    const isUpwind =
      system.scheme.convection !== "central" && 2 * Math.min(along, against) < Math.max(along, against) / 2;
    const carried = isUpwind ? u[along < against ? i : j] : (u[i] + u[j]) / 2;
    for (let sign = -1; sign <= 1; sign += 2) {
      const share = 0.5 + sign * Math.sqrt(1 / 12);
      state.place(site, (edge / 3) | 0, x - share * vector[1], y + share * vector[0]);
      for (let k = 0; k < 3; k++) {
        const side = Number(k === nextEdge(edge) % 3) - Number(k === edge % 3);
        this.setFlow(k, (side * carried * dual.girth.at(site.x)) / 2, vector[0], vector[1]);
      }
      this.pass(laws);
    }
  }

  /** Out through an outer edge. The linear scheme gives each half of it to one node, with that node's value, and a twelfth to their link. */
  private carryOut(edge: number, laws: readonly Component[]): void {
    const { element, state, site, system, vector } = this;
    const length = element.onEdge(edge);
    const [nx, ny] = element.normal;
    const [start, end] = [edge, nextEdge(edge)].map(
      (corner) => state.values[this.own / SLOTS][state.mesh.triangles[corner]],
    );
    const { conservative } = system.scheme;
    if (!conservative && !system.wide) {
      for (const [index, corner] of [edge % 3, nextEdge(edge) % 3].entries()) {
        const carried = (length / 2) * system.dual.girthsOn(edge)[index] * (index ? end : start);
        this.toCorner(corner);
        for (let k = 0; k < 3; k++) this.setFlow(k, k === corner ? carried : 0, nx, ny);
        this.pass(laws);
      }
      return;
    }
    const link = system.dual.seams.joined.has(edge) ? 0 : (end - start) / 12;
    for (let point = 0; point < (system.wide ? ON_EDGE : 4); point++) {
      const ofEnds = [(point < 2 ? start : 0) + link, (point < 2 ? 0 : end) - link];
      if (system.wide) this.toPoint(firstOn(edge) + point);
      else {
        system.dual.pointOn(edge, (point < 2 ? 0.25 : 0.75) + (point % 2 ? 0.5 : -0.5) * Math.sqrt(1 / 12), vector);
        state.place(site, element.triangle, vector[0], vector[1]);
      }
      for (let k = 0; k < 3; k++) {
        const carried = system.wide
          ? element.weights[firstOn(edge) + point] * site.hats[k] * state.read(this.own, site)
          : (length / 4) *
            system.dual.girth.at(site.x) *
            (k === edge % 3 ? ofEnds[0] : k === nextEdge(edge) % 3 ? ofEnds[1] : 0);
        this.setFlow(k, conservative ? -carried : carried, nx, ny);
      }
      this.pass(laws);
    }
  }

  /** Row k has weight · (x, y)·V. */
  private setFlow(k: number, weight: number, x: number, y: number): void {
    this.byComponent[k] = weight * x;
    this.byComponent[3 + k] = weight * y;
  }

  private pass(laws: readonly Component[]): void {
    const { pulls, byComponent } = this;
    for (const { law, shares } of laws) {
      pulls.fill(0);
      for (let part = 0; part < shares.length; part++)
        for (let k = 0; k < 3; k++) pulls[k] += this.factor * shares[part] * byComponent[3 * part + k];
      this.derivatives?.add(law, this.site, pulls);
    }
  }

  private toPoint(point: number): void {
    const { site, element } = this;
    site.triangle = element.triangle;
    for (let k = 0; k < 3; k++) site.hats[k] = HATS[3 * point + k];
    site.x = element.coordinate(point, 0);
    site.y = element.coordinate(point, 1);
  }

  private toCorner(k: number): void {
    const { site, element, state } = this;
    state.placeAtNode(site, state.mesh.triangles[3 * element.triangle + k]);
    site.triangle = element.triangle;
    site.hats.fill(0)[k] = 1;
  }
}
