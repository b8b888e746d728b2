import { decodeText, didYouMean, InputError } from "#input";
import type { MeshReading } from "../formats/cells.ts";
import { readMesh } from "../formats/read.ts";
import { modelReader } from "../formats/read-models.ts";
import type { DataOptions, Dataset } from "./dataset.ts";
import { type MeshArray, meshData } from "./on-mesh.ts";
import { isRaster, readRaster } from "./raster.ts";
import { readColumn } from "./table.ts";

/** Which part of a file to read. Either may be left out if there is only one. */
export interface ReadDataOptions extends DataOptions {
  /** Of a table. */
  column?: string;
  /** Of a mesh file. Default: `u`. */
  field?: string;
}

/** Reads a column of a table with x and y or with t, an ESRI ASCII raster, or an array of a mesh file. */
export function readData(content: Uint8Array | string, options: ReadDataOptions = {}): Dataset {
  const { name = "input", column, field } = options;
  const refuse = (key: "column" | "field", kind: string, cure: string) => {
    if (options[key] !== undefined) throw new InputError(`${name} is ${kind}, which has no ${key}s. ${cure}`, [key]);
  };
  const head = decodeText(content.slice(0, 1024));
  if (/^\s*(<|\$MeshFormat)/.test(head) || modelReader(content, /\.(\w+)$/.exec(name)?.[1].toLowerCase())) {
    refuse("column", "a mesh", "Write field in place of column.");
    const reading = readMesh(content, { name, arrays: true });
    return meshData(reading.mesh, arrayIn(reading, name, field), { name });
  }
  if (head.includes("\0")) {
    throw new InputError(`${name} is a binary file. Save a table as CSV, and a raster as ESRI ASCII (.asc).`);
  }
  if (isRaster(head)) {
    for (const key of ["column", "field"] as const) refuse(key, "a raster", "Leave this out.");
    return readRaster(decodeText(content), name);
  }
  refuse("field", "a table", "Write column in place of field.");
  return readColumn(decodeText(content), name, column);
}

export function arrayIn({ arrays = {} }: Pick<MeshReading, "arrays">, file: string, field?: string): MeshArray {
  const names = Object.keys(arrays);
  const wanted = field ?? (names.length === 1 ? names[0] : "u");
  if (Object.hasOwn(arrays, wanted)) return arrays[wanted];
  const known = `${didYouMean(wanted, names)} Its fields are: ${names.join(", ") || "none"}.`;
  throw new InputError(`${file} has no field "${wanted}".${known}`, ["field"]);
}
