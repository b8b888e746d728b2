import { type Snapshot, solveCase } from "trivol/case";
import { project } from "trivol/fvm";
import { grid, nextEdge, readMesh, writeGmsh, writeVtu } from "trivol/mesh";
import { expect, test } from "vitest";

const square = (cells: number) => ({ grid: { x: [0, 1], y: [0, 1], cells: [cells, cells] } });
const onAllSides = (value: string) =>
  Object.fromEntries(["left", "right", "top", "bottom"].map((side) => [side, { value }]));
const scheme = { reconstruction: "quadratic" };
const largest = (values: ArrayLike<number>) => Math.max(...Array.from(values, Math.abs));

/** u = x² + y² + 4t, whose middles lie a quarter of an edge's squared length below its ends' mean. */
const bowl = {
  mesh: square(5),
  equation: { diffusion: 1 },
  initial: "x^2 + y^2",
  boundary: onAllSides("x^2 + y^2 + 4*t"),
  scheme,
  time: { end: 1, steps: 3 },
};

test("every snapshot and frame has the quadratic field, the first too", () => {
  const snapshots: Snapshot[] = [];
  const { view, solution } = solveCase(bowl, { frames: true, onSnapshot: (snapshot) => snapshots.push(snapshot) });
  const { points, triangles } = solution.mesh;
  const along = (edge: number, axis: number) =>
    points[2 * triangles[nextEdge(edge)] + axis] - points[2 * triangles[edge] + axis];
  expect(snapshots.map(({ time }) => Math.round(3 * time))).toEqual([0, 1, 2, 3]);
  const all = [
    ...snapshots.map(({ curvature }) => curvature),
    ...(view().frames ?? []).map(({ curvatures }) => curvatures?.u),
  ];
  expect(all).toHaveLength(8);
  for (const curvature of all) {
    const errors = Array.from(
      triangles,
      (_, edge) => Number(curvature?.surplus[edge]) + (along(edge, 0) ** 2 + along(edge, 1) ** 2) / 4,
    );
    expect(largest(errors)).toBeLessThan(1e-7);
  }
});

test.each([writeVtu, writeGmsh])("a file gives back the mesh, the values and the surplus", (write) => {
  const { mesh, values, curvature = { surplus: new Float64Array() } } = solveCase(bowl).solution;
  const read = readMesh(write(mesh, { fields: { u: values, flat: values }, curvatures: { u: curvature } }));
  expect(read.notes).toEqual([]);
  expect(read.mesh).toEqual(mesh);
  expect(read.fields).toEqual({ u: values, flat: values });
  expect(Object.keys(read.curvatures ?? {})).toEqual(["u"]);
  expect(
    largest(Array.from(curvature.surplus, (rise, edge) => rise - Number(read.curvatures?.u.surplus[edge]))),
  ).toBeLessThan(1e-14);
  expect(() => write(mesh, { curvatures: { u: curvature } })).toThrow(/no field has this name/);
});

test("the written middles of a limited front stay in range", () => {
  const front = {
    mesh: square(8),
    equation: { diffusion: 1e-4 },
    initial: "if(x < 0.45, 1, 0)",
    scheme,
    time: { end: 0.1, steps: 1 },
  };
  const { mesh, values, curvature = { surplus: new Float64Array() } } = solveCase(front).solution;
  const overshoot = (u: typeof curvature) => {
    const { curvatures } = readMesh(writeVtu(mesh, { fields: { u: values }, curvatures: { u } }));
    const middle = (edge: number) =>
      (values[mesh.triangles[edge]] + values[mesh.triangles[nextEdge(edge)]]) / 2 + Number(curvatures?.u.surplus[edge]);
    return largest(Array.from(mesh.triangles, (_, edge) => middle(edge) - 0.5)) - 0.5;
  };
  expect(overshoot({ surplus: curvature.surplus })).toBeGreaterThan(0.01);
  expect(overshoot(curvature)).toBeLessThan(1e-9);
  const { curvatures } = readMesh(writeVtu(mesh, { fields: { u: values }, curvatures: { u: curvature } }));
  expect([curvatures?.u.min, curvatures?.u.max]).toEqual([expect.closeTo(0, 9), expect.closeTo(1, 9)]);
});

test("projection onto the quadratic field returns a quadratic, and is at least third order at the nodes", () => {
  const errorOf = (f: (x: number, y: number) => number, cells: number) => {
    const mesh = grid({ x: [0, 1], y: [0, 1], cells: [cells, cells] });
    const values = project(mesh, f, { quadratic: true });
    return largest(values.map((value, node) => value - f(mesh.points[2 * node], mesh.points[2 * node + 1])));
  };
  expect(errorOf((x, y) => 3 * x * x - x * y + y, 6)).toBeLessThan(1e-10);
  const smooth = (x: number, y: number) => Math.exp(x) * Math.sin(2 * y + 1);
  expect(Math.log2(errorOf(smooth, 16) / errorOf(smooth, 32))).toBeGreaterThan(2.8);
});

test("a case projects onto the quadratic field, and refuses lumping", () => {
  const patch = {
    mesh: square(7),
    equation: { diffusion: 0.01 },
    initial: "if(x < 0.3, 1, 0)",
    time: { end: 0.1, steps: 1 },
  };
  const solved = (projection: string) => solveCase({ ...patch, scheme: { ...scheme, projection } });
  expect(solved("l2").report.integral).toBeCloseTo(0.3, 4);
  expect(() => solved("lumped")).toThrow(/scheme.projection: lumped has no meaning/);
});
