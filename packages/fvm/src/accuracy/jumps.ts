// A jump in D inside triangles gives an error of first order that comes and goes with the mesh, which no estimate can
// follow. So the jumps are found by bisection, and the mesh is made to follow them.
import { createLocator, type Locator, type Mesh, nextEdge, type Point, previousEdge, subdivide } from "trivol/mesh";
import { type Crossing, nodeNearest, putNodes } from "#mesh";
import { type Coefficient, coefficientsOf } from "../problem/coefficients.ts";
import { lenses } from "../problem/lenses.ts";
import type { Problem } from "../problem/problem.ts";
import { sourceNodes } from "./points.ts";

/** A smaller change, as a share of D, is no jump. */
const LEAST_JUMP = 1e-3;
/** A jump within this share of an edge from a node or a chord is on it. */
const HAIR = 1e-6;
/** The samples for a whole mesh, and the most for an edge. Between two of them a thin layer can hide. */
const SAMPLES = { all: 200_000, fewest: 2, most: 200 };
/** A jump further from a chord than this share of a triangle's height is not its arc. */
const DEEPEST = 0.3;
/** A corner is clipped within this share of an edge, and fills a share of a circle that is so many times as wide as the clip. */
const TIP = { reach: 0.15, radius: 10, filled: 0.14, samples: 48 };
/** A pass puts one node on an edge, which may cross several jumps. */
const PASSES = 8;

/** The mesh with nodes and edges on the jumps of a diffusion that is constant in time. */
export function fitJumps(start: Mesh, problem: Problem): Mesh {
  const { periodic = [], boundary = {} } = problem;
  // The nodes of sides that face each other must keep their partners.
  const hasPairs =
    periodic.length > 0 ||
    Object.values(boundary).some((condition) => typeof condition === "object" && "resistance" in condition);
  let mesh = start;
  for (let pass = 0; ; pass++) {
    const jumps = jumpsOn(mesh, problem);
    if (!jumps) return mesh;
    const crossings = pass < PASSES ? jumps.crossings().filter(({ edge }) => !hasPairs || mesh.twins[edge] >= 0) : [];
    if (crossings.length === 0) return jumps.withLenses();
    const named = Object.values(mesh.namedPoints ?? {}).flatMap((places) => places.map((at) => nodeNearest(mesh, at)));
    const pinned = jumps.isOn.slice();
    for (const node of [...named, ...sourceNodes(mesh, problem)]) pinned[node] = 1;
    mesh = subdivide(putNodes(mesh, crossings, pinned), { onCurves: true, times: 0 });
  }
}

/** Splits each triangle in four, with the new nodes on the mesh's curves and on the curved jumps. */
export function subdivideOnJumps(coarse: Mesh, problem: Problem): Mesh {
  const fine = subdivide(coarse, { onCurves: true });
  const arcs = lenses.has(coarse) ? jumpsOn({ ...coarse }, problem)?.arcs() : undefined;
  if (!arcs) return fine;
  for (const { edge, at } of arcs) fine.points.set(at, 2 * middleOf(fine, edge));
  return jumpsOn(fine, problem)?.withLenses() ?? fine;
}

/** The node of a subdivided mesh in the middle of a half-edge of its parent. */
export function middleOf(fine: Mesh, edge: number): number {
  return fine.triangles[12 * ((edge / 3) | 0) + 3 * (edge % 3) + 1];
}

function jumpsOn(mesh: Mesh, problem: Problem): Jumps | undefined {
  const { diffusion } = coefficientsOf(mesh, problem);
  return diffusion.isPiecewiseUniform || diffusion.variesInTime ? undefined : new Jumps(mesh, diffusion);
}

class Jumps {
  /** The nodes that lie on a jump. */
  readonly isOn: Uint8Array;
  private readonly mesh: Mesh;
  private readonly diffusion: Coefficient;
  private locator: Locator | undefined;
  private readonly values = [0, 1, 2, 3, 4].map(() => new Float64Array(3));

  constructor(mesh: Mesh, diffusion: Coefficient) {
    const { triangles, twins, points } = mesh;
    this.mesh = mesh;
    this.diffusion = diffusion;
    this.isOn = new Uint8Array(points.length / 2);
    const [here, there] = this.values;
    const beside = (corner: number, out: Float64Array) =>
      this.read(corner, this.point(corner), this.middle(nextEdge(corner)), HAIR, out);
    for (let edge = 0; edge < twins.length; edge++) {
      if (twins[edge] < 0 || diffusion.fieldIn((edge / 3) | 0) !== diffusion.fieldIn((twins[edge] / 3) | 0)) continue;
      beside(edge, here);
      beside(nextEdge(twins[edge]), there);
      if (change(here, there) > 0) this.isOn[triangles[edge]] = 1;
    }
  }

  /** The first jump on each edge that does not run along one. */
  crossings(): Crossing[] {
    const { twins } = this.mesh;
    const count = Math.max(SAMPLES.fewest, Math.min(SAMPLES.most, Math.floor((2 * SAMPLES.all) / twins.length)));
    const found: Crossing[] = [];
    for (let edge = 0; edge < twins.length; edge++) {
      if (twins[edge] > edge || this.joinsJumps(edge)) continue;
      const [from, to] = [this.point(edge), this.point(nextEdge(edge))];
      const share = this.firstJump(edge, from, to, 1 - HAIR, count);
      if (share > 0 && !this.clipsTip(edge, share)) found.push({ edge, share, at: between(from, to, share) });
    }
    return found;
  }

