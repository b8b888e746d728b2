import { CellCollector, type Collecting, LINE, type MeshReading, TRIANGLE } from "./cells.ts";
import { expectEnd, readLabelledCells } from "./records.ts";
import type { Scanner } from "./scanner.ts";

/** Reads FreeFEM's `.msh`: three counts, then the nodes, the triangles and the edges, each with a label. */
export function readFreeFem(scanner: Scanner, options: Collecting = {}): MeshReading {
  const cells = new CellCollector(options);
  const [nodes, triangles, edges] = ["nodes", "triangles", "edges"].map((of) => scanner.count(`the number of ${of}`));
  for (let left = scanner.limited("nodes", nodes); left > 0; left--) {
    cells.addNode(scanner.number("a node's x"), scanner.number(scanner.onLine("a node's y")), 0);
    scanner.number(scanner.onLine("a node's label"));
    if (!scanner.atLineEnd()) {
      throw scanner.error("the mesh is three-dimensional: a node has x, y and z. Save a mesh, not a mesh3 or a meshS.");
    }
  }
  readLabelledCells(scanner, cells, TRIANGLE, triangles);
  readLabelledCells(scanner, cells, LINE, edges);
  expectEnd(scanner);
  return cells.finish(scanner.name);
}
