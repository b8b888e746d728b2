import { InputError } from "#input";
import { type CellCollector, LINE, type MeshReading, QUADRILATERAL, TRIANGLE } from "./cells.ts";
import { Row, requiredRow } from "./row.ts";
import type { Scanner } from "./scanner.ts";

/** SU2 numbers its elements as VTK does. */
const SHAPES = new Map([
  [3, LINE],
  [5, TRIANGLE],
  [9, QUADRILATERAL],
]);
const SOLIDS = new Set([10, 12, 13, 14]);
const COMMENT = "%";

/** Reads a mesh of SU2, of one zone. Its markers become boundaries. */
export function readSu2(scanner: Scanner, cells: CellCollector): MeshReading {
  cells.firstNumber = 0;
  let dimension = 2;
  let marker: string | undefined;
  let isInUnreadSection = false;
  // Elements may come before their points.
  let highest = -1;
  const readElements = (count: number, groups: string[]) => {
    for (let left = scanner.limited("cells", count); left > 0; left--) {
      const row = requiredRow(scanner, "an element", COMMENT);
      const type = row.integer(0, "an element's type");
      if (SOLIDS.has(type))
        throw scanner.error(`the mesh is three-dimensional: it has solids, of type ${type}. Mesh a plane surface.`);
      const shape = SHAPES.get(type);
      if (!shape) {
        cells.skip(`element of type ${type}`);
        continue;
      }
      const nodes = Array.from({ length: shape.nodes }, (_, k) => row.count(k + 1, "an element's point"));
      highest = Math.max(highest, ...nodes);
      cells.addCell(shape, nodes, groups);
    }
  };

  for (let line = scanner.line(); line !== undefined; line = scanner.line()) {
    if (line === "" || line[0] === COMMENT) continue;
    const [, key, value] = /^(\w+)\s*=\s*(.*)/.exec(line) ?? [];
    if (!key) {
      if (isInUnreadSection) continue;
      throw scanner.error("expected a keyword, such as NPOIN=. The section above may hold more than it counts.");
    }
    const count = () => new Row(scanner, value.split(/[\s%]+/)).count(0, `the value of ${key}`);
    isInUnreadSection = false;
    if (key === "NDIME") {
      dimension = count();
      if (dimension !== 2 && dimension !== 3) throw scanner.error(`the dimension is ${dimension}. It must be 2.`);
    } else if (key === "NZONE") {
      if (count() > 1) throw scanner.error("the file has several zones. Save each in a file of its own.");
    } else if (key === "NPOIN") {
      for (let left = scanner.limited("nodes", count()); left > 0; left--) {
        const row = requiredRow(scanner, "a point", COMMENT);
        cells.addNode(
          row.number(0, "a point's x"),
          row.number(1, "a point's y"),
          dimension === 3 ? row.number(2, "a point's z") : 0,
        );
      }
    } else if (key === "NELEM") readElements(count(), []);
    else if (key === "MARKER_TAG") marker = value;
    else if (key === "MARKER_ELEMS") {
      if (!marker) throw scanner.error("these elements have no marker. Put MARKER_TAG= and a name before them.");
      readElements(count(), [marker]);
      marker = undefined;
    } else if (key !== "NMARK" && key !== "IZONE") {
      cells.skip(key);
      isInUnreadSection = true;
    }
  }
  if (highest >= cells.nodeCount) {
    throw new InputError(
      `${scanner.name}: an element uses point ${highest}, but there are ${cells.nodeCount}. Number them from 0.`,
    );
  }
  return cells.finish(scanner.name);
}
