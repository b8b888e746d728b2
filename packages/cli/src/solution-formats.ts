import { extname } from "node:path";
import type { Snapshot, SolvedCase } from "trivol/case";
import { countOf, escapeXml, formatNumber, InputError } from "#input";
import { csvChunks, csvText } from "./csv.ts";
import type { Format, Request } from "./files.ts";
import { formats, type Result } from "./formats.ts";
import { warn } from "./terminal.ts";
import type { Chunks } from "./write.ts";

/** What `trivol solve` has to write. */
export interface SolveResult extends Result, Pick<SolvedCase, "solution" | "report" | "errors"> {
  snapshots: readonly Snapshot[];
}

const frameEnding = (frame: number) => `_${String(frame).padStart(4, "0")}.vtu`;

/** ParaView's collection: an index of times, and a `.vtu` for each. */
const timeSeries: Format<SolveResult> = {
  series: (length) => Array.from({ length }, (_, frame) => frameEnding(frame)),
  async render({ mesh, snapshots, errors }, stem) {
    const { writeVtu } = await import("trivol/mesh");
    const { asFields, unknownsAt } = await import("#case");
    const name = escapeXml(stem);
    const index = [
      '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n',
      ...snapshots.map(({ time }, frame) => `<DataSet timestep="${time}" file="${name}${frameEnding(frame)}"/>\n`),
      "</Collection>\n</VTKFile>\n",
    ];
    const gaps = snapshots.map((snapshot) => errors(snapshot).omitted);
    warn(
      [...new Set(gaps.flatMap(Object.keys))].map((field) => {
        const frames = gaps.flatMap((omitted, frame) => (field in omitted ? frame : []));
        const [first] = frames;
        const others = frames.length > 1 ? ` and ${countOf(frames.length - 1, "later file")}` : "";
        const cause = `exact is not finite at ${gaps[first][field]} at t = ${formatNumber(snapshots[first].time)}`;
        return `${cause}, so the field "${field}" is left out of ${stem}${frameEnding(first)}${others}.`;
      }),
    );
    // Lazily, so that only one file is in memory at a time.
    function* frameOf(snapshot: Snapshot): Chunks {
      const { fields, curvatures } = asFields(unknownsAt(snapshot));
      yield writeVtu(mesh, { fields: { ...fields, ...errors(snapshot).fields }, curvatures });
    }
    return [index, ...snapshots.map(frameOf)];
  },
};

/** The steady system A u = b, with b named as in the SuiteSparse collection. */
export const linearSystem: Format<Pick<SolveResult, "solution">> = {
  companions: ["_b.mtx"],
  async render({ solution }) {
    const { matrixMarketPieces } = await import("trivol/fvm");
    const { matrix, rightSide } = solution.operator.system(solution.values);
    return [matrixMarketPieces(matrix), matrixMarketPieces(rightSide)];
  },
};

/** A format that holds the error too. It is finite, since the report has refused an `exact` that is not. */
const withError = (format: Format<Result>): Format<SolveResult> => ({
  ...format,
  render: (result, stem) =>
    format.render({ ...result, derived: { ...result.errors().fields, ...result.derived } }, stem),
});

/** The formats of `trivol solve --out`, by extension. */
export const solutionFormats: ReadonlyMap<string, Format<SolveResult>> = new Map<string, Format<SolveResult>>([
  ...[...formats].map(([extension, format]) => {
    return [extension, [".vtu", ".msh"].includes(extension) ? withError(format) : format] as const;
  }),
  [".pvd", timeSeries],
  [".mtx", linearSystem],
]);

/** A row a time, and a column a probe; with several unknowns, one for each at each probe, as `salt.well`. */
export const historyTable: Format<SolveResult> = {
  async render({ report: { history, unknowns } }) {
    const columns = unknowns
      ? Object.entries(unknowns).flatMap(([name, own]) =>
          Object.entries(own.history?.probes ?? {}).map(([probe, values]) => [`${name}.${probe}`, values] as const),
        )
      : Object.entries(history?.probes ?? {});
    // A probe called t is named as it would be among several unknowns.
    let forT = "u.t";
    while (columns.some(([name]) => name === forT)) forT = `u.${forT}`;
    const named = columns.map(([name, values]) => [name === "t" ? forT : name, values] as const);
    return [csvChunks([["t", history?.times ?? []], ...named])];
  },
};

/** A row for each point of each line, and a column for each unknown, which is empty outside the mesh. */
export const lineTable: Format<SolveResult> = {
  async render({ report }) {
    const unknowns = report.unknowns ?? { u: report };
    const rows = Object.entries(report.lines ?? {}).map(([name, { distance }]) => {
      const columns = Object.values(unknowns).map(({ lines }) => lines?.[name].values ?? []);
      return distance
        .map((along, k) => `${csvText(name)},${along},${columns.map((values) => values[k] ?? "")}\n`)
        .join("");
    });
    return [[`line,distance,${Object.keys(unknowns).map(csvText)}\n`, ...rows]];
  },
};

/** A row for each edge from each of its ends, since η_ij and η_ji may differ. */
export const edgeTable: Format<Pick<SolveResult, "solution">> = {
  async render({ solution }) {
    const { points } = solution.mesh;
    const { eta, inflow } = solution.diagnostics();
    const { rowStart, columns } = eta;
    const rows = new Int32Array(columns.length);
    for (let i = 0; i + 1 < rowStart.length; i++) rows.fill(i, rowStart[i], rowStart[i + 1]);
    const edges = columns.map((_, k) => k).filter((k) => rows[k] !== columns[k]);
    const column = (name: string, entry: (k: number) => number) => [name, Float64Array.from(edges, entry)] as const;
    const table = [
      column("i", (k) => rows[k]),
      column("j", (k) => columns[k]),
      column("x_i", (k) => points[2 * rows[k]]),
      column("y_i", (k) => points[2 * rows[k] + 1]),
      column("x_j", (k) => points[2 * columns[k]]),
      column("y_j", (k) => points[2 * columns[k] + 1]),
      column("eta", (k) => eta.values[k]),
      column("inflow", (k) => inflow.values[k]),
    ];
    return [csvChunks(table)];
  },
};

/** The file that an option such as `--edges` names, if it is given. */
export function tableRequest<T>(option: string, path: string | undefined, format: Format<T>): Request<T>[] {
  if (path === undefined) return [];
  if (extname(path).toLowerCase() !== ".csv") throw new InputError(`${option} ${path}: give a name that ends in .csv.`);
  return [{ option, path, format }];
}
