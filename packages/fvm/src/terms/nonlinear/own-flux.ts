// The linear scheme's faces where V depends on the unknown that it carries, so that the flux f(u) = ∫ V(u)·n u is not
// linear, and waves move at f′, not at V. From node i to node j, with f_i = f(u_i) and Godunov's flux G,
//
//     F = (f_i + f_j) / 2 − κ [(1 − φ_i) (f_j − G) + (1 − φ_j) (f_i − G)] / 2
//
// φ_i is the limiter, by the gradient behind i, and κ is the share of the upwinding that diffusion does not supply.
import { nextEdge } from "trivol/mesh";
import type { Linearisation } from "#numerics";
import type { Derivatives } from "../../coupled/derivatives.ts";
import { type SharedState, type Site, SLOTS } from "../../coupled/state.ts";
import { entryAgainst, entryAlong } from "../../geometry/graph.ts";
import type { FiniteVolumes } from "../../operator/system.ts";
import { Row } from "../../problem/data.ts";
import { limit, slope } from "../convection/limited-faces.ts";
import type { Rows } from "../term.ts";
import type { NonlinearTerm } from "./integrand.ts";
import type { Components } from "./transport.ts";

const GAUSS_SHARES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
/** Values that differ by less than this share of their size say nothing of f′. */
const LEVEL = 1e-9;

/** One end of the link in hand: its node, its f, and its limiter φ(r) with the triangle behind it. */
class End {
  node = 0;
  flux = 0;
  ratio = 0;
  phi = 0;
  p = 0;
  q = 0;
  alpha = 0;
  beta = 0;
}

export class OwnFlux implements NonlinearTerm {
  private readonly system: FiniteVolumes;
  private readonly state: SharedState;
  private readonly slot: number;
  private readonly laws: Components;
  /** Where the live entries of V are read. */
  private readonly site: Site;
  /** One half-edge of each link. */
  private readonly links: Int32Array;
  private readonly ends = [new End(), new End()];
  /** For the link in hand: G, the share of the way from u_i to u_j at which f has that value, and κ. */
  private godunov = 0;
  private share = 0;
  private kappa = 0;
  private readonly vector = new Float64Array(3);
  private readonly normal = new Float64Array(2);
  private readonly pulls = new Float64Array(3);
  private readonly slopes: Float64Array;

  constructor(system: FiniteVolumes, state: SharedState, unknown: number, laws: Components, site: Site) {
    this.system = system;
    this.state = state;
    this.slot = SLOTS * unknown;
    this.laws = laws;
    this.site = site;
    this.slopes = new Float64Array(SLOTS * state.names.length);
    const { twins } = system.dual.mesh;
    this.links = twins.map((_, edge) => edge).filter((edge) => edge > twins[edge]);
  }

  /** The same faces in a copy of its system, on a mesh that is cut open. */
  on(parted: FiniteVolumes): OwnFlux {
    parted.terms.convection.leavesFaces = true;
    return new OwnFlux(parted, this.state, this.slot / SLOTS, this.laws, this.site);
  }

  /** Whether an unknown's faces are of this kind. */
  static serves({ scheme, wide }: FiniteVolumes, unknown: number, laws: Components): boolean {
    const readsItself = laws.flat().some(({ law }) => law.slots.includes(SLOTS * unknown));
    return readsItself && scheme.conservative && !wide && scheme.convection !== "central";
  }

  addResidual(_rows: Rows, u: Float64Array, _t: number, out: Float64Array): void {
    const [i, j] = this.ends;
    const { rows } = this.system.data;
    for (const edge of this.links) {
      this.measure(edge, u);
      const upwinding = (1 - i.phi) * (j.flux - this.godunov) + (1 - j.phi) * (i.flux - this.godunov);
      const flux = (i.flux + j.flux - this.kappa * upwinding) / 2;
      if (rows[i.node] !== Row.tangential) out[i.node] -= flux;
      if (rows[j.node] !== Row.tangential) out[j.node] += flux;
    }
  }

