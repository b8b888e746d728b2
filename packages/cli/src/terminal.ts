import { countOf, formatNumber } from "#input";

/** Text from a user's files, with control characters replaced so that they cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(printable(`warning: ${warning}`));
}

/** The option that stands for a key: `--min-angle` for `minAngle`. */
export const flagOf = (key: string) => `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;

/** Rounded to the three digits that a summary needs. */
export const brief = (value: number) => formatNumber(value, 3);

/** Labelled lines; those with no text are left out. */
export function table(rows: Record<string, string>): string {
  const shown = Object.entries(rows).filter(([, text]) => text !== "");
  const width = Math.max(...shown.map(([label]) => label.length)) + 2;
  return shown.map(([label, text]) => label.padEnd(width) + text).join("\n");
}

/** Beyond this many decimals, a value reads better with an exponent. */
const MOST_DECIMALS = 10;
/** More digits than these would show the rounding of a double. */
const MOST_DIGITS = 15;

/** As in `2.89055 ± 1.2e-4`: the value is cut one digit after the first that is in doubt. */
export function withError(value: number, error?: number): string {
  if (!error) return formatNumber(value, 10);
  const exponentOf = (size: number) => Number(size.toExponential(1).split("e")[1]);
  const decimals = Math.min(1 - exponentOf(error), MOST_DIGITS - 1 - exponentOf(value));
  const digits = exponentOf(value) + decimals + 1;
  const cut = () => {
    if (decimals >= 0 && decimals <= MOST_DECIMALS) return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
    return digits > 0 ? formatNumber(value, digits) : "0";
  };
  return `${cut()} ± ${error.toExponential(1)}`;
}

/** Named numbers, as in `min 0, max 1.5`, each with its error if it has one. */
export function listOf(values: Record<string, number>, errors: Record<string, number> = {}): string {
  const show = (name: string, value: number) => {
    if (!Object.hasOwn(errors, name)) return formatNumber(value);
    return withError(value, errors[name]) + (errors[name] === 0 ? " ± 0" : "");
  };
  return Object.entries(values)
    .map(([name, value]) => `${name} ${show(name, value)}`)
    .join(", ");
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
