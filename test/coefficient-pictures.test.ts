// On a square grid with rising diagonals, η is xx − xy along x, yy − xy along y, and xy on a diagonal.
import { meshCase, priceCase, solveCase } from "trivol/case";
import { grid, meshQuality, meshReport, negativeEdges, swapEdges, tensorAngle, writeGmsh } from "trivol/mesh";
import { type LayerName, renderSvg, type View } from "trivol/viz";
import { expect, test } from "vitest";
import { viewFile } from "#case";
import { tensorArgument } from "../packages/cli/src/case-arguments.ts";

const square = { x: [0, 1], y: [0, 1], cells: 4 } as const;
const mesh = { grid: square };
const held = { default: { value: 0 } };

const legend = (view: View, layer: LayerName = "eta") =>
  Array.from(renderSvg(view, { field: "none", layers: [layer] }).matchAll(/<text[^>]*>([^<]*)/g), ([, text]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))),
  );
const saying = (...lines: string[]) => expect.arrayContaining(lines);

test("a tensor in rows is the same tensor", () => {
  const regular = grid(square);
  // biome-ignore format: a matrix
  const rows = [[1, 2], [2, 5]] as const;
  expect(swapEdges(regular, { tensor: rows })).toEqual(swapEdges(regular, { tensor: [1, 2, 5] }));
  expect(negativeEdges(regular, rows)).toHaveLength(12);
  expect(meshReport(regular, { tensor: rows }).negativeCoefficients).toBe(12);
  expect(meshQuality(regular, { tensor: rows }).negativeCoefficients).toBe(12);
  expect(tensorAngle(rows)).toBeCloseTo(-22.5, 12);
  expect(legend({ mesh: regular, tensor: rows })).toEqual(
    saying("η of D = [1, 2, 5]", "η < 0: 12 inner edges", "η < 0: 8 boundary edges"),
  );
  expect(() => swapEdges(regular, { tensor: [rows[0], [1, 5]] })).toThrow(/not symmetric/);
  expect(() => meshCase({ mesh, equation: { diffusion: [rows[0], [1, 5]] } })).toThrow(/not symmetric/);
});

test("--tensor takes either form, and a mesh file is drawn for it", async () => {
  for (const text of ["1,max(1, 2),5", "[1, 2, 5]", "[[1, 2], [2, 5]]"]) {
    const { views } = await viewFile(writeGmsh(grid(square)), { name: "a.msh", diffusion: tensorArgument(text).value });
    expect(views[0].tensor).toEqual([1, 2, 5]);
  }
  for (const text of ["1", "1,2", "[[1,2],[2]]", "[1,2,5"]) expect(() => tensorArgument(text)).toThrow(/three entries/);
  expect(legend({ mesh: grid(square) })).toContain("η of the identity tensor");
});

test("a case's picture names a tensor that varies, and its counts are the report's", () => {
  const equation = { form: "conservative", diffusion: ["1 + t", "if(x < 0.5, -0.5, 0)", 1] };
  const [meshed, solved] = [
    meshCase({ mesh, equation }),
    solveCase({ mesh, equation, boundary: held, time: { end: 1, steps: 1 } }),
  ];
  expect([meshed.report.negativeCoefficients, solved.report.mesh.negativeCoefficients]).toEqual([8, 8]);
  const name = "η of the case's varying diffusion";
  expect(legend(meshed.view())).toEqual(saying(`${name}, at t = 0`, "η < 0: 8 inner edges"));
  expect(legend(solved.view())).toEqual(saying(`${name}, at the last step`, "η < 0: 8 inner edges"));
});

test("the mesh of a case is drawn with the diffusion of its regions", () => {
  const file = writeGmsh({ ...grid(square), regions: { lower: Int32Array.from({ length: 16 }, (_, k) => k) } });
  const { view, report } = meshCase(
    {
      mesh: { file: "a.msh" },
      equation: { form: "conservative", diffusion: 1 },
      regions: { lower: { diffusion: [1, -0.5, 1] } },
    },
    { readFile: () => file },
  );
  expect(report.negativeCoefficients).toBe(8);
  expect(legend(view())).toEqual(saying("η of the case's diffusion, by region", "η < 0: 8 inner edges"));
});

test("a price is drawn with its model's diffusion", async () => {
  const model = { type: "black-scholes", rate: 0.05, spot: [40, 40], volatility: [0.2, 0.2], correlation: -0.5 };
  const contract = { type: "call", underlying: "max", strike: 40, expiry: 0.5 };
  const viewBy = async (method: object) => (await priceCase({ model, contract, method })).view();
  const manual = { type: "finite-volume", nodes: 11, steps: 2, diagonal: "up" };
  const name = "η of the model's diffusion in log asset 1 and log asset 2, as solved";
  expect(legend(await viewBy({ ...manual, mesh: "regular" }))).toEqual(saying(name, "η < 0: 100 inner edges"));
  expect(legend(await viewBy({ ...manual, mesh: "swapped" }))).toContain("η < 0: 0 inner edges");
  const drawn = await viewBy({ type: "finite-difference", nodes: 21, steps: 4 });
  expect(legend(drawn)).toContain("η of the model's diffusion in asset 1 and asset 2, on the mesh drawn");
  expect(legend(drawn, "limitedFaces")).toContain("limited faces: not known for this mesh");
});

test("the limited faces are those where the flow outweighs diffusion", () => {
  // With square cells, the faces across x have the Péclet number 1/(4 D). Nine lie downstream of a solved node.
  const faces = (diffusion: number) => {
    const keys = { mesh, equation: { diffusion, velocity: [1, 0] }, boundary: held, scheme: { cells: "bisector" } };
    return legend(solveCase(keys).view(), "limitedFaces");
  };
  expect(faces(0.13)).toContain("limited: 0 faces of 56");
  expect(faces(0.12)).toContain("limited: 9 faces of 56");
  expect(() => legend({ mesh: grid(square), limitedFaces: Int32Array.of(0, 25) })).toThrow(/from 0 to 24/);
});

test("auto warns when it moves a boundary whose data don't follow", () => {
  const warning = (mesh: object, boundary: object, diffusion = [1, 2, 5]) =>
    solveCase({ mesh, equation: { diffusion }, boundary }).warnings.find((text) => text.includes("rotate"));
  const [turned, plane] = [{ ...mesh, rotate: "auto" }, { value: "x + y" }];
  expect(warning(turned, held)).toMatch(/^mesh.rotate: auto turns the domain by -22.5°/);
  expect(warning({ grid: { ...square, rotate: "auto", cover: true } }, held)).toMatch(/enlarges the domain/);
  expect(warning(turned, { default: plane, top: { flux: "x" } })).toMatch(/data on top don't/);
  expect(warning(turned, { left: plane })).toMatch(/data on the rest of the boundary/);
  expect(warning(turned, { default: plane })).toBeUndefined();
  expect(warning(turned, { left: plane, right: plane, top: plane, bottom: plane })).toBeUndefined();
  expect(warning(turned, held, [1, 0, 5])).toBeUndefined();
  expect(warning({ ...mesh, rotate: 10 }, held)).toBeUndefined();
});
