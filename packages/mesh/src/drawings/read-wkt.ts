// Well-known text (OGC Simple Features), with PostGIS's prefix SRID=…; any number of geometries may follow each other.
import { checkLimit, InputError, parseDecimal } from "#input";
import type { Point } from "../core/mesh.ts";
import { type Coordinates, coordinatesOf } from "./degrees.ts";
import type { Drawing } from "./drawing.ts";

/** Returns what the file says of its coordinates. */
export function readWkt(text: string, drawing: Drawing): Coordinates {
  const tokens = /[(),]|[^\s(),;"]+/g;
  let [token, position] = ["", 0];
  let system: string | undefined;

  function take(): string {
    const [taken, match] = [token, position < text.length ? tokens.exec(text) : null];
    [token, position] = match ? [match[0].toUpperCase(), match.index] : ["", text.length];
    return taken;
  }
  function unexpected(wanted: string): InputError {
    const found = token ? JSON.stringify(token.slice(0, 40)) : "the end of the file";
    const line = text.slice(0, position).split("\n").length;
    return new InputError(`line ${line} has ${found} where ${wanted} belongs. Write POLYGON ((0 0, 1 0, 0 1, 0 0)).`);
  }
  function accept(wanted: string): boolean {
    return token === wanted && take() === wanted;
  }
  function list<T>(item: () => T): T[] {
    if (accept("EMPTY")) return [];
    if (!accept("(")) throw unexpected('"("');
    const items = [item()];
    while (accept(",")) items.push(item());
    if (!accept(")")) throw unexpected('"," or ")"');
    return items;
  }
  function number(): number {
    if (!Number.isFinite(parseDecimal(token))) throw unexpected("a finite number");
    return parseDecimal(take());
  }
  function point(): Point {
    const place: Point = [number(), number()];
    // A height and a measure may follow.
    for (let k = 0; k < 2 && /^[^,)]/.test(token); k++) take();
    return place;
  }
  const line = () => drawing.add(list(point));
  function polygon(): void {
    const shape = {};
    list(() => drawing.add(list(point), undefined, shape));
  }
  function geometry(depth: number): void {
    checkLimit("levels of nesting", depth, "Give the geometries as one list.");
    if (token.startsWith("SRID=")) system = take();
    if (!/^[A-Z]+$/.test(token)) throw unexpected("the type of a geometry");
    const type = take().replace(/Z?M?$/, "");
    if (/^(Z|M|ZM)$/.test(token)) take();
    if (type === "POLYGON" || type === "TRIANGLE") polygon();
    else if (type === "MULTIPOLYGON" || type === "TIN") list(polygon);
    else if (type === "LINESTRING" || type === "LINEARRING") line();
    else if (type === "MULTILINESTRING") list(line);
    else if (type === "GEOMETRYCOLLECTION") list(() => geometry(depth + 1));
    else {
      drawing.skip(type);
      if (accept("EMPTY")) return;
      if (!accept("(")) throw unexpected('"("');
      for (let open = 1; open > 0; take()) {
        if (!token) throw unexpected('")"');
        open += Number(token === "(") - Number(token === ")");
      }
    }
  }

  for (take(); token; accept(",")) geometry(0);
  return coordinatesOf(system);
}
