import { BufferAttribute, LineSegments, Mesh, MeshBasicMaterial, Points, PointsMaterial } from "three";
import { outerEdges } from "trivol/mesh";
import { endsOf } from "#mesh";
import { type LayerName, usualSliverAngle } from "../display.ts";
import {
  borderColour,
  cellColours,
  crackColour,
  etaColour,
  etaShare,
  limitedColour,
  nameColour,
  negativeBoundaryColour,
  negativeEtaColour,
  shareOf,
  sliverColour,
} from "../plot/colours.ts";
import { halfEdgesOf } from "../plot/edges.ts";
import { namedParts } from "../plot/legend.ts";
import { contrastMaterial, type Drawable, fieldMaterial, fill, geometryOf, overlay, segments } from "./materials.ts";
import { ink, type Scene } from "./scene.ts";

/** Something that the GPU draws. It is built when it is first shown, and again when one of its inputs changes. */
export interface Layer {
  readonly shown: boolean;
  readonly inputs: readonly unknown[];
  build(): Drawable[];
}

/** Each outlined piece is drawn on its own. */
const MOST_PIECES = 200;

/** The colour of each hundredth of the scale of η. */
export const etaColours = Array.from({ length: 101 }, (_, k) => etaColour(k / 100));

/** The positions in the world of these nodes, or of all that the field is drawn on. */
function nodePositions({ drawnMesh, world, nodeHeight }: Scene, nodes?: Int32Array): Float32Array {
  const { points } = drawnMesh;
  const positions = new Float32Array(3 * (nodes?.length ?? points.length / 2));
  for (let k = 0; 3 * k < positions.length; k++) {
    const node = nodes ? nodes[k] : k;
    positions[3 * k] = world.x(points[2 * node]);
    positions[3 * k + 1] = world.y(points[2 * node + 1]);
    positions[3 * k + 2] = nodeHeight(node);
  }
  return positions;
}

/** The positions of the ends of some edges. On a curved surface each is in `piecesOf` pieces, so as to lie on it. */
function edgePositions(scene: Scene, edges: Int32Array): Float32Array {
  const { mesh } = scene.model;
  const [ends, pieces] = [endsOf(mesh, edges), piecesOf(scene)];
  if (pieces === 1) return nodePositions(scene, ends);
  const points: number[] = [];
  for (let k = 0; k < ends.length; k += 2) {
    for (let end = 1; end <= 2 * pieces; end++) {
      const t = (end >> 1) / pieces;
      for (let axis = 0; axis < 2; axis++)
        points.push((1 - t) * mesh.points[2 * ends[k] + axis] + t * mesh.points[2 * ends[k + 1] + axis]);
    }
  }
  return draped(scene, points);
}

const piecesOf = ({ field, heights, model }: Scene) => (heights && field?.fine ? model.sampler().pieces : 1);

/** The positions of points in the problem's units, laid on the surface. */
function draped({ world, heightAt }: Scene, points: readonly number[]): Float32Array {
  const positions = new Float32Array(1.5 * points.length);
  for (let k = 0; 2 * k < points.length; k++) {
    positions[3 * k] = world.x(points[2 * k]);
    positions[3 * k + 1] = world.y(points[2 * k + 1]);
    positions[3 * k + 2] = heightAt(points[2 * k], points[2 * k + 1]);
  }
  return positions;
}

function fieldLayer(scene: Scene): Drawable[] {
  const { field, colours, display, strength } = scene;
  const { triangles } = scene.drawnMesh;
  // Triangles with a value each can't share their corners.
  const corners = field?.perTriangle ? triangles : undefined;
  const geometry = geometryOf(nodePositions(scene, corners));
  if (!corners) geometry.setIndex(new BufferAttribute(new Uint32Array(triangles), 1));
  if (!field) return [new Mesh(geometry, new MeshBasicMaterial({ ...fill, color: "#f4f6f8" }))];
  const shares = new Float32Array(geometry.attributes.position.count).map((_, k) =>
    shareOf((field.fine ?? field).values[corners ? Math.floor(k / 3) : k], colours),
  );
  geometry.setAttribute("share", new BufferAttribute(shares, 1));
  return [new Mesh(geometry, fieldMaterial(display.colourMap, strength))];
}

