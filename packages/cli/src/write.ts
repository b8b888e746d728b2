// An output is written under a temporary name and then renamed, so that it appears whole or not at all.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "#input";
import { attempt } from "./attempt.ts";
import { withCleanUp } from "./interrupt.ts";

/** The content of a file in pieces, so that a large one need not fit in a string. */
export type Chunks = Iterable<string | Uint8Array>;

export interface Output {
  /** As the user gave it. */
  path: string;
  /** With links followed. */
  target: string;
  temporary: string;
}

/** Finds where a path leads, and refuses it if what is there can't be replaced. */
export function planOutput(path: string): Output {
  if (!existsSync(dirname(path))) {
    throw new InputError(`cannot write ${path}: the folder ${dirname(path)} does not exist. Create it first.`);
  }
  return attempt(`write ${path}`, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new InputError(`cannot write ${path}: it is not an ordinary file.`);
    if (existing) accessSync(path, constants.W_OK);
    const target = existing ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
    // Beside the target, since a rename is atomic only within one file system.
    return { path, target, temporary: join(dirname(target), `.trivol-${crypto.randomUUID()}.tmp`) };
  });
}

/** Tries one byte, which finds a closed folder and a disk that is already full. */
export function checkWritable(outputs: readonly Output[]): Promise<void> {
  return withCleanUp(
    async () => {
      for (const { path, temporary } of outputs) {
        attempt(`write ${path}`, () => writeFileSync(temporary, "\n", { flag: "wx" }));
      }
      // A signal is heard between two turns of the loop, and one that is not heard here would be lost.
      await nextTurn();
      await nextTurn();
    },
    () => {
      for (const { temporary } of outputs) if (existsSync(temporary)) rmSync(temporary);
    },
  );
}

/** No file appears until all are on the disk; then they do, in order, and a signal can't come between them. */
export function writeTogether(files: readonly (readonly [Output, Chunks])[]): Promise<void> {
  return withCleanUp(
    async () => {
      for (const [output, chunks] of files) await writeTemporary(output, chunks);
      await nextTurn();
      for (const [{ path, temporary, target }] of files) attempt(`write ${path}`, () => renameSync(temporary, target));
    },
    () => {
      for (const [{ temporary }] of files) rmSync(temporary, { force: true });
    },
  );
}

async function writeTemporary({ path, temporary, target }: Output, chunks: Chunks): Promise<void> {
  const writing = <T>(action: () => T) => attempt(`write ${path}`, action);
  const descriptor = writing(() => openSync(temporary, "wx"));
  try {
    if (existsSync(target)) writing(() => fchmodSync(descriptor, statSync(target).mode));
    for (const chunk of chunks) {
      writing(() => writeFileSync(descriptor, chunk));
      // Lets a signal be heard.
      await nextTurn();
    }
    // Some file systems tell of a full disk only now.
    writing(() => fsyncSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}
