import { InputError } from "#input";
import { CellCollector, type Collecting, inFile, type MeshReading, type Shape } from "./cells.ts";
import { shapes, solids } from "./gmsh-elements.ts";
import { UNNAMED, unquoteName } from "./gmsh-names.ts";
import { binaryNumbers, type Numbers, textNumbers } from "./gmsh-numbers.ts";
import { periodicSides, readPeriodicLinks } from "./gmsh-periodic.ts";
import { checkMembers } from "./groups.ts";
import type { Scanner } from "./scanner.ts";

const SAVE_AGAIN = "Save it in format 4.1: gmsh FILE -save -format msh41 -o NEW.msh";

/** Reads Gmsh's formats 2.2, 4.0 and 4.1, text or binary. Physical points, curves and surfaces keep their names. */
export function readGmsh(scanner: Scanner, options: Collecting = {}): MeshReading {
  return new GmshReader(scanner, new CellCollector(options)).read();
}

class GmshReader {
  /** A sparse array: quicker than a Map when tags run in order, and no larger when they don't. */
  private readonly nodeOfTag: (number | undefined)[] = [];
  private nodeCount = 0;
  private members = 0;
  /** In format 4, the physical groups of each entity, by dimension and then tag. */
  private readonly entityGroups = [0, 1, 2, 3].map(() => new Map<number, number[]>());
  private readonly elementNodes: number[] = [];

