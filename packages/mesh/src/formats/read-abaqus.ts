import { checkLimit, InputError, type limits, pastLimit } from "#input";
import { SOLID, shapeOf } from "./abaqus-elements.ts";
import { type CellCollector, LINE, type MeshReading, type Shape } from "./cells.ts";
import { nameNodeSets } from "./node-sets.ts";
import { Row, Tags } from "./row.ts";
import { COARSER, Scanner } from "./scanner.ts";

export type ReadIncluded = (name: string) => Uint8Array | string | undefined;

type Kind = "nodes" | "elements";
type Parameters = ReadonlyMap<string, string>;
type ReadRow = (row: Row, scanner: Scanner) => void;
type Vector = [number, number, number];

/** One that Abaqus made for its own use has no name. */
interface NamedSet {
  readonly name?: string;
  readonly members: number[];
}

/** The model, or an instance of a part: each numbers its own nodes and elements, and has its own sets. */
class Scope {
  readonly tags = { nodes: new Tags("node"), elements: new Tags("element") };
  readonly sets = { nodes: new Map<string, NamedSet>(), elements: new Map<string, NamedSet>() };
  /** An instance's shift, and then two points on an axis and the degrees to turn about it. */
  readonly placement: number[][] = [];
}

/** Keywords that only give a deck its structure. */
const PASSED = new Set(["HEADING", "PREPRINT", "ASSEMBLY", "END ASSEMBLY"]);
const IGNORE: ReadRow = () => {};
const unquoted = (text: string) => text.trim().replace(/^"(.*)"$/, "$1");

/** Reads the mesh of an Abaqus deck, with its parts, instances and included files. Sets and surfaces give the names. */
export function readAbaqus(scanner: Scanner, cells: CellCollector, readFile?: ReadIncluded): MeshReading {
  return new AbaqusReader(cells, readFile).read(scanner);
}

class AbaqusReader {
  private readonly model = new Scope();
  private scope = this.model;
  private readonly instances = new Map<string, Scope>();
  /** Each part is read anew for each of its instances. */
  private readonly parts = new Map<string, Scanner>();
  private part?: Scanner;
  private readonly files = new Map<string, Scanner>();
  private readonly elements: { shape?: Shape; nodes: number[] }[] = [];
  /** What takes the lines of data below the latest keyword. */
  private readRow = IGNORE;
  /** The words of an element that goes on in the next line. */
  private pending: string[] = [];
  private lines = 0;
  private members = 0;
  private depth = 0;

  constructor(
    private readonly cells: CellCollector,
    private readonly readFile?: ReadIncluded,
  ) {}

  read(scanner: Scanner): MeshReading {
    const { cells } = this;
    this.readLines(scanner);
    for (const [name, part] of this.parts) {
      if (this.instances.size > 0) break;
      // With no assembly, a lone part is the model.
      if (this.parts.size === 1) this.readLines(part);
      else cells.skip(`part ${name} without an instance`);
    }
    if (this.elements.length === 0) {
      throw new InputError(
        `${scanner.name}: the file has no *ELEMENT. Give an Abaqus deck with a meshed part and an instance of it.`,
      );
    }
    const named = (kind: Kind) =>
      [this.model, ...this.instances.values()].flatMap(({ sets }) =>
        [...sets[kind].values()].flatMap(({ name, members }) => (name ? [{ name, members }] : [])),
      );
    const groups: string[][] = [];
    for (const { name, members } of named("elements")) {
      for (const element of members) {
        groups[element] ??= [];
        if (groups[element].at(-1) !== name) groups[element].push(name);
      }
    }
    this.elements.forEach(({ shape, nodes }, element) => {
      if (shape) cells.addCell(shape, nodes, groups[element] ?? []);
    });
    return this.withNodeSets(cells.finish(scanner.name), named("nodes"), scanner.name);
  }

