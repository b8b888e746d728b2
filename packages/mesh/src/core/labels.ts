import { curveName, edgesOfLines, partLines } from "./curves.ts";
import { asDrawn, type Drawing, drawingOf } from "./directions.ts";
import type { Ellipse, Mesh } from "./mesh.ts";
import { namedPointsOf } from "./named-points.ts";
import { numberingOf } from "./numbering.ts";
import { none, Triangulation, triangleOf } from "./triangulation.ts";

/** Numbers each distinct set of names, so that one integer can label an edge or a triangle. Label 0 has no name. */
export class Labels {
  readonly sets: (readonly string[])[] = [[]];
  private readonly known = new Map<string, number>();

  /** The label for the names of `label` and these. */
  with(label: number, ...names: readonly string[]): number {
    const set = [...new Set([...this.sets[label], ...names])].sort();
    if (set.length === this.sets[label].length) return label;
    const key = JSON.stringify(set);
    const found = this.known.get(key) ?? this.sets.push(set) - 1;
    this.known.set(key, found);
    return found;
  }

  /** The label of each of `count` things, given the members of each name. */
  of(named: Readonly<Record<string, ArrayLike<number>>>, count: number): Int32Array {
    const labels = new Int32Array(count);
    for (const [name, members] of Object.entries(named)) {
      const extended: number[] = [];
      for (let k = 0; k < members.length; k++) {
        labels[members[k]] = extended[labels[members[k]]] ??= this.with(labels[members[k]], name);
      }
    }
    return labels;
  }
}

/** A triangulation with the names that its segment and zone labels stand for. */
export interface Draft extends Pick<Mesh, "namedPoints"> {
  readonly work: Triangulation;
  readonly lineNames: readonly (readonly string[])[];
  readonly zoneNames: readonly (readonly string[])[];
  /** Curve k is among the line names, as `curveName(k)`. */
  readonly curves?: readonly Ellipse[];
  /** Gives the inner lines their directions. */
  readonly drawing?: Drawing;
}

/** The ellipse that the segments with this label follow, unless they are straight. */
export function ellipseOf({ lineNames, curves }: Draft, label: number): Ellipse | undefined {
  return curves?.find((_, k) => lineNames[label].includes(curveName(k)));
}

/** A copy of a mesh to change. Its boundary, its named lines and the edges between its regions become segments. */
export function draftOf(mesh: Mesh): Draft {
  const work = new Triangulation(mesh.points.slice(), mesh.triangles.slice(), mesh.twins.slice());
  const [lines, zones] = [new Labels(), new Labels()];
  work.zone = zones.of(mesh.regions, work.triangleCount);
  const labels = lines.of(edgesOfLines(mesh), mesh.twins.length);
  mesh.twins.forEach((twin, edge) => {
    if (twin < 0) work.segment[edge] = labels[edge];
    else if (labels[edge] || labels[twin] || work.zone[triangleOf(edge)] !== work.zone[triangleOf(twin)]) {
      work.segment[edge] = lines.with(labels[edge], ...lines.sets[labels[twin]]);
    }
  });
  return {
    work,
    lineNames: lines.sets,
    zoneNames: zones.sets,
    curves: mesh.curves,
    drawing: drawingOf(mesh),
    ...namedPointsOf(mesh),
  };
}

/** The mesh of the triangles that are not cut away. The first `given` nodes keep their order. */
export function meshOf(
  { work, lineNames, zoneNames, curves, namedPoints, drawing = {} }: Draft,
  given = work.nodeCount,
): Mesh {
  const { newNode, newTriangle, ...counts } = numberingOf(work, given);
  const points = new Float64Array(2 * counts.nodes);
  for (let node = 0; node < newNode.length; node++) {
    if (newNode[node] === none) continue;
    points[2 * newNode[node]] = work.points[2 * node];
    points[2 * newNode[node] + 1] = work.points[2 * node + 1];
  }

  const triangles = new Int32Array(3 * counts.triangles);
  const twins = new Int32Array(triangles.length);
  const [boundaries, regions] = [new Members(lineNames), new Members(zoneNames)];
  for (let t = 0; t < newTriangle.length; t++) {
    if (newTriangle[t] === none) continue;
    regions.add(work.zone[t], newTriangle[t]);
    for (let edge = 3 * t, to = 3 * newTriangle[t]; edge < 3 * t + 3; edge++, to++) {
      const twin = work.twins[edge];
      triangles[to] = newNode[work.triangles[edge]];
      twins[to] = twin < 0 ? none : 3 * newTriangle[triangleOf(twin)] + (twin % 3);
      if (work.segment[edge] !== none && twins[to] < to) boundaries.add(work.segment[edge], to);
    }
  }
  return asDrawn(
    {
      points,
      triangles,
      twins,
      ...partLines(boundaries.named(), curves),
      regions: regions.named(),
      ...namedPointsOf({ namedPoints }),
    },
    drawing,
  );
}

/** Turns labels back into a list of members for each name. */
class Members {
  private readonly byName: Map<string, number[]>;
  private readonly byLabel: number[][][];

  constructor(sets: Draft["lineNames"]) {
    this.byName = new Map(sets.flat().map((name) => [name, []]));
    this.byLabel = sets.map((names) => names.map((name) => this.byName.get(name) ?? []));
  }

  add(label: number, member: number): void {
    for (const list of this.byLabel[label]) list.push(member);
  }

  named(): Record<string, Int32Array> {
    const used = [...this.byName].filter(([, list]) => list.length > 0);
    return Object.fromEntries(used.map(([name, list]) => [name, Int32Array.from(list).sort()]));
  }
}
