import { escapeXml } from "#input";
import { textWidth } from "../plot/labels.ts";

export const fontSize = 13;
export const ink = "#222222";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A figure's text is on one line. */
const oneLine = (text: string) => escapeXml(text.replace(/[\t\r\n]/g, " "));

/** An element round some markup. Attributes are escaped, numbers rounded, and undefined ones left out. */
export function element(name: string, attributes: Attributes, ...markup: string[]): string {
  const listed = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : oneLine(value)}"`;
  });
  const opening = `<${name}${listed.join("")}`;
  return markup.length > 0 ? `${opening}>${markup.join("")}</${name}>\n` : `${opening}/>\n`;
}

interface TextStyle {
  readonly anchor?: "start" | "middle" | "end";
  /** Radians, clockwise. */
  readonly angle?: number;
  readonly size?: number;
  readonly colour?: string;
  /** Longer text is cut short with an ellipsis. */
  readonly room?: number;
}

/** As much of a text as fits. */
export function shorten(content: string, room: number, size = fontSize): string {
  if (textWidth(content, size) <= room) return content;
  let kept = "";
  for (const letter of content) {
    if (textWidth(`${kept}${letter}…`, size) > room) break;
    kept += letter;
  }
  return `${kept}…`;
}

/** A line of text whose middle is at the height y. The baseline is computed, as not every reader of SVG can align it. */
export function text(content: string, x: number, y: number, style: TextStyle = {}): string {
  const { anchor = "middle", angle, size, colour, room = Infinity } = style;
  const attributes = {
    x,
    y: y + 0.36 * (size ?? fontSize),
    "text-anchor": anchor,
    "font-size": size,
    fill: colour,
    transform: angle
      ? `rotate(${[(180 * angle) / Math.PI, x, y].map((value) => value.toFixed(1)).join(" ")})`
      : undefined,
  };
  return element("text", attributes, oneLine(shorten(content, room, size)));
}

/** A whole figure on white. `title` names it for screen readers. */
export function svgDocument(width: number, height: number, title: string, markup: string[]): string {
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "'DejaVu Sans', Helvetica, Arial, sans-serif",
    "font-size": fontSize,
    fill: ink,
    "stroke-linejoin": "round",
  };
  const background = element("rect", { width, height, fill: "#ffffff" });
  return element("svg", attributes, "\n", element("title", {}, oneLine(title)), background, markup.join(""));
}