  private withNodeSets(reading: MeshReading, listed: Required<NamedSet>[], file: string): MeshReading {
    const { boundaries, regions, points } = reading.mesh;
    const nodeOf = new Int32Array(this.cells.nodeCount).fill(-1);
    for (const [node, old] of this.cells.usedNodes().entries()) nodeOf[old] = node;
    const sets = new Map<string, Set<number>>();
    for (const { name, members } of listed) {
      if (Object.hasOwn(boundaries, name)) continue;
      const nodes = sets.get(name) ?? new Set();
      for (const member of members) if (nodeOf[member] >= 0) nodes.add(nodeOf[member]);
      sets.set(name, nodes);
    }
    for (const [name, { size }] of sets) if (2 * size === points.length) sets.delete(name);
    if (sets.size === 0) return reading;
    const { mesh, areas } = nameNodeSets(reading.mesh, sets);
    const empty = [...sets].flatMap(([name, { size }]) => (size === 0 ? [name] : []));
    const lost = [...areas, ...empty].filter((name) => !Object.hasOwn(regions, name));
    const note = `${file}: these node sets are neither lines nor points of the mesh, and were not read: ${lost.join(", ")}.`;
    return { ...reading, mesh, notes: lost.length > 0 ? [...reading.notes, note] : reading.notes };
  }

  /** To the end of the file, or of the part that is being placed. */
  private readLines(scanner: Scanner): void {
    this.check(scanner, "levels of nesting", ++this.depth, "See that no file includes itself.");
    for (let line = scanner.line(); line !== undefined; line = scanner.line()) {
      this.check(scanner, "lines in an Abaqus deck", ++this.lines, COARSER);
      if (line === "" || line.startsWith("**")) continue;
      if (line[0] !== "*") {
        if (!this.part)
          this.readRow(
            new Row(
              scanner,
              line.split(",").map((word) => word.trim()),
            ),
            scanner,
          );
        continue;
      }
      let whole = line;
      for (let last = line; last.endsWith(",") && /^[^*].*=/.test(scanner.fork().line() ?? ""); whole += last)
        last = scanner.line() ?? "";
      const [first, ...rest] = whole.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [""];
      const keyword = first.trim().replace(/\s+/g, " ").toUpperCase();
      if (keyword === "END PART" && !this.part) break;
      if (keyword === "END PART") this.part = undefined;
      if (this.part || keyword === "END PART") continue;
      const parameters = new Map(
        rest.map((text) => {
          const [key, ...value] = text.split("=");
          return [key.trim().toUpperCase(), unquoted(value.join("="))];
        }),
      );
      if (keyword !== "INCLUDE") {
        this.checkComplete(scanner);
        this.readRow = this.start(keyword, parameters, scanner);
      }
      const input = parameters.get("INPUT");
      if (input && (keyword === "INCLUDE" || this.readRow !== IGNORE)) this.readLines(this.included(input, scanner));
    }
    if (--this.depth === 0) this.checkComplete(scanner);
  }

  private check(scanner: Scanner, thing: keyof typeof limits, count: number, cure: string): void {
    const cause = pastLimit(thing, count);
    if (cause) throw scanner.error(`${cause}. ${cure}`);
  }

  private checkComplete(scanner: Scanner): void {
    if (this.pending.length > 0)
      throw scanner.error(`element ${this.pending[0].slice(0, 20)} has too few nodes for its type. Complete it.`);
  }

  private included(input: string, scanner: Scanner): Scanner {
    const name = /^([\\/]|\w:)/.test(input) ? input : scanner.name.replace(/[^\\/]*$/, "") + input;
    if (!this.files.has(name)) {
      const content = this.readFile?.(name);
      if (content === undefined) throw scanner.error(`the included file ${name} is missing. Put it there.`);
      this.files.set(name, new Scanner(content, name));
    }
    return (this.files.get(name) as Scanner).fork();
  }

