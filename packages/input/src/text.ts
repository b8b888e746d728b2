// The one way from a file's bytes to its text, and from text to markup.
import { checkLimit } from "./limits.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** Where Windows-1252 differs from Latin-1: the bytes from 0x80. Some versions of Node.js decode the two alike. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const [NO_BREAK_SPACE, END_OF_FILE] = [0xa0, "\x1a"];
const [NEWLINE, QUOTE] = [0x0a, 0x22];
const PIECE_BYTES = 1 << 22;
/** Western words seldom have three accents in a row. Another script that is read as Windows-1252 has little else. */
const GARBLED = new RegExp(`[\xa1-\xff${WINDOWS_1252}]{3}`);

/**
 * The text of a file in UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252. What looks the same comes out the same:
 * line ends are `\n`, accents are composed (NFC), odd spaces are plain, and invisible marks are gone.
 */
export function decodeText(content: Uint8Array | string): string {
  let text = typeof content === "string" ? content : decodeBytes(content);
  if (text.endsWith(END_OF_FILE)) text = text.slice(0, -1);
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  if (!/[\u0080-\uffff]/.test(text)) return text;
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .normalize("NFC");
}

/** Bytes whose digits and blanks are ASCII, for a reader that works on bytes. A binary file stays as it is. */
export function narrowBytes(content: Uint8Array | string): Uint8Array {
  const narrowed = (part: Uint8Array | string) => new TextEncoder().encode(decodeText(part));
  if (typeof content === "string" || wideEncoding(content)) return narrowed(content);
  if (!content.includes(NO_BREAK_SPACE) || content.includes(0)) return content;
  return joinBytes(
    Array.from(linePieces(content), (piece) => (piece.includes(NO_BREAK_SPACE) ? narrowed(piece) : piece)),
  );
}

/** Runs of whole lines, of a few megabytes each, since a file may be longer than any string. Quoted text stays whole. */
export function* linePieces(bytes: Uint8Array): Generator<Uint8Array> {
  const lineEnd = (from: number) => bytes.indexOf(NEWLINE, from) + 1 || bytes.length;
  const quotesIn = (part: Uint8Array) =>
    part.includes(QUOTE) ? part.reduce((sum, byte) => sum + Number(byte === QUOTE), 0) : 0;
  let start = 0;
  do {
    let end = lineEnd(start + PIECE_BYTES);
    let quotes = quotesIn(bytes.subarray(start, end));
    // A quote that stays open for a whole piece more is a stray one.
    while (quotes % 2 === 1 && end < Math.min(bytes.length, start + 2 * PIECE_BYTES)) {
      const from = end;
      end = lineEnd(from);
      quotes += quotesIn(bytes.subarray(from, end));
    }
    yield bytes.subarray(start, end);
    start = end;
  } while (start < bytes.length);
}

/** The parts, one after another, with text as UTF-8. */
export function joinBytes(parts: readonly (Uint8Array | string)[]): Uint8Array {
  const utf8 = new TextEncoder();
  const chunks = parts.map((part) => (typeof part === "string" ? utf8.encode(part) : part));
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** A sentence on some words from a file, if they show that it is in a code page which cannot be told. */
export function codePageDoubt(content: Uint8Array | string, words: string): string | undefined {
  if (typeof content === "string" || !GARBLED.test(words) || wideEncoding(content)) return undefined;
  if (Array.from(linePieces(content)).every((piece) => asUtf8(piece) !== undefined)) return undefined;
  return `"${words.slice(0, 40)}" seems to be in a code page other than Windows-1252. Save the file as UTF-8.`;
}

/** Text for XML or HTML. Most control characters and lone surrogates cannot be held even escaped, and become U+FFFD. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

function decodeBytes(bytes: Uint8Array): string {
  checkLimit("bytes read as one text", bytes.length, "Save it as a .vtu file, or with fewer rows or columns.");
  const wide = wideEncoding(bytes);
  if (!wide) return asUtf8(bytes) ?? decodeMixed(bytes);
  if (wide.width === 2) return new TextDecoder(wide.littleEndian ? "utf-16le" : "utf-16be").decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return spell(bytes.length >> 2, (k) => {
    const code = view.getUint32(4 * k, wide.littleEndian);
    return code <= 0x10ffff ? code : 0xfffd;
  });
}

/** UTF-16 and UTF-32 start with a byte-order mark, or with a Latin-1 character padded by zeros, as YAML 1.2 has it. */
function wideEncoding(bytes: Uint8Array): { width: number; littleEndian: boolean } | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const width of [4, 2].filter((size) => size <= bytes.length)) {
    for (const littleEndian of [true, false]) {
      const first = width === 4 ? view.getUint32(0, littleEndian) : view.getUint16(0, littleEndian);
      if (first === 0xfeff || (first >= 0x09 && first <= 0xff)) return { width, littleEndian };
    }
  }
  return undefined;
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** An old editor may have added to a UTF-8 file, so each run of bytes beyond ASCII is judged alone. */
function decodeMixed(bytes: Uint8Array): string {
  const parts: string[] = [];
  let done = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    while (at < bytes.length && bytes[at] >= 0x80) at++;
    const part = bytes.subarray(done, at);
    // A failed attempt is slow, and a file with this many accents has shown what it is.
    parts.push((parts.length < 1000 ? asUtf8(part) : undefined) ?? asWindows1252(part));
    done = at;
  }
  return parts.join("") + utf8.decode(bytes.subarray(done));
}

function asWindows1252(bytes: Uint8Array): string {
  return spell(bytes.length, (k) => (bytes[k] >> 5 === 4 ? WINDOWS_1252.charCodeAt(bytes[k] - 0x80) : bytes[k]));
}

/** Text from its code points, a few thousand at a time. */
function spell(length: number, codeAt: (k: number) => number): string {
  let text = "";
  for (let start = 0; start < length; start += 4096) {
    const codes: number[] = [];
    for (let k = start; k < Math.min(length, start + 4096); k++) codes.push(codeAt(k));
    text += String.fromCodePoint(...codes);
  }
  return text;
}
