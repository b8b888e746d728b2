import { describe, expect, test } from "vitest";
import { endsOf, mapNames } from "../src/core/mesh.ts";
import {
  checkMesh,
  createMesh,
  grid,
  meshPolygon,
  meshReport,
  meshWarnings,
  nameBoundaries,
  readMesh,
  subdivide,
  swapEdges,
  transform,
  triangulate,
  trimSlivers,
  writeVtu,
} from "../src/index.ts";
import { rotation } from "../src/modify/transform.ts";

const square = (cells, x = [0, 1]) => grid({ x, y: [0, 1], cells });
const decimals = (digits) => (value) => Number(value.toFixed(digits));

/** Turned, scaled, moved and then rounded, as a survey or another program would give the points. */
const PLACINGS = [
  ["as computed", 17, 1, 0, (value) => value],
  ["to six decimals", 30, 1, 0, decimals(6)],
  ["in single precision", 61, 1e-3, 0, Math.fround],
  ["in UTM to the millimetre", 47, 100, 6e6, decimals(3)],
  ["in UTM to the centimetre", 3, 100, 6e6, decimals(2)],
];
const placed = (mesh, [, degrees, scale, offset, round]) =>
  transform(mesh, {
    matrix: rotation(degrees).map((row) => row.map((entry) => scale * entry)),
    shift: [offset / 12, offset],
  }).points.map(round);

const together = (a, b) => ({
  points: Float64Array.from([...a.points, ...b.points]),
  triangles: [...a.triangles, ...b.triangles.map((node) => node + a.points.length / 2)],
});
/** Merges the equal points for which `where` holds. */
function glued({ points, triangles }, where) {
  const first = new Map();
  const merged = triangles.map((node) => {
    const key = `${points[2 * node]} ${points[2 * node + 1]}`;
    if (!first.has(key)) first.set(key, node);
    return where(points[2 * node], points[2 * node + 1]) ? first.get(key) : node;
  });
  return createMesh({ points, triangles: merged });
}
/** What a user is told, be it a warning or a refusal. */
function told(mesh, placing) {
  try {
    return meshWarnings(createMesh({ points: placed(mesh, placing), triangles: mesh.triangles })).join("\n");
  } catch (error) {
    return error.message;
  }
}

describe.each(PLACINGS.map((placing) => [placing[0], placing]))("with coordinates %s", (_, placing) => {
  test("a turned grid is left with two right triangles a cell", () => {
    const { mesh } = triangulate(placed(square(11), placing));
    const trimmed = trimSlivers(nameBoundaries(mesh, { all: () => true }));
    checkMesh(trimmed);
    const { triangles, nodes, maxAngle, boundaries } = meshReport(trimmed);
    expect([nodes, triangles]).toEqual([144, 242]);
    expect(maxAngle).toBeLessThan(91);
    expect(boundaries.all / placing[2]).toBeCloseTo(4, 3);
    expect(meshWarnings(mesh).join()).toMatch(/sliver.*trimSlivers/);
    expect(meshWarnings(trimmed)).toEqual([]);
  });

  test.each([2, 3])("an edge that is split in %d on one side only has hanging nodes", (parts) => {
    const mesh = glued(together(square(4), square(4 * parts, [1, 2])), () => true);
    expect(told(mesh, placing)).toMatch(`${4 * (parts - 1)} hanging nodes`);
  });

  test.each([
    ["with equal nodes", 4, () => false],
    ["with other nodes", 7, () => false],
    ["glued in part", 4, (_, y) => y < 0.6],
    ["glued but for one node", 4, (_, y) => y !== 0.5],
  ])("pieces that touch %s are found", (_, cells, where) => {
    expect(told(glued(together(square(4), square(cells, [1, 2])), where), placing)).toMatch(/without sharing nodes/);
  });

  test("islands, pieces that meet at a corner and a thin strip are in order", () => {
    const others = [square(5, [1.01, 2]), grid({ x: [1, 2], y: [1, 2], cells: 4 })];
    for (const other of others) expect(told(createMesh(together(square(4), other)), placing)).toBe("");
    expect(told(grid({ x: [0, 1], y: [0, 1e-3], cells: [4, 1] }), placing)).toBe("");
  });

  test("swapping for a turning tensor makes no flat triangle", () => {
    const [, , scale, offset] = placing;
    const mesh = { ...square(12), points: placed(square(12), placing) };
    const tensor = (x, y) => {
      const angle = 3 * Math.sin((x - offset / 12) / scale) * Math.cos((y - offset) / scale);
      return [1 + 99 * Math.cos(angle) ** 2, 49.5 * Math.sin(2 * angle), 1 + 99 * Math.sin(angle) ** 2];
    };
    const swapped = swapEdges(mesh, { tensor });
    expect(swapped.swaps).toBeGreaterThan(0);
    // By Pick's theorem, a triangle on a lattice has at least half a cell's area.
    for (let k = 0; k < swapped.mesh.triangles.length; k += 3) {
      const one = createMesh({ points: mesh.points, triangles: swapped.mesh.triangles.subarray(k, k + 3) });
      expect(meshReport(one).area / (scale / 12) ** 2).toBeGreaterThan(0.49);
    }
  });
});

