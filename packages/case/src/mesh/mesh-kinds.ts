import { tensorAngle } from "trivol/mesh";
import { withEntry } from "#input";
import { unreadData } from "../data/unread.ts";
import { checkMeshCase } from "../schema/schema.ts";
import type { MeshKind } from "../schema/view-schema.ts";
import { meshTensor } from "./mesh-tensor.ts";

/** The kind of mesh that a case has as it is written, and the same case on each kind that fits its domain. */
export function meshVariants(data: unknown): { written: MeshKind; cases: Partial<Record<MeshKind, unknown>> } {
  const { mesh, equation } = checkMeshCase(data, unreadData(data));
  const { grid } = mesh;
  const onGrid = (base: unknown, rotate?: number, cover?: boolean) =>
    withEntry(withEntry(base, ["mesh", "grid", "rotate"], rotate), ["mesh", "grid", "cover"], cover);

  const written = mesh.swap ? "swapped" : grid?.cover && grid.rotate ? "rotated" : "regular";
  const unswapped = withEntry(data, ["mesh", "swap"], undefined);
  const regular = written === "rotated" ? onGrid(unswapped) : unswapped;
  const cases = { regular, swapped: withEntry(regular, ["mesh", "swap"], true), [written]: data };

  // A rotated grid must cover the same rectangle, or it would pose another problem.
  const [x, y] = [grid?.x, grid?.y].map((axis) => (Array.isArray(axis) && axis.length === 2 ? axis : undefined));
  if (!x || !y || grid?.rotate || mesh.rotate || mesh.transform) return { written, cases };
  const tensor = meshTensor(equation?.diffusion);
  const atCentre = typeof tensor === "function" ? tensor((x[0] + x[1]) / 2, (y[0] + y[1]) / 2) : tensor;
  const [xx, xy, yy] = atCentre;
  // The tensor may be singular at the centre, if no node lies there.
  if (![xx, xy, yy].every(Number.isFinite)) return { written, cases };
  const degrees = tensorAngle([xx, xy, yy]);
  return { written, cases: { ...cases, rotated: onGrid(unswapped, degrees, true) } };
}
