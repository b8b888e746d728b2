import { grid, meshPolygon, readData, readGeometry, readMesh, triangulate, writeVtu } from "trivol/mesh";
import { expect, test } from "vitest";

const read = (text: string) => {
  const geometry = readGeometry(text, { name: "p.csv" });
  return { points: geometry.kind === "points" ? [...geometry.points] : [], notes: geometry.notes.join() };
};

test.each([
  "well,x,y\nA1,0,0\n#3,1,2\nA4,3,4",
  "well\tx\ty\n#1\t0\t0\n#2\t1\t2\n#3\t3\t4",
  "well x y\nA1 0 0\n#B 1 2\nA4 3 4",
  "#,x,y\n1,0,0\n2,1,2\n3,3,4",
  "#,x,y\n#1,0,0\n#2,1,2\n#3,3,4",
  "k,x,y\n7,0,0\n#N/A,1,2\n8,3,4",
])("a # that starts a label is taken, and said to be: %j", (text) => {
  expect(read(text)).toEqual({ points: [0, 0, 1, 2, 3, 4], notes: expect.stringMatching(/^p.csv:\d: .*taken/) });
});

test.each([
  "x,y\n0,0\n#5,5\n1,2\n3,4",
  "0 0\n#5 5\n#see 5\n1 2 # a remark\n3 4",
  "id,x,y\n1,0,0\n#2,5,5\n3,1,2\n4,3,4",
  "well,x,y\nA,0,0\n# B,5,5\n#moved, lost, or dry\nC,1,2\nD,3,4",
  "#x,y\n0,0\n1,2\n3,4",
  "FID,POINT_Y,POINT_X\n0,0,0\n1,2,1\n2,4,3",
])("comments stay comments, and titles pick the columns: %j", (text) => {
  expect(read(text)).toEqual({ points: [0, 0, 1, 2, 3, 4], notes: "" });
});

test.each([
  "x,y\n0,0\n#N/A,1\n3,4",
  "x,y\n#REF!,#REF!\n0,0",
  "0 0\n#DIV/0! 1\n3 4",
  "x\ty\n0\t0\n1\t#VALUE!",
  "#N/A,1\n0,0\n3,4",
])("a spreadsheet's error is no coordinate: %j", (text) =>
  expect(() => read(text)).toThrow(/p.csv:\d: the coordinate "#/),
);

test("a table of data keeps a row with a # label", () => {
  const data = readData("well,x,y,k\nA,0,0,1\nB,1,0,1\n#3,1,1,5\nD,0,1,1", { column: "k" });
  expect(data(1, 1)).toBeCloseTo(5, 12);
  expect(data.warning()).toMatch(/:4: .*taken/);
});

test("a table of several pieces keeps its rows and their lines", () => {
  const count = 2500;
  const rows = Array.from({ length: count }, (_, k) => `${k};${k},5;"${"a".repeat(2000)}\nb"\n`);
  const text = `Survey 7\nx;y;remark\n${rows.join("")}`;
  expect(read(text).points).toEqual(rows.flatMap((_, k) => [k, k + 0.5]));
  expect(() => read(`${text}1;oops;c\n`)).toThrow(`p.csv:${2 * count + 3}:`);
});

test("the long arrays of a .vtu are read beside the parser, and lines are still counted", () => {
  const mesh = grid({ x: [0, 1], y: [0, 1], cells: 70 });
  const bytes = writeVtu(mesh);
  expect(readMesh(bytes).mesh.points).toEqual(mesh.points);
  const text = new TextDecoder().decode(bytes);
  const line = text.slice(0, text.indexOf("</Piece>")).split("\n").length;
  expect(() => readMesh(text.replace("</Piece>", "</Peace>"))).toThrow(`input:${line}:`);
});

test("points that only rounding keeps off a line are refused, and a thin cloud is not", () => {
  for (const shift of [0, 5e6]) {
    const line = [3, 4, 5, 6, 7, 8].flatMap((k) => [shift + k / 10, shift + (7 * k - 1) / 100]);
    expect(() => triangulate(line)).toThrow(/collinear/);
  }
  expect(triangulate([0, 0, 1, 0, 0.5, 1e-20]).mesh.triangles).toHaveLength(3);
  expect(triangulate([0, 0, 1, 1, 0.5, 0.5 + 1e-12]).mesh.triangles).toHaveLength(3);
});

test.each([
  [{ maxArea: 7e-8 }, { maxArea: 7e-5 }],
  [{ size: 4.8e-4 }, { size: 4.8e-4 * Math.sqrt(1000) }],
])("%j is refused by an estimate a little below the count", (fine, coarse) => {
  // biome-ignore format: a ring a line
  const outer: [number, number][] = [[0, 0], [1, 0], [1, 1], [0, 1]];
  const scaled = (1000 * meshPolygon({ outer, ...coarse }).mesh.points.length) / 2;
  expect(() => meshPolygon({ outer, ...fine })).toThrow(
    expect.toSatisfy(({ message }: Error) => {
      const estimate = Number(/needs ([\d,]+) nodes/.exec(message)?.[1].replaceAll(",", ""));
      return estimate < scaled && estimate > 0.9 * scaled;
    }),
  );
});
