import { checkLimit, decodeText, InputError, type limits, narrowBytes, numeralCure, parseDecimal } from "#input";

const [NEWLINE, RETURN, SPACE, PLUS, MINUS, POINT, ZERO, HASH] = Array.from("\n\r +-.0#", (char) => char.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const utf8 = new TextDecoder();

/** The cure for a mesh past a limit. */
export const COARSER = "Make a coarser mesh.";

/**
 * Reads the words and numbers of a file straight from its bytes. Each reader takes `what` it is looking for,
 * to say so if something else is there. A `#` starts a comment.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  private position: number;
  /** Where the latest token began. Lines are counted only when there is an error to report. */
  private start = 0;
  private isBinary = false;

  constructor(
    content: Uint8Array | string,
    readonly name: string,
  ) {
    this.bytes = narrowBytes(content);
    const hasByteOrderMark = this.bytes[0] === 0xef && this.bytes[1] === 0xbb && this.bytes[2] === 0xbf;
    this.position = hasByteOrderMark ? 3 : 0;
  }

  /** An error at the line of the latest token, or at its byte once binary data has been met. */
  error(message: string): InputError {
    if (this.isBinary) return new InputError(`${this.name}, byte ${this.start}: ${message}`);
    let line = 1;
    for (let i = 0; i < this.start; i++) {
      if (this.bytes[i] === NEWLINE || (this.bytes[i] === RETURN && this.bytes[i + 1] !== NEWLINE)) line++;
    }
    return new InputError(`${this.name}:${line}: ${message}`);
  }

  /** Skips white space and comments, and tells whether that was all that was left. */
  atEnd(): boolean {
    while (this.atLineEnd()) {
      this.skipLine();
      if (this.position >= this.bytes.length) return true;
      this.position++;
    }
    return false;
  }

  /** Skips blanks, and tells whether this line holds no more than a comment. */
  atLineEnd(): boolean {
    const { bytes } = this;
    for (; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      if (byte > SPACE) return byte === HASH;
      if (byte === NEWLINE || byte === RETURN) break;
    }
    return true;
  }

  /** Moves to the start of the next line, where binary data begins. */
  startBinary(): void {
    this.skipLine();
    this.position += this.bytes[this.position] === RETURN && this.bytes[this.position + 1] === NEWLINE ? 2 : 1;
    this.isBinary = true;
  }

  /** Moves past some bytes of binary data, and gives the offset of the first. */
  take(length: number, what: string): number {
    this.start = this.position;
    this.position += length;
    if (this.position > this.bytes.length) throw this.cutShort(what);
    return this.start;
  }

  /** For formats that hold a record a line: refuses to look for `what` on the next line. */
  onLine(what: string): string {
    if (this.atLineEnd())
      throw this.error(`the line ends where ${what} should follow. Check it, and the counts above.`);
    return what;
  }

  word(what: string): string {
    this.advance(what);
    return this.token();
  }

  expect(word: string, cure: string): void {
    if (this.word(word) !== word) throw this.unexpected(word, cure);
  }

  /** Moves past the next occurrence of a word. */
  skipPast(word: string): void {
    do this.advance(word);
    while (this.bytes[this.start] !== word.charCodeAt(0) || this.token() !== word);
  }

  restOfLine(): string {
    const from = this.position;
    this.skipLine();
    return decodeText(this.bytes.subarray(from, this.position)).trim();
  }

  /** The whole of the next line, without blanks at its ends, or undefined at the end of the file. */
  line(): string | undefined {
    if (this.position >= this.bytes.length) return undefined;
    this.start = this.position;
    const text = this.restOfLine();
    this.position += this.bytes[this.position] === RETURN && this.bytes[this.position + 1] === NEWLINE ? 2 : 1;
    return text;
  }

  /** A scanner that goes on from here by itself. */
  fork(): Scanner {
    return Object.assign(new Scanner("", this.name), this);
  }

  skipLine(): void {
    const { bytes } = this;
    while (this.position < bytes.length && bytes[this.position] !== NEWLINE && bytes[this.position] !== RETURN) {
      this.position++;
    }
  }

  integer(what: string): number {
    const value = this.number(what);
    if (!Number.isSafeInteger(value)) throw this.unexpected(what, "It must be a whole number.");
    return value;
  }

  /** How many things follow. It may bound a loop that reads them, but must never size an allocation. */
  count(what: string): number {
    const value = this.integer(what);
    if (value < 0) throw this.unexpected(what, "It cannot be negative.");
    return value;
  }

  /**
   * Refuses a count past its limit before anything is read, and otherwise gives it back. One that the file is too short
   * to hold is merely wrong, and reading on will show where.
   */
  limited(thing: keyof typeof limits, count: number): number {
    try {
      if (count <= this.bytes.length) checkLimit(thing, count, COARSER);
      return count;
    } catch (error) {
      throw this.error((error as InputError).message);
    }
  }

  number(what: string): number {
    const value = this.numberOrNaN(what);
    if (Number.isFinite(value)) return value;
    throw this.unexpected(what, "Check that this is a finite number, and that the counts above it are right.");
  }

  /** The next word as a number, correctly rounded. */
  numberOrNaN(what: string): number {
    this.advance(what);
    const { bytes, position: end } = this;
    const sign = bytes[this.start];
    const first = sign === MINUS || sign === PLUS ? this.start + 1 : this.start;
    let digits = 0;
    let point = -1;
    let i = first;
    for (; i < end; i++) {
      const digit = bytes[i] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[i] === POINT && point < 0) point = i;
      else break;
    }
    const decimals = point < 0 ? 0 : end - point - 1;
    const isPlain = i === end && end - first > (point < 0 ? 0 : 1);
    // Where the digits and the power of ten are both exact doubles, one division rounds correctly.
    if (isPlain && digits <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length) {
      return (sign === MINUS ? -digits : digits) / POWERS_OF_TEN[decimals];
    }
    return parseDecimal(this.token());
  }

  cutShort(what: string): InputError {
    return this.error(`the file ends where ${what} should follow. It may have been cut short.`);
  }

  private advance(what: string): void {
    if (this.atEnd()) throw this.cutShort(what);
    const { bytes } = this;
    let end = this.position;
    this.start = end;
    while (end < bytes.length && bytes[end] > SPACE && bytes[end] !== HASH) end++;
    this.position = end;
  }

  private token(): string {
    return utf8.decode(this.bytes.subarray(this.start, this.position));
  }

  private unexpected(what: string, cure: string): InputError {
    const found = this.token().slice(0, 40);
    return this.error(`expected ${what}, but found ${JSON.stringify(found)}.${numeralCure(found) || ` ${cure}`}`);
  }
}
