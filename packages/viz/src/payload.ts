// Plain data with typed arrays as text for a page. Nothing is lost: each array is deflated in the form that suits it.
import { deflateSync, inflateSync } from "fflate";
import { InputError } from "#input";

const arrayTypes = { Float64Array, Float32Array, Int32Array, Uint32Array, Uint16Array, Uint8Array };
type ArrayName = keyof typeof arrayTypes;

/** The key that marks a typed array. No name from a file is empty and holds such a list. */
const TYPED = "";

/** How an array is packed. Without this, as in the pages of format 1, the text is its plain bytes. */
interface Packing {
  /** An array that stands in several places has its text only in the first. */
  readonly id: number;
  /** Present for whole numbers, each of which is stored less the one that is so many places before it. */
  readonly stride?: number;
  /** Present for reals that lie on a lattice: each is `origin` plus a whole number of `step`s. */
  readonly origin?: number;
  readonly step?: number;
}

/** As base64 this is 400 MB, which leaves room below the longest string that JavaScript engines allow. */
const MOST_BYTES = 300e6;

function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  // A multiple of three bytes needs no padding, so the pieces can be joined.
  for (let start = 0; start < bytes.length; start += 8190) {
    pieces.push(btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 8190))));
  }
  return pieces.join("");
}

function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/** Transposes bytes that stand in rows of this width. The first bytes of all numbers, and so on, are much alike. */
function transposed(bytes: Uint8Array, width: number): Uint8Array<ArrayBuffer> {
  const out = new Uint8Array(bytes.length);
  const rows = (bytes.length / width) | 0;
  for (let row = 0; row < rows; row++) for (let k = 0; k < width; k++) out[k * rows + row] = bytes[row * width + k];
  return out;
}

/** The coarsest lattice of at most 2³⁰ steps that holds every value exactly, if there is one. */
function latticeOf(values: Float64Array): { origin: number; step: number; counts: Int32Array } | undefined {
  const [origin] = values;
  const reach = values.reduce((most, value) => Math.max(most, Math.abs(value - origin)), 0);
  const finest = 2 ** (Math.ceil(Math.log2(reach)) - 30);
  const counts = new Int32Array(values.length);
  let bits = 0;
  for (let k = 0; k < values.length; k++) {
    counts[k] = (values[k] - origin) / finest;
    if (!Object.is(origin + counts[k] * finest, values[k])) return undefined;
    bits |= counts[k];
  }
  const spare = bits & -bits;
  return spare > 0 ? { origin, step: finest * spare, counts: counts.map((count) => count / spare) } : undefined;
}

/** The distance at which numbers are most alike: 2 for points, and 3 or 6 for triangles. */
function strideOf(counts: Int32Array): number {
  const digits = (stride: number) => {
    let sum = 0;
    for (let k = 6; k < counts.length; k += 101) sum += Math.log2(1 + Math.abs(counts[k] - counts[k - stride]));
    return sum;
  };
  return [1, 2, 3, 6].reduce((best, stride) => (digits(stride) < digits(best) ? stride : best));
}

function packed(array: ArrayBufferView, id: number): [text: string, packing: Packing] {
  const { counts = array instanceof Int32Array ? array : undefined, ...lattice } =
    (array instanceof Float64Array && latticeOf(array)) || {};
  const stride = counts && strideOf(counts);
  // The sign goes to the lowest bit, so that a small difference has zeros in its high bytes.
  const stored =
    counts?.map((count, k) => {
      const difference = (count - (counts[k - (stride as number)] ?? 0)) | 0;
      return (difference << 1) ^ (difference >> 31);
    }) ?? array;
  const bytes = new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength);
  const width = Reflect.get(stored, "BYTES_PER_ELEMENT");
  return [toBase64(deflateSync(transposed(bytes, width), { level: 4 })), { id, stride, ...lattice }];
}

function unpacked(name: ArrayName, text: string, { stride, origin = 0, step }: Packing): ArrayBufferView {
  const planes = inflateSync(fromBase64(text));
  const { buffer } = transposed(planes, planes.length / (stride ? 4 : arrayTypes[name].BYTES_PER_ELEMENT));
  if (!stride) return new arrayTypes[name](buffer);
  const counts = new Int32Array(buffer);
  for (let k = 0; k < counts.length; k++)
    counts[k] = ((counts[k] >>> 1) ^ -(counts[k] & 1)) + (k < stride ? 0 : counts[k - stride]);
  return step === undefined ? counts : new Float64Array(counts).map((count) => origin + count * step);
}

/** Plain data as JSON, with each typed array as base64. It holds no `<`, so it is safe in a script element. */
export function encode(data: unknown): string {
  const ids = new Map<ArrayBufferView, number>();
  let bytes = 0;
  // The holder has the array as it was before its own toJSON, which Node's Buffer has.
  function pack(this: Record<string, unknown>, key: string, value: unknown): unknown {
    const array = this[key];
    if (!ArrayBuffer.isView(array)) return value;
    const name = Reflect.get(array, Symbol.toStringTag);
    if (ids.has(array)) return { [TYPED]: [name, "", { id: ids.get(array) }] };
    bytes += array.byteLength;
    if (bytes > MOST_BYTES) {
      throw new InputError("this is too large for a page, which holds 400 MB. Write a .vtu file, or a .png figure.");
    }
    ids.set(array, ids.size);
    return { [TYPED]: [name, ...packed(array, ids.size - 1)] };
  }
  return JSON.stringify(data, pack).replaceAll("<", "\\u003c");
}

/** The inverse of `encode`. */
export function decode<Data>(text: string): Data {
  const known: ArrayBufferView[] = [];
  return JSON.parse(text, (_, value) => {
    if (!Array.isArray(value?.[TYPED])) return value;
    const [name, bytes, packing] = value[TYPED] as [ArrayName, string, Packing?];
    if (!Object.hasOwn(arrayTypes, name)) return value;
    if (!packing) return new arrayTypes[name](fromBase64(bytes).buffer);
    known[packing.id] ??= unpacked(name, bytes, packing);
    return known[packing.id];
  });
}