  /** It lags κ, and each limiter in the row of the other end. */
  addDerivatives(_t: number, factor: number, derivatives: Derivatives, kind: Linearisation): void {
    const { graph } = this.system.dual;
    const { rows } = this.system.data;
    const { nodal } = derivatives.ownBlock;
    const u = this.state.values[this.slot / SLOTS];
    const [i, j] = this.ends;
    for (const edge of this.links) {
      this.measure(edge, u);
      const d = u[j.node] - u[i.node];
      const isLevel = Math.abs(d) <= LEVEL * Math.abs(u[i.node]);
      if (isLevel) {
        const speed = this.speedAt(edge, u[i.node]);
        [i.phi, j.phi, i.ratio, j.ratio] = [0, 0, 0, 0];
        this.share = speed < 0 ? 1 : 0;
        this.kappa = this.kappaOf(edge, speed);
      }
      const { kappa, share } = this;
      const [toI, toJ] = [rows[i.node] === Row.tangential ? 0 : -factor, rows[j.node] === Row.tangential ? 0 : factor];
      const [ofI, ofJ] = [(1 - kappa * (1 - j.phi)) / 2, (1 - kappa * (1 - i.phi)) / 2];
      let [byI, byJ] = [0, 0];
      for (let at = 0; at <= 1; at += 0.5) {
        const weight = (at === 0 ? ofI : at === 1 ? ofJ : 0) + (at === share ? 1 - ofI - ofJ : 0);
        if (weight === 0) continue;
        const value = at === 1 ? u[j.node] : u[i.node] + at * d;
        const speed = this.speedAt(edge, value, derivatives, weight * toI, weight * toJ);
        byI += weight * speed * (1 - at);
        byJ += weight * speed * at;
      }
      nodal[graph.diagonal[i.node]] += toI * byI;
      nodal[entryAlong(graph, edge)] += toI * byJ;
      nodal[entryAgainst(graph, edge)] += toJ * byI;
      nodal[graph.diagonal[j.node]] += toJ * byJ;
      if (isLevel) continue;
      this.addLimiter(i, (toI * kappa * (j.flux - this.godunov)) / (2 * d), entryAlong(graph, edge), kind, nodal);
      this.addLimiter(j, (toJ * kappa * (this.godunov - i.flux)) / (2 * d), entryAgainst(graph, edge), kind, nodal);
    }
  }

  /** Adds pull · d · ∂φ to an end's own row. Picard's matrix takes φ / r for φ′, which keeps its coefficients positive. */
  private addLimiter(end: End, pull: number, ahead: number, kind: Linearisation, nodal: Float64Array): void {
    const { ratio, alpha, beta } = end;
    if (!(ratio > 0 && ratio < 1e100)) return;
    const by = pull * (kind === "picard" ? end.phi / ratio : slope(this.system.scheme.limiter === "smooth", ratio));
    nodal[end.p] -= by * alpha;
    nodal[end.q] -= by * beta;
    nodal[ahead] -= by * ratio;
    nodal[this.system.dual.graph.diagonal[end.node]] += by * (alpha + beta + ratio);
  }

  /** G is the least of f between the two values if u rises along the link, and else the greatest. It is sought at three. */
  private measure(edge: number, u: Float64Array): void {
    const { triangles } = this.system.dual.mesh;
    const [i, j] = this.ends;
    i.node = triangles[edge];
    j.node = triangles[nextEdge(edge)];
    const d = u[j.node] - u[i.node];
    i.flux = this.fluxAt(edge, u[i.node]);
    j.flux = d === 0 ? i.flux : this.fluxAt(edge, u[j.node]);
    const middle = d === 0 ? i.flux : this.fluxAt(edge, u[i.node] + d / 2);
    this.godunov = d > 0 ? Math.min(i.flux, middle, j.flux) : Math.max(i.flux, middle, j.flux);
    this.share = this.godunov === i.flux ? 0 : this.godunov === j.flux ? 1 : 0.5;
    this.kappa = this.kappaOf(edge, (i.flux + j.flux - 2 * this.godunov) / d);
    this.lookBehind(i, j.node, u);
    this.lookBehind(j, i.node, u);
  }

