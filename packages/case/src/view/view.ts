import type { Diagnostics, Solution } from "trivol/fvm";
import type { Curvature, Mesh } from "trivol/mesh";
import { mapValues, readsTime } from "#input";
import { constantTensor, type Materials, materialsOf, ownMaterials } from "../mesh/materials.ts";
import { unknownsUsedBy } from "../run/equation.ts";
import { errorFields } from "../run/error-fields.ts";
import { asFields, type Snapshot, unknownsAt } from "../run/snapshots.ts";
import { type Case, unknownsOf } from "../schema/schema.ts";
import type { CaseView, Fields } from "./case-view.ts";
import { flowsOf } from "./flow.ts";

/** The coefficients that it shows are those of the first unknown. */
export function viewOfSolution(
  solutions: Readonly<Record<string, Solution>>,
  keys: Case,
  derived: Fields,
  snapshots: Snapshot[],
): CaseView {
  const [[name, first]] = Object.entries(unknownsOf(keys));
  const { mesh, time, rounds } = solutions[name];
  const diagnostics = solutions[name].diagnostics();
  const { eta, inflow, limitedFaces } = diagnostics;
  const final = asFields(solutions);
  const earlier = snapshots
    .filter((snapshot) => snapshot.time < time)
    .map((snapshot) => ({
      time: snapshot.time,
      ...asFields(
        mapValues(unknownsAt(snapshot), ({ values, curvature }) => ({
          values,
          curvature: curvature && compact(curvature),
        })),
      ),
    }));
  const inRound = (k: number) => mapValues(solutions, (solution) => solution.rounds?.[k].values ?? solution.values);
  const used = unknownsUsedBy(
    [first.equation, ...Object.values(first.regions ?? {})].map(({ diffusion }) => diffusion),
  );
  const diffusion =
    used.length > 0
      ? { tensorName: `the diffusion of ${name}, at the solution` }
      : diffusionOf(mesh, materialsOf(keys), keys.time ? "at the last step" : "at t = 0");
  return {
    mesh,
    ...final,
    // An unknown keeps its name, whatever is derived from another.
    fields: { ...withErrors(mesh, final.fields, keys, time), ...derived, ...final.fields },
    frames: earlier.length > 0 ? [...earlier, { time, ...final }] : undefined,
    ...(rounds && {
      earlierRounds: rounds
        .slice(0, -1)
        .map(({ mesh, estimate }, k) => ({ mesh, fields: withErrors(mesh, inRound(k), keys, time), estimate })),
      estimate: rounds.at(-1)?.estimate,
    }),
    rows: { ...rowsOf(eta), inflow: inflow.values },
    ...diffusion,
    limitedFaces,
    cells: first.scheme?.cells,
    axes: keys.view?.axes,
    labels: keys.view?.labels,
    flows: flowsOf(solutions, keys, diagnostics),
    marks: keys.probes,
    lines: keys.lines && mapValues(keys.lines, ({ from, to }) => ({ from, to })),
  };
}

/** The fields that go with each unknown. Those of several start with their names, as `salt_error` does. */
export function fieldsByUnknown(keys: Case, fieldsOf: (name: string) => Fields): Fields {
  const entries = Object.keys(unknownsOf(keys)).flatMap((name) =>
    Object.entries(fieldsOf(name)).map(([field, values]) => [keys.unknowns ? `${name}_${field}` : field, values]),
  );
  return Object.fromEntries(entries);
}

/** The unknowns, and the error of each that has `exact`. */
function withErrors(mesh: Mesh, unknowns: Fields, keys: Case, time: number): Fields {
  return { ...unknowns, ...errorFields(mesh, unknowns, keys, time).fields };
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
