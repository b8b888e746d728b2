// A mesh that the user brings: what it must satisfy, and which of its edges are which side.
import { checkMesh, createLocator, type Mesh, nextEdge, outerEdges } from "trivol/mesh";
import { formatNumber, formatPoint, InputError, within } from "#input";
import { boundingBox } from "#mesh";
import { isLevel, type MeshAxis, ON_BARRIER, reachesWall } from "./axes.ts";

const PATH = ["method", "mesh"];

/** The mesh with its sides named, if the contract can be priced on it. */
export function adopted(given: Mesh, axes: readonly MeshAxis[]): Mesh {
  const mesh = { ...given, boundaries: {}, regions: {} };
  within(PATH, () => checkMesh(mesh));
  const box = boundingBox(mesh.points);
  const spans = axes.map(({ name }, k) => `${name} from ${formatNumber(box[k])} to ${formatNumber(box[k + 2])}`);
  const refuse = (cause: string, cure: string): never => {
    throw new InputError(`${cause}. It spans ${spans.join(" and ")}. ${cure}`, PATH);
  };
  const [x, y] = axes.map(({ spot }) => spot);
  if (!createLocator(mesh).locate(x, y)) {
    refuse(
      `the mesh does not hold the spot, ${formatPoint(x, y)}`,
      "Give one that does, or change method.coordinates.",
    );
  }
  const prices = axes.flatMap(({ factor, from }, k) => (isLevel(factor) ? [from(box[k]), from(box[k + 2])] : []));
  if (prices.some((price) => price < 0)) refuse("the mesh reaches negative prices", "Start it at 0 or above.");
  if (axes[1].factor.name === "variance" && box[1] < 0) refuse("the mesh reaches negative variances", "Start it at 0.");
  if (prices.some((price) => price > LARGEST_PRICE)) {
    refuse("the mesh reaches prices that overflow", "If it is in prices, give method.coordinates: prices.");
  }
  return withSides(mesh, axes);
}

/** The diffusion has the square of a price. */
const LARGEST_PRICE = 1e150;

/** Whether a mesh goes on past a continuous barrier. */
export function passesWall({ points }: Mesh, axes: readonly MeshAxis[]): boolean {
  return points.some((z, k) => [0, 1].some((end) => reachesWall(axes[k % 2], end, z, -ON_BARRIER)));
}

/**
 * Calls each outer edge left, right, bottom or top, by the way that it faces when the domain is made square. One that
 * faces a barrier and stops short of it gets no name.
 */
export function withSides(mesh: Mesh, axes: readonly MeshAxis[]): Mesh {
  const { points, triangles } = mesh;
  const [width, height] = axes.map(({ range }) => range[1] - range[0]);
  const sides: number[][] = [[], [], [], []];
  for (const edge of outerEdges(mesh)) {
    const [a, b] = [2 * triangles[edge], 2 * triangles[nextEdge(edge)]];
    const normal = [(points[b + 1] - points[a + 1]) / height, (points[a] - points[b]) / width];
    const k = Math.abs(normal[0]) >= Math.abs(normal[1]) ? 0 : 1;
    const end = Number(normal[k] > 0);
    const isShort = axes[k].walls[end] && ![a, b].every((node) => reachesWall(axes[k], end, points[node + k]));
    if (!isShort) sides[2 * k + end].push(edge);
  }
  const named = ["left", "right", "bottom", "top"].map((name, k) => [name, Int32Array.from(sides[k])]);
  return { ...mesh, boundaries: Object.fromEntries(named) };
}
