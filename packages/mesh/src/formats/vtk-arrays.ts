import type { XmlElement } from "@rgrove/parse-xml";
import { Unzlib } from "fflate";
import { checkLimit, InputError } from "#input";
import { Scanner } from "./scanner.ts";
import { type Appended, ownText } from "./vtk-xml.ts";

type Getter = (view: DataView, at: number, little: boolean) => number;

/** The size in bytes of each of VTK's types, and how to read one. */
const TYPES = new Map<string, [number, Getter]>([
  ["Int8", [1, (view, at) => view.getInt8(at)]],
  ["UInt8", [1, (view, at) => view.getUint8(at)]],
  ["Int16", [2, (view, at, little) => view.getInt16(at, little)]],
  ["UInt16", [2, (view, at, little) => view.getUint16(at, little)]],
  ["Int32", [4, (view, at, little) => view.getInt32(at, little)]],
  ["UInt32", [4, (view, at, little) => view.getUint32(at, little)]],
  ["Int64", [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  ["UInt64", [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  ["Float32", [4, (view, at, little) => view.getFloat32(at, little)]],
  ["Float64", [8, (view, at, little) => view.getFloat64(at, little)]],
]);

/** Deflate shrinks nothing by more than this. */
const GREATEST_RATIO = 1032;
/** Packed data is inflated so many bytes at a time, so that a block that overruns its size is soon stopped. */
const PORTION = 2 ** 14;
const PADDING = "=".charCodeAt(0);
const SEXTETS = new Int8Array(256).map((_, byte) =>
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/".indexOf(String.fromCharCode(byte)),
);

/** Gives the first so many bytes of an array's data, or fewer if that is all there is. */
type Source = (length: number) => Uint8Array;

/** Refuses too many numbers. Each is held as a double, whatever its type in the file. */
export function checkUnpacked(numbers: number): void {
  checkLimit("decompressed bytes", 8 * numbers, "Save a coarser mesh, or fewer fields.");
}

/** Decodes the `DataArray` elements of a VTK XML file. */
export class ArrayReader {
  /** Arrays may share their bytes, so the bounds are on the numbers of them all together. */
  private total = 0;

  /** `file` holds the attributes of `VTKFile`. */
  constructor(
    private readonly file: Record<string, string>,
    private readonly appended: Appended | undefined,
    private readonly fileSize: number,
  ) {}

  static isNumeric(array: XmlElement): boolean {
    return TYPES.has(array.attributes.type);
  }

  /** The numbers of an array, which must be `count`. Memory is taken only once the file proves to hold them. */
  read(array: XmlElement, count: number): Float64Array {
    if (count === 0) return new Float64Array();
    this.total += count;
    const canHold = count > 0 && this.total <= GREATEST_RATIO * this.fileSize;
    if (canHold) checkUnpacked(this.total);
    try {
      if (!canHold) throw new InputError(`cannot hold ${count} numbers`);
      const values = array.attributes.format === "ascii" ? parseText(array) : this.decodeBinary(array, count);
      if (values.length !== count) throw new InputError(`has ${values.length} numbers, but needs ${count}`);
      return values;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const name = JSON.stringify(array.attributes.Name ?? "Points");
      throw new InputError(`the array ${name} ${error.message}. Save the file again, with zlib or no compression.`);
    }
  }

  private decodeBinary(array: XmlElement, count: number): Float64Array {
    const { type } = array.attributes;
    const source = this.sourceOf(array);
    const headerType = this.file.header_type ?? "UInt32";
    const [word] = typeNamed(headerType);
    const header = (words: number) => this.numbers(exactly(source, word * words), headerType);
    if (!this.file.compressor) return this.numbers(exactly(source, word + header(1)[0]).subarray(word), type);
    if (this.file.compressor !== "vtkZLibDataCompressor") throw new InputError(`is packed by ${this.file.compressor}`);

    // The number of blocks, the size of each, that of the last if it is shorter, and then their packed sizes.
    const [blocks, blockSize, lastSize] = header(3);
    const packedSizes = header(3 + blocks).subarray(3);
    const packedSize = packedSizes.reduce((sum, size) => sum + size, 0);
    const size = (blocks - 1) * blockSize + (lastSize || blockSize);
    let offset = word * (3 + blocks);
    const packed = exactly(source, offset + packedSize);
    if (size !== count * typeNamed(type)[0] || size > GREATEST_RATIO * packedSize) {
      throw new InputError(`claims to unpack to ${size} bytes, which does not fit its data or its ${count} numbers`);
    }
    const bytes = new Uint8Array(size);
    packedSizes.forEach((length, block) => {
      inflate(packed.subarray(offset, offset + length), bytes.subarray(block * blockSize, (block + 1) * blockSize));
      offset += length;
    });
    return this.numbers(bytes, type);
  }

  private sourceOf(array: XmlElement): Source {
    if (array.attributes.format !== "appended") return base64(ownText(array));
    const offset = Number(array.attributes.offset);
    if (!this.appended || !(offset >= 0)) throw new InputError("is missing from the appended data");
    const bytes = this.appended.bytes.subarray(offset);
    return this.appended.isRaw ? (length) => bytes.subarray(0, length) : base64(bytes);
  }

  private numbers(bytes: Uint8Array, type: string): Float64Array {
    const [size, get] = typeNamed(type);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const little = this.file.byte_order !== "BigEndian";
    const values = new Float64Array(Math.floor(bytes.length / size));
    for (let k = 0; k < values.length; k++) values[k] = get(view, k * size, little);
    return values;
  }
}

function typeNamed(name: string): [number, Getter] {
  const type = TYPES.get(name);
  if (!type) throw new InputError(`has the unknown type ${JSON.stringify(name)}`);
  return type;
}

function exactly(source: Source, length: number): Uint8Array {
  const bytes = source(Math.max(0, length));
  if (bytes.length !== length) throw new InputError("has been cut short");
  return bytes;
}

function parseText(array: XmlElement): Float64Array {
  const scanner = new Scanner(ownText(array), "");
  const values: number[] = [];
  while (!scanner.atEnd()) values.push(scanner.numberOrNaN("a number"));
  return Float64Array.from(values);
}

/** VTK may encode a header and its data apart, so padding can stand in the middle. */
function base64(text: Uint8Array): Source {
  return (length) => {
    const bytes = new Uint8Array(Math.min(length, text.length));
    let count = 0;
    for (let i = 0, bits = 0, held = 0; i < text.length && count < bytes.length; i++) {
      const sextet = SEXTETS[text[i]];
      if (text[i] === PADDING) held = 0;
      if (sextet < 0) continue;
      bits = (bits << 6) | sextet;
      held += 6;
      if (held < 8) continue;
      held -= 8;
      bytes[count++] = bits >> held;
    }
    return bytes.subarray(0, count);
  };
}

/** Fills `block` and never grows it. The checksum, which fflate skips, shows damage. */
function inflate(packed: Uint8Array, block: Uint8Array): void {
  try {
    let filled = 0;
    const stream = new Unzlib((bytes) => {
      block.set(bytes, filled);
      filled += bytes.length;
    });
    for (let at = 0; at < packed.length; at += PORTION) {
      stream.push(packed.subarray(at, at + PORTION), at + PORTION >= packed.length);
    }
    const checksum = new DataView(packed.buffer, packed.byteOffset).getInt32(packed.length - 4);
    if (filled === block.length && adler32(block) === checksum) return;
  } catch {
    // Bad codes and an overrun get the same complaint.
  }
  throw new InputError("has damaged compressed data");
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return (high << 16) | low;
}
