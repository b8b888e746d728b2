import { planStudy, type RunOutcome, tabulateStudy } from "trivol/case";
import { expect, test } from "vitest";
import { panelWarnings } from "../src/study/chosen-panels.ts";
import { shownTable } from "../src/study/formats.ts";
import { latexTable } from "../src/study/latex.ts";
import { figuresOf } from "../src/study/report-charts.ts";
import { reportFigure } from "../src/study/report-page.ts";
import { columnLabel } from "../src/study/wording.ts";

const base = `
case:
  mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } }
  equation: { diffusion: 1 }
  exact: 0
  probes: { centre: [0.5, 0.5] }
vary: { scheme.cells: [centroid, bisector] }
levels: 2
measure: [error.max, probes.centre]
`;

/** The study with made-up runs: h = 1 / n on n² nodes, an error of 0.00012 h², and −1 + h at the probe. */
async function tableOf(extra = "") {
  const study = await planStudy(base + extra, { name: "s.yaml" });
  const outcomes = study.runs.map(({ labels }) => {
    const n = 2 ** Number(labels.at(-1));
    const mesh = { area: 1, triangles: 2 * n * n, nodes: n * n };
    return { report: { mesh, error: { max: 1.2e-4 / n ** 2 }, probes: { centre: 1 / n - 1 } }, warnings: [] };
  }) as unknown as RunOutcome[];
  return shownTable({ file: "s.yaml", study, outcomes, table: tabulateStudy(study, outcomes) });
}
const chartsOf = async (extra = "") => figuresOf(await tableOf(extra)).flatMap(({ charts }) => charts);

test("axes and legends are in words", async () => {
  const charts = await chartsOf();
  expect(charts.map(({ y }) => y.title)).toEqual(["maximum error", "maximum error", "u at centre"]);
  expect(charts[0].series.map(({ name }) => name)).toEqual(["centroid cells", "bisector cells"]);
});

test.each([
  ["model.volatility.1", "volatility σ₂"],
  ["parameters.epsilon", "ε"],
  ["boundary.left.value", "value (left)"],
  ["gamma.0.1", "gamma Γ₁₂"],
  ["unknowns.salt.probes.well", "salt at well"],
  ["unknowns.salt.error.l2", "L² error of salt"],
  ["errorEstimate.fluxes.outlet", "error estimate of flux through outlet"],
])("%s reads as %s", (column, label) => {
  const keys = ["model.volatility.1", "parameters.epsilon", "boundary.left.value"];
  expect(columnLabel({ title: "", keys, measures: [], refines: false, series: [] }, column)).toBe(label);
});

test("the user's labels replace ours, and one that names nothing gets a warning", async () => {
  const labels = "labels: { error.max: E, h: Δx, scheme.cells=bisector: Voronoi, probes.center: T }";
  const [chart] = await chartsOf(labels);
  expect([chart.x.title, chart.y.title, chart.series[1].name]).toEqual(["Δx", "E", "Voronoi"]);
  expect((await planStudy(base + labels)).warnings).toEqual([expect.stringContaining('Did you mean "probes.centre"?')]);
});

test("panels replace the usual plots", async () => {
  const table = await tableOf(`panels:
  - { x: nodes, y: error.max, slopes: -1, title: Cost }
  - { x: scheme.cells, y: { of: [probes.centre, h], label: both } }`);
  const [cost, cells, ...others] = figuresOf(table).flatMap(({ charts }) => charts);
  expect(others).toEqual([]);
  expect(cost).toMatchObject({ x: { log: true }, y: { log: true }, slopes: [-1] });
  expect(cost.series[0].points.flat()).toEqual([1, 1.2e-4, 4, 3e-5]);
  expect(cells).toMatchObject({ x: { categories: ["centroid", "bisector"] }, y: { title: "both", log: false } });
  expect(cells.series[1].name).toBe("u at centre, level 1");
  expect(cells.series[1].points.flat()).toEqual([0, -0.5, 1, -0.5]);
  expect(reportFigure([table])).toMatch(/>Cost<.*slope −1/s);
});

test("what a panel cannot show gets a warning", async () => {
  const table = await tableOf("panels: [{ x: h, y: { of: probes.centre, log: true } }, { x: steps, y: h }]");
  expect(panelWarnings(table).join()).toMatch(/^panels.0 leaves out 4 points .*panels.1 is left out/);
});

test.each([
  ["{ x: node, y: h }", /s.yaml:10:\d+: panels.0.x: .*Did you mean "nodes"/],
  ["{ x: h, y: integral }", /panels.0.y: .*when measure names it/],
  ["{ x: h }", /panels.0.y: missing/],
  ["{ x: { of: h, log: false }, y: error.max, slopes: 2 }", /panels.0.slopes: .*two logarithmic axes/],
  ["{ x: { of: scheme.cells, log: true }, y: h }", /"centroid", so its axis cannot be logarithmic/],
])("the panel %s is refused", async (panel, message) => {
  await expect(tableOf(`panels: [${panel}]`)).rejects.toThrow(message);
});

test("LaTeX has rules, headings in words and typeset numbers", async () => {
  expect(
    latexTable(await tableOf())
      .split("\n")
      .slice(2, 9),
  ).toEqual([
    String.raw`\begin{tabular}{lrrrrrr}`,
    String.raw`\toprule`,
    String.raw`cells & level & $h$ & nodes & maximum error & order & u at centre \\`,
    String.raw`\midrule`,
    String.raw`centroid & $0$ & $1$ & $1$ & $1.20\times10^{-4}$ &  & $0$ \\`,
    String.raw`centroid & $1$ & $0.5$ & $4$ & $3.00\times10^{-5}$ & $2.00$ & $-0.50000000$ \\`,
    String.raw`\addlinespace`,
  ]);
});

test("in LaTeX a user's text stays text", async () => {
  const latex = latexTable(
    await tableOf(String.raw`title: "a\n\\bye"
labels: { scheme.cells = centroid: '[5%] \x{a_b} & $^σ²' }`),
  );
  expect(latex).toMatch(/^% a \\textbackslash\{\}bye\n/);
  expect(latex).toContain(String.raw`{[}5\%{]} \textbackslash{}x\{a\_b\} \& \$\textasciicircum{}$\sigma$$^{2}$ &`);
});
