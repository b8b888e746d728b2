import { expect, test } from "vitest";
import { loadCase } from "../src/load/load.ts";
import { checkCase } from "../src/schema/schema.ts";

const load = (text, ...set) => loadCase(text, { name: "a.yaml", set });
const plate = "mesh:\n  grid: { x: [0, 1], y: [0, 1], cells: [4, 4] }\nequation:\n  diffusion: 1\n";

test("unquoted commas stay in their expressions", () => {
  expect(load("a: [max(x, y), if(x, 1, min(1, 2))]\nb: { p: max(x, y), q: min(x,y) }").data).toEqual({
    a: ["max(x, y)", "if(x, 1, min(1, 2))"],
    b: { p: "max(x, y)", q: "min(x,y)" },
  });
});

test("a setting changes one entry, even a shared one, and may use an anchor", () => {
  const { data } = load("a: &w { v: 1 }\nb: *w\nc: [1, 2]\ne: 1", "a.v=2", "c.1=5", "d.new=*w", "e=null");
  expect(data).toEqual({ a: { v: 2 }, b: { v: 1 }, c: [1, 5], d: { new: { v: 1 } } });
});

test("a setting of __proto__ is an ordinary entry", () => {
  expect(Object.keys(load("a: 1", "__proto__.b=1").data)).toEqual(["a", "__proto__"]);
  expect({}.b).toBeUndefined();
});

test("bad YAML and bad settings are placed", () => {
  expect(() => load("a: 1\na: 2")).toThrow(/a.yaml:2:1: .*twice/);
  expect(() => load("a: *absent")).toThrow(/a.yaml.*absent/);
  expect(() => load("a: 1", "a")).toThrow(/PATH=VALUE/);
});

test("each mistake names its line or its setting", () => {
  const check = () =>
    load(`${plate}  sorce: 1\ninitial: 2*z\nboundary: { left: 3 }`, "time.end=-1").withPlaces(checkCase);
  expect(check).toThrow('a.yaml:5:3: equation.sorce: unknown key. Did you mean "source"?');
  expect(check).toThrow('a.yaml:6:1: initial: unknown name "z"');
  expect(check).toThrow(/a.yaml:7:13: boundary.left: expected natural, tangential, .*, but found 3./);
  expect(check).toThrow("a.yaml, --set time.end: time.end: must be more than 0");
});

test.each([
  ["equation.diffusion=2*q", /equation.diffusion: unknown name "q"/],
  ["equation.diffusion=[[1, 0], [0, q]]", /equation.diffusion.1.1: unknown name "q"/],
  ["equation.velocity=[1, 2, 3]", /needs 2 entries, but has 3/],
  ["equation.velocity=[1]", /equation.velocity/],
  ["boundary.left.valeu=1", /Did you mean "value"/],
  ["mesh.refine=1.5", /whole number/],
  ["mesh.file=a.msh", /exactly one/],
  ["parameters.x=1", /parameters.x: .*Rename/],
])("%s is refused", (setting, message) => {
  expect(() => load(plate, setting).withPlaces(checkCase)).toThrow(message);
});

test("any number may be written with parameters", () => {
  const { data } = load(plate, "parameters={n: 3, m: 2*n}", "time={end: pi, steps: m}", "boundary.top=Natural");
  expect(checkCase(data)).toMatchObject({ time: { end: Math.PI, steps: 6 }, boundary: { top: "natural" } });
});
