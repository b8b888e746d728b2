// Solves cases and reads files away from the page's thread. The build inlines it in the page as WORKER_SCRIPT.

import { type LabPlan, type Settings, type ViewedFile, viewFile } from "#case";
import { decodeText } from "#input";

export type { LabPlan, Settings, ViewedFile };

/** A file, with those that it names or needs. */
export interface Source {
  readonly name: string;
  readonly content: Uint8Array | string;
  /** By their paths as the file gives them, or by their bare names. */
  readonly files?: Readonly<Record<string, Uint8Array | string>>;
}

export interface Job {
  readonly source: Source;
  readonly settings?: Settings;
}

/** How far a run has come: the share of its time, and the rounds of a tolerance that are over. */
export interface Progress {
  share?: number;
  rounds: number;
  last?: { nodes: number; estimate: number };
}

const REPORT_MS = 100;

export type Outcome = ViewedFile | { error: string };

addEventListener("message", async ({ data: { source, settings } }: MessageEvent<Job>) => {
  const files = new Map(Object.entries(source.files ?? {}));
  // Dropped files have no folders, and their system may spell names in another letter case or form of accents.
  const plain = (path: string) => decodeText(path.replace(/^.*[\\/]/, "")).toLowerCase();
  const readFile = (path: string) =>
    files.get(path) ??
    files.get(path.replace(/^.*[\\/]/, "")) ??
    [...files].find(([name]) => plain(name) === plain(path))?.[1];
  const reply = (outcome: Outcome) => postMessage(outcome);
  let progress: Progress = { rounds: 0 };
  let due = 0;
  const onStep = ({ time }: { time: number }, end: number) => {
    if (performance.now() < due) return;
    due = performance.now() + REPORT_MS;
    postMessage({ ...progress, share: time / end } satisfies Progress);
  };
  const onRound = ({ nodes, estimate }: NonNullable<Progress["last"]>) => {
    progress = { rounds: progress.rounds + 1, last: { nodes, estimate } };
    postMessage(progress);
  };
  try {
    reply(await viewFile(source.content, { name: source.name, settings, readFile, onStep, onRound }));
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
