import { checkKeys, checkLimit, formatNumber, formatPoint, InputError } from "#input";
import { describeNodes } from "../core/geometry.ts";
import { type Draft, draftOf, meshOf } from "../core/labels.ts";
import type { Mesh } from "../core/mesh.ts";
import { none, type Triangulation } from "../core/triangulation.ts";
import { nodesForAngle, nodesForSize } from "./fewest-nodes.ts";
import { type Meshed, type QualityOptions, qualityKeys } from "./outline.ts";
import { type Fault, Refiner } from "./refiner.ts";

/** Past this many degrees Delaunay refinement seldom ends. */
const greatestMinAngle = 34;

/**
 * Makes a mesh Delaunay and adds nodes until its triangles meet the options. The boundary, the named lines and the
 * regions stay where they are, and old nodes keep their numbers.
 */
export function refine(mesh: Mesh, options: QualityOptions): Meshed {
  checkKeys(options, qualityKeys);
  const draft = draftOf(mesh);
  draft.work.flipAll();
  return refineDraft(draft, options, new Float64Array(draft.zoneNames.length).fill(Infinity));
}

/** Refines a constrained Delaunay triangulation. `zoneAreas` holds each zone's own limit on area. */
export function refineDraft(draft: Draft, options: QualityOptions, zoneAreas: Float64Array): Meshed {
  const { work } = draft;
  const { minAngle = 0, maxArea = Infinity, size, acuteBoundary } = options;
  if (!(minAngle >= 0 && minAngle <= greatestMinAngle)) {
    const cure = `Give an angle from 0 to ${greatestMinAngle} degrees: past that, refinement may never end.`;
    throw new InputError(`the smallest angle can't be ${minAngle}. ${cure}`, ["minAngle"]);
  }
  if (!(maxArea > 0)) throw new InputError("give a positive area.", ["maxArea"]);
  if (typeof size === "number" && !(size > 0)) throw new InputError("give a positive length.", ["size"]);
  const maxAreas = zoneAreas.map((area) => Math.min(area, maxArea));
  if (minAngle === 0 && size === undefined && !acuteBoundary && !maxAreas.some(Number.isFinite)) {
    return { mesh: meshOf(draft), sharpCorners: [], notes: [] };
  }
  const { fewest, likely } = nodesForSize(work, maxAreas, size);
  checkLimit("nodes", likely, "Ask for larger triangles.", [size === undefined ? "maxArea" : "size"]);
  checkLimit("nodes", nodesForAngle(work, minAngle), "Ask for a smaller angle, or widen the domain.", ["minAngle"]);
  const given = work.nodeCount;
  work.reserve(Math.ceil(2.5 * fewest));

  const refiner = new Refiner(work, options, maxAreas);
  refiner.run();
  const sharpCorners = [...refiner.splitter.corners.values()]
    .map(({ node, angle }) => ({
      x: work.points[2 * node],
      y: work.points[2 * node + 1],
      angle: (angle * 180) / Math.PI,
    }))
    .filter(({ angle }) => angle < minAngle - 1e-9)
    .sort((a, b) => a.angle - b.angle);
  const notes = describeFaults(work, refiner);
  if (sharpCorners.length > 0) {
    const list = sharpCorners
      .slice(0, 3)
      .map(({ x, y, angle }) => `${formatNumber(angle, 3)}° at ${formatPoint(x, y)}`);
    if (sharpCorners.length > list.length) list.push(`and ${sharpCorners.length - list.length} more`);
    notes.unshift(`Input corners sharper than ${minAngle}° had to be left: ${list.join(", ")}.`);
  }
  return { mesh: meshOf(draft, given), sharpCorners, notes };
}

function describeFaults(work: Triangulation, refiner: Refiner): string[] {
  const left = new Map<Fault, { count: number; node: number }>();
  for (let triangle = 0; triangle < work.triangleCount; triangle++) {
    const fault = work.zone[triangle] === none ? "none" : refiner.faultOf(triangle);
    if (fault !== "none")
      left.set(fault, { count: (left.get(fault)?.count ?? 0) + 1, node: work.triangles[3 * triangle] });
  }
  const words = {
    none: "",
    obtuse: "obtuse towards the boundary",
    large: "too large",
    skinny: "below the smallest angle",
  };
  return Array.from(left, ([fault, { count, node }]) => {
    const where = describeNodes(work.points, node);
    return `Beside sharp corners or details as small as rounding, triangles stay ${words[fault]}: ${count}, one at ${where}.`;
  });
}
