import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { renderCharts } from "#viz";
import { figuresOf } from "../packages/cli/src/study/report-charts.ts";
import { reportFigure, reportPage } from "../packages/cli/src/study/report-page.ts";
import { scratchFolder, trivol } from "./command.ts";

const sizes = [1, 0.5, 0.25];

/** The table of a measure 7 + h², with whatever else is known of it at each size. */
function refined(known: (h: number) => object, name = "") {
  const rows = sizes.map((h, level) => ({
    labels: [`${level}`],
    size: h,
    nodes: 4 / h,
    seconds: 1 / h,
    measured: [{ value: 7 + h * h, ...known(h) }],
  }));
  return { title: "T", keys: ["level"], measures: ["price"], refines: true, series: [{ name, rows }] };
}

function swept(labels: string[]) {
  const rows = labels.map((label, k) => ({ labels: [label], measured: [{ value: k + 1 }] }));
  return { title: "T", keys: ["key"], measures: ["price"], refines: false, series: [{ name: "", rows }] };
}

test.each([
  ["error of price", (h: number) => ({ error: h * h, order: 2.04 })],
  ["estimated error of price", (h: number) => ({ extrapolated: h === 0.25 ? 7 : 8, order: 1.9 })],
])("the %s is plotted against size and time", (title, known) => {
  const [bySize, byTime] = figuresOf(refined(known))[0].charts;
  expect(bySize).toMatchObject({ x: { log: true }, y: { title, log: true }, slopes: [2] });
  expect(bySize.series[0].points).toEqual(sizes.map((h) => [h, h * h]));
  expect(byTime.series[0].points).toEqual(sizes.map((h) => [1 / h, h * h]));
});

test("with no error to be had, the measure itself is plotted", () => {
  const { charts } = figuresOf(refined(() => ({})))[0];
  expect(charts.map(({ series }) => series[0].points)).toEqual([sizes.map((h) => [h, 7 + h * h])]);
});

test.each([
  [["2", "-1"], { log: false }, [-1, 2, 2, 1]],
  [["0.001", "1"], { log: true }, [0.001, 1, 1, 2]],
  [["up", "3"], { categories: ["up", "3"] }, [0, 1, 1, 2]],
])("a sweep over %j has the axis %j", (labels, x, points) => {
  const [chart] = figuresOf(swept(labels))[0].charts;
  expect(chart.x).toMatchObject(x);
  expect(chart.series[0].points.flat()).toEqual(points);
});

test("names that don't fit side by side are slanted, and all shown in full", () => {
  const names = ["active set", ...[1, 2, 3, 4, 5, 6].map((power) => `L = 1e${power}`)];
  const slanted = [...reportFigure([swept(names)]).matchAll(/rotate\(-45[^>]*>(.*?)</g)];
  expect(slanted.map(([, name]) => name)).toEqual(names);
});

test("a power law is drawn straight, and its guide parallel and below", () => {
  const svg = reportFigure([refined((h) => ({ error: h * h, order: 2 }))]);
  const path = (mark: string) => (svg.match(`${mark}[^>]* d="(.*?)"`)?.[1].match(/-?[\d.]+/g) ?? []).map(Number);
  const [x, y, dx1, dy1, dx2, dy2] = path('stroke-width="1.6"');
  const [guideX, guideY, dx, dy] = path("stroke-dasharray");
  expect(dy2 / dx2).toBeCloseTo(dy1 / dx1, 2);
  expect(dy / dx).toBeCloseTo(dy1 / dx1, 2);
  expect(guideY).toBeGreaterThan(y + ((guideX - x) * dy) / dx);
});

test.each([[[]], [[0, 0]], [[3]], [[2, 2]], [[NaN, -1, Infinity, 1]], [[1e-200, 1e200]]])(
  "a chart of the values %j is sound",
  (values: number[]) => {
    const series = [{ name: "a", points: values.map((value, k) => [k + 1, value] as const) }];
    const charts = [true, false].map((log) => ({ x: { title: "x", log }, y: { title: "y", log }, series }));
    const svg = renderCharts([{ ...charts[0], slopes: [1, 2] }, charts[1]]);
    expect(parseXml(svg).root?.name).toBe("svg");
    expect(svg).not.toMatch(/NaN|Infinity/);
  },
);

test("names stay text", () => {
  const name = `</title><img src="x">&amp;`;
  const tables = [swept([name]), refined((h) => ({ error: h }), name)].map((table) => ({
    ...table,
    title: name,
    keys: [name],
    measures: [name],
  }));
  expect(reportPage(tables)).not.toMatch(/<img|&amp;/);
  expect(parseXml(reportFigure(tables)).text).toContain(name);
});

test("the command writes a page that stands alone, and the plots as SVG and PNG", async () => {
  const study = `
    case:
      mesh: { grid: { x: [0, 1], y: [0, 1], cells: [4, 4] } }
      equation: { diffusion: 1, source: 2*pi^2*sin(pi*x)*sin(pi*y) }
      boundary: { default: { value: 0 } }
      exact: sin(pi*x)*sin(pi*y)
    levels: 3`;
  const cwd = scratchFolder({ "study.yaml": study });
  const out = ["html", "svg", "png"].flatMap((extension) => ["--out", `report.${extension}`]);
  const { status, stderr } = await trivol(["study", "study.yaml", "--jobs", "1", ...out], { cwd });
  expect(status, stderr).toBe(0);
  const read = (extension: string) => readFileSync(join(cwd, `report.${extension}`), "latin1");
  expect(read("html").match(/<tr>/g)).toHaveLength(4);
  expect(read("html")).not.toMatch(/<script|\b(src|href)=/);
  for (const text of [read("html"), read("svg")]) expect(text).toMatch(/mesh size h.*slope 2.*time \(s\)/s);
  expect(read("png").slice(1, 4)).toBe("PNG");
});