  /** For each chord of a curved jump, where that crosses the median of its triangle. */
  arcs(): Crossing[] {
    const { twins } = this.mesh;
    const found = new Map<number, Crossing>();
    for (let edge = 0; edge < twins.length; edge++) {
      if (twins[edge] < 0 || !this.joinsJumps(edge)) continue;
      const [from, to] = [this.middle(edge), this.point(previousEdge(edge))];
      // An edge with a jump on it is no chord, whatever lies near.
      const [here, there] = this.values;
      this.read(edge, from, to, HAIR, here);
      this.read(edge, from, this.point(previousEdge(twins[edge])), HAIR, there);
      const share = change(here, there) > 0 ? 0 : this.firstJump(edge, from, to, DEEPEST, SAMPLES.fewest);
      const key = Math.min(edge, twins[edge]);
      if (share > 0 && share < (found.get(key)?.share ?? 1))
        found.set(key, { edge, share, at: between(from, to, share) });
    }
    return [...found.values()];
  }

  withLenses(): Mesh {
    const arcs = this.arcs();
    if (arcs.length === 0) return this.mesh;
    const [mesh, depths] = [{ ...this.mesh }, new Float64Array(this.mesh.twins.length)];
    for (const { edge, share } of arcs) depths[edge] = share;
    lenses.set(mesh, depths);
    return mesh;
  }

  /**
   * Whether an edge only clips the corner of a material, close to a node on its outline. More nodes there would make
   * needles. A thin layer differs in filling little of a circle round the node.
   */
  private clipsTip(edge: number, share: number): boolean {
    const { mesh } = this;
    const [near, far] = share < 0.5 ? [edge, nextEdge(edge)] : [nextEdge(edge), edge];
    const reach = Math.min(share, 1 - share);
    if (reach > TIP.reach || !this.isOn[mesh.triangles[near]]) return false;
    const [material, beyond, other] = this.values;
    const centre = this.point(near);
    this.read(edge, centre, this.point(far), reach / 2, material);
    this.read(edge, centre, this.point(far), 1.01 * reach, beyond);
    let [filled, whole] = [0, 0];
    const [x, y] = this.point(far);
    const radius = TIP.radius * reach * Math.hypot(x - centre[0], y - centre[1]);
    this.locator ??= createLocator(mesh);
    for (let k = 0.5; k < TIP.samples; k++) {
      const angle = (2 * Math.PI * k) / TIP.samples;
      const at: Point = [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
      const location = this.locator.locate(...at);
      if (!location) continue;
      this.diffusion.inTriangle(location.triangle, ...at, 0, other);
      whole++;
      if (change(material, other) < 0.5 * change(material, beyond)) filled++;
    }
    return filled > TIP.filled * whole;
  }

  private joinsJumps(edge: number): boolean {
    const { triangles } = this.mesh;
    return this.isOn[triangles[edge]] + this.isOn[triangles[nextEdge(edge)]] === 2;
  }

  /** The share of the way at which D first jumps, up to `last`, or 0. */
  private firstJump(edge: number, from: Point, to: Point, last: number, count: number): number {
    let [before, after, left, right, centre] = this.values;
    const step = (last - HAIR) / count;
    this.read(edge, from, to, HAIR, after);
    for (let k = 1; k <= count; k++) {
      [before, after] = [after, before];
      let [low, high] = [HAIR + (k - 1) * step, HAIR + k * step];
      this.read(edge, from, to, high, after);
      const whole = change(before, after);
      if (whole === 0) continue;
      left.set(before);
      right.set(after);
      // A smooth change halves with its interval, and a jump stays.
      while (change(left, right) > 0.55 * whole) {
        const middle = (low + high) / 2;
        if (high - low < Number.EPSILON) return middle;
        this.read(edge, from, to, middle, centre);
        if (change(left, centre) > change(centre, right)) [high, right, centre] = [middle, centre, right];
        else [low, left, centre] = [middle, centre, left];
      }
    }
    return 0;
  }

  private read(edge: number, from: Point, to: Point, share: number, out: Float64Array): void {
    const [x, y] = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    this.diffusion.inTriangle((edge / 3) | 0, x, y, 0, out);
  }

  private point(corner: number): Point {
    const { points, triangles } = this.mesh;
    return [points[2 * triangles[corner]], points[2 * triangles[corner] + 1]];
  }

  private middle(edge: number): Point {
    return between(this.point(edge), this.point(nextEdge(edge)), 0.5);
  }
}

function between(from: Point, to: Point, share: number): Point {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** How far two tensors differ, or 0 if that is too little for a jump. */
function change(a: Float64Array, b: Float64Array): number {
  const gap = Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) + Math.abs(a[2] - b[2]);
  return gap > LEAST_JUMP * Math.min(a[0] + a[2], b[0] + b[2]) ? gap : 0;
}
