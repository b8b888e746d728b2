import { meshCase } from "trivol/case";
import { checkMesh, meshOutline, meshReport, readGeometry, subdivide } from "trivol/mesh";
import { expect, test } from "vitest";
import { boundingBox } from "../src/core/geometry.ts";
import { box, dxf, feature, geoJson, lake, line, ring, svg } from "./drawings.ts";

const { PI } = Math;

function read(content, name = "input", files = {}) {
  const geometry = readGeometry(content, { name, readFile: (other) => files[other] });
  if (geometry.kind !== "outline") throw new Error(`This was read as ${geometry.kind}.`);
  const { mesh, notes } = meshOutline(geometry.outline);
  checkMesh(mesh);
  return { ...meshReport(mesh), mesh, outline: geometry.outline, notes: [...geometry.notes, ...notes].join("\n") };
}

/** The area that refinement tends to. That of a polygon in a curve errs as h², so one step of Richardson finds it. */
function trueArea(content) {
  const { mesh } = meshOutline(read(content).outline, { minAngle: 20 });
  const [coarse, fine] = [1, 2].map((times) => meshReport(subdivide(mesh, { times, onCurves: true })).area);
  return fine + (fine - coarse) / 3;
}

const nested = [box(0, 0, 6, 6), box(1, 1, 4, 4), box(2, 2, 1, 1)];
const sides = (points, layer = "0") =>
  points
    .slice(1)
    .map(([x, y], k) => line(x, y, points[k][0], points[k][1], layer))
    .join("");

test.each([
  ["JSON rings", JSON.stringify(nested.map((points) => points.slice(1)))],
  ["GeoJSON", geoJson(feature("a", "MultiPolygon", [nested.slice(0, 2), nested.slice(2)]))],
  ["WKT", "multipolygon z (((0 0 1,6 0 1,6 6 1,0 6 1,0 0 1),(1 1,5 1,5 5,1 5,1 1)))\nPOLYGON((2 2,3 2,3 3,2 3,2 2))"],
  ["DXF polylines", dxf(nested.map((points) => ring(points)).join(""))],
  ["DXF lines", dxf(nested.map((points) => sides(points)).join(""))],
  ["SVG shapes", svg(nested.map((points) => `<polygon points="${points.join(" ")}"/>`).join(""))],
  [
    "an SVG path",
    svg(`<path style="fill-rule: evenodd" d="${nested.map((points) => `M${points.join(" ")}`).join("")}"/>`),
  ],
])("a hole with an island, as %s", (_, content) => {
  expect(read(content)).toMatchObject({ area: 36 - 16 + 1, notes: "" });
});

test("a shapefile has its names, and says when its table is missing or its coordinates are degrees", () => {
  expect(read(lake["a.shp"], "a.shp", lake)).toMatchObject({
    regions: { Léman: 1100 },
    boundaries: { ferry: 30 },
    notes: "",
  });
  expect(read(lake["a.shp"], "a.shp").notes).toMatch(/no \.dbf/);
  expect(() => read(lake["a.shp"].slice(0, 200), "a.shp", lake)).toThrow(/cut short/);
});

test("a table is an outline when asked", () => {
  const readFile = () => `x,y\n${nested.flat().join("\n")}`;
  expect(meshCase({ mesh: { file: "a.csv", outline: true } }, { readFile }).report.area).toBe(21);
});

test("neighbours whose corners were rounded share their side, and a line is cut off at the shore", () => {
  const { regions, boundaries, mesh, notes } = read(
    geoJson(
      feature("sand", "Polygon", [
        [
          [0, 0],
          [3, 0],
          [0, 1],
          [0, 0],
        ],
      ]),
      feature("clay", "Polygon", [
        [
          [3, 0],
          [3, 1],
          [1, 0.6666667],
          [3, 0],
        ],
      ]),
      feature("river", "LineString", [
        [0.75, -1],
        [0.75, 2],
      ]),
      feature("well", "Point", [1, 0.1]),
    ),
  );
  expect(regions).toEqual({ sand: expect.closeTo(1.5, 6), clay: expect.closeTo(1, 6) });
  expect(boundaries.river).toBeCloseTo(0.75, 6);
  expect(
    mesh.points.length / 2 -
      (mesh.triangles.length + mesh.twins.filter((twin) => twin < 0).length) / 2 +
      mesh.triangles.length / 3,
  ).toBe(1);
  expect(mesh.twins.filter((twin) => twin < 0).length).toBe(7);
  expect(notes).toMatch(/1 Point.*joined.*left out/s);
});

