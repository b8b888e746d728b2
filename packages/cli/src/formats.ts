import { extname } from "node:path";
import type { Curvature, FileArray, Mesh } from "trivol/mesh";
import { csvChunks } from "./csv.ts";
import type { Format } from "./files.ts";
import { type Pictured, pictureFormats } from "./pictures.ts";
import { warn } from "./terminal.ts";
import type { Chunks } from "./write.ts";

/** What a command has to write: a mesh, and values at its nodes. */
export interface Result extends Pictured {
  mesh: Mesh;
  fields: Record<string, Float64Array>;
  /** For the fields that are quadratic. */
  curvatures?: Record<string, Curvature>;
  /** Arrays in the cells, and vectors and tensors, for `.vtu` and `.msh`. */
  otherArrays?: FileArray[];
  /** Further fields, for every format but CSV, whose columns are fixed. */
  derived?: Record<string, Float64Array>;
}

const meshLibrary = () => import("trivol/mesh");
const oneFile = (content: (result: Result) => Promise<string | Uint8Array>): Format<Result> => ({
  render: async (result) => [[await content({ ...result, fields: { ...result.fields, ...result.derived } })]],
});

const triangleFiles: Format<Result> = {
  companions: [".node", ".edge"],
  async render({ mesh }) {
    const { ele, node, edge } = (await meshLibrary()).writeTriangle(mesh);
    return [[ele], [node], [edge]];
  },
};

/** The output formats by extension. Each loads its code when it is used. */
export const formats: ReadonlyMap<string, Format<Result>> = new Map<string, Format<Result>>([
  [
    ".vtu",
    oneFile(async ({ mesh, fields, curvatures, otherArrays }) =>
      (await meshLibrary()).writeVtu(mesh, { fields, curvatures, otherArrays }),
    ),
  ],
  [
    ".msh",
    oneFile(async ({ mesh, fields, curvatures, otherArrays }) =>
      (await meshLibrary()).writeGmsh(mesh, { fields, curvatures, otherArrays }),
    ),
  ],
  [".ele", triangleFiles],
  [".csv", { render: async (result, stem) => [await nodeTable(result, stem)] }],
  ...pictureFormats,
]);

/** A field gets another title if it would repeat x or y, or be read back as a third coordinate. */
async function nodeTable({ mesh: { points }, fields }: Result, stem: string): Promise<Chunks> {
  const { axisColumns } = await import("#input/table");
  const taken = new Set(Object.keys(fields));
  const columns = Object.entries(fields).map(([name, values]) => {
    const isHeight = axisColumns([name])[2] === 0 && values.some((value) => value !== values[0]);
    if (name !== "x" && name !== "y" && !isHeight) return [name, values] as const;
    let title = name;
    while (taken.has(title)) title = `value_${title}`;
    taken.add(title);
    warn([`in ${stem}.csv the array "${name}" is the column "${title}", so that it is not taken for a coordinate.`]);
    return [title, values] as const;
  });
  const coordinate = (axis: number) => points.filter((_, k) => k % 2 === axis);
  return csvChunks([["x", coordinate(0)], ["y", coordinate(1)], ...columns]);
}

/** A sentence for each of these files whose format has no room for some of the arrays. */
export function describeDroppedArrays(
  paths: readonly string[],
  { fields, otherArrays = [] }: Pick<Result, "fields" | "otherArrays">,
): string[] {
  const others = otherArrays.map(({ name }) => name);
  const dropped: Record<string, string[]> = { ".csv": others, ".ele": [...Object.keys(fields), ...others] };
  return paths.flatMap((path) => {
    const names = (dropped[extname(path).toLowerCase()] ?? []).map((name) => `"${name}"`);
    if (names.length === 0) return [];
    return [
      `${path} cannot hold the array${names.length > 1 ? "s" : ""} ${names.join(", ")}. A .vtu or .msh holds every array.`,
    ];
  });
}
