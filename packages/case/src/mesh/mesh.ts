import { meshReport, meshWarnings } from "trivol/mesh";
import { meshDiagnosis } from "#mesh";
import { CaseData } from "../data/case-data.ts";
import { atKey } from "../schema/paths.ts";
import { checkMaterials, checkMeshCase } from "../schema/schema.ts";
import { diffusionOf, rowsOf } from "../view/view.ts";
import { buildMesh } from "./build-mesh.ts";
import { carriedArrays, numberInFile } from "./carried.ts";
import { coefficientsOf, ownMaterials } from "./materials.ts";
import { DIFFUSION } from "./mesh-tensor.ts";
import type { MeshCaseOptions, MeshedCase } from "./meshed-case.ts";

/** Makes the mesh of a case, given as plain data, without solving. The paths of an InputError are keys of the case. */
export function meshCase(data: unknown, options: MeshCaseOptions = {}): MeshedCase {
  const names = new CaseData(data, options.readFile);
  const keys = checkMeshCase(data, names);
  const { domain, ...made } = buildMesh(keys, { ...options, data: names, arrays: true });
  const otherArrays = carriedArrays(domain, made.mesh);
  const diagnose = () => meshDiagnosis(made.mesh, (node) => numberInFile(domain, made.mesh, node));
  const built = { ...made, diagnose, ...(otherArrays.length > 0 && { otherArrays }) };
  if (
    (keys.mesh.transform?.matrix || keys.mesh.rotate) &&
    otherArrays.some(({ components }) => components.length > 1)
  ) {
    built.warnings.push("the file's vectors and tensors move with the mesh, but their components are not turned.");
  }
  // With no conditions to go by, a cut that has a name is taken as meant.
  built.warnings.push(...meshWarnings(built.mesh, { cuts: Object.keys(built.mesh.boundaries), slivers: false }));
  const report = atKey(DIFFUSION, () => meshReport(built.mesh, { tensor: built.tensor }));
  const { mesh, fields, curvatures } = built;
  const shown = { mesh, fields, warnings: built.warnings, ...(curvatures && { curvatures }) };
  const materials = checkMaterials(data, names);
  if (materials.equation?.diffusion === undefined && ownMaterials(mesh, materials.regions).length === 0) {
    return { ...built, report, view: () => ({ ...shown, tensor: [1, 0, 1] }) };
  }
  const named = { ...shown, ...diffusionOf(mesh, materials, "at t = 0") };
  if (named.tensor) return { ...built, report, view: () => named };
  const { eta, negativeCount } = coefficientsOf(mesh, materials);
  return {
    ...built,
    report: { ...report, negativeCoefficients: negativeCount },
    view: () => ({ ...named, rows: rowsOf(eta) }),
  };
}