function edgeLayer(scene: Scene): Drawable[] {
  const { field, colours, display, strength } = scene;
  const ends = endsOf(scene.model.mesh, scene.model.edges());
  const positions = edgePositions(scene, scene.model.edges());
  if (!field || field.perTriangle || strength < 1) return [segments(positions, { colour: ink, opacity: 0.55 })];
  const pieces = piecesOf(scene);
  const shares = new Float32Array(2 * pieces * ends.length).map((_, k) => {
    const [edge, end] = [Math.floor(k / (4 * pieces)), (k >> 1) % (2 * pieces)];
    const t = ((end + 1) >> 1) / pieces;
    return shareOf((1 - t) * field.values[ends[2 * edge]] + t * field.values[ends[2 * edge + 1]], colours);
  });
  const geometry = geometryOf(positions).setAttribute("uv", new BufferAttribute(shares, 2));
  return [new LineSegments(geometry, contrastMaterial(display.colourMap))];
}

/** Each region's outline, and a tint where there is no field to hide. */
function regionLayer(scene: Scene): Drawable[] {
  const { triangles, twins } = scene.model.mesh;
  return namedParts(scene.model.mesh, "regions").flatMap(({ members, colour }) => {
    const inside = new Set(members);
    const edges = halfEdgesOf(members);
    const rim = edges.filter((edge) => !inside.has(Math.floor(twins[edge] / 3)));
    const outline = segments(edgePositions(scene, rim), { colour, width: 2 });
    if (scene.field) return [outline];
    const corners = edges.map((edge) => triangles[edge]);
    const tint = new MeshBasicMaterial({ ...overlay, color: colour, opacity: 0.3 });
    return [new Mesh(geometryOf(nodePositions(scene, corners)), tint), outline];
  });
}

function cellLayer(scene: Scene, kind: keyof typeof cellColours): Drawable[] {
  const cells = scene.model.cells[kind]();
  if (cells instanceof Error) return [];
  const { points, start } = cells;
  const ends: number[] = [];
  for (let node = 0; node + 1 < start.length; node++) {
    for (let k = start[node], previous = start[node + 1] - 1; k < start[node + 1]; previous = k++) {
      ends.push(points[2 * previous], points[2 * previous + 1], points[2 * k], points[2 * k + 1]);
    }
  }
  return [segments(draped(scene, ends), { colour: cellColours[kind] })];
}

function etaLayer(scene: Scene): Drawable[] {
  const { etas, scale, inner, boundary } = scene.model.etas();
  const pieces = piecesOf(scene);
  const colour = Array.from(
    { length: pieces * etas.length },
    (_, k) => etaColours[Math.round(100 * etaShare(etas[Math.floor(k / pieces)], scale))],
  );
  const coarse = etas.length < 2500;
  return [
    segments(edgePositions(scene, scene.model.edges()), { colour, width: coarse ? 1.5 : undefined }),
    segments(edgePositions(scene, boundary), { colour: negativeBoundaryColour, width: 3 }),
    segments(edgePositions(scene, inner), { colour: negativeEtaColour, width: coarse ? 2.5 : 1.75 }),
  ];
}

function limitedLayer(scene: Scene): Drawable[] {
  const width = scene.model.edges().length < 2500 ? 2.5 : 1.25;
  return [segments(draped(scene, scene.model.limited()?.ends ?? []), { colour: limitedColour, width })];
}

function contourLayer(scene: Scene): Drawable[] {
  const ends: number[] = [];
  const colour: string[] = [];
  for (const { points, level } of scene.contours ?? []) {
    const lineColour = scene.inkOn(level);
    for (let k = 2; k < points.length; k += 2) {
      ends.push(points[k - 2], points[k - 1], points[k], points[k + 1]);
      colour.push(lineColour);
    }
  }
  return [segments(draped(scene, ends), { colour, width: 1.3 })];
}

/** The ends of the segments of some polylines. */
function endsOfLines(lines: readonly Float64Array[]): number[] {
  const ends: number[] = [];
  for (const line of lines)
    for (let k = 2; k < line.length; k += 2) ends.push(line[k - 2], line[k - 1], line[k], line[k + 1]);
  return ends;
}

