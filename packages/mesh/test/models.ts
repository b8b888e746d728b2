// The rectangle [0, 2] × [0, 1] as other solvers write it: a quadrilateral on the left, and two triangles on the right.
import { type Files, lines } from "./dialects.ts";

const XYZ = [0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 2, 1, 0];
type Block = string | ["int" | "float" | "double" | "vtktypeint64", number[]];

function legacy(isBinary: boolean, ...blocks: Block[]): Uint8Array {
  const bytesOf = (type: string, value: number) => {
    const bytes = Buffer.alloc(type === "int" || type === "float" ? 4 : 8);
    if (type === "int") bytes.writeInt32BE(value);
    else if (type === "float") bytes.writeFloatBE(value);
    else if (type === "double") bytes.writeDoubleBE(value);
    else bytes.writeBigInt64BE(BigInt(value));
    return bytes;
  };
  return Buffer.concat(
    [`# vtk DataFile Version 5.1 |  | ${isBinary ? "BINARY" : "ASCII"}`, ...blocks].flatMap((block) => {
      if (typeof block === "string") return [Buffer.from(`${lines(block)}\n`)];
      const [type, values] = block;
      return [
        ...(isBinary ? values.map((value) => bytesOf(type, value)) : [Buffer.from(values.join(" "))]),
        Buffer.from("\n"),
      ];
    }),
  );
}

/** The left side has the tag −7, and the halves 1 and 2. At the nodes, "a b" is x + 2y and v is (x, y, 0). */
const data: Block[] = [
  "CELL_DATA 4 | SCALARS CellEntityIds int | LOOKUP_TABLE default",
  ["int", [-7, 1, 2, 2]],
  "POINT_DATA 6 | VECTORS v float",
  ["float", XYZ],
  "METADATA | INFORMATION 0 |  | FIELD FieldData 1 | a%20b 1 6 double",
  ["double", [0, 1, 2, 2, 3, 4]],
];
const grid: Block[] = ["DATASET UNSTRUCTURED_GRID | POINTS 6 float", ["float", XYZ]];
const types: Block[] = ["CELL_TYPES 4", ["int", [3, 9, 5, 5]]];
const layouts: Block[][] = [
  [...grid, "CELLS 4 16", ["int", [2, 0, 3, 4, 0, 1, 4, 3, 3, 1, 2, 5, 3, 1, 5, 4]], ...types],
  [
    ...grid,
    "CELLS 5 12 | OFFSETS vtktypeint64",
    ["vtktypeint64", [0, 2, 6, 9, 12]],
    "CONNECTIVITY vtktypeint64",
    ["vtktypeint64", [0, 3, 0, 1, 4, 3, 1, 2, 5, 1, 5, 4]],
    ...types,
  ],
  [
    "DATASET POLYDATA | POINTS 6 double",
    ["double", XYZ],
    "POLYGONS 3 13",
    ["int", [4, 0, 1, 4, 3, 3, 1, 2, 5, 3, 1, 5, 4]],
    "LINES 1 3",
    ["int", [2, 0, 3]],
  ],
];
export const vtk: Files[] = [false, true].flatMap((isBinary) =>
  layouts.map((layout) => ({ "a.vtk": legacy(isBinary, ...layout, ...data) })),
);

export const vtkGrid: Files = {
  "a.vtk": legacy(
    false,
    "DATASET RECTILINEAR_GRID | DIMENSIONS 3 1 2 | X_COORDINATES 3 float | 0 0.5 2 | Y_COORDINATES 1 float | 4 | Z_COORDINATES 2 float | 0 1 | CELL_DATA 2 | SCALARS material int | 1 2",
  ),
};

export const abaqus: Files = {
  "a.inp": lines(
    "*Heading | ** a comment | *Node, nset=all | *Include, input=nodes.txt | *Element, type=CPS4R, | elset=Sand | 1, 10, 20, | 50, 40 | " +
      "*ELEMENT, TYPE=DC2D3 | 2, 20, 30, 60 | 3, 20, 60, 50 | *Element, type=MASS | 9, 10 | *Elset, elset=clay, generate | 2, 3 | " +
      '*Elset, elset=both | SAND, clay | *Nset, nset=left | 10, 40, | *Nset, nset=well | 50 | *Surface, name="right side" | 2, S2 | *Step | *Step',
  ),
  "nodes.txt": lines("10, 0., 0. | 20, 1. | 30, 2.D0, 0 | 40,,1 | 50, 1, 1 | 60, 2, 1"),
};

/** One square, placed twice; the second is shifted and then given a quarter turn about (2, 0). */
export const assembly: Files = {
  "a.inp": lines(
    "*Part, name=P | *Node | 1,0,0 | 2,1,0 | 3,1,1 | 4,0,1 | *Element, type=S4R | 1,1,2,3,4 | *Elset, elset=_picked, internal | 1 | *End Part | " +
      "*Assembly, name=A | *Instance, name=I-1, part=P | *End Instance | *Instance, name=I-2, part=P | 2,0,0 | 2,0,0, 2,0,1, 90 | *End Instance | " +
      "*Nset, nset=left, instance=I-1 | 1, 4 | *Elset, elset=clay | I-2._picked | *End Assembly",
  ),
};

export const su2: Files = {
  "a.su2": lines(
    "% a comment | NDIME= 2 | NELEM=3 | 9 0 1 4 3 0 | 5\t1\t2\t5\t1 | 5 1 5 4 | NPOIN= 6 6 | 0 0 0 | 1 0 1 | 2 0 2 | 0 1 3 | 1 1 4 | 2 1 5 | " +
      "NMARK= 1 | MARKER_TAG= left | MARKER_ELEMS= 1 | 3 0 3 | FFD_NBOX= 1 | 0 0",
  ),
};

export const sms: Files = {
  "a.2dm": lines(
    "MESH2D | E4Q 1 1 2 5 4 1 | E3T 2 2 3 9 2 | E3T 3 2 9 5 2 | ND 1 0 0 5 | ND 2 1 0 6 | ND 3 2 0 7 | ND 4 0 1 5 | ND 5 1 1 6 | ND 9 2 1 7 | " +
      'NS 1 2 | NS -3 bed | NS 1 -4 | MAT 2 "soft clay" | BEGPARAMDEF',
  ),
};

export const adcirc: Files = {
  "fort.14": lines(
    " | 4 6 ! NE, NP | 1 0 0 5 | 2 1 0 6 | 3 2 0 0.7D+01 | 4 0 1 5 | 5 1 1 6 | 6 2 1 7 | 1 3 1 2 5 | 2 3 1 5 4 | 3 3 2 3 6 | 4 3 2 6 5 | " +
      "1 = open boundaries | 2 | 2 | 1 | 4 | 2 | 8 | 2 20 = a coast | 3 | 6 | 3 24 | 1 4 2.0 1 1 | 2 5 2.0 1 1 | 3 6 2.0 1 1",
  ),
};

export const models: Files[] = [...vtk, vtkGrid, abaqus, assembly, su2, sms, adcirc];
