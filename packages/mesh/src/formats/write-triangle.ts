import { type Mesh, nextEdge } from "../core/mesh.ts";
import { edgeClasses, labelsFor, type NameClass, triangleClasses } from "./label-classes.ts";
import { TextWriter } from "./text-writer.ts";

/**
 * The files of Triangle's format, by their extensions, with every coordinate bit for bit. Regions become an attribute
 * in `.ele`, and boundaries markers in `.edge`, which lists the outer and the named edges. The format has only
 * numbers, so comments at the end of each file give the names: `# label 2 = ["wall","hot side"]`.
 */
export function writeTriangle(mesh: Mesh): Record<"node" | "ele" | "edge", Uint8Array> {
  return { node: nodeFile(mesh), ele: eleFile(mesh), edge: edgeFile(mesh) };
}

function nodeFile({ points }: Mesh): Uint8Array {
  const out = new TextWriter();
  out.line(points.length / 2, 2, 0, 0);
  for (let i = 0; i < points.length; i += 2) {
    out.index(i / 2 + 1).number(points[i]);
    out.number(points[i + 1]).end();
  }
  return out.bytes;
}

function eleFile(mesh: Mesh): Uint8Array {
  const classes = labelled(triangleClasses(mesh));
  const hasRegions = classes.some(({ label }) => label > 0);
  const labels = new Int32Array(mesh.triangles.length / 3);
  for (const { label, members } of classes) for (const triangle of members) labels[triangle] = label;
  const out = new TextWriter();
  out.line(labels.length, 3, hasRegions ? 1 : 0);
  for (let triangle = 0; triangle < labels.length; triangle++) {
    out.index(triangle + 1);
    for (let k = 0; k < 3; k++) out.index(mesh.triangles[3 * triangle + k] + 1);
    if (hasRegions) out.index(labels[triangle]);
    out.end();
  }
  return withLegend(out, classes);
}

function edgeFile(mesh: Mesh): Uint8Array {
  const classes = labelled(edgeClasses(mesh));
  const count = classes.reduce((sum, { members }) => sum + members.length, 0);
  const out = new TextWriter();
  out.line(count, 1);
  let row = 0;
  for (const { label, members } of classes) {
    for (const edge of members) {
      out.index(++row).index(mesh.triangles[edge] + 1);
      out.index(mesh.triangles[nextEdge(edge)] + 1).index(label);
      out.end();
    }
  }
  return withLegend(out, classes);
}

/** Zero is the label of what has no name. */
function labelled(classes: NameClass[]): (NameClass & { label: number })[] {
  const named = classes.filter(({ names }) => names.length > 0);
  const labels = labelsFor(named.map(({ names }) => names.join()));
  if (named.length < classes.length) labels.unshift(0);
  return classes.map((entry, k) => ({ ...entry, label: labels[k] }));
}

function withLegend(out: TextWriter, classes: ReturnType<typeof labelled>): Uint8Array {
  if (classes.some(({ label }) => label > 0)) {
    for (const { label, names } of classes) out.line("# label", label, "=", JSON.stringify(names));
  }
  return out.bytes;
}
