// For formats that hold one record a line.
import { numeralCure, parseDecimal } from "#input";
import type { Scanner } from "./scanner.ts";

/** The words of the line that `scanner` has just read. Each reader takes `what` it is looking for. */
export class Row {
  constructor(
    private readonly scanner: Scanner,
    readonly words: readonly string[],
  ) {}

  /** Fortran may write the exponent with a D. */
  number(k: number, what: string): number {
    const word = this.words[k];
    if (word === undefined)
      throw this.scanner.error(`the line ends where ${what} should follow. Check it, and the counts above.`);
    const value = parseDecimal(word.replace(/d/i, "e"));
    if (Number.isFinite(value)) return value;
    throw this.unexpected(
      k,
      what,
      numeralCure(word) || " Check that this is a finite number, and that the counts above it are right.",
    );
  }

  integer(k: number, what: string): number {
    const value = this.number(k, what);
    if (Number.isSafeInteger(value)) return value;
    throw this.unexpected(k, what, " It must be a whole number.");
  }

  count(k: number, what: string): number {
    const value = this.integer(k, what);
    if (value >= 0) return value;
    throw this.unexpected(k, what, " It cannot be negative.");
  }

  private unexpected(k: number, what: string, cure: string): Error {
    return this.scanner.error(`expected ${what}, but found ${JSON.stringify(this.words[k].slice(0, 40))}.${cure}`);
  }
}

/** The next line that is not blank or a `comment`, parted at blanks and commas; undefined at the end of the file. */
export function nextRow(scanner: Scanner, comment?: string): Row | undefined {
  for (let line = scanner.line(); line !== undefined; line = scanner.line()) {
    if (line !== "" && line[0] !== comment) return new Row(scanner, line.split(/[\s,]+/));
  }
  return undefined;
}

export function requiredRow(scanner: Scanner, what: string, comment?: string): Row {
  const row = nextRow(scanner, comment);
  if (!row) throw scanner.cutShort(what);
  return row;
}

/** The places of nodes or elements, from 0, by the numbers that a file gives them. */
export class Tags {
  /** A sparse array: quicker than a Map when numbers run in order, and no larger when they don't. */
  readonly places: (number | undefined)[] = [];

  constructor(private readonly thing: string) {}

  define(scanner: Scanner, tag: number, place: number): void {
    if (tag in this.places) throw scanner.error(`${this.thing} ${tag} is defined twice. Give each its own number.`);
    this.places[tag] = place;
  }

  find(scanner: Scanner, tag: number): number {
    const place = this.places[tag];
    if (place === undefined) throw scanner.error(`there is no ${this.thing} ${tag}. Define it, or correct the number.`);
    return place;
  }
}
