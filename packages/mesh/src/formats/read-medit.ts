import {
  CellCollector,
  type Collecting,
  LINE,
  type MeshReading,
  QUADRILATERAL,
  type Shape,
  TRIANGLE,
} from "./cells.ts";
import { readLabelledCells } from "./records.ts";
import type { Scanner } from "./scanner.ts";

const SHAPES = new Map<string, Shape>([
  ["edges", LINE],
  ["edgesp2", { corners: 2, nodes: 3 }],
  ["triangles", TRIANGLE],
  ["trianglesp2", { corners: 3, nodes: 6 }],
  ["quadrilaterals", QUADRILATERAL],
  ["quadrangles", QUADRILATERAL],
  ["quadrilateralsq2", { corners: 4, nodes: 9 }],
]);
const SOLIDS = /^(tetrahedra|hexahedra|prisms|pentahedra|pyramids)([pq]\d)?$/;

/** Reads Medit's text `.mesh`. The references of edges become boundaries, and those of cells regions. */
export function readMedit(scanner: Scanner, options: Collecting = {}): MeshReading {
  const cells = new CellCollector(options);
  let dimension = 2;
  let isInKnownSection = false;
  while (!scanner.atEnd()) {
    const keyword = scanner.word("a keyword").toLowerCase();
    const count = () => scanner.count(`the number of ${keyword}`);
    const shape = SHAPES.get(keyword);
    if (keyword === "end") break;
    if (/^[a-z]/.test(keyword)) isInKnownSection = shape !== undefined || keyword === "vertices";
    else if (isInKnownSection) throw scanner.error("the section holds more than its header counts. Correct the count.");

    if (shape) {
      readLabelledCells(scanner, cells, shape, count());
    } else if (keyword === "dimension") {
      dimension = scanner.count("the dimension");
      if (dimension !== 2 && dimension !== 3) throw scanner.error(`the dimension is ${dimension}. It must be 2 or 3.`);
    } else if (keyword === "vertices") {
      for (let left = scanner.limited("nodes", count()); left > 0; left--) {
        const [x, y] = [scanner.number("a node's x"), scanner.number("a node's y")];
        cells.addNode(x, y, dimension === 3 ? scanner.number("a node's z") : 0);
        scanner.number("a node's reference");
      }
    } else if (SOLIDS.test(keyword) && count() > 0) {
      throw scanner.error(`the mesh is three-dimensional: it has ${keyword}. Mesh a plane surface.`);
    }
  }
  return cells.finish(scanner.name);
}