  private start(keyword: string, parameters: Parameters, scanner: Scanner): ReadRow {
    const required = (key: string) => {
      const value = parameters.get(key);
      if (!value) throw scanner.error(`*${keyword} has no ${key}. Add it, as ${key}=….`);
      return value;
    };
    const setOf = (kind: Kind, name?: string) =>
      name ? this.setCalled(kind, name, parameters.has("INTERNAL")) : undefined;
    if (keyword === "NODE") {
      if (/^[CS]/i.test(parameters.get("SYSTEM") ?? ""))
        throw scanner.error("the nodes are in polar coordinates. Give their x and y.");
      return this.nodeReader(setOf("nodes", parameters.get("NSET")));
    }
    if (keyword === "ELEMENT") {
      const type = required("TYPE").toUpperCase();
      if (SOLID.test(type))
        throw scanner.error(`the mesh is three-dimensional: it has solids, of type ${type}. Mesh a plane surface.`);
      return this.elementReader(type, setOf("elements", parameters.get("ELSET")));
    }
    if (keyword === "NSET" || keyword === "ELSET") {
      const kind = keyword === "NSET" ? "nodes" : "elements";
      return this.setReader(
        kind,
        this.setCalled(kind, required(keyword), parameters.has("INTERNAL")),
        parameters,
        scanner,
      );
    }
    if (keyword === "SURFACE" && /^(ELEMENT|NODE)$/i.test(parameters.get("TYPE") ?? "ELEMENT")) {
      const kind = parameters.get("TYPE")?.toUpperCase() === "NODE" ? "nodes" : "elements";
      return this.surfaceReader(kind, required("NAME"));
    }
    if (keyword === "INSTANCE") return this.instanceReader(required("NAME"), required("PART"), scanner);
    if (keyword === "PART") {
      this.part = scanner.fork();
      this.parts.set(required("NAME").toUpperCase(), this.part);
    } else if (keyword === "END INSTANCE") this.scope = this.model;
    else if (!PASSED.has(keyword)) this.cells.skip(`*${keyword}`);
    return IGNORE;
  }

  /** The part is read once its placement is known, which the lines below the keyword give. */
  private instanceReader(name: string, partName: string, scanner: Scanner): ReadRow {
    const part = this.parts.get(partName.toUpperCase());
    if (!part) throw scanner.error(`there is no part ${partName}. Define it above its instance.`);
    if (this.instances.has(name.toUpperCase()))
      throw scanner.error(`the instance ${name} is defined twice. Give each its own name.`);
    this.scope = new Scope();
    this.instances.set(name.toUpperCase(), this.scope);
    const ahead = scanner.fork();
    for (let line = ahead.line(); line !== undefined && !/^\*(?!\*)/.test(line); line = ahead.line()) {
      if (line === "" || line[0] === "*") continue;
      const row = new Row(
        ahead,
        line.split(",").map((word) => word.trim()),
      );
      this.scope.placement.push(
        Array.from({ length: 7 }, (_, k) => (row.words[k] ? row.number(k, "an instance's placement") : 0)),
      );
    }
    this.readRow = IGNORE;
    this.readLines(part.fork());
    return IGNORE;
  }

  private nodeReader(set?: NamedSet): ReadRow {
    const { cells, scope } = this;
    return (row, scanner) => {
      const tag = row.integer(0, "a node's number");
      // A coordinate that is left out is zero.
      const at = [1, 2, 3].map((k) =>
        row.words[k] || row.words.length === 1 ? row.number(k, "a node's coordinate") : 0,
      );
      scope.tags.nodes.define(scanner, tag, cells.nodeCount);
      set?.members.push(cells.nodeCount);
      cells.numbers.push(tag);
      cells.addNode(...placed(at as Vector, scope.placement));
    };
  }

  private elementReader(type: string, set?: NamedSet): ReadRow {
    const { tags } = this.scope;
    const shape = shapeOf(type);
    let goesOn = false;
    return ({ words }, scanner) => {
      const isContinued = goesOn;
      goesOn = words.at(-1) === "";
      if (!shape && isContinued) return;
      const row = new Row(scanner, [...this.pending, ...(goesOn ? words.slice(0, -1) : words)]);
      this.pending = shape && goesOn && row.words.length <= shape.nodes ? [...row.words] : [];
      if (this.pending.length > 0) return;
      if (!shape) this.cells.skip(`element of type ${type}`);
      const nodes = Array.from({ length: shape?.nodes ?? 0 }, (_, k) =>
        tags.nodes.find(scanner, row.integer(k + 1, "an element's node")),
      );
      // A line lists its middle node between its ends.
      if (shape?.corners === 2) nodes.push(...nodes.splice(1, nodes.length - 2));
      tags.elements.define(scanner, row.integer(0, "an element's number"), this.elements.length);
      set?.members.push(this.elements.length);
      checkLimit("cells", this.elements.push({ shape, nodes }), COARSER);
    };
  }

  private setCalled(kind: Kind, name: string, isInternal: boolean): NamedSet {
    const sets = this.scope.sets[kind];
    const set = sets.get(name.toUpperCase()) ?? { name: isInternal ? undefined : name, members: [] };
    sets.set(name.toUpperCase(), set);
    return set;
  }

