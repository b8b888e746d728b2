// Where a term that is nonlinear is sampled. The linear scheme lumps it at the nodes, and the quadratic one integrates it.
import { nextEdge } from "trivol/mesh";
import type { DualMesh } from "../geometry/dual-mesh.ts";
import type { PlacedSource } from "../problem/point-sources.ts";
import { Element, firstOn, HATS, INNER, ON_EDGE } from "../quadratic/element.ts";
import type { Site } from "./state.ts";

/** Points with weights. The hats at a point share its weight among the rows. */
export interface Rule {
  readonly weights: Float64Array;
  /** Absent if point k is node k. Otherwise a half-edge of each point's triangle: on a line, the one that it lies on. */
  readonly edges?: Int32Array;
  /** For each point in a triangle: its three hats, then x and y. */
  readonly places?: Float64Array;
}

export const PLACE = 5;

export function moveToPoint({ edges, places }: Rule, point: number, points: Float64Array, site: Site): void {
  if (!edges || !places) {
    site.triangle = -1;
    site.node = point;
    site.x = points[2 * point];
    site.y = points[2 * point + 1];
    return;
  }
  site.triangle = (edges[point] / 3) | 0;
  for (let k = 0; k < 3; k++) site.hats[k] = places[PLACE * point + k];
  site.x = places[PLACE * point + 3];
  site.y = places[PLACE * point + 4];
}

export function nodalRule({ volumes }: DualMesh): Rule {
  return { weights: volumes };
}

export function triangleRule(dual: DualMesh, triangles: Int32Array, isLumped: boolean): Rule {
  return ruleOn(
    dual,
    triangles.map((triangle) => 3 * triangle),
    isLumped,
    false,
  );
}

export function edgeRule(dual: DualMesh, edges: Int32Array, isLumped: boolean): Rule {
  return ruleOn(dual, edges, isLumped, true);
}

/** One point of weight 1. */
export function pointRule({ at, location }: PlacedSource): Rule {
  return {
    weights: Float64Array.of(1),
    edges: Int32Array.of(3 * location.triangle),
    places: Float64Array.of(...location.weights, ...at),
  };
}

function ruleOn(dual: DualMesh, list: Int32Array, isLumped: boolean, isLine: boolean): Rule {
  const { mesh, girth } = dual;
  const sampled = isLine ? ON_EDGE : INNER;
  const each = isLumped ? (isLine ? 2 : 3) : sampled;
  const count = each * list.length;
  const rule = {
    weights: new Float64Array(count),
    edges: new Int32Array(count),
    places: new Float64Array(PLACE * count),
  };
  const element = new Element(mesh, girth);
  for (let k = 0; k < count; k++) {
    const edge = list[(k / each) | 0];
    const index = k % each;
    const first = isLine ? firstOn(edge) : 0;
    if (index === 0) element.moveTo((edge / 3) | 0);
    if (index === 0 && isLine) element.onEdge(edge);
    rule.edges[k] = edge;
    if (isLumped) {
      const corner = isLine && index === 1 ? nextEdge(edge) : edge + index;
      if (!isLine) rule.weights[k] = dual.volumeAt(corner);
      for (let point = first; isLine && point < first + sampled; point++)
        rule.weights[k] += element.weights[point] * HATS[3 * point + (corner % 3)];
      rule.places[PLACE * k + (corner % 3)] = 1;
      for (let axis = 0; axis < 2; axis++)
        rule.places[PLACE * k + 3 + axis] = mesh.points[2 * mesh.triangles[corner] + axis];
    } else {
      rule.weights[k] = element.weights[first + index];
      for (let j = 0; j < 3; j++) rule.places[PLACE * k + j] = HATS[3 * (first + index) + j];
      for (let axis = 0; axis < 2; axis++) rule.places[PLACE * k + 3 + axis] = element.coordinate(first + index, axis);
    }
  }
  return rule;
}
