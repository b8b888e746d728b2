import { expect, test } from "vitest";
import { readGeometry } from "../src/index.ts";

const read = (rows) => readGeometry(rows.replaceAll(" ¶ ", "\n"), { name: "a.csv" });

test.each([
  "Survey of 2 May, plot 7 ¶  ¶ x,y ¶  ¶ 0.5,-1 ¶ , ¶ 1200.25,2",
  "Plot 7;; ¶ ;; ¶ ;X (m);Y [m] ¶ ;0,5;−1 ¶ ;1.200,25;2",
  "sep=| ¶ id|y_mm|x_mm ¶ |mm|mm ¶ 1|-1|0.5 ¶ 2|2|1 200.25",
  'name, x, y ¶ "a, ¶ b", "0,5", -1 ¶ c, "1200,25", 2',
  "The points ¶ 0,5 -1 ¶ 1200,25 2",
  "x (m) y (m) ¶ 0.5\u00a0-1 ¶ 1200.25   2",
  "x\tnote\ty ¶ 0,5\t\t-1 ¶ 1200,25\ta b\t2",
  "x\ty ¶ 0.5\t\t-1 ¶ 1200.25\t2",
  '{ "Points": [{ "X": 0.5, "Y": -1 }, [1200.25, 2]] }',
])("%j holds the two points", (rows) => {
  expect([...read(rows).points]).toEqual([0.5, -1, 1200.25, 2]);
});

test.each([
  ["x,y ¶ 0,5,1,5", /a.csv:2: expected 2 columns.*decimal commas/],
  ["x;y ¶ 0,5;1 ¶ 1.200;2", /a.csv:3: "1.200" is ambiguous in column "x".*write 1,200 or 1200/],
  ['x,y ¶ "1,200",2', /a.csv:2: .*write 1.200 or 1200/],
  ["id,x,y ¶ a,1,2 ¶ Total,1,2", /a.csv:3: the row "Total"/],
  ["0,l ¶ 1,1 ¶ 2,0", /a.csv:1: the coordinate "l"/],
  ['x,y,note ¶ 0,0,"a ¶ 1,1,b', /a.csv:2: a quote is not closed/],
  ['x,y,note ¶ 0,0,"a ¶ b" ¶ 1,?,c', /a.csv:4: /],
])("%j is refused", (rows, message) => {
  expect(() => read(rows)).toThrow(message);
});
