import { type Mesh, nextEdge } from "../core/mesh.ts";
import { nodeNearest } from "../core/named-points.ts";
import type { FileArray, WriteOptions } from "./fields.ts";
import { quoteName, UNNAMED } from "./gmsh-names.ts";
import { edgeClasses, labelsFor, type NameClass, triangleClasses } from "./label-classes.ts";
import { filePoints } from "./middles.ts";
import { TextWriter } from "./text-writer.ts";

/** Gmsh's types of element, by dimension. */
const TYPES = { linear: { 0: 15, 1: 1, 2: 2 }, quadratic: { 0: 15, 1: 8, 2: 9 } };

/** The points, the curves or the surfaces of a file, and the tag of each name. */
interface Layer {
  readonly dimension: 0 | 1 | 2;
  readonly entities: readonly NameClass[];
  readonly tags: ReadonlyMap<string, number>;
}

/**
 * A Gmsh text file (`.msh`) of format 4.1 that holds every number bit for bit. Boundaries become physical curves,
 * regions physical surfaces, and `fields` node data. Nodes keep their order; triangles are grouped by region.
 */
export function writeGmsh(mesh: Mesh, options: WriteOptions = {}): Uint8Array {
  const { points, fields, otherArrays, middles } = filePoints(mesh, options);
  const curves = edgeClasses(mesh).filter(({ names }) => names.length > 0);
  const surfaces = triangleClasses(mesh);
  const marks = Object.entries(mesh.namedPoints ?? {}).flatMap(([name, places]) =>
    places.map((at) => ({ names: [name], members: Int32Array.of(nodeNearest(mesh, at)) })),
  );
  const hasNames = marks.length > 0 || curves.length > 0 || surfaces.length > 1;
  if (hasNames && surfaces[0].names.length === 0) surfaces[0] = { ...surfaces[0], names: [UNNAMED] };
  const layers = [layer(0, marks), layer(1, curves), layer(2, surfaces)];

  const out = new TextWriter(points.length * (70 + 20 * Object.keys(fields).length));
  const section = (name: string, write: () => void) => {
    out.line(`$${name}`);
    write();
    out.line(`$End${name}`);
  };
  section("MeshFormat", () => out.line("4.1 0 8"));
  const names = layers.flatMap(({ dimension, tags }) =>
    [...tags].filter(([name, tag]) => name !== `${tag}`).map(([name, tag]) => `${dimension} ${tag} ${quoteName(name)}`),
  );
  if (names.length > 0) section("PhysicalNames", () => out.line([names.length, ...names].join("\n")));
  section("Entities", () => writeEntities(out, mesh, layers));
  section("Nodes", () => writeNodes(out, points));
  section("Elements", () => writeElements(out, mesh, layers, middles));
  const scalars = Object.entries(fields).map(
    ([name, values]): FileArray => ({ name, on: "nodes", components: [values] }),
  );
  for (const array of [...scalars, ...otherArrays.flatMap(inGmshWidths)]) {
    if (array.on === "nodes") section("NodeData", () => writeArray(out, array));
    else {
      // meshio needs a value for every element, so a point or a line has that of a triangle beside it.
      const edgeOf = (dimension: number, member: number) => (dimension === 0 ? mesh.triangles.indexOf(member) : member);
      const order = Float64Array.from(
        layers.flatMap(({ dimension, entities }) =>
          entities.flatMap(({ members }) =>
            Array.from(members, (member) => (dimension === 2 ? member : Math.floor(edgeOf(dimension, member) / 3))),
          ),
        ),
      );
      const components = array.components.map((values) => order.map((triangle) => values[triangle]));
      section("ElementData", () => writeArray(out, { ...array, components }));
    }
  }
  return out.bytes;
}

function layer(dimension: 0 | 1 | 2, entities: NameClass[]): Layer {
  const names = [...new Set(entities.flatMap((entity) => entity.names))];
  return { dimension, entities, tags: new Map(labelsFor(names).map((tag, k) => [names[k], tag])) };
}

