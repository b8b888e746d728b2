import { InputError } from "#input";
import { connect } from "./connect.ts";
import { checkIndices, checkPoint, keepUsedNodes } from "./create.ts";
import { checkEllipse } from "./curves.ts";
import { triangleArea } from "./geometry.ts";
import type { Mesh } from "./mesh.ts";
import { refuseOverlap } from "./overlap.ts";

/** Checks every invariant of a {@link Mesh}, and throws an {@link InputError} that names the first one broken. */
export function checkMesh(mesh: Mesh): void {
  const { points, triangles, twins } = mesh;
  const refuse = (cause: string): never => {
    throw new InputError(`the mesh is not valid: ${cause}. Build it with createMesh, and leave its arrays unchanged.`);
  };
  if (points.length % 2 || triangles.length % 3 || !triangles.length || twins.length !== triangles.length) {
    refuse("the lengths of its arrays don't fit each other");
  }
  for (let k = 0; k < points.length; k += 2) checkPoint(points[k], points[k + 1], k / 2);
  checkIndices(triangles, points.length / 2, "node", ["triangles"]);

  const unused = keepUsedNodes(points, triangles).newNode.indexOf(-1);
  if (unused >= 0) refuse(`node ${unused} is in no triangle`);
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    if (!(triangleArea(mesh, triangle) > 0)) refuse(`triangle ${triangle} is flat or clockwise`);
  }
  const wrong = connect(points, triangles).twins.findIndex((twin, edge) => twin !== twins[edge]);
  if (wrong >= 0) refuse(`half-edge ${wrong} has the wrong twin`);
  refuseOverlap(mesh);

  for (const [name, edges] of Object.entries(mesh.boundaries)) {
    checkIndices(edges, triangles.length, "half-edge", ["boundaries", name]);
    const distinct = new Set(edges.map((edge) => Math.max(edge, twins[edge])));
    if (distinct.size < edges.length) refuse(`boundary "${name}" lists an edge twice`);
  }
  mesh.curves?.forEach((curve, k) => {
    checkEllipse(curve, ["curves", k]);
    checkIndices(curve.edges, triangles.length, "half-edge", ["curves", String(k), "edges"]);
  });
  for (const [name, members] of Object.entries(mesh.regions)) {
    checkIndices(members, triangles.length / 3, "triangle", ["regions", name]);
    if (new Set(members).size < members.length) refuse(`region "${name}" lists a triangle twice`);
  }
}
