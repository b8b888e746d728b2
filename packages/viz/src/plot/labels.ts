import type { Tick } from "./ticks.ts";

/** A polyline that wants a label, in the units of the picture, with x and y interleaved. */
interface LabelledLine {
  readonly points: ArrayLike<number>;
  readonly text: string;
}

/** The centre of a label on line number `line`, and its slope in radians, which never turns it upside down. */
export interface PlacedLabel {
  readonly line: number;
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly angle: number;
  readonly width: number;
}

interface LabelOptions {
  /** The height of the text. */
  readonly fontSize: number;
  /** Labels stay within 0 ≤ x ≤ width and 0 ≤ y ≤ height. */
  readonly width?: number;
  readonly height?: number;
  /** Lines that no label may cover, such as the outlines of holes. */
  readonly obstacles?: readonly ArrayLike<number>[];
}

/** The width of a line of sans-serif text, a little generously, for layout without a font at hand. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const letter of text) {
    if (/[.,:;'|!ijlI ]/.test(letter)) ems += 0.32;
    else if (/[⁰¹²³⁴-⁹⁻frt()-]/.test(letter)) ems += 0.44;
    else if (/[A-Z×−<>=+]/.test(letter) && !/[MW]/.test(letter)) ems += 0.8;
    else ems += /[mwMW@%…]/.test(letter) || letter > "\u2e80" ? 1 : 0.64;
  }
  return ems * fontSize;
}

export function widestLabel(ticks: readonly Tick[], fontSize: number): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, fontSize)));
}

/** Points at equal distances along a polyline. */
function resample(points: ArrayLike<number>, spacing: number): [number, number][] {
  const samples: [number, number][] = [];
  let ahead = 0;
  for (let k = 2; k < points.length; k += 2) {
    const dx = points[k] - points[k - 2];
    const dy = points[k + 1] - points[k - 1];
    const length = Math.hypot(dx, dy);
    for (; ahead < length; ahead += spacing) {
      samples.push([points[k - 2] + (dx * ahead) / length, points[k - 1] + (dy * ahead) / length]);
    }
    ahead -= length;
  }
  return samples;
}

/** Half the extent of a label's rectangle in the direction `angle`. */
function halfExtent(label: PlacedLabel, height: number, angle: number): number {
  const turn = label.angle - angle;
  return (label.width * Math.abs(Math.cos(turn)) + height * Math.abs(Math.sin(turn))) / 2;
}

/** Two rectangles are apart if the direction of one of their sides separates them. */
function apart(a: PlacedLabel, b: PlacedLabel, height: number): boolean {
  return [a.angle, a.angle + Math.PI / 2, b.angle, b.angle + Math.PI / 2].some((angle) => {
    const distance = Math.abs((b.x - a.x) * Math.cos(angle) + (b.y - a.y) * Math.sin(angle));
    return distance > halfExtent(a, height, angle) + halfExtent(b, height, angle) + height / 4;
  });
}

/** Counts the other levels that pass under a label, from a grid of the squares that each line visits. */
function createCrowding(lines: readonly LabelledLine[], fontSize: number): (label: PlacedLabel) => number {
  const side = fontSize / 2;
  const squareAt = (x: number, y: number) => Math.floor(x / side) + 65_536 * Math.floor(y / side);
  const visitors = new Map<number, Set<string>>();
  for (const { points, text } of lines) {
    for (const [x, y] of resample(points, side / 2)) {
      visitors.set(squareAt(x, y), (visitors.get(squareAt(x, y)) ?? new Set<string>()).add(text));
    }
  }
  return ({ x, y, angle, width, text }) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const under = new Set([text]);
    for (const along of [-width / 2, 0, width / 2]) {
      for (const across of [-side, 0, side]) {
        const square = squareAt(x + along * cos - across * sin, y + along * sin + across * cos);
        for (const visitor of visitors.get(square) ?? []) under.add(visitor);
      }
    }
    return under.size - 1;
  };
}

/** Where a label could lie on a line, best first: clear of other lines, straight, level and near the middle. */
function candidates(
  { points, text }: LabelledLine,
  line: number,
  fontSize: number,
  crowding: (label: PlacedLabel) => number,
): PlacedLabel[] {
  if (text === "") return [];
  const width = textWidth(text, fontSize);
  const samples = resample(points, width / 4);
  const found: [cost: number, label: PlacedLabel][] = [];
  for (let k = 4; k + 4 < samples.length; k++) {
    const [[ax, ay], [x, y], [bx, by]] = [samples[k - 2], samples[k], samples[k + 2]];
    const crookedness = 1 - Math.hypot(bx - ax, by - ay) / width;
    const slope = Math.atan((by - ay) / (bx - ax));
    // Labels that are nearly vertical all read upwards.
    const label = { line, text, x, y, angle: slope > 1.48 ? slope - Math.PI : slope, width };
    const covered = crowding(label);
    if (crookedness > 0.25 || covered > 2) continue;
    found.push([covered + 10 * crookedness + 0.1 * Math.abs(label.angle) + Math.abs(k / samples.length - 0.5), label]);
  }
  return found.sort(([a], [b]) => a - b).map(([, label]) => label);
}

/** At most one label a line, none overlapping another. A line that is too short or too crowded gets none. */
export function placeLabels(lines: readonly LabelledLine[], options: LabelOptions): PlacedLabel[] {
  const { fontSize, width, height, obstacles = [] } = options;
  const within = (centre: number, half: number, size?: number) => !size || (centre >= half && centre <= size - half);
  const crowding = createCrowding(lines, fontSize);
  const blocking = createCrowding(
    obstacles.map((points) => ({ points, text: "" })),
    fontSize,
  );
  const placed: PlacedLabel[] = [];
  const fits = (label: PlacedLabel) =>
    within(label.x, halfExtent(label, fontSize, 0) + 2, width) &&
    within(label.y, halfExtent(label, fontSize, Math.PI / 2) + 2, height) &&
    blocking(label) === 0 &&
    placed.every(
      (other) =>
        apart(label, other, fontSize) &&
        (other.text !== label.text || Math.hypot(other.x - label.x, other.y - label.y) > 8 * fontSize),
    );
  lines.forEach((line, index) => {
    const label = candidates(line, index, fontSize, crowding).find(fits);
    if (label) placed.push(label);
  });
  return placed;
}
