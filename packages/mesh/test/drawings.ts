// Small drawings and maps, written by hand from the formats' specifications.
import type { Files } from "./dialects.ts";

export const box = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];
export const feature = (name, type, coordinates) => ({
  type: "Feature",
  properties: { name },
  geometry: { type, coordinates },
});
export const geoJson = (...features) => JSON.stringify({ type: "FeatureCollection", features });
export const svg = (body, page = "") => `<svg xmlns="http://www.w3.org/2000/svg" ${page}>${body}</svg>`;

/** Codes and values are parted by blanks. */
export const dxf = (entities, blocks = "", tables = "") =>
  `0 SECTION 2 TABLES ${tables} 0 ENDSEC 0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF `.replace(
    /\s+/g,
    "\r\n",
  );
export const line = (x, y, toX, toY, layer = "0") => ` 0 LINE 8 ${layer} 10 ${x} 20 ${y} 11 ${toX} 21 ${toY} `;
export const ring = (points, layer = "0") =>
  ` 0 LWPOLYLINE 8 ${layer} 70 1 ${points.map(([x, y]) => `10 ${x} 20 ${y}`).join(" ")} `;

export function shapefile(records: { name: string; type: number; parts: number[][][] }[]): Files {
  const bodies = records.map(({ type, parts }, k) => {
    const coordinates = parts.flat(2);
    const body = Buffer.alloc(52 + 4 * parts.length + 8 * coordinates.length);
    body.writeInt32BE(k + 1, 0);
    body.writeInt32BE((body.length - 8) / 2, 4);
    body.writeInt32LE(type, 8);
    body.writeInt32LE(parts.length, 44);
    body.writeInt32LE(coordinates.length / 2, 48);
    for (const part of parts.keys()) body.writeInt32LE(parts.slice(0, part).flat().length, 52 + 4 * part);
    for (const [at, value] of coordinates.entries()) body.writeDoubleLE(value, 52 + 4 * parts.length + 8 * at);
    return body;
  });
  const shp = Buffer.concat([Buffer.alloc(100), ...bodies]);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  const header = Buffer.alloc(97);
  header.writeInt32LE(records.length, 4);
  header.writeInt16LE(97, 8);
  header.writeInt16LE(15, 10);
  header.write("ID", 32);
  header.write("NAME", 64);
  [header[0], header[48], header[80], header[96]] = [3, 4, 10, 0x0d];
  const rows = records.map(({ name }) => Buffer.from(`    7${name.padEnd(10)}`, "latin1"));
  return { "a.shp": shp, "a.dbf": Buffer.concat([header, ...rows]) };
}

export const lake = shapefile([
  { name: "Léman", type: 15, parts: [box(5e5, 4e6, 40, 30), box(500010, 4000010, 10, 10)] },
  {
    name: "ferry",
    type: 3,
    parts: [
      [
        [500030, 4e6],
        [500030, 4000030],
      ],
    ],
  },
]);

export const drawings: Files[] = [
  lake,
  {
    "a.geojson": geoJson(
      feature("a", "Polygon", [box(0, 0, 4, 3), box(1, 1, 1, 1)]),
      feature("b", "LineString", [
        [3, 0],
        [3, 4],
      ]),
    ),
  },
  { "a.json": JSON.stringify([box(0, 0, 4, 3), box(1, 1, 1, 1)]) },
  {
    "a.wkt":
      "SRID=4326;GEOMETRYCOLLECTION (POINT (1 1), MULTIPOLYGON Z (((0 0 1, 4 0 1, 0 3 1, 0 0 1))), LINESTRING (1 0, 1 1))",
  },
  {
    "a.dxf": dxf(
      `${line(0, 0, 4, 0)} 0 LWPOLYLINE 10 4 20 0 42 0.5 10 4 20 3 10 0 20 3 0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 3 10 -1 20 1 10 0 20 0 0 INSERT 2 b 10 1 20 1 70 2 44 2`,
      "0 BLOCK 2 b 0 CIRCLE 10 0 20 0 40 0.5 0 ENDBLK",
    ),
  },
  {
    "a.svg": svg(
      '<g transform="rotate(30) scale(2)"><path d="M0 0h4a2 2 0 0 1 0 3Q2 4 0 3z"/><rect id="a" x="1" y="1" width="1" height="1" rx=".2"/><use href="#a" x="2"/></g>',
      'viewBox="0 0 9 9" width="9cm" height="9cm"',
    ),
  },
];
