// What `trivol mesh` does with arrays that a format cannot hold as they are.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { grid, readGeometry, writeVtu } from "trivol/mesh";
import { expect, test } from "vitest";
import { scratchFolder, trivol } from "./command.ts";

test("dropped arrays are named, and a table has distinct columns and reads back", async () => {
  const mesh = grid({ x: [0, 1], y: [0, 1], cells: [1, 1] });
  const values = Float64Array.of(1, 2, 3, 4);
  const file = writeVtu(mesh, {
    fields: { x: values, value_x: values, z: values },
    otherArrays: [
      { name: "K", on: "triangles", components: [Float64Array.of(1, 2)] },
      { name: "vel", on: "nodes", components: [values, values] },
    ],
  });
  const cwd = scratchFolder({ "a.vtu": file });
  const { stderr } = await trivol("mesh a.vtu --out b.csv --out b.ele --out b.vtu".split(" "), { cwd });
  expect(stderr).toMatch('b.csv cannot hold the arrays "K", "vel".');
  expect(stderr).toMatch('b.ele cannot hold the arrays "x", "value_x", "z", "K", "vel".');
  expect(stderr).toMatch('"z" is the column "value_z"');
  expect(stderr).not.toMatch("b.vtu");
  const table = readFileSync(join(cwd, "b.csv"), "utf8");
  expect(table.split("\n")[0]).toBe("x,y,value_value_x,value_x,value_z");
  expect(readGeometry(table, { name: "b.csv" })).toMatchObject({ points: mesh.points });
});
