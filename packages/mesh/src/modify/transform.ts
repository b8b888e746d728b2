import { checkKeys, InputError, plainKeys, tensorEntries } from "#input";
import { checkPoint } from "../core/create.ts";
import { edgesOfLines, partLines } from "../core/curves.ts";
import { boundingBox, describeNodes, triangleArea } from "../core/geometry.ts";
import { type Curve, type Mesh, mapNames, mirroredEdge, type Point } from "../core/mesh.ts";
import { namedPointsOf } from "../core/named-points.ts";
import type { Tensor, TensorRows } from "../dual/coefficients.ts";

/** The map p ↦ matrix·(p − about) + about + shift. */
export interface AffineMap {
  /** By rows: `[[a, b], [c, d]]` takes (x, y) to (a x + b y, c x + d y). The identity by default. */
  matrix?: readonly [Point, Point];
  /** The point that the matrix leaves in place; the origin by default. */
  about?: Point;
  /** Added last. */
  shift?: Point;
}

/** Moves every node by an affine map. Nodes and triangles keep their numbers and names, also in a reflection. */
export function transform(mesh: Mesh, map: AffineMap): Mesh {
  checkKeys(map, plainKeys("matrix", "about", "shift"));
  const { matrix = rotation(0), about = [0, 0], shift = [0, 0] } = map;
  const isPair = (pair: Point) => pair?.length === 2 && pair.every(Number.isFinite);
  if (matrix.length !== 2 || !matrix.every(isPair)) {
    throw new InputError("give two rows of two finite numbers.", ["matrix"]);
  }
  if (!isPair(about)) throw new InputError("give a finite x and y.", ["about"]);
  if (!isPair(shift)) throw new InputError("give a finite x and y.", ["shift"]);
  const [[a, b], [c, d]] = matrix;
  const determinant = a * d - b * c;
  if (Math.abs(determinant) <= 4 * Number.EPSILON * Math.abs(a * d)) {
    throw new InputError("this matrix is singular and would flatten the mesh. Give one with an inverse.", ["matrix"]);
  }

  const points = new Float64Array(mesh.points.length);
  for (let k = 0; k < points.length; k += 2) {
    const x = mesh.points[k] - about[0];
    const y = mesh.points[k + 1] - about[1];
    points[k] = a * x + b * y + (about[0] + shift[0]);
    points[k + 1] = c * x + d * y + (about[1] + shift[1]);
    checkPoint(points[k], points[k + 1], k / 2);
  }
  const oriented = determinant > 0 ? mesh : reverseTriangles(mesh);
  const turn = ([x, y]: Point): Point => [a * x + b * y, c * x + d * y];
  const move = ([x, y]: Point): Point => {
    const turned = turn([x - about[0], y - about[1]]);
    return [turned[0] + (about[0] + shift[0]), turned[1] + (about[1] + shift[1])];
  };
  const namedPoints = mesh.namedPoints && mapNames(mesh.namedPoints, (places) => places.map(move));
  const curves = oriented.curves?.map(
    ({ centre, axes, edges }): Curve => ({ centre: move(centre), axes: [turn(axes[0]), turn(axes[1])], edges }),
  );
  const moved = { ...oriented, points, ...(curves && { curves }), ...namedPointsOf({ namedPoints }) };
  for (let triangle = 0; triangle < moved.triangles.length / 3; triangle++) {
    if (triangleArea(moved, triangle) > 0) continue;
    const corners = describeNodes(mesh.points, ...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3));
    throw new InputError(
      `rounding flattens the triangle ${corners} when it is moved. Move the points first and mesh them afterwards, ` +
        "or keep the mesh nearer the origin.",
    );
  }
  return moved;
}

/** Turns a mesh counter-clockwise about a point, by default the centre of its bounding box. */
export function rotate(mesh: Mesh, { degrees, about }: { degrees: number; about?: Point }): Mesh {
  checkAngle(degrees, "degrees");
  if (degrees % 360 === 0) return mesh;
  const [left, bottom, right, top] = boundingBox(mesh.points);
  return transform(mesh, { matrix: rotation(degrees), about: about ?? [(left + right) / 2, (bottom + top) / 2] });
}

/**
 * The least rotation, in degrees, that lays a grid along a tensor's principal axes: ½ atan(2 xy / (xx − yy)).
 * A grid turned by it has no negative coefficient.
 */
export function tensorAngle(tensor: Tensor | TensorRows): number {
  const [xx, xy, yy] = tensorEntries(tensor);
  if (![xx, xy, yy].every(Number.isFinite)) {
    throw new InputError("give three finite numbers: xx, xy and yy.", ["tensor"]);
  }
  return xy === 0 ? 0 : (Math.atan((2 * xy) / (xx - yy)) * 90) / Math.PI;
}

export function checkAngle(degrees: number, key: string): void {
  if (!Number.isFinite(degrees)) throw new InputError("give a finite angle in degrees.", [key]);
}

/** The matrix of a counter-clockwise rotation, exact for quarter turns. */
export function rotation(degrees: number): readonly [Point, Point] {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) => (degrees % 90 ? value : Math.round(value)));
  return [
    [cos, -sin],
    [sin, cos],
  ];
}

/** Lists each triangle a, b, c as a, c, b, so that its first and last half-edges change places. */
function reverseTriangles(mesh: Mesh): Mesh {
  return {
    ...mesh,
    triangles: mesh.triangles.map((_, edge) => mesh.triangles[edge - (edge % 3) + ((3 - (edge % 3)) % 3)]),
    twins: mesh.twins.map((_, edge) => mirroredEdge(mesh.twins[mirroredEdge(edge)])),
    ...partLines(
      mapNames(edgesOfLines(mesh), (edges) => edges.map(mirroredEdge)),
      mesh.curves,
    ),
  };
}
