import { InputError, joinBytes } from "#input";
import { readCollection } from "#mesh";
import { FRAME_VALUES } from "../run/snapshots.ts";
import type { CaseView } from "./case-view.ts";

/** A `.pvd` series as one view with frames. `read` makes a view of one of its files, which lie in its own folder. */
export function viewOfSeries(content: Uint8Array | string, name: string, read: (path: string) => CaseView): CaseView {
  const folder = name.replace(/[^\\/]*$/, "");
  const pathOf = (file: string) => (/^([\\/]|[a-z]:)/i.test(file) ? file : folder + file);
  const listed = readCollection(joinBytes([content]), name);
  const final = listed[listed.length - 1];
  const last = read(pathOf(final.file));
  const size = Object.values(last.fields).reduce((sum, values) => sum + values.length, 0);
  const stride = Math.ceil((listed.length * size) / FRAME_VALUES) || 1;
  const frames = listed
    .filter((entry, k) => k % stride === 0 || entry === final)
    .map(({ time, file }) => {
      const { mesh, fields, curvatures } = time === final.time ? last : read(pathOf(file));
      const isSame = (key: "points" | "triangles") =>
        mesh[key].length === last.mesh[key].length && mesh[key].every((entry, k) => entry === last.mesh[key][k]);
      if (isSame("points") && isSame("triangles")) return { time, fields, ...(curvatures && { curvatures }) };
      throw new InputError(`${name}: ${file} and ${final.file} have different meshes. View one file at a time.`);
    });
  return { ...last, frames };
}
