// The valid files from which mutations start. Paths are from the repository's top folder.
import { readdirSync, readFileSync } from "node:fs";
import { grid, writeGmsh, writeTriangle, writeVtu } from "trivol/mesh";
import { isStudy } from "#case";
import { type Files, lines, poly, samples, vtu } from "../../packages/mesh/test/dialects.ts";
import { models } from "../../packages/mesh/test/models.ts";

const plate = { ...grid({ x: [0, 3], y: [0, 2], cells: [3, 2] }), regions: { core: Int32Array.of(2, 3) } };
const fields = { u: plate.points.filter((_, k) => k % 2 === 0) };
const { ele, node, edge } = writeTriangle(plate);

export const meshes: Files[] = [
  ...models,
  ...samples.map(([, files]) => files),
  ...["inline", "raw", "base64"].flatMap((format) =>
    [false, true].map((zlib) => ({ "a.vtu": vtu({ format, zlib, wide: zlib, shifts: [0, 6] }) })),
  ),
  { "a.msh": writeGmsh(plate, { fields }) },
  { "a.vtu": writeVtu(plate, { fields }) },
  { "a.ele": ele, "a.node": node, "a.edge": edge },
  {
    "a.msh": lines(
      '$MeshFormat | 2.2 0 8 | $EndMeshFormat | $PhysicalNames | 2 | 1 1 "wall" | 2 1 "core" | $EndPhysicalNames | ' +
        "$Nodes | 5 | 1 0 0 0 | 2 1 0 0 | 3 1 1 0 | 4 0 1 0 | 9 2 0.5 0 | $EndNodes | " +
        "$Elements | 3 | 1 1 2 1 1 1 2 | 2 3 2 1 1 1 2 3 4 | 3 2 2 0 1 2 9 3 | $EndElements",
    ),
  },
];

export const pointsAndOutlines: Files[] = [
  { "a.poly": poly },
  { "a.node": node },
  { "a.txt": lines("4 4 | 0 0 | 2 0 | 2 2 | 0 3 | 0 1 | 1 2 | 2 3 | 3 0") },
  { "a.json": "[[0, 0], [2, 0, 0], [0, 3e0], [1, 1]]" },
  { "a.json": '{"points": [{"x": 0, "y": 0}, {"x": 2, "y": 0}, {"x": 0, "y": 3}]}' },
  { "a.csv": lines('"name","Y","X" | "a, #1",0,0 | b,"0",2 | c, 3, 0 | d,1,1') },
  { "a.csv": lines("x;y | 0,0;0 | 2,5;0 | 0;3,0 | 1;1") },
  { "a.txt": Buffer.from(lines("\uFEFF0 0 | 2 0 | 0 3 | 1 1"), "utf16le") },
];

export const expressions: Files[] = [
  "exp(-(x^2 + y^2)/width^2)/(pi*width**2)",
  "if(abs(x - 0.5) < 0.2 && y >= 1e-3 || t != 2, -sin(t), atan2(y, x))",
  "min(0.08, 0.005 + 0.15*hypot(x - 1, y - 2), erfc(2^-3^2))",
  "log(2)/width - sqrt(3)*(1 + 4)",
].map((text) => ({ "expression.txt": text }));

function yamlIn(folder: string): Files[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(".yaml"));
  return names.sort().map((name) => ({ [name]: readFileSync(`${folder}/${name}`) }));
}

const shipped = ["examples", "examples/papers", "examples/papers/cases"].flatMap(yamlIn);
const holdsStudy = (files: Files) => isStudy(Object.values(files)[0]);

export const studies = shipped.filter(holdsStudy);
export const examples = shipped.filter((files) => !holdsStudy(files));

/** Cases that are small enough to be run to the end thousands of times. */
export const smallCases = yamlIn("test/fuzz/cases");
