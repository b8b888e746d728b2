// A study's table as a LaTeX tabular, ruled with booktabs.
import type { StudyRow } from "trivol/case";
import { type Column, columnsOf, rowsOf } from "./columns.ts";
import { columnLabel, GREEK, type ShownTable, valueLabel } from "./wording.ts";

const pairs = (signs: string, names: string) => names.split(" ").map((name, k) => [signs[k], name] as const);
const inMath = ([sign, name]: readonly [string, string]) => [sign, `$\\${name}$`] as const;

/** What TeX would obey, would set as another sign, or has no text glyph for. */
const ESCAPES = new Map<string, string>([
  ...[..."&%$#_{}"].map((sign) => [sign, `\\${sign}`] as const),
  ...pairs("\\~^<>|`", "backslash asciitilde asciicircum less greater bar asciigrave").map(
    ([sign, name]) => [sign, `\\text${name}{}`] as const,
  ),
  // After the \\ or the rule that ends a row, these would be taken for its options.
  ...[..."[]*"].map((sign) => [sign, `{${sign}}`] as const),
  ...[...GREEK].map(([name, letter]) => inMath([letter, name])),
  ...pairs("ΓΔΘΛΞΠΣΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega").map(inMath),
  ...pairs("×·±≤≥≈≠∞∂∇∫‖→√", "times cdot pm leq geq approx neq infty partial nabla int Vert to surd").map(inMath),
  ["ο", "o"],
  ["−", "$-$"],
  ["°", "$^\\circ$"],
]);

const SCRIPTS = /([⁰¹²³⁴-⁹⁺⁻]+)|([₀-₉]+)|./gu;

/** Text that stays text. Even two hyphens are kept apart, as TeX would join them into a dash. */
function latexText(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line
    .replace(SCRIPTS, (sign, above, below) => {
      if (above || below) return `$${above ? "^" : "_"}{${sign.normalize("NFKC").replace("−", "-")}}$`;
      return ESCAPES.get(sign) ?? sign;
    })
    .replace(/-(?=-)/g, "-{}");
}

/** `1.2e-4` as $1.2\times10^{-4}$. Undefined if the text is not a number. */
function latexNumber(text: string): string | undefined {
  const [, digits, power] = /^(-?\d+(?:\.\d+)?)(?:e([+-]?\d+))?$/.exec(text) ?? [];
  if (digits === undefined) return undefined;
  if (Number(power ?? 0) === 0) return `$${digits}$`;
  return `$${digits === "1" ? "" : `${digits}\\times`}10^{${Number(power)}}$`;
}

function headingOf(table: ShownTable, { name, heading }: Column): string {
  if (table.labels?.has(name)) return latexText(columnLabel(table, name));
  if (name === "h") return "$h$";
  if (name === "seconds") return "time (s)";
  // The error and the order stand beside their measure, and need not repeat it.
  return latexText(heading !== name || name === "level" ? heading : columnLabel(table, name));
}

export function latexTable(table: ShownTable): string {
  // A failed run is only marked, as its message would run off the page.
  const marked = (column: Column) =>
    column.name === "failure"
      ? { ...column, heading: "", text: (row: StudyRow) => (row.failure ? "failed" : "") }
      : column;
  const columns = columnsOf(table).map(marked);
  const isNumber = ({ name, text }: Column) =>
    !/^(id|variant)$/.test(name) && rowsOf(table).every((row) => text(row) === "" || latexNumber(text(row)));
  const areNumbers = columns.map(isNumber);
  const cellsOf = (row: StudyRow) =>
    columns.map(({ name, text }, k) => {
      const own = valueLabel(table, name, text(row));
      return own !== undefined ? latexText(own) : (areNumbers[k] && latexNumber(text(row))) || latexText(text(row));
    });
  const line = (cells: string[]) => `${cells.join(" & ")} \\\\\n`;
  const blocks = table.series.map(({ rows }) => rows.map((row) => line(cellsOf(row))).join(""));
  const hasBlocks = table.series.some(({ rows }) => rows.length > 1);
  return [
    `% ${latexText(table.title)}\n% Needs \\usepackage{booktabs}.\n`,
    `\\begin{tabular}{${areNumbers.map((is) => (is ? "r" : "l")).join("")}}\n\\toprule\n`,
    line(columns.map((column) => headingOf(table, column))),
    `\\midrule\n${blocks.join(hasBlocks ? "\\addlinespace\n" : "")}\\bottomrule\n\\end{tabular}\n`,
  ].join("");
}
