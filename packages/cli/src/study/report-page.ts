// A study's report: one page that needs no script and no other file, or its plots alone.
import type { StudyTable } from "trivol/case";
import { escapeXml, InputError } from "#input";
import { renderCharts } from "#viz";
import { type Column, columnsOf } from "./columns.ts";
import { figuresOf } from "./report-charts.ts";
import type { ShownTable } from "./wording.ts";

/** Tables are ruled as in a journal: above, below and under the headings. */
const STYLE = `
body { max-width: 62rem; margin: 2.5rem auto; padding: 0 1.5rem; color: #222; background: #fff;
  font: 16px/1.45 Charter, "Bitstream Charter", Georgia, serif; overflow-wrap: break-word; }
h1 { font-size: 1.45rem; margin: 0 0 1.2rem; }
section + section { margin-top: 4rem; }
.scroll { overflow-x: auto; }
table { margin: 0 auto; border-collapse: collapse; border-block: 2px solid; font-size: 0.875rem;
  font-variant-numeric: lining-nums tabular-nums; }
thead { border-bottom: 1px solid; }
th, td { padding: 0.15em 0.65em; text-align: left; }
th { padding-block: 0.4em; vertical-align: bottom; }
tbody + tbody { border-top: 1px solid #ccc; }
.number { text-align: right; }
td.number { white-space: nowrap; }
figure { margin: 2.2rem 0; text-align: center; break-inside: avoid; }
figcaption { max-width: 46rem; margin: 0.3rem auto; font-size: 0.9rem; }
svg { max-width: 100%; height: auto; }
@media print {
  body { margin: 0; padding: 0; }
  table { font-size: 7.5pt; }
  .scroll { overflow: visible; }
  section + section { break-before: page; }
}`;

export function reportPage(tables: readonly ShownTable[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeXml(titleOf(tables))}</title>
<style>${STYLE}
</style>
${tables.map(sectionOf).join("")}</html>
`;
}

/** Every plot, as one SVG. */
export function reportFigure(tables: readonly ShownTable[]): string {
  // Several studies share the legend, so there every series needs a name.
  const charts = tables.flatMap((table) => {
    const unnamed = tables.length > 1 ? table.title : "";
    return figuresOf(table)
      .flatMap((figure) => figure.charts)
      .map((chart) => ({ ...chart, series: chart.series.map((each) => ({ ...each, name: each.name || unnamed })) }));
  });
  if (charts.length === 0)
    throw new InputError("there is nothing to plot, as no run gave a value that a plot can show.");
  return renderCharts(charts, { title: titleOf(tables) });
}

const titleOf = (tables: readonly StudyTable[]) => tables.map(({ title }) => title).join("; ");

function sectionOf(table: ShownTable): string {
  const figures = figuresOf(table).map(({ charts, caption }) => {
    return `<figure>\n${renderCharts(charts, { title: caption })}<figcaption>${escapeXml(caption)}</figcaption>\n</figure>\n`;
  });
  return `<section>\n<h1>${escapeXml(table.title)}</h1>\n${tableOf(table)}${figures.join("")}</section>\n`;
}

function tableOf(table: StudyTable): string {
  const columns = columnsOf(table);
  const line = (tag: string, textOf: (column: Column) => string) => {
    const cells = columns.map(
      (column) => `<${tag}${column.isNumeric ? ' class="number"' : ""}>${escapeXml(textOf(column))}</${tag}>`,
    );
    return `<tr>${cells.join("")}</tr>\n`;
  };
  const head = `<thead>\n${line("th", ({ heading }) => heading)}</thead>\n`;
  const bodies = table.series.map(
    ({ rows }) => `<tbody>\n${rows.map((row) => line("td", ({ text }) => text(row))).join("")}</tbody>\n`,
  );
  return `<div class="scroll"><table>\n${head}${bodies.join("")}</table></div>\n`;
}
