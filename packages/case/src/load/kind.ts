import { decodeText, entryAt, InputError } from "#input";

/** The sections that mark each kind of case, by the command that runs it. */
const MARKS = { solve: ["mesh", "equation", "unknowns"], price: ["model", "contract"] } as const;

/** Refuses a mesh, a study, or a case of the other kind, in one line, where the schema would find fault with every key. */
export function checkKind(data: unknown, wanted: keyof typeof MARKS): void {
  const other = wanted === "solve" ? "price" : "solve";
  const markOf = (kind: keyof typeof MARKS) => MARKS[kind].find((key) => entryAt(data, [key]) !== undefined);
  if (markOf(wanted) !== undefined) return;
  if (typeof data === "string") {
    throw new InputError(
      "this is not a case, which has keys with values. If it is a mesh, use trivol mesh or trivol view.",
    );
  }
  if (entryAt(data, ["case"]) !== undefined) {
    throw new InputError("this is a study. Run it with trivol study, or planStudy in the library.", ["case"]);
  }
  const mark = markOf(other);
  if (mark === undefined) return;
  throw new InputError(`this is a case to ${other}. Run it with trivol ${other}, or ${other}Case in the library.`, [
    mark,
  ]);
}

export function isPriceCase(data: unknown): boolean {
  const has = (key: string) => entryAt(data, [key]) !== undefined;
  return MARKS.price.some(has) && !MARKS.solve.some(has);
}

/** Whether a file is a case. JSON may also be a list of points, or GeoJSON with properties of any name. */
export function isCaseFile(name: string, content: Uint8Array | string): boolean {
  if (!/\.json$/i.test(name)) return /\.ya?ml$/i.test(name);
  const text = decodeText(content);
  return /"(mesh|model|contract)"\s*:/i.test(text) && !/"type"\s*:\s*"Feature"/.test(text);
}