  private kappaOf(edge: number, speed: number): number {
    const { edgeMatrix, dual, scheme } = this.system;
    if (scheme.convection === "upwind" || scheme.limitWhere === "outflow") return 1;
    return Math.max(0, 1 - Math.abs((2 * edgeMatrix[entryAlong(dual.graph, edge)]) / speed)) || 0;
  }

  private lookBehind(end: End, other: number, u: Float64Array): void {
    const { dual, scheme, isFixed } = this.system;
    const { upstream, graph } = dual;
    end.phi = end.ratio = 0;
    if (scheme.convection === "upwind" || this.kappa === 0) return;
    // Upwinding the faces that leave an inlet would make the whole solution first order.
    if (!upstream.findBehind(end.node, other) && isFixed[end.node]) {
      end.phi = 1;
      return;
    }
    const { p, q, alpha, beta } = upstream;
    const here = u[end.node];
    [end.p, end.q, end.alpha, end.beta] = [p, q, alpha, beta];
    end.ratio = (alpha * (here - u[graph.columns[p]]) + beta * (here - u[graph.columns[q]])) / (u[other] - here);
    end.phi = end.ratio > 0 ? limit(scheme.limiter === "smooth", end.ratio) : 0;
  }

  private fluxAt(edge: number, value: number): number {
    let flow = 0;
    for (let point = 0; point < 4; point++) flow += this.flowAt(edge, point, value);
    return flow * value;
  }

  /** f′ at a value. With `derivatives`, it adds to the rows of i and j the slopes of f by all else that V reads. */
  private speedAt(edge: number, value: number, derivatives?: Derivatives, toI = 0, toJ = 0): number {
    const { site, normal, pulls, slopes, slot, system } = this;
    let speed = 0;
    for (let point = 0; point < 4; point++) {
      const half = point < 2 ? edge : system.dual.mesh.twins[edge];
      if (half < 0) break;
      speed += this.flowAt(edge, point, value);
      site.pinnedSlot = slot;
      for (const { law, shares } of this.laws[system.data.coefficients.velocity.fieldIn(site.triangle)]) {
        const carried = value * (shares[0] * normal[0] + (shares[1] ?? 0) * normal[1]);
        slopes[slot] = 0;
        law.addSlopes(site, carried, slopes);
        speed += slopes[slot];
        if (law.slots.length === 1 && law.slots[0] === slot) continue;
        pulls.fill(0);
        pulls[half % 3] = carried * (point < 2 ? toI : toJ);
        pulls[nextEdge(half) % 3] = carried * (point < 2 ? toJ : toI);
        derivatives?.add(law, site, pulls);
      }
      site.pinnedSlot = -1;
    }
    return speed;
  }

  /** What one of the Gauss points on a link's two faces adds to ∫ V·n, with V at this value. It leaves its weighted n in `normal`. */
  private flowAt(edge: number, point: number, value: number): number {
    const { system, site, vector, normal } = this;
    const { dual } = system;
    const half = point < 2 ? edge : dual.mesh.twins[edge];
    if (half < 0) return 0;
    dual.faces.normal(half, normal);
    dual.pointOn(half, 0.5, vector);
    const x = vector[0] - GAUSS_SHARES[point & 1] * normal[1];
    const y = vector[1] + GAUSS_SHARES[point & 1] * normal[0];
    const weight = (point < 2 ? 0.5 : -0.5) * dual.girth.at(x);
    normal[0] *= weight;
    normal[1] *= weight;
    site.pinnedSlot = this.slot;
    site.pinned = value;
    try {
      site.triangle = (half / 3) | 0;
      system.data.coefficients.velocity.inTriangle(site.triangle, x, y, system.matrixTime, vector);
    } finally {
      site.pinnedSlot = -1;
    }
    return vector[0] * normal[0] + vector[1] * normal[1];
  }
}
