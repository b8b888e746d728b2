import type { Curvature, FileArray, Mesh } from "trivol/mesh";
import { csvChunks } from "./csv.ts";
import type { Format } from "./files.ts";
import { type Pictured, pictureFormats } from "./pictures.ts";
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
  [".csv", { render: async (result) => [nodeTable(result)] }],
  ...pictureFormats,
]);

function nodeTable({ mesh: { points }, fields }: Result): Chunks {
  const coordinate = (axis: number) => points.filter((_, k) => k % 2 === axis);
  return csvChunks([["x", coordinate(0)], ["y", coordinate(1)], ...Object.entries(fields)]);
}
