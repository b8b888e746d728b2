import { loadCase, type Snapshot, solveCase } from "trivol/case";
import { readMesh } from "trivol/mesh";
import { expect, onTestFinished, test, vi } from "vitest";
import { type SolveResult, solutionFormats } from "../src/solution-formats.ts";

const mesh = "mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } }";
const time = "time: { end: 1, steps: 2, snapshots: { every: 0.5 } }";
/** Its solution is u = t. */
const rising = "equation: { diffusion: 1, source: 1 }";

/** The content of each file that a format writes for a case. */
async function written(text: string, extension: string) {
  const snapshots: Snapshot[] = [];
  const solved = solveCase(loadCase(text).data, { onSnapshot: (snapshot) => snapshots.push(snapshot) });
  const result = { ...solved, mesh: solved.solution.mesh, fields: { u: solved.solution.values }, snapshots };
  const files = await solutionFormats.get(extension)?.render(result as unknown as SolveResult, "run");
  return (files ?? []).map((chunks) => Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk))));
}

const fieldsOf = (content: Uint8Array, extension = ".vtu") => readMesh(content, { name: `run${extension}` }).fields;

test.each([".vtu", ".msh"])("a %s has u less exact", async (extension) => {
  const [file] = await written(`${mesh}\n${time}\n${rising}\nexact: t - x - 2*y`, extension);
  const { mesh: read, fields } = readMesh(file, { name: `run${extension}` });
  const expected = Array.from(fields.u, (_, k) => expect.closeTo(read.points[2 * k] + 2 * read.points[2 * k + 1], 8));
  expect([...fields.error]).toEqual(expected);
});

test("a CSV file keeps its columns", async () => {
  const [file] = await written(`${mesh}\n${time}\n${rising}\nexact: t`, ".csv");
  expect(String(file)).toMatch(/^x,y,u\n/);
});

test("each file of a series has the errors of its own time", async () => {
  const [, ...files] = await written(
    `${mesh}\n${time}\nunknowns: { a: { ${rising} }, b: { ${rising}, exact: 3*t } }`,
    ".pvd",
  );
  expect(Object.keys(fieldsOf(files[0]))).toEqual(["a", "b", "b_error"]);
  expect(files.map((file) => fieldsOf(file).b_error[4])).toEqual([0, -1, -2].map((error) => expect.closeTo(error, 8)));
});

test("where exact is not finite, a file keeps u and a warning names it", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const [, ...files] = await written(`${mesh}\n${time}\n${rising}\nexact: exp(-x^2/t)`, ".pvd");
  expect(files.map((file) => Object.keys(fieldsOf(file)))).toEqual([["u"], ["u", "error"], ["u", "error"]]);
  expect(printed.mock.calls.join()).toMatch(/not finite at \(0, 0\) at t = 0, .*"error" is left out of run_0000.vtu\./);
});
