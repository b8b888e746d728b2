// The $Periodic section of a Gmsh file, which lists the nodes that are images of others.
import { type Mesh, nextEdge, outerEdges, type Point } from "../core/mesh.ts";
import { imagesOf } from "../core/periodic.ts";
import type { Numbers } from "./gmsh-numbers.ts";
import type { Scanner } from "./scanner.ts";

/** For each periodic point and curve, the tags of its nodes, each followed by that of the node that it is an image of. */
export function readPeriodicLinks(scanner: Scanner, numbers: Numbers, version: number): number[][] {
  const links: number[][] = [];
  const size = (what: string) => (version > 4 ? numbers.size(what) : numbers.int(what));
  numbers.start();
  for (let left = size("the number of periodic links"); left > 0; left--) {
    const [dimension] = [0, 1, 2].map(() => numbers.int("a periodic entity"));
    const skip = (count: number): void => {
      for (let k = 0; k < count; k++) numbers.double("a periodic map");
    };
    let count: number;
    if (version > 4) {
      skip(size("the size of a periodic map"));
      count = size("the number of periodic nodes");
    } else {
      // Format 2.2 may have a map, after the word Affine.
      const word = scanner.word("the number of periodic nodes");
      if (word === "Affine") skip(16);
      count = word === "Affine" ? size("the number of periodic nodes") : Number(word);
    }
    const tags: number[] = [];
    for (let k = 0; k < 2 * count; k++) tags.push(size("a periodic node"));
    if (dimension < 2) links.push(tags);
  }
  return links;
}

/** The pairs of sides that these pairs of nodes make, one for each shift. A rotation makes none. */
export function periodicSides(mesh: Mesh, links: readonly number[][]): [Int32Array, Int32Array][] {
  const { points, triangles } = mesh;
  const listed = new Set(links.flat());
  const outer = outerEdges(mesh).filter((edge) => listed.has(triangles[edge]) && listed.has(triangles[nextEdge(edge)]));
  const taken = new Set<number>();
  return links.flatMap(([image, node]): [Int32Array, Int32Array][] => {
    if (!(image >= 0 && node >= 0)) return [];
    const shift: Point = [points[2 * image] - points[2 * node], points[2 * image + 1] - points[2 * node + 1]];
    const free = outer.filter((edge) => !taken.has(edge));
    const images = imagesOf(mesh, free, free, shift);
    const pair: [Int32Array, Int32Array] = [free.filter((_, k) => images[k] >= 0), images.filter((edge) => edge >= 0)];
    for (const edge of [...pair[0], ...pair[1]]) taken.add(edge);
    return pair[0].length > 0 ? [pair] : [];
  });
}
