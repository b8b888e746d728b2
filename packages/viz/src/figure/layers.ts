import { InputError, type Mesh, nextEdge } from "trivol/mesh";
import { countOf } from "#input";
import type { LayerName } from "../display.ts";
import {
  borderColour,
  crackColour,
  etaColour,
  etaShare,
  limitedColour,
  nameColour,
  negativeBoundaryColour,
  negativeEtaColour,
  sliverColour,
} from "../plot/colours.ts";
import { outlines } from "../plot/contours.ts";
import { MOST_RINGS } from "../plot/flaws.ts";
import {
  borderEntries,
  cellEntry,
  etaEntries,
  flawEntries,
  flowEntries,
  type LegendEntry,
  limitedEntry,
  namedParts,
} from "../plot/legend.ts";
import type { Field, Model } from "../plot/model.ts";
import { numberLabel } from "../plot/ticks.ts";
import { type PlotFrame, project } from "./frame.ts";
import { element, ink, text } from "./markup.ts";
import { filled, type Pen, segments, shadedSegments, simplified, stroked } from "./paths.ts";

interface Subject {
  readonly frame: PlotFrame;
  readonly model: Model;
  readonly field?: Field;
  readonly sliverAngle: number;
  /** Whether the picture is dark at a place of the problem. */
  isDarkAt(x: number, y: number): boolean;
}

interface Scene extends Subject {
  readonly mesh: Mesh;
  /** The nodes in the units of the picture. */
  readonly points: Float64Array;
  /** About the length of an edge in the picture. */
  readonly spacing: number;
  readonly segments: typeof segments;
}

interface Drawn {
  readonly markup: string;
  readonly legend?: readonly LegendEntry[];
}

/** On a larger mesh, edges that are too short to see are shaded, which bounds the size of the file. */
const mostTriangles = 50_000;

function endPoints({ mesh: { triangles }, points }: Scene, edges: Iterable<number>): number[] {
  const ends: number[] = [];
  for (const edge of edges) {
    const a = 2 * triangles[edge];
    const b = 2 * triangles[nextEdge(edge)];
    ends.push(points[a], points[a + 1], points[b], points[b + 1]);
  }
  return ends;
}

/** A line's width, which is less on a fine mesh. */
const widthOf = ({ spacing }: Scene, full: number) => full * Math.max(0.4, Math.min(1, spacing / 20));

function drawEdges(scene: Scene): Drawn {
  const ends = endPoints(scene, scene.model.edges());
  const width = widthOf(scene, 0.6);
  // A pale rim shows an edge on the dark end of a colour map.
  const rim = scene.field ? scene.segments(ends, { colour: "#ffffff", width: 2.5 * width, opacity: 0.3 }) : "";
  return { markup: rim + scene.segments(ends, { colour: ink, width, opacity: 0.7 }) };
}

function drawNodes(scene: Scene): Drawn {
  const { points } = scene;
  const dots: number[] = [];
  for (let k = 0; k < points.length; k += 2) dots.push(points[k], points[k + 1], points[k], points[k + 1]);
  return {
    markup: scene.segments(dots, { colour: ink, width: widthOf(scene, 4), opacity: Math.min(1, scene.spacing / 6) }),
  };
}

function drawCells(scene: Scene, cells: "centroid" | "bisector"): Drawn {
  const polygons = scene.model.cells[cells]();
  if (polygons instanceof InputError) throw polygons;
  const { points, start } = polygons;
  const corners = project(scene.frame, points);
  const ends: number[] = [];
  const isNode = (at: number, node: number) =>
    points[at] === scene.mesh.points[2 * node] && points[at + 1] === scene.mesh.points[2 * node + 1];
  for (let node = 0; node + 1 < start.length; node++) {
    for (let k = start[node]; k < start[node + 1]; k++) {
      const a = 2 * k;
      const b = 2 * (k + 1 < start[node + 1] ? k + 1 : start[node]);
      // A side through the node itself is part of the outline.
      if (isNode(a, node) || isNode(b, node)) continue;
      // Two cells run along a face in opposite directions. A slope that no grid has tells which of them draws it.
      if (Math.PI * (corners[b] - corners[a]) + (corners[b + 1] - corners[a + 1]) <= 1e-6) continue;
      ends.push(corners[a], corners[a + 1], corners[b], corners[b + 1]);
    }
  }
  const entry = cellEntry(cells);
  return { markup: scene.segments(ends, { colour: entry.colour, width: widthOf(scene, 1) }), legend: [entry] };
}

