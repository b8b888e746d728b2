// Diffusion: Σ_j η_ij (u_j − u_i), with η_ij = −∫ ∇N_i · D ∇N_j. The nonconservative form takes D at node i. The
// conservative form takes it at each triangle's centroid, which makes η symmetric.
import { nextEdge, previousEdge } from "trivol/mesh";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import { entryAlong, entryToPrevious } from "../geometry/graph.ts";
import { negativeCoefficients } from "../geometry/negative.ts";
import { LARGE } from "./scratch.ts";
import type { Assembly, Setting, State, Term } from "./term.ts";

export class Diffusion implements Term {
  readonly dependsOn = { matrix: ["diffusion"] } as const;
  /** On a large mesh the negative η are counted while the matrix holds them, which spares making them again. */
  negativeCount: number | undefined;
  protected readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  addMatrix(assembly: Assembly): void {
    const { dual, scheme, matrix, t } = assembly;
    this.addEta(t, matrix, scheme.conservative ? undefined : assembly.nodal("diffusion"));
    this.negativeCount = matrix.length >= LARGE ? negativeCoefficients(dual, matrix).length : undefined;
  }

  /** ∫ N_i n·D∇u over an outer half-edge, for its two ends, by the gradient in its triangle. */
  conormalFlows(edge: number, state: State): [number, number] {
    const half = flowOf(conormalFlow(this.setting, edge, state.t), state) / 2;
    const [start, end] = this.setting.dual.girthsOn(edge);
    return [half * start, half * end];
  }

  /** Adds η off the diagonal. `nodal` is D at the nodes, if the caller has it. */
  addEta(t: number, out: Float64Array, nodal?: Float64Array): Float64Array {
    const { dual, data, scheme } = this.setting;
    const { diffusion } = data.coefficients;
    const tensors =
      nodal ??
      diffusion.uniform() ??
      (scheme.conservative ? diffusion.atCentroids(t) : diffusion.atNodes(t, dual.faces));
    addCoefficients(dual, tensors, !scheme.conservative, out);
    return out;
  }

  /** ∫ ∇u · D ∇u */
  dissipation(t: number, u: Float64Array): number {
    const { dual, data } = this.setting;
    const { triangles } = dual.graph;
    const tensors = data.coefficients.diffusion.uniform() ?? data.coefficients.diffusion.atCentroids(t);
    let total = 0;
    for (let edge = 0; edge < triangles.length; edge += 3) {
      dual.sides(edge, sides);
      const toJ = u[triangles[edge + 1]] - u[triangles[edge]];
      const toK = u[triangles[edge + 2]] - u[triangles[edge]];
      // 2A ∇u
      const x = toJ * sides[3] - toK * sides[1];
      const y = toK * sides[0] - toJ * sides[2];
      const at = tensors.length === 3 ? 0 : edge;
      const square = tensors[at] * x * x + 2 * tensors[at + 1] * x * y + tensors[at + 2] * y * y;
      total += (dual.girthIn(edge) * square) / (2 * twiceAreaOf(sides[0] * sides[3], sides[1] * sides[2]));
    }
    return total;
  }
}

/** `tensors` holds xx, xy and yy for each node, or for each triangle, or once for all. */
function addCoefficients(dual: DualMesh, tensors: Float64Array, atNodes: boolean, eta: Float64Array): void {
  const { graph } = dual;
  const { triangles } = graph;
  const stride = tensors.length === 3 ? 0 : 3;
  const sides = new Float64Array(4);
  for (let edge = 0; edge < triangles.length; edge++) {
    dual.sides(edge, sides);
    const jx = sides[0];
    const jy = sides[1];
    const kx = sides[2];
    const ky = sides[3];
    // 2A ∇N_j = (ky, −kx), 2A ∇N_k = (−jy, jx), and −∇N_i is the sum of the two gradients.
    const scale = dual.girthIn(edge) / (2 * twiceAreaOf(jx * ky, jy * kx));
    const at = stride * (atNodes ? triangles[edge] : (edge / 3) | 0);
    const fluxX = (tensors[at] * (ky - jy) + tensors[at + 1] * (jx - kx)) * scale;
    const fluxY = (tensors[at + 1] * (ky - jy) + tensors[at + 2] * (jx - kx)) * scale;
    eta[entryAlong(graph, edge)] += fluxX * ky - fluxY * kx;
    eta[entryToPrevious(graph, edge)] += fluxY * jx - fluxX * jy;
  }
}

/** The difference of a cross product's two terms. It is positive, but rounding can hide that in a needle. */
function twiceAreaOf(first: number, second: number): number {
  return Math.max(first - second, Number.EPSILON * Math.abs(first));
}

/** ∫ n·D∇u over an outer edge without its girth, by the gradient in its triangle: byJ (u_j − u_i) + byK (u_k − u_i). */
export interface ConormalFlow {
  readonly edge: number;
  readonly i: number;
  readonly j: number;
  readonly k: number;
  readonly byJ: number;
  readonly byK: number;
}

const [sides, tensor] = [new Float64Array(4), new Float64Array(3)];

export function conormalFlow({ dual, data }: Setting, edge: number, t: number): ConormalFlow {
  const { triangles } = dual.graph;
  dual.sides(edge, sides);
  data.coefficients.diffusion.inTriangle((edge / 3) | 0, ...dual.beside(edge), t, tensor);
  const [jx, jy, kx, ky] = [sides[0], sides[1], sides[2], sides[3]];
  const twiceArea = twiceAreaOf(jx * ky, jy * kx);
  const [cx, cy] = [(jy * tensor[0] - jx * tensor[1]) / twiceArea, (jy * tensor[1] - jx * tensor[2]) / twiceArea];
  const [i, j, k] = [triangles[edge], triangles[nextEdge(edge)], triangles[previousEdge(edge)]];
  return { edge, i, j, k, byJ: cx * ky - cy * kx, byK: cy * jx - cx * jy };
}

export function flowOf({ i, j, k, byJ, byK }: ConormalFlow, { values: u, remainder }: State): number {
  return byJ * (u[j] - u[i] + (remainder[j] - remainder[i])) + byK * (u[k] - u[i] + (remainder[k] - remainder[i]));
}