  private periodicLinks: number[][] | undefined;
  private numbers: Numbers;
  private version = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly cells: CellCollector,
  ) {
    this.numbers = textNumbers(scanner);
  }

  read(): MeshReading {
    const { scanner, cells } = this;
    let sections: Map<string, () => void> | undefined;
    while (!scanner.atEnd()) {
      const section = scanner.word("a section");
      // Gmsh ignores whatever stands between sections, and sections that it does not know.
      if (!section.startsWith("$")) {
        scanner.skipLine();
        continue;
      }
      const end = `$End${section.slice(1)}`;
      if (section === "$MeshFormat") sections = this.readFormat();
      if (section === "$NOD") throw scanner.error(`Gmsh format 1 is not supported. ${SAVE_AGAIN}`);
      const readSection = sections?.get(section);
      if (readSection) {
        readSection();
        scanner.expect(end, "The section holds more than its header counts.");
      } else {
        scanner.skipPast(end);
      }
    }
    if (!sections) {
      throw new InputError(`${scanner.name}: this is not a Gmsh mesh: it has no $MeshFormat. Make one with gmsh -2.`);
    }
    if (cells.isEmpty) {
      throw new InputError(
        `${scanner.name}: the file has no triangles or quadrilaterals. Mesh it with gmsh -2, and if it has ` +
          "physical groups, add a Physical Surface: Gmsh then saves only what is in a group.",
      );
    }
    const reading = cells.finish(scanner.name);
    if (!this.periodicLinks) return reading;
    const nodeOf = new Map(Array.from(cells.usedNodes(), (old, node) => [old, node]));
    const links = this.periodicLinks.map((tags) => tags.map((tag) => nodeOf.get(this.nodeOfTag[tag] ?? -1) ?? -1));
    return { ...reading, periodic: periodicSides(reading.mesh, links) };
  }

  /** Format 2.2 has this section as text in a binary file too. */
  private readPeriodic(): void {
    const { scanner, version } = this;
    this.periodicLinks = readPeriodicLinks(scanner, version < 4 ? textNumbers(scanner) : this.numbers, version);
  }

  /** Reads the header, and gives the reader of each section in that version. */
  private readFormat(): Map<string, () => void> {
    const { scanner } = this;
    const version = scanner.number("the format's version");
    if (Math.floor(version) !== 2 && version !== 4 && version !== 4.1) {
      throw scanner.error(`Gmsh format ${version.toFixed(1)} is not supported. ${SAVE_AGAIN}`);
    }
    this.version = version;
    const isBinary = scanner.integer("the file type") !== 0;
    if (isBinary) this.numbers = binaryNumbers(scanner, scanner.integer("the data size"));
    const sections = new Map([
      ["$PhysicalNames", () => this.readNames()],
      ["$NodeData", () => this.readField("nodes")],
    ]);
    if (version !== 4) sections.set("$Periodic", () => this.readPeriodic());
    if (this.cells.keepsArrays) sections.set("$ElementData", () => this.readField("triangles"));
    if (version < 4) {
      return sections
        .set("$Nodes", () => this.readNodeList({ parametric: false }))
        .set("$ParametricNodes", () => this.readNodeList({ parametric: true }))
        .set("$Elements", () => this.readElementList({ inRuns: isBinary }));
    }
    return sections
      .set("$Entities", () => this.readEntities({ partitioned: false }))
      .set("$PartitionedEntities", () => this.readEntities({ partitioned: true }))
      .set("$Nodes", () => this.readBlocks("nodes", () => this.readNodeBlock()))
      .set("$Elements", () => this.readBlocks("cells", () => this.readElementBlock()));
  }

  private readNames(): void {
    const { scanner, cells } = this;
    for (let left = scanner.count("the number of names"); left > 0; left--) {
      const dimension = scanner.count("a dimension");
      const group = Math.abs(scanner.integer("a physical tag"));
      const name = unquoteName(scanner.restOfLine()) || String(group);
      if (dimension === 0) cells.marks.names.set(group, [name]);
      if (dimension === 1) cells.boundaries.names.set(group, [name]);
      if (dimension === 2) cells.regions.names.set(group, name === UNNAMED ? [] : [name]);
    }
  }

  /** A later time step, or another partition, of a field writes over the earlier values. */
  private readField(on: "nodes" | "triangles"): void {
    const { scanner, numbers } = this;
    const list = <T>(read: () => T): T[] => {
      const items: T[] = [];
      for (let left = scanner.count("the number of a field's tags"); left > 0; left--) items.push(read());
      return items;
    };
    const [name] = list(() => {
      if (scanner.atEnd()) scanner.word("a field's name");
      return unquoteName(scanner.restOfLine());
    });
    list(() => scanner.word("a field's time"));
    const [, components, count = 0] = list(() => scanner.integer("a field's tag"));
    const kept = this.cells.components(name || "u", components, on);
    numbers.start();
    for (let left = count; left > 0; left--) {
      const tag = numbers.int(on === "nodes" ? "a node's tag" : "an element's tag");
      const item = on === "nodes" ? this.nodeOfTag[tag] : tag;
      for (let k = 0; k < components; k++) {
        const value = numbers.double("a field's value");
        if (item !== undefined && k < kept.length) kept[k][item] = value;
      }
    }
  }

  private readNodeList({ parametric }: { parametric: boolean }): void {
    const { numbers } = this;
    const count = this.scanner.limited("nodes", this.scanner.count("the number of nodes"));
    numbers.start();
    for (let left = count; left > 0; left--) {
      this.readNodeTag();
      this.readCoordinates();
      const dimension = parametric ? this.readDimension() : 0;
      if (parametric) numbers.int("an entity's tag");
      numbers.endNode(dimension % 3);
    }
  }

  /** In text each element gives its own type and number of tags. In binary a run of elements shares them. */
  private readElementList({ inRuns }: { inRuns: boolean }): void {
    const { scanner, numbers } = this;
    let groups: number[] = [];
    let left = scanner.limited("cells", scanner.count("the number of elements"));
    numbers.start();
    while (left > 0) {
      let element = inRuns ? 0 : numbers.int("an element's tag");
      const shape = this.readShape();
      const run = inRuns ? numbers.int("the number of elements") : 1;
      const tags = numbers.int("the number of tags");
      for (let k = 0; k < run; k++, left--) {
        if (inRuns) element = numbers.int("an element's tag");
        // The first tag is the physical group, or zero for none.
        const group = tags > 0 ? Math.abs(numbers.int("a physical tag")) : 0;
        if (group !== (groups[0] ?? 0)) groups = group === 0 ? [] : [group];
        for (let tag = 1; tag < tags; tag++) numbers.int("a tag");
        this.readElement(element, shape, groups);
      }
    }
  }

  private readEntities({ partitioned }: { partitioned: boolean }): void {
    const { numbers } = this;
    numbers.start();
    if (partitioned) {
      numbers.size("the number of partitions");
      for (let left = 2 * numbers.size("the number of ghost entities"); left > 0; left--) numbers.int("a ghost entity");
    }
    const counts = this.entityGroups.map(() => numbers.size("a number of entities"));
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const entity = numbers.int("an entity's tag");
        const parentDimension = partitioned ? this.readDimension() : dimension;
        if (partitioned) {
          numbers.int("the parent's tag");
          this.readTags("partitions");
        }
        for (let k = dimension === 0 && this.version > 4 ? 3 : 6; k > 0; k--) numbers.double("a bounding box");
        const groups = this.readTags("physical groups").filter((group) => group !== 0);
        if (dimension > 0) this.readTags("bounding entities");
        // A seam between partitions carries the groups of the surface that it cuts, which name no curve.
        if (parentDimension === dimension) this.entityGroups[dimension].set(entity, groups);
      }
    });
  }

  private readBlocks(of: "nodes" | "cells", readBlock: () => void): void {
    const { numbers } = this;
    numbers.start();
    const blocks = numbers.size("the number of blocks");
    this.scanner.limited(of, numbers.size("the section's total"));
    for (let k = this.version > 4 ? 2 : 0; k > 0; k--) numbers.size("the section's range of tags");
    for (let left = blocks; left > 0; left--) readBlock();
  }

  /** Format 4.1 lists a block's tags before its coordinates; 4.0 gives each node its tag. */
  private readNodeBlock(): void {
    const { numbers } = this;
    const { dimension } = this.readEntity();
    const parameters = numbers.int("whether the nodes are parametric") ? dimension : 0;
    const count = this.scanner.limited("nodes", numbers.size("the number of nodes"));
    if (this.version > 4) for (let k = 0; k < count; k++) this.readNodeTag();
    for (let k = 0; k < count; k++) {
      if (this.version === 4) this.readNodeTag();
      this.readCoordinates();
      numbers.endNode(parameters);
    }
  }

  private readElementBlock(): void {
    const { dimension, entity } = this.readEntity();
    const groups = this.entityGroups[dimension].get(entity) ?? [];
    const shape = this.readShape();
    const count = this.scanner.limited("cells", this.numbers.size("the number of elements"));
    // An entity lists its groups once for all its elements, so a short file can stand for very many members.
    this.members += groups.length * Math.min(count, this.scanner.bytes.length);
    inFile(this.scanner.name, () => checkMembers(this.members));
    for (let left = count; left > 0; left--) {
      this.readElement(this.readTag("an element's tag"), shape, groups);
    }
  }

  private readEntity(): { dimension: number; entity: number } {
    const readTag = () => this.numbers.int("an entity's tag");
    return this.version > 4
      ? { dimension: this.readDimension(), entity: readTag() }
      : { entity: readTag(), dimension: this.readDimension() };
  }

  /** The tag of a node or an element, which grew wider in format 4.1. */
  private readTag(what: string): number {
    return this.version > 4 ? this.numbers.size(what) : this.numbers.int(what);
  }

  private readNodeTag(): void {
    const tag = this.readTag("a node's tag");
    if (tag in this.nodeOfTag) throw this.scanner.error(`node ${tag} is defined twice. Give each its own tag.`);
    this.nodeOfTag[tag] = this.nodeCount++;
    if (this.cells.keepsArrays) this.cells.numbers.push(tag);
  }

  private readCoordinates(): void {
    const { numbers } = this;
    this.cells.addNode(numbers.finite("a node's x"), numbers.finite("a node's y"), numbers.finite("a node's z"));
  }

  private readElement(element: number, shape: Shape, groups: readonly number[]): void {
    for (let k = 0; k < shape.nodes; k++) {
      const tag = this.readTag("an element's node");
      const node = this.nodeOfTag[tag];
      if (node === undefined) throw this.scanner.error(`element ${element} uses node ${tag}, which is not in $Nodes.`);
      this.elementNodes[k] = node;
    }
    this.cells.cell = element;
    if (shape.corners === 1) for (const group of groups) this.cells.marks.add(group, this.elementNodes[0]);
    this.cells.addCell(shape, this.elementNodes, groups);
  }

  private readShape(): Shape {
    const type = this.numbers.int("an element type");
    const shape = shapes.get(type);
    if (shape) return shape;
    throw this.scanner.error(
      solids.has(type)
        ? `the mesh is three-dimensional: element type ${type} is a solid. Mesh a plane surface, with gmsh -2.`
        : `element type ${type} is not a point, line, triangle or quadrilateral. Mesh a plane surface, with gmsh -2.`,
    );
  }

  private readDimension(): number {
    const dimension = this.numbers.int("a dimension");
    if (dimension < 0 || dimension > 3)
      throw this.scanner.error(`expected a dimension from 0 to 3, but found ${dimension}.`);
    return dimension;
  }

  /** A count and that many tags. A tag's sign gives only an orientation. */
  private readTags(what: string): number[] {
    const tags = new Set<number>();
    for (let left = this.numbers.size(`the number of ${what}`); left > 0; left--) {
      tags.add(Math.abs(this.numbers.int("a tag")));
    }
    return [...tags];
  }
}