/** Corner k of a node, a half-edge or a triangle. */
function corner({ triangles }: Mesh, dimension: 0 | 1 | 2, cell: number, k: number): number {
  if (dimension === 0) return cell;
  return triangles[dimension === 2 ? 3 * cell + k : k === 0 ? cell : nextEdge(cell)];
}

function writeEntities(out: TextWriter, mesh: Mesh, layers: Layer[]): void {
  out.line(...layers.map(({ entities }) => entities.length), 0);
  for (const { dimension, entities, tags } of layers) {
    entities.forEach(({ names, members }, entity) => {
      out.line(
        entity + 1,
        ...boxOf(mesh, dimension, members).subarray(0, dimension === 0 ? 3 : 6),
        names.length,
        ...names.map((name) => `${tags.get(name)}`),
        ...(dimension === 0 ? [] : [0]),
      );
    });
  }
}

/** The least x, y and z of some cells, then the greatest. */
function boxOf(mesh: Mesh, dimension: 0 | 1 | 2, cells: Int32Array): Float64Array {
  const box = Float64Array.of(Infinity, Infinity, 0, -Infinity, -Infinity, 0);
  for (let member = 0; member < cells.length; member++) {
    for (let k = 0; k <= dimension; k++) {
      const node = corner(mesh, dimension, cells[member], k);
      for (let axis = 0; axis < 2; axis++) {
        const value = mesh.points[2 * node + axis];
        if (value < box[axis]) box[axis] = value;
        if (value > box[axis + 3]) box[axis + 3] = value;
      }
    }
  }
  return box;
}

/** One block, on the first surface, so that the nodes keep their order. */
function writeNodes(out: TextWriter, points: Float64Array): void {
  const count = points.length / 2;
  out.line(1, count, 1, count);
  out.line(2, 1, 0, count);
  for (let node = 1; node <= count; node++) out.index(node).end();
  for (let i = 0; i < points.length; i += 2) {
    out.number(points[i]).number(points[i + 1]);
    out.index(0).end();
  }
}

function writeElements(out: TextWriter, mesh: Mesh, layers: Layer[], middles?: Int32Array): void {
  const blocks = layers.flatMap(({ entities }) => entities);
  const count = blocks.reduce((sum, { members }) => sum + members.length, 0);
  out.line(blocks.length, count, 1, count);
  let element = 0;
  for (const { dimension, entities } of layers) {
    entities.forEach(({ members }, entity) => {
      out.line(dimension, entity + 1, TYPES[middles ? "quadratic" : "linear"][dimension], members.length);
      for (let member = 0; member < members.length; member++) {
        out.index(++element);
        for (let k = 0; k <= dimension; k++) out.index(corner(mesh, dimension, members[member], k) + 1);
        const sides = [0, 1, 3][dimension];
        for (let k = 0; middles && k < sides; k++) out.index(middles[sides * members[member] + k] + 1);
        out.end();
      }
    });
  }
}

/** Gmsh knows arrays of 1, 3 and 9 components. */
function inGmshWidths(array: FileArray): FileArray[] {
  const { name, components } = array;
  if ([1, 3, 9].includes(components.length)) return [array];
  if (components.length === 2) return [{ ...array, components: [...components, components[0].map(() => 0)] }];
  return components.map((values, k) => ({ ...array, name: `${name}_${k + 1}`, components: [values] }));
}

/** An item with a gap is not listed. */
function writeArray(out: TextWriter, { name, components }: FileArray): void {
  const isWhole = (item: number) => components.every((values) => !Number.isNaN(values[item]));
  const count = components[0].reduce((sum, _, item) => sum + Number(isWhole(item)), 0);
  // Three counted lists: the name; the time; and the step, the components and the items.
  out.line([1, quoteName(name), 1, 0, 3, 0, components.length, count].join("\n"));
  for (let item = 0; item < components[0].length; item++) {
    if (!isWhole(item)) continue;
    out.index(item + 1);
    for (const values of components) out.number(values[item]);
    out.end();
  }
}
