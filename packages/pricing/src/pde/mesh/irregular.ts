import { type Mesh, meshPolygon, type Point } from "trivol/mesh";
import type { Domain } from "./axes.ts";

/** An unstructured Delaunay mesh of about so many nodes, with edges on the critical prices, dense near the spot and the kinks. */
export function irregularMesh(domain: Domain, nodes: number, acuteBoundary: boolean): Mesh {
  const [[left, right], [bottom, top]] = domain.axes.map(({ range }) => range);
  // biome-ignore format: a ring a line
  const corners: Point[] = [[left, bottom], [right, bottom], [right, top], [left, top]];
  const outline = { outer: { points: corners, sides: ["bottom", "right", "top", "left"] }, lines: linesOf(domain) };
  const relativeSize = sizeField(domain);

  // The count of nodes goes as the inverse square of the size. A first, coarse mesh finds the constant.
  let unit = Math.sqrt(((right - left) * (top - bottom)) / nodes);
  const build = () =>
    meshPolygon({ ...outline, minAngle: 25, acuteBoundary, size: (x, y) => unit * relativeSize(x, y) }).mesh;
  let mesh = build();
  for (let attempt = 0; attempt < 4; attempt++) {
    const excess = mesh.points.length / 2 / nodes;
    if (Math.abs(excess - 1) < 0.03) break;
    unit *= Math.sqrt(excess);
    mesh = build();
  }
  return mesh;
}

/** The critical prices of each axis, and the diagonal if it is a kink. */
function linesOf({ axes: [first, second], kinks }: Domain): Point[][] {
  const diagonal = first.range.map((x, end): Point => [x, second.range[end]]);
  const isKinked = kinks.some((kink) => diagonal.every(([x, y]) => kink(x, y) === 0));
  return [
    ...first.criticalPrices.map((x) => second.range.map((y): Point => [x, y])),
    ...second.criticalPrices.map((y) => first.range.map((x): Point => [x, y])),
    ...(isKinked ? [diagonal] : []),
  ];
}

/** Sizes grow with the distance from the spot in deviations, and double within one deviation of a kink. */
function sizeField({ axes: [first, second], kinks }: Domain): (x: number, y: number) => number {
  const nudge = 1e-4;
  return (x, y) => {
    let fromKink = 1;
    for (const kink of kinks) {
      const value = kink(x, y);
      const change = Math.hypot(
        kink(x + nudge * first.deviation, y) - value,
        kink(x, y + nudge * second.deviation) - value,
      );
      if (change > 0) fromKink = Math.min(fromKink, (nudge * Math.abs(value)) / change);
    }
    const fromSpot = Math.hypot((x - first.spot) / first.deviation, (y - second.spot) / second.deviation);
    return Math.hypot(1, fromSpot) * (1 + fromKink);
  };
}
