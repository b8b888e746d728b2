import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { countOf, didYouMean, InputError, limits } from "#input";
import { pathFrom } from "./named-path.ts";
import { readBytes } from "./read.ts";
import { warn } from "./terminal.ts";
import { type Chunks, checkWritable, type Output, planOutput, writeTogether } from "./write.ts";

/** How a result becomes the files of one extension. */
export interface Format<Source> {
  /** The files that are written beside the one named: for each, what takes the place of its extension. */
  companions?: readonly string[];
  /** Further companions, one for each snapshot. */
  series?(snapshots: number): string[];
  /** The content of the named file, then of each companion. `stem` is the file's name without its extension. */
  render(result: Source, stem: string): Promise<Chunks[]>;
}

/** The files of one command. No input is overwritten, and the outputs are written all or not at all. */
export interface Files<Source = unknown> {
  /** The paths that `write` writes, with their companions but not their series. */
  readonly outputs: readonly string[];
  read(path: string): Uint8Array;
  /** As `read`, but undefined if there is no such file. */
  find(path: string): Uint8Array | undefined;
  /** Keeps the outputs off a file that another process will read. */
  spare(path: string): void;
  /** `find` for paths that are relative to this file. */
  beside(file: string): Files["find"];
  /** Checks the files of a series of this many snapshots, as soon as their number is known. */
  checkSeries(snapshots: number): void;
  write(result: Source & { snapshots?: readonly unknown[] }): Promise<void>;
}

/** A file that an option other than `--out` asks for. */
export interface Request<Source> {
  option: string;
  path: string;
  format: Format<Source>;
}

interface Group<Source> extends Request<Source> {
  members: Output[];
}

/**
 * Checks at once that every output can be written, so that no long run is wasted.
 * A bare path is from `--out`, and its extension names one of the `known` formats.
 */
export async function openFiles<Source>(
  requests: readonly (string | Request<Source>)[],
  known: ReadonlyMap<string, Format<Source>>,
): Promise<Files<Source>> {
  const groups = requests.map((given): Group<Source> => {
    const request =
      typeof given === "string" ? { option: "--out", path: given, format: formatOf(given, known) } : given;
    const { path, format } = request;
    return { ...request, members: [planOutput(path), ...planBeside(path, format.companions)] };
  });
  checkDistinct(groups);
  await checkWritable(groups.flatMap(({ members }) => members));
  const inputs = new Set<string>();

  function read(path: string): Uint8Array {
    const content = readBytes(path);
    spare(path);
    return content;
  }
  function spare(path: string): void {
    if (!existsSync(path)) return;
    checkSpared(path, groups);
    inputs.add(path);
  }
  const find = (path: string) => (existsSync(path) ? read(path) : undefined);
  function withSeries(snapshots: number): Group<Source>[] {
    const complete = groups.map((group) => ({
      ...group,
      members: [...group.members, ...planBeside(group.path, group.format.series?.(snapshots))],
    }));
    checkDistinct(complete);
    for (const input of inputs) checkSpared(input, complete);
    return complete;
  }

  return {
    outputs: groups.flatMap(({ members }) => members.map(({ path }) => path)),
    read,
    find,
    spare,
    beside: (file) => (path) => find(pathFrom(dirname(file), path)),
    checkSeries: withSeries,
    async write(result) {
      // A signal's handler would wait for the rendering, so that comes before there is anything to clear away.
      const contents: [Output, Chunks][][] = [];
      for (const { path, format, members } of withSeries(result.snapshots?.length ?? 0)) {
        const rendered = await format.render(result, basename(path, extname(path)));
        contents.push(members.map((output, k) => [output, rendered[k]]));
      }
      // A file that refers to its companions appears after them.
      await writeTogether(contents.flatMap((group) => group.toReversed()));
      warn(groups.flatMap((group) => describeLeftovers(group, result.snapshots?.length ?? 0)));
    },
  };
}

/** A longer run's files go on where this series ends. They may be wanted, so they are not deleted. */
function describeLeftovers<Source>({ path, format }: Group<Source>, snapshots: number): string[] {
  const later = format.series?.(limits.snapshots).slice(snapshots) ?? [];
  const left = later.map((ending) => pathBeside(path, ending)).filter((file) => existsSync(file));
  if (left.length === 0) return [];
  const files = left.length > 1 ? `${left[0]} to ${left.at(-1)}` : left[0];
  return [
    `an earlier run left ${countOf(left.length, "snapshot")} that ${path} does not list: ${files}. ` +
      "Delete what you don't need, since ParaView groups files by their names.",
  ];
}

function checkSpared<Source>(input: string, groups: readonly Group<Source>[]): void {
  const clash = groups.find(({ members }) => members.some(({ target }) => isSameFile(target, input)));
  if (!clash) return;
  throw new InputError(`${clash.option} ${clash.path} would overwrite the input ${input}. Choose another name.`);
}

/** Asking twice for the same content is harmless; two contents for one file would lose one. */
function checkDistinct<Source>(groups: readonly Group<Source>[]): void {
  const writers = new Map<string, Group<Source>>();
  for (const group of groups) {
    for (const { path, target } of group.members) {
      const other = writers.get(target) ?? group;
      if (other.format !== group.format || other.members[0].target !== group.members[0].target) {
        const both = `${other.option} ${other.path} and ${group.option} ${group.path}`;
        throw new InputError(`${both} would both write ${path}. Choose another name for one.`);
      }
      writers.set(target, group);
    }
  }
}

function formatOf<Source>(path: string, known: ReadonlyMap<string, Format<Source>>): Format<Source> {
  const extension = extname(path).toLowerCase();
  const format = known.get(extension);
  if (!format) {
    const extensions = [...known.keys()];
    const cure = `${didYouMean(extension, extensions)} The extensions are ${extensions.join(", ")}.`;
    throw new InputError(`cannot write ${path}: its extension names no format.${cure}`);
  }
  return format;
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

function planBeside(path: string, endings: readonly string[] = []): Output[] {
  return endings.map((ending) => planOutput(pathBeside(path, ending)));
}

const pathBeside = (path: string, ending: string) => path.slice(0, -extname(path).length) + ending;
