import { InputError } from "#input";

/** The options of `trivol study` for a cluster. */
export interface SlurmOptions {
  slurm?: boolean;
  partition?: string;
  time?: string;
  account?: string;
  mem?: string;
  sbatch?: string[];
}

const NAMED = ["partition", "time", "account", "mem"] as const;

/** Options of sbatch that would take the array, its script or its logs out of our hands. */
const RESERVED = ["--array", "--wrap", "--wait", "--output", "--error", "--test-only"];

/** sbatch takes the start of a long option for the whole, and a short one behind others that have no value. */
const isReserved = (option: string) =>
  /^-[HOQsv]*[aWoe]/.test(option) || RESERVED.some((name) => name.startsWith(option.split("=")[0]));

const CLUSTERS = /^(?:--clusters?=|-M)(.+)/;

/** What sbatch is asked for. */
export interface SbatchRequest {
  options: string[];
  /** The clusters that it may choose from, as in `north,south`. */
  clusters?: string;
}

/** Refuses options that would have no effect, or would break the array. */
export function sbatchRequest(options: SlurmOptions): SbatchRequest {
  const { slurm, sbatch = [] } = options;
  const stray = [...NAMED, "sbatch" as const].find((name) => options[name] !== undefined);
  if (stray && !slurm) throw new InputError(`--${stray} is an option for a cluster. Add --slurm.`);
  for (const option of sbatch) {
    if (!/^(--[a-z][\w-]*(=|$)|-[a-zA-Z])/.test(option)) {
      throw new InputError(`--sbatch "${option}" is not one option of sbatch. Write it as in --sbatch=--qos=short.`);
    }
    if (isReserved(option)) {
      throw new InputError(`--sbatch ${option}: Trivol arranges the array and its logs itself. Leave it out.`);
    }
  }
  const named = NAMED.flatMap((name) => (options[name] === undefined ? [] : `--${name}=${options[name]}`));
  const chosen = sbatch.flatMap((option) => option.match(CLUSTERS)?.[1] ?? []).at(-1);
  return {
    options: [...named, ...sbatch.filter((option) => !CLUSTERS.test(option))],
    clusters: chosen || process.env.SLURM_CLUSTERS || process.env.SBATCH_CLUSTERS || undefined,
  };
}
