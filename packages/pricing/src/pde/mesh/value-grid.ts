import { project, recover } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import type { OfState, ValueGrid } from "../../contracts/claim.ts";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import { type CoordinateMap, inCoordinates } from "../coordinates.ts";
import type { MeshAxis } from "./axes.ts";

/** Puts a contract's functions and events on the nodes of a mesh. */
export class MeshNodes {
  private readonly mesh: Mesh;
  private readonly axes: readonly MeshAxis[];
  private readonly coordinates: CoordinateMap;
  private readonly projection: FiniteVolumeMethod["projection"];
  /** Both factors at each node, rounded so that a node on a strike is exactly on it. */
  private readonly states: Float64Array;
  private readonly sharesInside = new Map<string, Float64Array>();

  constructor(
    mesh: Mesh,
    axes: readonly MeshAxis[],
    coordinates: CoordinateMap,
    { projection = "l2" }: FiniteVolumeMethod,
  ) {
    this.mesh = mesh;
    this.axes = axes;
    this.coordinates = coordinates;
    this.projection = projection;
    this.states = mesh.points.map((z, k) => Number(axes[k % 2].stateAt(z).toPrecision(14)));
  }

  /** f at each node. */
  sample(f: OfState): Float64Array {
    const { states } = this;
    return new Float64Array(states.length / 2).map((_, node) => f(states[2 * node], states[2 * node + 1]));
  }

  /** The nodal values that stand for f, by the method's projection. */
  represent(f: OfState, kinks: readonly OfState[] | undefined, lumped = this.projection === "lumped"): Float64Array {
    if (this.projection === "none") return this.sample(f);
    const onMesh = (given: OfState) => inCoordinates(this.coordinates, given);
    return project(this.mesh, onMesh(f), { lumped, kinks: kinks?.map(onMesh) });
  }

  /** A value grid that changes these values in place. */
  valueGridOf(values: Float64Array): ValueGrid {
    const combine = (other: Float64Array, by: (value: number, other: number) => number) =>
      values.set(values.map((value, node) => by(value, other[node])));
    return {
      raise: (floor) => combine(this.sample(floor), Math.max),
      lower: (cap) => combine(this.sample(cap), Math.min),
      add: (amount) => combine(this.sample(typeof amount === "number" ? () => amount : amount), (a, b) => a + b),
      keepInside: (lower, upper) => combine(this.shareInside(lower, upper), (value, share) => value * share),
      shift: (amounts) => values.set(this.shifted(values, amounts)),
    };
  }

  /** A node on a barrier keeps half its value, which keeps second order. */
  private shareInside(lower: number, upper: number): Float64Array {
    const holds = (k: number, state: number) => !this.axes[k].factor.isPrice || (state >= lower && state <= upper);
    const levels = [lower, upper].filter(Number.isFinite);
    const kinks = levels.flatMap((level): OfState[] => [(x) => x - level, (_, y) => y - level]);
    const key = `${lower} ${upper}`;
    const shares =
      this.sharesInside.get(key) ?? this.represent((x, y) => Number(holds(0, x) && holds(1, y)), kinks, true);
    this.sharesInside.set(key, shares);
    return shares;
  }

  private shifted(values: Float64Array, amounts: readonly number[]): Float64Array {
    const before = recover(this.mesh, values);
    const paid = (k: number, state: number) => {
      const { to, range } = this.axes[k];
      return Math.min(range[1], Math.max(range[0], to(amounts[k] ? Math.max(state - amounts[k], 0) : state)));
    };
    return this.sample((x, y) => before.at(paid(0, x), paid(1, y)));
  }
}
