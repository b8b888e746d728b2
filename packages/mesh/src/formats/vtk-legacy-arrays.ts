// The arrays of a legacy VTK file: words of text, or big-endian binary from the start of the next line.
import type { Scanner } from "./scanner.ts";

type Getter = (view: DataView, at: number) => number;

const TYPES: [RegExp, number, Getter][] = [
  [/^(float|vtktypefloat32)$/, 4, (view, at) => view.getFloat32(at)],
  [/^(double|vtktypefloat64)$/, 8, (view, at) => view.getFloat64(at)],
  [/^(char|signed_char|vtktypeint8)$/, 1, (view, at) => view.getInt8(at)],
  [/^(unsigned_char|vtktypeuint8)$/, 1, (view, at) => view.getUint8(at)],
  [/^(short|vtktypeint16)$/, 2, (view, at) => view.getInt16(at)],
  [/^(unsigned_short|vtktypeuint16)$/, 2, (view, at) => view.getUint16(at)],
  [/^(int|vtkidtype|vtktypeint32)$/, 4, (view, at) => view.getInt32(at)],
  [/^(unsigned_int|vtktypeuint32)$/, 4, (view, at) => view.getUint32(at)],
  [/^(long|vtktypeint64)$/, 8, (view, at) => Number(view.getBigInt64(at))],
  [/^(unsigned_long|vtktypeuint64)$/, 8, (view, at) => Number(view.getBigUint64(at))],
  [/^bit$/, 1 / 8, (view, at) => (view.getUint8(Math.floor(at)) >> (7 - 8 * (at % 1))) & 1],
];

export class LegacyArrays {
  private readonly view: DataView;

  constructor(
    private readonly scanner: Scanner,
    readonly isBinary: boolean,
  ) {
    const { buffer, byteOffset, byteLength } = scanner.bytes;
    this.view = new DataView(buffer, byteOffset, byteLength);
  }

  /** With `gaps`, a value need not be finite. */
  read(type: string, count: number, what: string, gaps = false): Float64Array {
    const { scanner, view } = this;
    const [, size, get] = TYPES.find(([names]) => names.test(type.toLowerCase())) ?? [];
    if (!size || !get)
      throw scanner.error(`${JSON.stringify(type.slice(0, 40))} is not a type of number. Write float, double or int.`);
    if (this.isBinary) {
      scanner.startBinary();
      const start = count > 0 ? scanner.take(Math.ceil(count * size), what) : 0;
      const values = new Float64Array(count).map((_, k) => get(view, start + k * size));
      if (gaps || values.every(Number.isFinite)) return values;
      throw scanner.error(`${what} is not finite. Correct it.`);
    }
    // A count that the file is too short to hold ends in an error before the array is full.
    const values = new Float64Array(Math.min(count, scanner.bytes.length));
    for (let k = 0; k < count; k++) values[k] = gaps ? scanner.numberOrNaN(what) : scanner.number(what);
    return values;
  }

  /** Text has a string a line. In binary, the top two bits of a string's length say how many bytes that length has. */
  skipStrings(count: number): void {
    const { scanner } = this;
    if (this.isBinary) scanner.startBinary();
    else scanner.line();
    for (let left = count; left > 0; left--) {
      if (!this.isBinary) {
        if (scanner.line() === undefined) throw scanner.cutShort("a string");
        continue;
      }
      const first = scanner.bytes[scanner.take(1, "a string")];
      let length = first & 63;
      for (let more = (8 >> (first >> 6)) - 1; more > 0; more--)
        length = 256 * length + scanner.bytes[scanner.take(1, "a string")];
      scanner.take(length, "a string");
    }
  }

  /** Moves past the keyword, if it comes next. */
  takes(keyword: string): boolean {
    const ahead = this.scanner.fork();
    if (ahead.atEnd() || ahead.word(keyword).toUpperCase() !== keyword) return false;
    this.scanner.word(keyword);
    return true;
  }

  /** What may follow any array of `width` components, up to an empty line. A component with no name has an empty line too. */
  skipMetadata(width: number): void {
    if (!this.takes("METADATA")) return;
    const { scanner } = this;
    scanner.line();
    for (let line = scanner.line(); line; line = scanner.line()) {
      for (let left = line === "COMPONENT_NAMES" ? width : 0; left > 0 && scanner.line() !== undefined; ) left--;
    }
  }
}
