import { coveringGrid, grid, type Mesh, swapEdges, tensorAngle } from "trivol/mesh";
import { checkLimit } from "#input";
import type { FiniteVolumeMethod } from "../../request/request.ts";
import { crowdedLines, evenLines } from "../grading.ts";
import type { Domain, MeshAxis } from "./axes.ts";
import { irregularMesh } from "./irregular.ts";
import { adopted, withSides } from "./own-mesh.ts";
import { refined } from "./refinement.ts";

/** The mesh that the method names or brings, refined, with sides called left, right, bottom and top. */
export function meshOf(domain: Domain, method: FiniteVolumeMethod & { nodes: number }): Mesh {
  return refined(coarseMesh(domain, method), domain.axes, method);
}

function coarseMesh(domain: Domain, method: FiniteVolumeMethod & { nodes: number }): Mesh {
  const { axes, tensorAt } = domain;
  const { mesh = "graded", nodes } = method;
  if (typeof mesh === "object") return adopted(mesh, axes);
  checkLimit("nodes", nodes ** 2, "Take fewer along each axis.", ["method", "nodes"]);
  const cells = nodes - 1;
  const tensor = tensorAt(axes[0].spot, axes[1].spot);
  const { diagonal = tensor[1] < 0 ? "down" : "up" } = method;
  const gridOf = (lines: (axis: MeshAxis) => ArrayLike<number>) =>
    grid({ x: lines(axes[0]), y: lines(axes[1]), cells, diagonal });
  const evenGrid = () => gridOf((axis) => evenLines(axis, cells));
  const sharingRange = (axis: MeshAxis) => axes.filter(({ range }) => range.every((end, k) => end === axis.range[k]));
  switch (mesh) {
    case "regular":
      return evenGrid();
    case "graded":
      return gridOf((axis) => crowdedLines(axis, sharingRange(axis), cells));
    case "swapped":
      return swapEdges(evenGrid(), { tensor: tensorAt }).mesh;
    case "rotated": {
      const turned = coveringGrid({ x: axes[0].range, y: axes[1].range, cells, diagonal, rotate: tensorAngle(tensor) });
      // The grid's own names turn with it, and given values belong where the prices are high.
      return method.far === "asymptotic" ? withSides(turned, axes) : turned;
    }
    case "irregular":
      return irregularMesh(domain, nodes ** 2, method.cells === "bisector");
  }
}