  private setReader(kind: Kind, { members }: NamedSet, parameters: Parameters, at: Scanner): ReadRow {
    const instance = parameters.get("INSTANCE");
    const scope = instance ? this.instances.get(instance.toUpperCase()) : this.scope;
    if (!scope) throw at.error(`there is no instance ${instance}. Define it above this set.`);
    const ofElements = kind === "nodes" && parameters.get("ELSET");
    for (const element of ofElements ? this.membersOf("elements", ofElements, scope, at) : [])
      members.push(...this.elements[element].nodes);
    return (row, scanner) => {
      if (!parameters.has("GENERATE")) {
        for (const word of row.words)
          for (const member of word ? this.membersOf(kind, word, scope, scanner) : []) members.push(member);
        return;
      }
      const [first, last] = [row.count(0, "the first of a range"), row.count(1, "the last of a range")];
      const step = row.words[2] ? row.count(2, "a range's step") || 1 : 1;
      this.countMembers(Math.max(0, (last - first) / step), scanner);
      for (let tag = first; tag <= last; tag += step) {
        const member = scope.tags[kind].places[tag];
        if (member !== undefined) members.push(member);
      }
    };
  }

  /** A side of an element, S1 or E1 and so on, runs from that corner to the next. */
  private surfaceReader(kind: Kind, name: string): ReadRow {
    const set = kind === "nodes" ? this.setCalled(kind, name, false) : undefined;
    return ({ words }, scanner) => {
      const side = Number(/^[SE]([1-4])$/i.exec(words[1] ?? "")?.[1]);
      for (const member of this.membersOf(kind, words[0], this.scope, scanner)) {
        const { shape, nodes } = this.elements[member] ?? {};
        if (set) set.members.push(member);
        else if (shape?.corners === 2) this.cells.addCell(LINE, nodes, [name]);
        else if (shape && side <= shape.corners)
          this.cells.addCell(LINE, [nodes[side - 1], nodes[side % shape.corners]], [name]);
        else this.cells.skip(`face without a side in the surface ${name}`);
      }
    };
  }

  /** A word is a number or a set's name, perhaps after the name of an instance and a dot. */
  private membersOf(kind: Kind, word: string, within: Scope, scanner: Scanner): number[] {
    const key = word.replaceAll('"', "").toUpperCase();
    const dot = key.lastIndexOf(".");
    const instance = dot > 0 ? this.instances.get(key.slice(0, dot)) : undefined;
    const [scope, label] = instance ? [instance, key.slice(dot + 1)] : [within, key];
    const place = /^\d+$/.test(label) ? scope.tags[kind].places[Number(label)] : undefined;
    const members = place === undefined ? scope.sets[kind].get(label)?.members : [place];
    if (!members) this.cells.skip("member of a set that is not defined above it");
    this.countMembers(members?.length ?? 0, scanner);
    return members?.slice() ?? [];
  }

  private countMembers(count: number, scanner: Scanner): void {
    this.members += count;
    this.check(scanner, "members of named groups", this.members, "Use fewer or smaller sets.");
  }
}

/** Shifts a point, and then turns it about an axis by Rodrigues' formula. */
function placed(point: Vector, [shift, turn]: readonly number[][]): Vector {
  const moved = shift ? (point.map((value, k) => value + shift[k]) as Vector) : point;
  const length = turn?.[6] ? Math.hypot(turn[3] - turn[0], turn[4] - turn[1], turn[5] - turn[2]) : 0;
  if (length === 0) return moved;
  const axis = moved.map((_, k) => (turn[3 + k] - turn[k]) / length);
  const arm = moved.map((value, k) => value - turn[k]);
  const along = axis[0] * arm[0] + axis[1] * arm[1] + axis[2] * arm[2];
  // Quarter turns are exact, so that instances which should touch do.
  const [cos, sin] = [Math.cos, Math.sin]
    .map((f) => f((turn[6] * Math.PI) / 180))
    .map((v) => (turn[6] % 90 === 0 ? Math.round(v) : v));
  return arm.map((value, k) => {
    const cross = axis[(k + 1) % 3] * arm[(k + 2) % 3] - axis[(k + 2) % 3] * arm[(k + 1) % 3];
    return turn[k] + value * cos + cross * sin + axis[k] * along * (1 - cos);
  }) as Vector;
}
