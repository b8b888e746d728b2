import { type Diagnostics, discretise, type Solution } from "trivol/fvm";
import type { Curvature, Mesh } from "trivol/mesh";
import type { Surface } from "trivol/pricing";
import { InputError, readsTime } from "#input";
import { constantTensor, type Materials, ownMaterials } from "../mesh/materials.ts";
import type { Snapshot } from "../run/snapshots.ts";
import type { Case } from "../schema/schema.ts";
import type { CaseView, Fields } from "./case-view.ts";

export function viewOfSolution(solution: Solution, keys: Case, derived: Fields, snapshots: Snapshot[]): CaseView {
  const { mesh, values, time, curvature, rounds } = solution;
  const { eta, inflow, limitedFaces } = solution.diagnostics();
  const earlier = snapshots.filter((snapshot) => snapshot.time < time);
  const frames = [...earlier, { time, values, curvature }].map(({ time, values, curvature }) => ({
    time,
    fields: { u: values },
    ...(curvature && { curvatures: { u: time < solution.time ? compact(curvature) : curvature } }),
  }));
  return {
    mesh,
    fields: { ...fieldsOf(solution, keys, time), ...derived },
    ...(curvature && { curvatures: { u: curvature } }),
    frames: frames.length > 1 ? frames : undefined,
    ...(rounds && {
      earlierRounds: rounds
        .slice(0, -1)
        .map((round) => ({ mesh: round.mesh, fields: fieldsOf(round, keys, time), estimate: round.estimate })),
      estimate: rounds.at(-1)?.estimate,
    }),
    rows: { ...rowsOf(eta), inflow: inflow.values },
    ...diffusionOf(mesh, keys, keys.time ? "at the last step" : "at t = 0"),
    limitedFaces,
    cells: keys.scheme?.cells,
    axes: keys.view?.axes,
  };
}

/** u, and its error if the case has `exact`. */
function fieldsOf(
  { mesh: { points }, values }: Pick<Solution, "mesh" | "values">,
  { exact }: Case,
  time: number,
): Fields {
  if (exact === undefined) return { u: values };
  const exactAt = (node: number) =>
    typeof exact === "function" ? exact(points[2 * node], points[2 * node + 1], time) : exact;
  return { u: values, error: values.map((u, node) => u - exactAt(node)) };
}

/** A surplus is a small correction, so single precision serves a frame, unless it overflows. */
function compact(curvature: Curvature): Curvature {
  const surplus = Float32Array.from(curvature.surplus);
  return surplus.every(Number.isFinite) ? { ...curvature, surplus } : curvature;
}

export const rowsOf = ({ rowStart, columns, values }: Diagnostics["eta"]) => ({ rowStart, columns, eta: values });

/** The tensor of a case if it is constant, and otherwise a name for it. `when` is said of one that varies in time. */
export function diffusionOf(mesh: Mesh, materials: Materials, when: string): Pick<CaseView, "tensor" | "tensorName"> {
  const tensor = constantTensor(mesh, materials);
  if (tensor) return { tensor };
  const own = ownMaterials(mesh, materials.regions).map(([, material]) => material);
  const entries = [materials.equation, ...own].flatMap((material) => [material?.diffusion].flat(2));
  const name = own.length > 0 ? "the case's diffusion, by region" : "the case's varying diffusion";
  return { tensorName: entries.some((entry) => readsTime(entry, 2)) ? `${name}, ${when}` : name };
}

export function viewOfSurface(surface: Surface): CaseView {
  if (!("mesh" in surface)) {
    const cure = "Write them with trivol price --out FILE.csv.";
    throw new InputError(`with one factor the prices lie on a line, and a view needs a mesh. ${cure}`, ["model"]);
  }
  const { mesh, price, greeks, exercise, axes } = surface;
  return {
    mesh,
    fields: { price, ...greeks, ...(exercise && { exercise }) },
    axes: [axes[0], axes[1]],
    ...coefficientsOn(mesh, surface),
  };
}

/** Those that a price was solved with; or, if it was solved on another grid, those that its model gives this mesh. */
function coefficientsOn(mesh: Mesh, { equation, diffusion, axes, price }: Surface): Partial<CaseView> {
  const nameIn = (names: string[]) => `the model's diffusion in ${names.join(" and ")}`;
  if (equation) {
    const { rows, limitedFaces, coordinates } = equation;
    return { rows, limitedFaces, tensorName: `${nameIn(coordinates)}, as solved` };
  }
  if (!diffusion) return {};
  const [xx, xy, yy] = [0, 1, 2].map((entry) => price.map((_, node) => diffusion[3 * node + entry]));
  const { eta } = discretise(mesh, { diffusion: [xx, xy, yy] }).diagnostics(price);
  return { rows: rowsOf(eta), tensorName: `${nameIn(axes)}, on the mesh drawn` };
}
