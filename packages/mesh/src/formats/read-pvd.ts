import { InputError, parseDecimal } from "#input";
import { childrenOf, parseVtkXml } from "./vtk-xml.ts";

/** The files that a ParaView collection (`.pvd`) lists, in order of time. */
export function readCollection(bytes: Uint8Array, name: string): { time: number; file: string }[] {
  const sets = childrenOf(parseVtkXml(bytes, name).file, "Collection").flatMap((list) => childrenOf(list, "DataSet"));
  if (sets.length === 0) throw new InputError(`${name}: it lists no DataSet. Give a collection of .vtu files.`);
  const listed = sets.map(({ attributes: { timestep, file } }, k) => {
    const time = timestep ? parseDecimal(timestep.trim()) : k;
    if (file && Number.isFinite(time)) return { time, file };
    throw new InputError(`${name}: its DataSet ${k + 1} needs a file, and a number as its timestep.`);
  });
  listed.sort((a, b) => a.time - b.time);
  const shared = listed.find(({ time }, k) => time === listed[k - 1]?.time);
  if (!shared) return listed;
  throw new InputError(`${name}: it has several parts at t = ${shared.time}. Merge them, and save one file a time.`);
}
