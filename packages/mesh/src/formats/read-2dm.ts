import type { CellCollector, MeshReading, Shape } from "./cells.ts";
import { nextRow, Tags } from "./row.ts";
import type { Scanner } from "./scanner.ts";

/** A card lists its nodes round the element. `order` puts the corners first. */
const ELEMENTS = new Map<string, { corners: Shape["corners"]; order: number[] }>([
  ["E2L", { corners: 2, order: [0, 1] }],
  ["E3L", { corners: 2, order: [0, 2, 1] }],
  ["E3T", { corners: 3, order: [0, 1, 2] }],
  ["E6T", { corners: 3, order: [0, 2, 4, 1, 3, 5] }],
  ["E4Q", { corners: 4, order: [0, 1, 2, 3] }],
  ["E8Q", { corners: 4, order: [0, 2, 4, 6, 1, 3, 5, 7] }],
  ["E9Q", { corners: 4, order: [0, 2, 4, 6, 1, 3, 5, 7, 8] }],
]);
/** Cards that say nothing of the mesh, and the nodes, which are read first. */
const PASSED = new Set(["MESH2D", "MESHNAME", "NUM_MATERIALS_PER_ELEM", "NO_MOVE_EQ9_CENTER_NODE", "ND"]);

const nameIn = (words: readonly string[]) => words.join(" ").replace(/^"(.*)"$/, "$1");

/** Reads a `.2dm` of SMS. Materials become regions, node strings boundaries, and the height the field `z`. */
export function read2dm(scanner: Scanner, cells: CellCollector): MeshReading {
  const tags = readNodes(scanner.fork(), cells);
  const strings: { name: string; nodes: number[] }[] = [];
  const middles = new Set<number>();
  let open: number[] = [];
  for (let row = nextRow(scanner, "#"); row; row = nextRow(scanner, "#")) {
    const { words } = row;
    const card = words[0].toUpperCase();
    const element = ELEMENTS.get(card);
    if (element) {
      const { corners, order } = element;
      const nodes: number[] = [];
      for (const k of order) nodes.push(tags.find(scanner, row.integer(2 + k, "an element's node")));
      for (let k = corners; k < nodes.length; k++) middles.add(nodes[k]);
      const at = 2 + order.length;
      const material = words[at] === undefined || words[at][0] === "#" ? 0 : row.number(at, "a material");
      cells.addCell({ corners, nodes: nodes.length }, nodes, [corners === 2 ? `line_${material}` : material]);
    } else if (card === "NS") {
      // A string goes on over several cards, until a node with a minus. Its name may follow.
      for (let k = 1; k < words.length; k++) {
        const tag = row.integer(k, "a string's node");
        open.push(tags.find(scanner, Math.abs(tag)));
        if (tag >= 0) continue;
        strings.push({ name: nameIn(words.slice(k + 1)) || String(strings.length + 1), nodes: open });
        open = [];
        break;
      }
    } else if (card === "MAT" && words[2]?.startsWith('"')) {
      cells.regions.names.set(row.integer(1, "a material"), [nameIn(words.slice(2))]);
    } else if (!PASSED.has(card)) cells.skip(card);
  }
  if (open.length > 0) throw scanner.error("the last node string does not end. Put a minus before its last node.");
  for (const { name, nodes } of strings) {
    const corners = nodes.filter((node) => !middles.has(node));
    if (corners.length === 1) cells.marks.add(name, corners[0]);
    cells.addPath(corners, [name]);
  }
  return cells.finish(scanner.name);
}

/** Elements usually come before their nodes. */
function readNodes(scanner: Scanner, cells: CellCollector): Tags {
  const tags = new Tags("node");
  const heights = cells.field("z");
  while (!scanner.atEnd()) {
    if (scanner.word("a card").toUpperCase() === "ND") {
      const tag = scanner.integer(scanner.onLine("a node's number"));
      tags.define(scanner, tag, cells.nodeCount);
      cells.numbers.push(tag);
      cells.addNode(scanner.number(scanner.onLine("a node's x")), scanner.number(scanner.onLine("a node's y")), 0);
      heights.push(scanner.number(scanner.onLine("a node's z")));
    }
    scanner.skipLine();
  }
  return tags;
}
