import { countOf } from "#input";

/** Text from a user's files, with control characters replaced so that they cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(printable(`warning: ${warning}`));
}

/** The option that stands for a key: `--min-angle` for `minAngle`. */
export const flagOf = (key: string) => `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;

/** Labelled lines; those with no text are left out. */
export function table(rows: Record<string, string>): string {
  const shown = Object.entries(rows).filter(([, text]) => text !== "");
  const width = Math.max(...shown.map(([label]) => label.length)) + 2;
  return shown.map(([label, text]) => label.padEnd(width) + text).join("\n");
}

/** A line of progress that redraws itself. */
export interface Progress {
  update(fraction: number): void;
  /** A round on the way to a tolerance has ended. The bar is then that of the next one. */
  endRound(round: { nodes: number; estimate: number }): void;
  clear(): void;
}

const BAR_WIDTH = 24;
/** Beside a round's figures, so that the line still fits in 80 columns. */
const SHORT_BAR_WIDTH = 10;
const QUIET_START_MS = 400;
const REDRAW_MS = 100;

/** Shows nothing unless the stream is a terminal, and the run is long or has rounds. */
export function createProgress(label: string, stream = process.stderr): Progress {
  let start = performance.now();
  let due = start + QUIET_START_MS;
  let [heading, rounds, shown] = [label, 0, false];
  function draw(line: string): void {
    if (!stream.isTTY) return;
    shown = true;
    stream.write(`\r${line}\x1b[K`);
  }
  return {
    update(fraction) {
      const now = performance.now();
      if (!stream.isTTY || now < due || fraction <= 0) return;
      due = now + REDRAW_MS;
      const width = rounds > 0 ? SHORT_BAR_WIDTH : BAR_WIDTH;
      const bar = "█".repeat(Math.round(fraction * width)).padEnd(width, "░");
      const secondsLeft = Math.ceil(((now - start) / 1000) * (1 / fraction - 1));
      draw(`${heading} ${bar} ${Math.floor(100 * fraction)}%, ${secondsLeft} s left`);
    },
    // It is drawn at once: a steady round, however long, gives no other chance.
    endRound({ nodes, estimate }) {
      start = performance.now();
      heading = `Round ${++rounds + 1}, after ± ${estimate.toExponential(1)} on ${countOf(nodes, "node")}`;
      draw(heading);
    },
    clear() {
      if (shown) stream.write("\r\x1b[K");
    },
  };
}
