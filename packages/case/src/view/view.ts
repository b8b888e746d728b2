import { discretise, type Solution } from "trivol/fvm";
import type { Surface } from "trivol/pricing";
import { InputError } from "#input";
import type { MeshedCase } from "../mesh/meshed-case.ts";
import type { Snapshot } from "../run/snapshots.ts";
import type { Case } from "../schema/schema.ts";
import type { CaseView, Fields } from "./case-view.ts";

export function viewOfSolution(solution: Solution, keys: Case, derived: Fields, snapshots: Snapshot[]): CaseView {
  const { mesh, values, time } = solution;
  const { eta, inflow } = solution.diagnostics();
  const { exact } = keys;
  const exactAt = (node: number) =>
    typeof exact === "function" ? exact(mesh.points[2 * node], mesh.points[2 * node + 1], time) : Number(exact);
  const error = exact === undefined ? undefined : values.map((u, node) => u - exactAt(node));
  const earlier = snapshots.filter((snapshot) => snapshot.time < time);
  const frames = [...earlier, { time, values }].map(({ time, values }) => ({ time, fields: { u: values } }));
  return {
    mesh,
    fields: { u: values, ...(error && { error }), ...derived },
    frames: frames.length > 1 ? frames : undefined,
    rows: { rowStart: eta.rowStart, columns: eta.columns, eta: eta.values, inflow: inflow.values },
    cells: keys.scheme?.cells,
    axes: keys.view?.axes,
  };
}

/** A tensor that varies is no plain data, so its coefficients are worked out here. */
export function viewOfMesh({ mesh, fields, tensor }: Pick<MeshedCase, "mesh" | "fields" | "tensor">): CaseView {
  if (typeof tensor !== "function") return { mesh, fields, tensor: [tensor[0], tensor[1], tensor[2]] };
  const diffusion = (x: number, y: number) => {
    const [xx, xy, yy] = tensor(x, y);
    return [
      [xx, xy],
      [xy, yy],
    ];
  };
  const { eta } = discretise(mesh, { diffusion }).diagnostics(new Float64Array(mesh.points.length / 2));
  return { mesh, fields, rows: { rowStart: eta.rowStart, columns: eta.columns, eta: eta.values } };
}

export function viewOfSurface(surface: Surface): CaseView {
  if (!("mesh" in surface)) {
    const cure = "Write them with trivol price --out FILE.csv.";
    throw new InputError(`with one factor the prices lie on a line, and a view needs a mesh. ${cure}`, ["model"]);
  }
  const { mesh, price, greeks, exercise, axes } = surface;
  return { mesh, fields: { price, ...greeks, ...(exercise && { exercise }) }, axes: [axes[0], axes[1]] };
}