test("a cut that is named as meant gets no warning, and a drawn crack needs no name", () => {
  const slit = glued(together(square(4), square(4, [1, 2])), (_, y) => y < 0.6);
  expect(meshWarnings(slit).join()).toMatch("(1, 0.");
  expect(meshWarnings(nameBoundaries(slit, { slit: (x) => x === 1 }), { cuts: ["slit"] })).toEqual([]);
  const outer = [0, 0, 1, 0, 1, 1, 0.5001, 1, 0.5, 0.5, 0.4999, 1, 0, 1].flatMap((x, k, all) =>
    k % 2 ? [] : [[x, all[k + 1]]],
  );
  expect(meshWarnings(meshPolygon({ outer, minAngle: 25, maxArea: 0.01 }).mesh)).toEqual([]);
});

test("a boundary layer of flat triangles is no sliver", () => {
  const { points, triangles } = grid({ x: [0, 1], y: [0, 1e-3], cells: 6 });
  const staggered = points.map((value, k) => (k % 2 ? value : value - (points[k + 1] * 1e3) / 2));
  const layer = createMesh({ points: staggered, triangles });
  expect(meshReport(layer).maxAngle).toBeGreaterThan(179);
  expect(trimSlivers(layer)).toBe(layer);
});

test("a named line that leaves the edges is refused, unless it leaves the mesh too", () => {
  const { points, triangles } = square(2);
  const withLine = (drain) => createMesh({ points: [...points, 3, 0], triangles, boundaries: { drain } });
  expect(() => withLine([0, 1, 1, 8])).toThrow(/"drain" is not made of edges.*\(0.5, 0\), \(1, 1\).*Embed/);
  expect(meshReport(withLine([1, 2, 2, 9])).boundaries).toEqual({ drain: 0.5 });
});

describe("a VTU file after a filter", () => {
  const mesh = subdivide(square(2), { times: 1 });
  const FIELD_DATA = /<FieldData>.*<\/FieldData>/s;
  const text = (one) => new TextDecoder().decode(writeVtu(one));
  const saved = FIELD_DATA.exec(text(mesh))[0];
  const older = saved.replace(/<DataArray[^>]*boundary-ends.*?<\/DataArray>/gs, "");
  const filtered = (after, fieldData) => readMesh(text(after).replace(FIELD_DATA, fieldData), { name: "a.vtu" });
  const renumbered = (newNode) => {
    const points = new Float64Array(mesh.points.length);
    for (let node = 0; node < 25; node++) points.set(mesh.points.subarray(2 * node, 2 * node + 2), 2 * newNode(node));
    return createMesh({ points, triangles: mesh.triangles.map(newNode) });
  };
  const places = (one) =>
    mapNames(one.boundaries, (edges) => [...endsOf(one, edges)].map((n) => `${one.points.subarray(2 * n, 2 * n + 2)}`));
  const shuffled = renumbered((node) => (7 * node) % 25);

  test("keeps its boundaries if the points were renumbered, even so that every pair is still an edge", () => {
    const turned = { ...mesh, points: mesh.points.map((value) => 1 - value) };
    for (const after of [shuffled, turned]) {
      const reading = filtered(after, saved);
      expect([places(reading.mesh), reading.notes]).toEqual([places(mesh), []]);
    }
  });

  test("keeps them if the points were moved", () => {
    const moved = transform(mesh, { shift: [0.1, 7] });
    expect(places(filtered(moved, saved).mesh)).toEqual(places(moved));
  });

  test("loses them all, and says so, if it has only the numbers or lacks points", () => {
    for (const reading of [filtered(shuffled, older), filtered(square(1), saved)]) {
      expect(reading.mesh.boundaries).toEqual({});
      expect(reading.lostLines.left).toMatch(/a.vtu: .*renumbered/);
    }
  });
});

test("an exact comparison that catches part of a slanted side is refused", () => {
  const outer = [0.1, 0.7, 0.7, 0.3].map((x, k) => [x, k < 2 ? 0.1 : 0.9]);
  const { mesh } = meshPolygon({ outer, minAngle: 30, maxArea: 0.003 });
  expect(() => nameBoundaries(mesh, { slope: (x, y) => y === 4 * x - 0.3 })).toThrow(/slope: rounding.*tolerance/);
  const named = nameBoundaries(mesh, { slope: (x, y) => Math.abs(y - 4 * x + 0.3) < 1e-6 });
  expect(meshReport(named).boundaries.slope).toBeCloseTo(Math.hypot(0.2, 0.8), 12);
});