/** Each segment is light or dark, whichever shows on the field there. */
function flowLayer(scene: Scene, kind: "arrows" | "streamlines"): Drawable[] {
  const { model, field } = scene;
  const ends = endsOfLines(model.flow(field?.name)?.[kind]() ?? []);
  const inkAt = (k: number) =>
    field && !field.perTriangle ? scene.inkOn(model.valueAt(field, ends[k], ends[k + 1])) : ink;
  const colour = Array.from({ length: ends.length / 4 }, (_, k) => inkAt(4 * k));
  return [
    segments(draped(scene, ends), {
      colour,
      width: kind === "arrows" ? 1.3 : 1,
      opacity: kind === "arrows" ? 0.85 : 0.45,
    }),
  ];
}

function borderLayer(scene: Scene): Drawable[] {
  const positions = draped(scene, endsOfLines(scene.model.borders().flatMap(({ lines }) => lines)));
  return [
    segments(positions, { colour: "white", width: 4 }),
    segments(positions, { colour: borderColour, width: 2.5 }),
  ];
}

function flawLayer(scene: Scene): Drawable[] {
  const { flaws, mesh } = scene.model;
  const edges = halfEdgesOf(flaws.slivers(scene.display.sliverAngle ?? usualSliverAngle));
  const corners = geometryOf(
    nodePositions(
      scene,
      edges.map((edge) => mesh.triangles[edge]),
    ),
  );
  return [
    ...flaws
      .pieces()
      .slice(0, MOST_PIECES)
      .map((rim, k) => segments(edgePositions(scene, rim), { colour: nameColour(k), width: 2.5 })),
    new Mesh(corners, new MeshBasicMaterial({ ...overlay, color: sliverColour, opacity: 0.6 })),
    segments(edgePositions(scene, edges), { colour: sliverColour }),
    segments(edgePositions(scene, flaws.cracks()), { colour: crackColour, width: 5 }),
  ];
}

function nodeLayer(scene: Scene): Drawable[] {
  const size = scene.model.mesh.points.length / 2 < 2000 ? 4 : 2;
  const material = new PointsMaterial({ ...overlay, color: ink, size, sizeAttenuation: false });
  return [new Points(geometryOf(nodePositions(scene).slice(0, 1.5 * scene.model.mesh.points.length)), material)];
}

/** The layers, from the bottom up. Their count and order never change. */
export function layersOf(scene: Scene): Layer[] {
  const { model, world, display, field, heights, range } = scene;
  const { mesh } = model;
  const shape = [model, world, heights, ...(heights ? range : [])];
  const colouring = [field?.values, display.colourMap, scene.strength, ...range];
  const chosen = (name: LayerName, build: Layer["build"]): Layer => ({
    shown: display.layers.includes(name),
    inputs: [...shape, !field],
    build,
  });
  const along = (edges: Int32Array) => edgePositions(scene, edges);
  return [
    { shown: true, inputs: [...shape, ...colouring], build: () => fieldLayer(scene) },
    { shown: true, inputs: shape, build: () => [segments(along(outerEdges(mesh)), { colour: ink, opacity: 0.7 })] },
    chosen("regions", () => regionLayer(scene)),
    { ...chosen("edges", () => edgeLayer(scene)), inputs: [...shape, ...colouring] },
    chosen("centroidCells", () => cellLayer(scene, "centroid")),
    chosen("bisectorCells", () => cellLayer(scene, "bisector")),
    chosen("eta", () => etaLayer(scene)),
    chosen("limitedFaces", () => limitedLayer(scene)),
    { shown: !!scene.contours, inputs: [...shape, ...colouring, scene.contours], build: () => contourLayer(scene) },
    chosen("boundaries", () =>
      namedParts(mesh, "boundaries").map(({ members, colour }) => segments(along(members), { colour, width: 4 })),
    ),
    chosen("nodes", () => nodeLayer(scene)),
    ...(["streamlines", "arrows"] as const).map((kind) => ({
      ...chosen(kind, () => flowLayer(scene, kind)),
      inputs: [...shape, ...colouring],
    })),
    { ...chosen("flaws", () => flawLayer(scene)), inputs: [...shape, display.sliverAngle] },
    chosen("marks", () => borderLayer(scene)),
  ];
}
