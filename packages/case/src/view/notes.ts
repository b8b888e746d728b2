// A case's data and conditions as its author wrote them, for the page of its result.
import type { Mesh } from "trivol/mesh";
import { entryAt, isMapping } from "#input";
import type { CaseView } from "./case-view.ts";

type Notes = NonNullable<CaseView["notes"]>;

/** The letter of each coefficient in the equation. */
const SYMBOLS = { capacity: "c", storage: "S", diffusion: "D", velocity: "V", decay: "r", source: "f" };
/** Longer data, such as a value for each node, are cut short. */
const LONGEST = 400;

function written(value: unknown): string {
  let text = String(value);
  if (Array.isArray(value)) text = `[${value.slice(0, LONGEST).map(written).join(", ")}]`;
  else if (isMapping(value))
    text = entriesOf(value)
      .map(([key, entry]) => `${key}: ${written(entry)}`)
      .join(", ");
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}

const entriesOf = (value: unknown) =>
  Object.entries(isMapping(value) ? value : {}).filter(([, entry]) => entry != null);

function coefficientRows(part: unknown, where = ""): [string, string][] {
  return Object.entries(SYMBOLS).flatMap(([key, symbol]) => {
    const value = entryAt(part, [key]);
    return value == null ? [] : [[`${symbol}, ${key}${where}`, written(value)]];
  });
}

function condition(u: string, given: unknown): string {
  if (given === "natural") return `n·D∇${u} = 0`;
  const [[kind, value] = []] = entriesOf(given);
  const robin = (key: string) => written(entryAt(value, [key]));
  if (kind === "value") return `${u} = ${written(value)}`;
  if (kind === "flux") return `n·D∇${u} = ${written(value)}`;
  if (kind === "totalFlux") return `n·(D∇${u} − V ${u}) = ${written(value)}`;
  return kind === "robin" ? `n·D∇${u} = (${robin("coefficient")}) · (${robin("ambient")} − ${u})` : written(given);
}

function conditionRows(u: string, own: unknown, { boundaries, twins }: Mesh, isInTime: boolean): [string, string][] {
  const { default: others = "natural", ...named } = Object.fromEntries(entriesOf(entryAt(own, ["boundary"])));
  const covered = new Set(Object.keys(named).flatMap((name) => [...(boundaries[name] ?? [])]));
  const hasOthers = twins.some((twin, edge) => twin < 0 && !covered.has(edge));
  const rows = Object.entries(named).map(([name, given]): [string, string] => [`On ${name}`, condition(u, given)]);
  if (hasOthers) rows.push([rows.length > 0 ? "Elsewhere" : "On the boundary", condition(u, others)]);
  if (isInTime) rows.push(["At t = 0", `${u} = ${written(entryAt(own, ["initial"]) ?? 0)}`]);
  return rows;
}

/** For each unknown, a table of its coefficients and conditions; then one of what they share. */
export function notesOfCase(data: unknown, mesh: Mesh): Notes {
  const several = entriesOf(entryAt(data, ["unknowns"]));
  const listed = (part: unknown, labels: Record<string, string>) =>
    Object.entries(labels).flatMap(([key, label]) => {
      const value = entryAt(part, [key]);
      return value == null ? [] : [[label, written(value)]];
    });
  const each = (several.length > 0 ? several : [["u", data] as const]).map(([u, own]) => ({
    title: several.length > 0 ? `Equation of ${u}` : "Equation",
    rows: Object.fromEntries([
      ...coefficientRows(entryAt(own, ["equation"])),
      ...entriesOf(entryAt(own, ["regions"])).flatMap(([name, part]) => coefficientRows(part, ` in ${name}`)),
      ...listed(own, { pointSources: "Point sources", constraints: "Constraints" }),
      ...conditionRows(u, own, mesh, entryAt(data, ["time"]) != null),
    ]),
  }));
  Object.assign(each[0].rows, Object.fromEntries(listed(data, { periodic: "Periodic", parameters: "Parameters" })));
  return each;
}

/** The model and the contract of a case to price. */
export function notesOfPrice(data: unknown): Notes {
  const rowsAt = (key: string) =>
    Object.fromEntries(entriesOf(entryAt(data, [key])).map(([name, value]) => [name, written(value)]));
  return [
    { title: "Model", rows: rowsAt("model") },
    { title: "Contract", rows: rowsAt("contract") },
  ];
}

/** A summary's table, without the lines that are empty or that a page shows elsewhere. */
export function reportNote({ Equation: _, Unknown, ...rows }: Record<string, string>): Notes[0] {
  const title = Unknown === undefined ? "Report" : `Report of ${Unknown}`;
  return { title, rows: Object.fromEntries(Object.entries(rows).filter(([, text]) => text !== "")) };
}
