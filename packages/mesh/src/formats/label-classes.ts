import { IntList } from "../core/int-list.ts";
import { type Mesh, mapNames } from "../core/mesh.ts";

/** Names may overlap, but a file gives a cell one label. So each combination of names that occurs is a class. */
export interface NameClass {
  readonly names: readonly string[];
  readonly members: Int32Array;
}

/** The triangles, by the regions that they are in. */
export function triangleClasses({ triangles, regions }: Mesh): NameClass[] {
  return classify(regions, triangles.length / 3);
}

/** The named and the outer edges, each once, by the boundaries that they are in. */
export function edgeClasses({ twins, boundaries }: Mesh): NameClass[] {
  const named = mapNames(boundaries, (edges) => edges.map((edge) => Math.max(edge, twins[edge])));
  // An inner edge is written the way that its line was drawn.
  const drawn = new Set(Object.values(boundaries).flatMap((edges) => [...edges]));
  return classify(named, twins.length, twins).map(({ names, members }) => ({
    names,
    members: members.map((edge) => (twins[edge] < 0 || drawn.has(edge) ? edge : twins[edge])),
  }));
}

/** With `twins` the members are half-edges, and those inside that have no name are left out. */
function classify(named: Mesh["regions"], count: number, twins?: Int32Array): NameClass[] {
  const classOf = new Int32Array(count);
  const classes = [{ names: [] as string[], list: new IntList() }];
  for (const [name, members] of Object.entries(named)) {
    const withName = new Map<number, number>();
    for (const member of members) {
      const old = classOf[member];
      classOf[member] =
        withName.get(old) ?? classes.push({ names: [...classes[old].names, name], list: new IntList() }) - 1;
      withName.set(old, classOf[member]);
    }
  }
  for (let member = 0; member < count; member++) {
    if (classOf[member] > 0 || !twins || twins[member] < 0) classes[classOf[member]].list.push(member);
  }
  return classes.flatMap(({ names, list }) =>
    list.length > 0 ? [{ names, members: list.items.subarray(0, list.length) }] : [],
  );
}

/** A positive label for each name. A name that is such a number keeps it, and the others take those left free. */
export function labelsFor(names: readonly string[]): number[] {
  const taken = new Set(names);
  let free = 0;
  return names.map((name) => {
    if (/^[1-9]\d{0,8}$/.test(name)) return Number(name);
    do free++;
    while (taken.has(String(free)));
    return free;
  });
}