/** Positive η is drawn in this many shades, after that of zero. */
const shades = 6;

function drawEta(scene: Scene): Drawn {
  const { model } = scene;
  const { etas, inner, boundary, scale } = model.etas();
  const byShade = Array.from({ length: shades + 1 }, (): number[] => []);
  for (const [k, edge] of model.edges().entries()) byShade[Math.round(shades * etaShare(etas[k], scale))].push(edge);
  const draw = (edges: Iterable<number>, colour: string, width: number) =>
    scene.segments(endPoints(scene, edges), { colour, width: widthOf(scene, width) });
  return {
    markup:
      byShade.map((edges, shade) => draw(edges, etaColour(shade / shades), 1)).join("") +
      draw(boundary, negativeBoundaryColour, 2.2) +
      draw(inner, negativeEtaColour, 2.2),
    legend: etaEntries(model, [
      { name: "η = 0", colour: etaColour(0) },
      ...(scale > 0 ? [{ name: `η ≥ ${numberLabel(scale, 2)}`, colour: etaColour(1) }] : []),
    ]),
  };
}

function drawLimitedFaces(scene: Scene): Drawn {
  const ends = [...project(scene.frame, Float64Array.from(scene.model.limited()?.ends ?? []))];
  const width = widthOf(scene, 2);
  const rim = scene.field ? scene.segments(ends, { colour: "#ffffff", width: 2 * width, opacity: 0.8 }) : "";
  return { markup: rim + scene.segments(ends, { colour: limitedColour, width }), legend: [limitedEntry(scene.model)] };
}

/** The largest first, so that a part inside another is drawn on top of it. */
const bySize = (parts: ReturnType<typeof namedParts>) => [...parts].sort((a, b) => b.members.length - a.members.length);

function drawBoundaries(scene: Scene): Drawn {
  const legend = namedParts(scene.mesh, "boundaries");
  const lines = bySize(legend).map(({ members, colour }) =>
    segments(endPoints(scene, members), { colour, width: 2.5 }),
  );
  return { markup: lines.join(""), legend };
}

/** Regions are tinted, but only outlined over a field, whose colours they would falsify. */
function drawRegions({ mesh, frame, field }: Scene): Drawn {
  const legend = namedParts(mesh, "regions");
  const opacity = field ? undefined : 0.35;
  const areas = bySize(legend).map(({ members, colour }) => {
    const rings = outlines(mesh, members).map((ring) => simplified(project(frame, ring)));
    return field ? stroked(rings, { colour, width: 1.5 }) : filled(rings, "#ffffff") + filled(rings, colour, opacity);
  });
  return { markup: areas.join(""), legend: legend.map((entry) => ({ ...entry, opacity })) };
}

/** Lines in the problem's units. Over a field they have a pale rim, which shows them on the dark end of a colour map. */
function rimmed({ frame, field }: Scene, lines: readonly Float64Array[], pen: Pen): string {
  const drawn = lines.map((line) => simplified(project(frame, line)));
  return (
    (field ? stroked(drawn, { colour: "#ffffff", width: pen.width + 1.4, opacity: 0.55 }) : "") + stroked(drawn, pen)
  );
}

/** A line is light where the field is dark, and dark elsewhere. */
function drawFlow({ model, field, frame, isDarkAt }: Scene, kind: "arrows" | "streamlines"): Drawn {
  const byShade: number[][][] = [[], []];
  for (const line of model.flow(field?.name)?.[kind]() ?? []) {
    for (let k = 2, start = 0; k < line.length; k += 2) {
      const shade = Number(isDarkAt(line[start], line[start + 1]));
      if (k + 2 < line.length && Number(isDarkAt(line[k], line[k + 1])) === shade) continue;
      byShade[shade].push(simplified(project(frame, line.subarray(start, k + 2))));
      start = k;
    }
  }
  const pen = kind === "arrows" ? { width: 1, opacity: 0.9 } : { width: 0.8, opacity: 0.6 };
  const markup = byShade.map((lines, shade) => stroked(lines, { ...pen, colour: shade ? "#ffffff" : ink }));
  return { markup: markup.join(""), legend: flowEntries(model, kind, field?.name) };
}

