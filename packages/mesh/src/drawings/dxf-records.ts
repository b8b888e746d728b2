// A text DXF file is pairs of lines, a group code and a value. Code 0 starts a record.
import { InputError, parseDecimal } from "#input";
import type { Point } from "../core/mesh.ts";

export class DxfRecord {
  readonly groups: [code: number, value: string][] = [];
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly members: DxfRecord[] = [];

  constructor(
    readonly type: string,
    readonly line: number,
  ) {}

  error(message: string): InputError {
    return new InputError(`the ${this.type.slice(0, 40)} at line ${this.line} ${message}`);
  }

  text(code: number): string | undefined {
    return this.groups.find((group) => group[0] === code)?.[1];
  }

  parse(value: string): number {
    const number = parseDecimal(value);
    if (Number.isFinite(number)) return number;
    throw this.error(`has ${JSON.stringify(value.slice(0, 40))} where a finite number belongs. Correct it.`);
  }

  number(code: number, otherwise?: number): number {
    const value = this.text(code);
    if (value !== undefined) return this.parse(value);
    if (otherwise === undefined) throw this.error(`lacks its group ${code}. Export the drawing again.`);
    return otherwise;
  }

  numbers(code: number): number[] {
    return this.groups.filter((group) => group[0] === code).map(([, value]) => this.parse(value));
  }

  /** A point's y has the code of its x, plus 10. */
  point(code: number): Point {
    return [this.number(code), this.number(code + 10)];
  }

  points(code: number): Point[] {
    const [xs, ys] = [this.numbers(code), this.numbers(code + 10)];
    if (xs.length !== ys.length) throw this.error("has a point with only one coordinate. Export the drawing again.");
    return xs.map((x, k) => [x, ys[k]]);
  }
}

/** Blocks and layers go by their names in capitals, since case does not tell them apart. */
export interface DxfFile {
  readonly entities: DxfRecord[];
  readonly blocks: Map<string, DxfRecord>;
  readonly layers: Map<string, DxfRecord>;
}

export function parseDxf(text: string): DxfFile {
  const file: DxfFile = { entities: [], blocks: new Map(), layers: new Map() };
  let section: string | undefined;
  let list = file.entities;
  for (const record of recordsOf(text)) {
    const { type } = record;
    const name = record.text(2)?.toUpperCase() ?? "";
    if (type === "SECTION") [section, list] = [name, name === "ENTITIES" ? file.entities : []];
    else if (type === "ENDSEC") [section, list] = [undefined, []];
    else if (type === "LAYER") file.layers.set(name, record);
    else if (type === "BLOCK") {
      file.blocks.set(name, record);
      list = record.members;
    } else if (type === "VERTEX") list.at(-1)?.members.push(record);
    else if (type !== "SEQEND" && type !== "ENDBLK") list.push(record);
  }
  if (section !== undefined) throw new InputError("the file is cut short, inside a section. Export it again.");
  return file;
}

function* recordsOf(text: string): Generator<DxfRecord> {
  let [at, line] = [0, 0];
  const next = (): string => {
    const [start, end] = [at, text.indexOf("\n", at)];
    at = end < 0 ? text.length : end + 1;
    line++;
    return text.slice(start, at).trim();
  };
  let record: DxfRecord | undefined;
  while (at < text.length && record?.type !== "EOF") {
    const code = next();
    if (code === "" && !record) continue;
    if (code === "" && text.slice(at).trim() === "") break;
    if (!/^-?\d+$/.test(code)) {
      throw new InputError(
        `line ${line} has ${JSON.stringify(code.slice(0, 40))} where a group code belongs. Export the drawing again.`,
      );
    }
    if (Number(code) === 0) {
      if (record) yield record;
      record = new DxfRecord(next().toUpperCase(), line);
    } else {
      const value = next();
      record?.groups.push([Number(code), value]);
    }
  }
  if (record && record.type !== "EOF") yield record;
}