test.each([
  [1, 2],
  [2, 1],
])("a line keeps its direction, from y = %d to %d", (from, to) => {
  const { outline } = read(dxf(ring(box(0, 0, 3, 3)) + line(1, from, 1, to, "gauge")));
  const at = 2 * (outline.boundaries?.gauge[0] ?? -1);
  expect([at, at + 1].map((k) => outline.points[2 * outline.segments[k] + 1])).toEqual([from, to]);
});

test("a feature inside another is a region, and the middle of nine tiles is no hole", () => {
  const map = geoJson(feature("rock", "Polygon", [box(0, 0, 3, 3)]), feature("lens", "Polygon", [box(1, 1, 1, 1)]));
  expect(read(map).regions).toEqual({ rock: 8, lens: 1 });
  const tiles = [0, 1, 2].flatMap((x) => [0, 1, 2].map((y) => ring(box(x, y, 1, 1), x * y === 1 ? "core" : "rim")));
  expect(read(dxf(tiles.join(""))).regions).toEqual({ rim: 8, core: 1 });
  expect(read(dxf(sides(box(0, 0, 2, 1), "plate"))).regions).toEqual({ plate: 2 });
});

test.each([
  [
    "an arc between lines",
    dxf(`${line(0, 0, 2, 0)}${line(0, 2, 0, 0)}${line(0, 2, 2, 2)} 0 ARC 10 2 20 1 40 1 50 270 51 90`),
    4 + PI / 2,
  ],
  ["a mirrored arc", dxf(`${line(2, 0, 2, 2)} 0 ARC 10 -2 20 1 40 1 50 270 51 90 230 -1`), PI / 2],
  ["a line that ends on a circle", dxf(`0 CIRCLE 10 0 20 0 40 5 ${line(3, 4, 3, -4)}`), 25 * PI],
  [
    "bulges out and in",
    dxf(`0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2 42 ${-Math.tan(PI / 8)}`),
    8 + PI / 2 - (PI / 2 - 1),
  ],
  ["an old polyline", dxf("0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 2 20 0 42 1 0 SEQEND"), PI],
  ["an ellipse", dxf("0 ELLIPSE 10 1 20 1 11 3 21 4 40 0.5 41 0 42 6.283185"), 12.5 * PI],
  [
    "an array of stretched blocks",
    dxf(
      `${ring(box(0, 0, 10, 10))} 0 INSERT 2 B 10 5 20 2 41 2 50 90 70 2 44 5`,
      "0 BLOCK 2 b 10 7 20 7 0 CIRCLE 10 7 20 7 40 0.5 0 ENDBLK",
    ),
    100 - PI,
  ],
  ["a rounded rectangle", svg('<rect width="4" height="2" rx=".5" transform="skewX(20)"/>'), 7 + PI / 4],
  ["a large arc with packed flags", svg('<path d="M0 0h1a1 1 0 11-1-1z"/>'), 0.75 * PI],
  ["a small arc the other way", svg('<path d="M0 0h1A1 1 0 0 1 0 1z"/>'), PI / 4],
  ["radii that are too short", svg('<path d="M0 0A1 .5 90 0 0 0 4z"/>'), PI],
  [
    "a symbol",
    svg(
      '<symbol id="s" viewBox="0 0 2 2"><circle cx="1" cy="1" r="50%"/></symbol><use href="#s" width="4" height="6"/>',
    ),
    4 * PI,
  ],
])("refinement follows %s", (_, content, area) => {
  expect(trueArea(content) / area).toBeCloseTo(1, 6);
});

test("a hole stays one when a line runs across it", () => {
  for (const outer of [ring(box(0, 0, 3, 3)), sides(box(0, 0, 3, 3))]) {
    const drawing = dxf(outer + ring(box(1, 1, 1, 1)) + line(-1, 1.5, 4, 1.5, "axis"));
    expect(read(drawing)).toMatchObject({ area: 8, boundaries: { axis: 2 } });
  }
});

test("small triangles follow a circle, and keep their angles", () => {
  const mesh = { file: "a.svg", minAngle: 30, size: "0.02 + 2*abs(hypot(x, y) - 1)" };
  const { report } = meshCase({ mesh }, { readFile: () => svg('<circle r="1"/>') });
  // Chords of length h lose π h² / 6 of the unit disc.
  expect(PI - report.area).toBeLessThan((PI * 0.04 ** 2) / 6);
  expect(report.minAngle).toBeGreaterThanOrEqual(30);
});