function drawFlaws(scene: Scene): Drawn {
  const { frame, model, sliverAngle } = scene;
  const { slivers, cracks, pieces, cornersOf, centreOf } = model.flaws;
  const thin = Array.from(slivers(sliverAngle));
  const corners = thin.map((triangle) =>
    project(frame, Float64Array.from([0, 1, 2, 0].flatMap((k) => cornersOf(triangle)[k]))),
  );
  const rings = thin.slice(0, MOST_RINGS).map((triangle) => {
    const [cx, cy] = project(frame, Float64Array.from(centreOf(triangle)));
    return element("circle", { cx, cy, r: 9, fill: "none", stroke: sliverColour, "stroke-width": 1.6 });
  });
  const markup = [
    ...pieces().map((edges, k) => segments(endPoints(scene, edges), { colour: nameColour(k), width: 2.5 })),
    filled(corners, sliverColour, 0.6),
    segments(endPoints(scene, cracks()), { colour: crackColour, width: 3.5 }),
    ...rings,
  ];
  return { markup: markup.join(""), legend: flawEntries(model, sliverAngle) };
}

function drawMarks(scene: Scene): Drawn {
  const { frame, model } = scene;
  const { marks = {}, lines = {} } = model.view;
  const label = (name: string, x: number, y: number) => {
    const isLate = x > frame.box.left + 0.8 * frame.box.width;
    const words = text(name, x + (isLate ? -8 : 8), Math.max(y - 10, frame.box.top + 9), {
      anchor: isLate ? "end" : "start",
      size: 12,
    });
    return element("g", { stroke: "#ffffff", "stroke-width": 3, "stroke-opacity": 0.85 }, words) + words;
  };
  const markup = [
    ...model.borders().map(({ lines }) => rimmed(scene, lines, { colour: borderColour, width: 2 })),
    ...Object.entries(lines).map(([name, { from, to }]) => {
      const ends = Float64Array.of(...from, ...to);
      const [x0, y0, x1, y1] = project(frame, ends);
      return rimmed(scene, [ends], { colour: ink, width: 1.2 }) + label(name, 0.8 * x0 + 0.2 * x1, 0.8 * y0 + 0.2 * y1);
    }),
    ...Object.entries(marks).map(([name, at]) => {
      const [cx, cy] = project(frame, Float64Array.from(at));
      return (
        element("circle", { cx, cy, r: 4, fill: "#ffffff", stroke: ink, "stroke-width": 1.5 }) + label(name, cx, cy)
      );
    }),
  ];
  return { markup: markup.join(""), legend: borderEntries(model) };
}

/** From the bottom of the picture to the top. */
const painters: Record<Exclude<LayerName, "marks">, (scene: Scene) => Drawn> = {
  regions: drawRegions,
  edges: drawEdges,
  eta: drawEta,
  centroidCells: (scene) => drawCells(scene, "centroid"),
  bisectorCells: (scene) => drawCells(scene, "bisector"),
  limitedFaces: drawLimitedFaces,
  boundaries: drawBoundaries,
  nodes: drawNodes,
  streamlines: (scene) => drawFlow(scene, "streamlines"),
  arrows: (scene) => drawFlow(scene, "arrows"),
  flaws: drawFlaws,
};

export function drawLayers(subject: Subject, layers: readonly LayerName[]): Required<Drawn> & { marks: string } {
  const { frame } = subject;
  const { mesh } = subject.model;
  const triangles = mesh.triangles.length / 3;
  const scene = {
    ...subject,
    mesh,
    points: project(frame, mesh.points),
    spacing: Math.sqrt((2 * frame.box.width * frame.box.height) / triangles),
    segments: triangles > mostTriangles ? shadedSegments : segments,
  };
  const drawn = Object.entries(painters).flatMap(([name, paint]) =>
    layers.includes(name as LayerName) ? paint(scene) : [],
  );
  // Marks lie over the contours and their labels.
  const marks = layers.includes("marks") ? drawMarks(scene) : { markup: "" };
  const legend = [...drawn, marks].flatMap(({ legend = [] }) => legend);
  if (layers.includes("edges") && scene.spacing < 3) {
    legend.push({ name: `${countOf(triangles, "triangle")}, too fine to tell apart`, colour: ink, opacity: 0.25 });
  }
  return { markup: drawn.map(({ markup }) => markup).join(""), marks: marks.markup, legend };
}
