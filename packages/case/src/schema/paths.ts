import { InputError, type Path } from "#input";

/** Runs a library call. Its mistakes have paths into its own options, which `toCase` turns into keys of the case. */
export function underKeys<T>(toCase: (path: Path) => Path, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.mistakes.map(({ path, message }) => ({ path: toCase(path), message })));
  }
}

/** Runs a library call whose mistakes all belong to one entry of the case. */
export function atKey<T>(key: Path, run: () => T): T {
  return underKeys(() => key, run);
}
