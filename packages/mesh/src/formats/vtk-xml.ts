import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { checkLimit, decodeText, InputError, joinBytes } from "#input";
import { inFile } from "./cells.ts";

/** What follows the underscore in `AppendedData`. */
export interface Appended {
  readonly bytes: Uint8Array;
  readonly isRaw: boolean;
}

const utf8 = new TextDecoder();
const APPENDED = new TextEncoder().encode("<AppendedData");
const [UNDERSCORE, OPEN, CLOSE, AMPERSAND, NEWLINE] = Array.from("_<>&\n", (char) => char.charCodeAt(0));
/** The text of an array that is longer than this goes round the parser, since a file may be longer than any string. */
const LONG_TEXT = 1 << 16;
/** The attribute that numbers such an array. */
const LIFTED = "trivol-lifted";
const liftedTexts = new WeakMap<XmlElement, Uint8Array>();
/** What opens or closes an element, and the comments and literal text in which that does not count. */
const MARKUP = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\/|\/>|<(?![!?])/gs;

/** The root of a VTK XML file. Appended data may be raw bytes, which are not XML, so it is cut off before parsing. */
export function parseVtkXml(bytes: Uint8Array, name: string): { file: XmlElement; appended?: Appended } {
  let at = bytes.indexOf(APPENDED[0]);
  while (at >= 0 && !APPENDED.every((byte, k) => bytes[at + k] === byte)) at = bytes.indexOf(APPENDED[0], at + 1);
  if (at < 0) return { file: parse(bytes, "", name) };
  const start = bytes.indexOf(UNDERSCORE, at) + 1 || bytes.length;
  const isRaw = /["']raw["']/.test(utf8.decode(bytes.subarray(at, start)));
  return { file: parse(bytes.subarray(0, at), "</VTKFile>", name), appended: { bytes: bytes.subarray(start), isRaw } };
}

export function childrenOf(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child): child is XmlElement => child instanceof XmlElement && child.name === name);
}

/** An array's text, without that of the `InformationKey` elements that ParaView nests in it. */
export function ownText(array: XmlElement): Uint8Array {
  const parsed = array.children.map((child) => (child.type === "text" && "text" in child ? child.text : "")).join(" ");
  const lifted = liftedTexts.get(array) ?? new Uint8Array();
  return /\S/.test(parsed) ? joinBytes([lifted, parsed]) : lifted;
}

/** Takes the long texts out of the arrays. Their line ends stay, for the sake of messages. */
function liftTexts(bytes: Uint8Array): { markup: Uint8Array; texts: Uint8Array[] } {
  const parts: (Uint8Array | string)[] = [];
  const texts: Uint8Array[] = [];
  let done = 0;
  for (let tag = bytes.indexOf(OPEN), next = 0; tag >= 0; tag = next) {
    next = bytes.indexOf(OPEN, tag + 1);
    const end = next < 0 ? bytes.length : next;
    if (end - tag < LONG_TEXT) continue;
    const start = bytes.indexOf(CLOSE, tag) + 1;
    const text = bytes.subarray(start, end);
    const opening = utf8.decode(bytes.subarray(tag, Math.min(start, tag + LONG_TEXT)));
    if (!/^<DataArray\s.*[^/]>$/s.test(opening) || text.includes(CLOSE) || text.includes(AMPERSAND)) continue;
    let lines = 0;
    for (let at = text.indexOf(NEWLINE); at >= 0; at = text.indexOf(NEWLINE, at + 1)) lines++;
    parts.push(bytes.subarray(done, start - 1), ` ${LIFTED}="${texts.length}">`, new Uint8Array(lines).fill(NEWLINE));
    texts.push(text);
    done = end;
  }
  return { markup: joinBytes([...parts, bytes.subarray(done)]), texts };
}

function attachTexts(element: XmlElement, texts: Uint8Array[]): void {
  const text = texts[Number(element.attributes[LIFTED])];
  if (text) liftedTexts.set(element, text);
  for (const child of element.children) if (child instanceof XmlElement) attachTexts(child, texts);
}

function parse(bytes: Uint8Array, ending: string, name: string): XmlElement {
  try {
    const { markup, texts } = liftTexts(bytes);
    const xml = inFile(name, () => decodeText(markup)) + ending;
    inFile(name, () => checkSize(xml));
    const root = parseXml(xml).root as XmlElement;
    attachTexts(root, texts);
    return root;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (!(error instanceof XmlError)) {
      throw new InputError(`${name}: the XML is too large to read. Save the file with its data appended.`);
    }
    const cause = error.message.split(" (line")[0];
    throw new InputError(`${name}:${error.line}: the XML cannot be read: ${cause}. The file may have been cut short.`);
  }
}

/** The parser recurses and builds a whole tree, so the elements are counted first. */
function checkSize(xml: string): void {
  const cure = "Save only the mesh and its fields, as an unstructured grid.";
  let [elements, depth] = [0, 0];
  for (const [mark] of xml.matchAll(MARKUP)) {
    if (mark === "<") {
      checkLimit("XML elements", ++elements, cure);
      checkLimit("levels of nesting", ++depth, cure);
    } else if (mark.length === 2 && depth > 0) {
      depth--;
    }
  }
}
