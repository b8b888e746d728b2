import { type CellCollector, type MeshReading, QUADRILATERAL, TRIANGLE } from "./cells.ts";
import { nextRow, requiredRow, Tags } from "./row.ts";
import type { Scanner } from "./scanner.ts";

/** The types of boundary that close on themselves, and those that list both banks of a barrier. */
const ISLANDS = new Set([1, 11, 21]);
const BARRIERS = new Set([4, 5, 24, 25, 64]);

/** Reads ADCIRC's `fort.14`. The depth is the field `z`. The k-th open boundary is `open_k`, and part of `open`; so for `land`. */
export function readAdcirc(scanner: Scanner, cells: CellCollector): MeshReading {
  scanner.line();
  const counts = requiredRow(scanner, "the numbers of elements and nodes");
  const elementCount = scanner.limited("cells", counts.count(0, "the number of elements"));
  const nodeCount = scanner.limited("nodes", counts.count(1, "the number of nodes"));
  const tags = new Tags("node");
  const depths = cells.field("z");
  for (let node = 0; node < nodeCount; node++) {
    const row = requiredRow(scanner, "a node");
    cells.numbers.push(row.integer(0, "a node's number"));
    tags.define(scanner, cells.numbers[node], node);
    cells.addNode(row.number(1, "a node's x"), row.number(2, "a node's y"), 0);
    depths.push(row.number(3, "a node's depth"));
  }
  const nodes: number[] = [];
  for (let left = elementCount; left > 0; left--) {
    const row = requiredRow(scanner, "an element");
    const size = row.integer(1, "an element's number of nodes");
    if (size !== 3 && size !== 4)
      throw scanner.error(`an element has ${size} nodes, not 3 or 4. Check the counts on line 2.`);
    for (let k = 0; k < size; k++) nodes[k] = tags.find(scanner, row.integer(2 + k, "an element's node"));
    cells.addCell(size === 3 ? TRIANGLE : QUADRILATERAL, nodes, []);
  }
  for (const kind of ["open", "land"]) readBoundaries(scanner, cells, tags, kind);
  while (nextRow(scanner)) cells.skip("line after the boundaries");
  return cells.finish(scanner.name);
}

/** A file that holds only a mesh ends before these. */
function readBoundaries(scanner: Scanner, cells: CellCollector, tags: Tags, kind: string): void {
  const count = nextRow(scanner)?.count(0, `the number of ${kind} boundaries`);
  // The total of their nodes follows, and is not needed.
  if (count === undefined || (!nextRow(scanner) && count === 0)) return;
  for (let k = 1; k <= count; k++) {
    const header = requiredRow(scanner, `${kind} boundary ${k}`);
    const type = kind === "land" ? Number(header.words[1]) : 0;
    const banks: number[][] = BARRIERS.has(type) ? [[], []] : [[]];
    for (let left = header.count(0, "a boundary's number of nodes"); left > 0; left--) {
      const row = requiredRow(scanner, "a boundary's node");
      for (const [side, bank] of banks.entries()) bank.push(tags.find(scanner, row.integer(side, "a boundary's node")));
    }
    if (ISLANDS.has(type) && banks[0].length > 2) banks[0].push(banks[0][0]);
    if (banks[0].length === 1) cells.skip("boundary of one node");
    for (const bank of banks) cells.addPath(bank, [kind, `${kind}_${k}`]);
  }
}