test("splines and Bézier curves enclose their areas", () => {
  const quarter = `0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 ${Math.SQRT1_2} 41 1 10 1 20 0 10 1 20 1 10 0 20 1`;
  expect(read(dxf(quarter + line(0, 1, 0, 0) + line(0, 0, 1, 0))).area).toBeCloseTo(PI / 4, 3);
  // A parabola takes two thirds of its box, and the reflected one gives that back.
  expect(read(svg('<path d="M0 0Q1 -2 2 0V3H0z"/>')).area).toBeCloseTo(6 + 4 / 3, 3);
  expect(read(svg('<path d="M0 0q1 -2 2 0t2 0V3H0z"/>')).area).toBeCloseTo(12, 9);
  expect(read(svg('<path d="M0 0c0 -1 1 -1 1 0s1 1 1 0V3H0z"/>')).area).toBeCloseTo(6, 9);
});

test("SVG's fill rules, names, units and downward y", () => {
  const [outer, same, opposite] = ["M0 0h3v3h-3z", "M1 1h1v1h-1z", "M1 1v1h1v-1z"];
  expect(read(svg(`<path d="${outer}${same}"/>`)).area).toBe(9);
  expect(read(svg(`<style>.a{fill-rule:evenodd}</style><path class="a" d="${outer}${same}"/>`)).area).toBe(8);
  expect(read(svg(`<path id="a" d="${outer}${opposite}"/><g id="b"><path d="${same}"/></g>`)).regions).toEqual({
    a: 8,
    b: 1,
  });
  const { mesh, notes } = read(
    svg('<rect width="20" height="10"/><text/>', 'width="50mm" height="50mm" viewBox="0 0 100 100"'),
  );
  expect(boundingBox(mesh.points)).toEqual([0, 45, 10, 50]);
  expect(notes).toMatch(/1 <text>.*0\.5 mm/s);
});

const ajar = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
  [0, 0.02],
];
test.each([
  ["lines", dxf(sides(ajar))],
  ["lines round a closed hole", dxf(sides(ajar) + ring(box(1, 1, 1, 1)))],
  ["a hole", dxf(sides(ajar) + ring(box(-1, -1, 6, 6)))],
  ["a feature", geoJson(feature("a", "Polygon", [ajar]))],
  ["a path", svg(`<path fill="none" d="M${ajar.join(" ")}"/>`)],
])("a gap is named with its size, in %s", (_, content) => {
  expect(() => read(content, "a")).toThrow(/^a: .* is open: it has a gap of 0\.02 between \(0, /);
});

test("what is dropped is told", () => {
  const extras = `0 TEXT 0 TEXT 0 CIRCLE 8 off 10 1 20 1 40 0.1 ${ring([
    [1, 1],
    [1.1, 1.3],
    [1.2, 1.6],
  ])}${line(5, 0, 6, 0)}`;
  const { area, notes } = read(dxf(ring(box(0, 0, 2, 2)) + extras, "", "0 LAYER 2 OFF 62 -7"));
  expect(area).toBe(4);
  expect(notes).toMatch(/2 TEXT, 1 CIRCLE hidden.*1 ring with no area.*outside the domain/s);
});

test("a ring that crosses itself, and one that its path fills, are told", () => {
  expect(read("POLYGON((0 0,2 2,2 0,0 2,0 0))")).toMatchObject({
    area: 2,
    notes: expect.stringMatching(/cross.*\(1, 1\)/),
  });
  expect(read(svg('<path d="M0 0h3v3h-3zM1 1h1v1h-1z"/>')).notes).toMatch(/evenodd/);
});

test("an SVG file may declare entities", () => {
  const type = '<!DOCTYPE svg [<!ENTITY rule "fill-rule:evenodd">]>';
  expect(read(type + svg('<path style="&rule;" d="M0 0h3v3h-3zM1 1h1v1h-1z"/>')).area).toBe(8);
});

test("degrees are noticed", () => {
  expect(read(geoJson(feature("a", "Polygon", [box(10.1, 59.9, 0.2, 0.2)]))).notes).toMatch(/degrees.*0\.50/);
  expect(read("SRID=4326;POLYGON((0 0,1 0,0 1,0 0))").notes).toMatch(/degrees/);
  expect(read("SRID=32632;POLYGON((50 50,51 50,50 51,50 50))").notes).toBe("");
  expect(readGeometry("lon,lat\n5,50\n6,50\n5,51").notes.join()).toMatch(/degrees/);
});

test("copies without end are refused", () => {
  const insert = "0 INSERT 2 b 10 0 20 0";
  expect(() => read(dxf(insert, `0 BLOCK 2 b ${insert} 0 ENDBLK`))).toThrow(/levels of nesting/);
  expect(() => read(dxf(`${insert} 70 30000 71 30000`, "0 BLOCK 2 b 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK"))).toThrow(
    /limit is 1,000,000/,
  );
  expect(() => read(svg('<g id="a"><use href="#a"/></g>'))).toThrow(/levels of nesting/);
});
