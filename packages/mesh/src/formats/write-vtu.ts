import { escapeXml, joinBytes } from "#input";
import { endsOf, type Mesh } from "../core/mesh.ts";
import type { FileArray, WriteOptions } from "./fields.ts";
import { filePoints } from "./middles.ts";
import { placesOf } from "./saved-lines.ts";

const VTK_TRIANGLE = 5;
const VTK_QUADRATIC_TRIANGLE = 22;
const utf8 = new TextEncoder();
const BASE64 = utf8.encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

type Values = Float64Array | Int32Array | Uint8Array;
type Part = string | Uint8Array;

/**
 * A VTK unstructured grid (`.vtu`) that holds every number bit for bit. `fields` have a value a node.
 * A region becomes the cell array `region:NAME`, 1 inside and 0 outside. A boundary becomes the field-data
 * array `boundary:NAME` of its edges' node pairs, so that every cell in the file is a triangle; `boundary-ends:NAME`
 * has their coordinates, by which the edges are found again after a filter has renumbered the points.
 * `range:NAME` has the values at which a quadratic field is cut off.
 */
export function writeVtu(mesh: Mesh, options: WriteOptions = {}): Uint8Array {
  const { points: plane, fields, otherArrays, middles } = filePoints(mesh, options);
  const nodes = plane.length / 2;
  const cells = mesh.triangles.length / 3;
  const points = new Float64Array(3 * nodes);
  for (let node = 0; node < nodes; node++) {
    points[3 * node] = plane[2 * node];
    points[3 * node + 1] = plane[2 * node + 1];
  }
  const size = middles ? 6 : 3;
  const offsets = new Int32Array(cells).map((_, cell) => size * (cell + 1));
  const connectivity = middles
    ? new Int32Array(6 * cells).map((_, k) => (k % 6 < 3 ? mesh.triangles : middles)[3 * Math.floor(k / 6) + (k % 3)])
    : mesh.triangles;
  const [shown] = Object.keys(fields);

  return joinBytes([
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n',
    "<UnstructuredGrid>\n<FieldData>\n",
    ...Object.entries(mesh.boundaries).flatMap(([name, edges]) => {
      const ends = endsOf(mesh, edges);
      const tuples = (width: number) => ` NumberOfComponents="${width}" NumberOfTuples="${edges.length}"`;
      return [
        ...dataArray(`boundary:${name}`, ends, tuples(2)),
        ...dataArray(`boundary-ends:${name}`, placesOf(mesh, ends), tuples(4)),
      ];
    }),
    ...Object.entries(options.curvatures ?? {}).flatMap(([name, { min = -Number.MAX_VALUE, max = Number.MAX_VALUE }]) =>
      dataArray(`range:${name}`, Float64Array.of(min, max), ' NumberOfComponents="2" NumberOfTuples="1"'),
    ),
    `</FieldData>\n<Piece NumberOfPoints="${nodes}" NumberOfCells="${cells}">\n<Points>\n`,
    ...dataArray("Points", points, ' NumberOfComponents="3"'),
    "</Points>\n<Cells>\n",
    ...dataArray("connectivity", connectivity),
    ...dataArray("offsets", offsets),
    ...dataArray("types", new Uint8Array(cells).fill(middles ? VTK_QUADRATIC_TRIANGLE : VTK_TRIANGLE)),
    `</Cells>\n<PointData${shown === undefined ? "" : ` Scalars="${escapeXml(shown)}"`}>\n`,
    ...Object.entries(fields).flatMap(([name, values]) => dataArray(name, Float64Array.from(values))),
    ...otherArrays.filter(({ on }) => on === "nodes").flatMap(tupleArray),
    "</PointData>\n<CellData>\n",
    ...Object.entries(mesh.regions).flatMap(([name, members]) => dataArray(`region:${name}`, mask(members, cells))),
    ...otherArrays.filter(({ on }) => on !== "nodes").flatMap(tupleArray),
    "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
  ]);
}

function tupleArray({ name, components }: FileArray): Part[] {
  const width = components.length;
  const values = new Float64Array(width * components[0].length).map(
    (_, k) => components[k % width][Math.floor(k / width)],
  );
  return dataArray(name, values, width > 1 ? ` NumberOfComponents="${width}"` : "");
}

function mask(members: Int32Array, length: number): Uint8Array {
  const inside = new Uint8Array(length);
  for (const member of members) inside[member] = 1;
  return inside;
}

/** VTK's inline binary: the length in bytes and then the bytes, in one run of base64. */
function dataArray(name: string, values: Values, attributes = ""): Part[] {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const block = new Uint8Array(4 + values.byteLength);
  new DataView(block.buffer).setUint32(0, values.byteLength, true);
  block.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  return [
    `<DataArray type="${type}" Name="${escapeXml(name)}"${attributes} format="binary">\n`,
    base64(block),
    "\n</DataArray>\n",
  ];
}

/** From bytes to bytes, since a large mesh would pass the longest string that `btoa` can return. */
function base64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, j = 0; i < bytes.length; i += 3) {
    const bits = (bytes[i] << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) text[j++] = BASE64[(bits >> shift) & 63];
  }
  return text.fill("=".charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
}
