import { type Bounds, drawnAspect } from "../plot/aspect.ts";

/** A rectangle in CSS pixels, with y downwards. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** An orthographic camera. Panes that share one are linked. Angles are in radians, and apply to a surface alone. */
export interface Camera {
  /** The point of the picture plane that is in the middle, in the world's units. */
  x: number;
  y: number;
  zoom: number;
  azimuth: number;
  elevation: number;
}

export const homeCamera: Readonly<Camera> = { x: 0, y: 0, zoom: 1, azimuth: -0.6, elevation: 0.5 };

/** How tall a surface is, where the longer side of the domain is 1. */
const relief = 0.5;

export type World = ReturnType<typeof createWorld>;

/** Coordinates centred on the domain, whose longer side is 1. The GPU's single precision sees only these. */
export function createWorld(bounds: Bounds) {
  const aspect = drawnAspect(bounds);
  const [width, depth] = aspect > 1 ? [1 / aspect, 1] : [1, aspect];
  const [[left, right], [bottom, top]] = [bounds.x, bounds.y];
  return {
    bounds,
    width,
    depth,
    x: (x: number) => width * ((x - left) / (right - left) - 0.5),
    y: (y: number) => depth * ((y - bottom) / (top - bottom) - 0.5),
    /** From a share of the field's range. */
    z: (share: number) => relief * (share - 0.5),
  };
}

export type Projection = ReturnType<typeof createProjection>;

/** The affine map from the world to pixels that fits the domain in `area` at a zoom of 1. */
export function createProjection(camera: Camera, world: World, surface: boolean, area: Box) {
  const [sinA, cosA] = surface ? [Math.sin(camera.azimuth), Math.cos(camera.azimuth)] : [0, 1];
  const [sinE, cosE] = surface ? [Math.sin(camera.elevation), Math.cos(camera.elevation)] : [1, 0];
  const diagonal = Math.hypot(world.width, world.depth);
  const [across, up] = surface ? [diagonal, sinE * diagonal + cosE * relief] : [world.width, world.depth];
  const scale = camera.zoom * Math.min((area.right - area.left) / across, (area.bottom - area.top) / up);
  const centre = [(area.left + area.right) / 2, (area.top + area.bottom) / 2] as const;
  // The coefficients of x, y, z and 1 in the pixel's x, its y, and the distance towards the eye.
  const rows = [
    [scale * cosA, scale * sinA, 0, centre[0] - scale * camera.x],
    [scale * sinA * sinE, -scale * cosA * sinE, -scale * cosE, centre[1] + scale * camera.y],
    [sinA * cosE, -cosA * cosE, sinE, 0],
  ];
  const along = (axis: number, x: number, y: number, z: number) =>
    rows[axis][0] * x + rows[axis][1] * y + rows[axis][2] * z + rows[axis][3];
  return {
    rows,
    scale,
    centre,
    along,
    /** The pixel of a point in the problem's units, at a height in the world's. */
    pixel: (x: number, y: number, z = 0): [number, number] => [
      along(0, world.x(x), world.y(y), z),
      along(1, world.x(x), world.y(y), z),
    ],
  };
}

/** Moves the picture by so many pixels. */
export function pan(camera: Camera, { scale }: Projection, dx: number, dy: number): void {
  camera.x -= dx / scale;
  camera.y += dy / scale;
}

/** Turns a surface as a drag of so many pixels does. */
export function orbit(camera: Camera, dx: number, dy: number): void {
  camera.azimuth -= dx / 150;
  camera.elevation = Math.max(0, Math.min(Math.PI / 2, camera.elevation + dy / 150));
}

/** The most that single precision allows, if a node is to be placed to within a pixel. */
const MOST_ZOOM = 20_000;

/** Centres a flat picture on these points, so that they span about a fifth of it. */
export function closeIn(camera: Camera, world: World, points: readonly (readonly [number, number])[]): void {
  const [xs, ys] = [points.map(([x]) => world.x(x)), points.map(([, y]) => world.y(y))];
  const span = Math.max(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys));
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  Object.assign(camera, { x: mean(xs), y: mean(ys), zoom: Math.max(1, Math.min(MOST_ZOOM, 0.2 / span)) });
}

/** Magnifies about a pixel. */
export function zoom(camera: Camera, projection: Projection, factor: number, [x, y] = projection.centre): void {
  const zoomed = Math.max(0.5, Math.min(MOST_ZOOM, camera.zoom * factor));
  const shift = camera.zoom / zoomed - 1;
  pan(camera, projection, shift * (x - projection.centre[0]), shift * (y - projection.centre[1]));
  camera.zoom = zoomed;
}
