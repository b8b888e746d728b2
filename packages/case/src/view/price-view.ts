import { discretise } from "trivol/fvm";
import type { Mesh } from "trivol/mesh";
import type { PriceRequest, Surface } from "trivol/pricing";
import type { ViewKeys } from "../schema/view-schema.ts";
import type { CaseProfile, CaseView } from "./case-view.ts";
import { rowsOf } from "./view.ts";

const BOUNDARY = "exercise boundary";

/** Today's prices and Greeks, with the spot and the exercise boundary: on a mesh for two factors, and on a line for one. */
export function viewOfSurface(surface: Surface, { model }: PriceRequest, keys: ViewKeys): CaseView | CaseProfile {
  const { price, greeks, exercise } = surface;
  const { axes = surface.axes, labels } = keys;
  const [first, second] = [model.spot].flat();
  if (!("mesh" in surface)) {
    const { spots } = surface;
    const switches = Array.from(spots.keys()).filter((k) => k > 0 && exercise && exercise[k] !== exercise[k - 1]);
    const boundaries = switches.map((k) => ({ name: BOUNDARY, at: (spots[k - 1] + spots[k]) / 2 }));
    const rules = [{ name: "spot", at: first }, ...boundaries];
    return { axis: axes[0], positions: spots, fields: { price, ...greeks }, rules, labels };
  }
  const { mesh } = surface;
  // An average starts at the spot.
  const other = second ?? ("variance" in model ? model.variance : "reversion" in model ? model.rate : first);
  return {
    mesh,
    fields: { price, ...greeks, ...(exercise && { exercise }) },
    axes: [axes[0], axes[1]],
    labels,
    marks: { spot: [first, other] },
    ...(exercise && { borders: { exercise: BOUNDARY } }),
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
