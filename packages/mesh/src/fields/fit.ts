import { aspectOf } from "../core/geometry.ts";
import type { Mesh } from "../core/mesh.ts";
import { createPatch, type Patch } from "./patch.ts";

/** The quadratic through one node's value that best fits the nodes around it. */
export interface Fit {
  readonly patch: Patch;
  /** u_x, u_y, u_xx, u_xy and u_yy at the node. */
  readonly derivatives: Float64Array;
  /** Fits at the node where this half-edge starts. */
  centreOn(corner: number): void;
  /**
   * The misfit over the size of the quadratic terms: 0 for a quadratic, of order h for smooth data that is curved,
   * of order 1 at a kink or a front, and infinite if the nodes are too few to tell.
   */
  roughness(): number;
}

const terms = 5;
const fewestNodes = 9;
const deepest = 8;
/** Pivots, relative to the terms of their degree: below the first the patch widens; below the second a term is dropped. */
const firmPivot = 2e-3;
const leastPivot = 1e-7;
/** The share of a node's distance that is measured in the shape of the triangles, not along the axes. */
const shapeShare = 0.05;
/** Cells stretched by more than the first are fitted again, with their stretch counted up to the second. */
const mildStretch = 2;
const greatestStretch = 12;

/**
 * Prepares one reusable fit, by least squares with weights 1/distance⁴, so that the nearest nodes decide it.
 * It works in coordinates (ξ, η) = (ax, bx + cy) in which the neighbours are spread evenly, whatever the units and the stretch.
 */
export function createFit(mesh: Mesh, values: ArrayLike<number>): Fit {
  const { points, triangles } = mesh;
  const patch = createPatch(mesh);
  const derivatives = new Float64Array(terms);
  /** a, b and c, then the scale of y alone. */
  const frame = new Float64Array(4);
  /** For each node: ξ, η, ξ², ξη, η² and its rise above the centre, all over its distance squared. */
  let rows = new Float64Array(0);
  const normal = new Float64Array(terms * (terms + 1));
  const coefficients = new Float64Array(terms);
  const aspect = aspectOf(points);
  let centre = 0;
  let roughness = 0;

  function chooseFrame(): void {
    let xx = 0;
    let xy = 0;
    let yy = 0;
    for (let k = 0; k < patch.neighbours; k++) {
      const dx = points[2 * patch.nodes[k]] - points[2 * centre];
      const dy = points[2 * patch.nodes[k] + 1] - points[2 * centre + 1];
      xx += dx * dx;
      xy += dx * dy;
      yy += dy * dy;
    }
    const shear = xy / xx;
    frame[0] = 1 / Math.sqrt(xx);
    frame[2] = 1 / Math.sqrt(Math.max(yy - shear * xy, Number.EPSILON * yy));
    frame[1] = -shear * frame[2];
    frame[3] = 1 / Math.sqrt(yy);
  }

  /** `stretch` is how much farther a cell's width counts than its height. */
  function fillRows(stretch: number): void {
    const wide = Math.max(1, stretch) ** 2;
    const tall = Math.max(1, 1 / stretch) ** 2;
    if (rows.length < 6 * patch.size) rows = new Float64Array(12 * patch.size);
    for (let k = 0; k < patch.size; k++) {
      const node = patch.nodes[k];
      const dx = points[2 * node] - points[2 * centre];
      const dy = points[2 * node + 1] - points[2 * centre + 1];
      const xi = frame[0] * dx;
      const eta = frame[1] * dx + frame[2] * dy;
      const up = frame[3] * dy;
      const weight = 1 / (wide * xi * xi + tall * up * up + shapeShare * (xi * xi + eta * eta));
      rows[6 * k] = weight * xi;
      rows[6 * k + 1] = weight * eta;
      rows[6 * k + 2] = weight * xi * xi;
      rows[6 * k + 3] = weight * xi * eta;
      rows[6 * k + 4] = weight * eta * eta;
      rows[6 * k + 5] = weight * (values[node] - values[centre]);
    }
  }

  /** Solves the normal equations, without the terms that the nodes leave open, and returns the least relative pivot. */
  function solve(stretch: number, floor: number): number {
    fillRows(stretch);
    const end = 6 * patch.size;
    const table = rows;
    for (let i = 0; i < terms; i++) {
      for (let j = i; j <= terms; j++) {
        let sum = 0;
        for (let row = 0; row < end; row += 6) sum += table[row + i] * table[row + j];
        normal[6 * i + j] = sum;
      }
    }
    const linear = normal[0] + normal[7];
    const quadratic = normal[14] + normal[21] + normal[28];
    let least = 1;
    for (let i = 0; i < terms; i++) {
      const pivot = normal[7 * i] / (i < 2 ? linear : quadratic);
      least = Math.min(least, pivot);
      if (!(pivot > (i < 2 ? 0 : floor))) normal[7 * i] = Infinity;
      for (let j = i + 1; j < terms; j++) {
        const factor = normal[6 * i + j] / normal[7 * i];
        for (let k = j; k <= terms; k++) normal[6 * j + k] -= factor * normal[6 * i + k];
      }
    }
    for (let i = terms - 1; i >= 0; i--) {
      let sum = normal[6 * i + terms];
      for (let j = i + 1; j < terms; j++) sum -= normal[6 * i + j] * coefficients[j];
      coefficients[i] = sum / normal[7 * i];
    }
    return least;
  }

  function centreOn(corner: number): void {
    centre = triangles[corner];
    patch.centreOn(corner);
    chooseFrame();
    let firm = false;
    for (let depth = 1; depth <= deepest && !firm; depth++) {
      patch.widen(depth);
      firm = (patch.size >= fewestNodes || depth === deepest) && solve(1, leastPivot) > firmPivot;
    }
    roughness = measureRoughness();
    // Among stretched cells, the misfit along their length would swamp the derivatives across them.
    const stretch = Math.max(1 / greatestStretch, Math.min(greatestStretch, frame[3] / (frame[0] * aspect)));
    if (firm && Math.max(stretch, 1 / stretch) > mildStretch) solve(stretch, 0);
    const a = frame[0];
    const b = frame[1];
    const c = frame[2];
    derivatives[0] = a * coefficients[0] + b * coefficients[1];
    derivatives[1] = c * coefficients[1];
    derivatives[2] = 2 * (a * a * coefficients[2] + a * b * coefficients[3] + b * b * coefficients[4]);
    derivatives[3] = c * (a * coefficients[3] + 2 * b * coefficients[4]);
    derivatives[4] = 2 * c * c * coefficients[4];
  }

  function measureRoughness(): number {
    if (patch.size <= terms) return Infinity;
    let misfit = 0;
    for (let row = 0; row < 6 * patch.size; row += 6) {
      let gap = rows[row + terms];
      for (let i = 0; i < terms; i++) gap -= coefficients[i] * rows[row + i];
      misfit += gap * gap;
    }
    // What the quadratic terms explain and a plane cannot, read from the eliminated equations.
    let curved = 0;
    for (let i = 2; i < terms; i++) curved += normal[6 * i + terms] ** 2 / normal[7 * i];
    return curved > 0 ? Math.sqrt(misfit / curved) : Infinity;
  }
  return { patch, derivatives, centreOn, roughness: () => roughness };
}
