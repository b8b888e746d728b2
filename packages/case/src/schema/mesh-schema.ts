import * as z from "zod/mini";
import { formatPoint, InputError } from "#input";
import { converted, named, section, withRule } from "#input/schema";
import { compileCondition } from "../expression/condition.ts";
import { type Compiled, evaluateConstant, type Parameters } from "../expression/expression.ts";
import { formula, pair, valueSchemas } from "./values.ts";

const PATCH = "a condition or { condition, times }";

/** The keys under `mesh`. */
export function meshSchema(parameters: Parameters) {
  const { field, constant, positive, count } = valueSchemas(parameters);
  const flag = z.optional(z.boolean());
  const name = z.pipe(z.union([z.string(), z.number()], { error: "a name" }), z.transform(String));
  const point = pair(constant);
  const condition = converted(field, asCondition);
  const angle = converted(formula, (text) => (/^auto$/i.test(`${text}`) ? "auto" : evaluateConstant(text, parameters)));

  const quality = {
    minAngle: z.optional(constant),
    maxArea: z.optional(positive),
    size: z.optional(converted(field, inSpace)),
    acuteBoundary: flag,
  };

  const graded = section({
    range: pair(constant),
    about: z.union([constant, z.array(constant)]),
    cells: z.optional(count(1)),
    strength: z.optional(constant),
  });
  const axis = z.union([z.array(constant).check(z.minLength(2)), graded], {
    error: "[from, to], a list of grid lines, or { range, about }",
  });
  const grid = section({
    x: axis,
    y: axis,
    cells: z.optional(z.union([count(1), pair(count(1))], { error: "a count or a list of two" })),
    diagonal: z.optional(z.enum(["up", "down"])),
    rotate: z.optional(angle),
    cover: flag,
  });

  const describedShape = section({
    points: z.optional(z.array(point)),
    sides: z.optional(z.array(z.nullable(name))),
    closed: flag,
    centre: z.optional(point),
    radius: z.optional(positive),
    segments: z.optional(count(3)),
    name: z.optional(name),
  });
  const shape = z.union([z.array(point), converted(describedShape, asPathOrCircle)], {
    error: "a list of points, { points, sides } or { centre, radius }",
  });
  const polygon = section({
    outer: shape,
    holes: z.optional(z.array(shape)),
    lines: z.optional(z.array(shape)),
    regions: z.optional(z.array(section({ at: point, name: z.optional(name), maxArea: z.optional(positive) }))),
    ...quality,
  });

  const patch = z.union([condition, section({ condition, times: z.optional(count(0)) })], { error: PATCH });

  const metric = z.union(
    [
      pair(pair(field)),
      z.tuple([field, field, field]),
      section({ follow: z.enum(["diffusion"]), nodes: z.optional(count(3)) }),
    ],
    { error: "[[xx, xy], [xy, yy]], [xx, xy, yy] or { follow: diffusion, nodes }" },
  );

  const mesh = section({
    file: z.optional(z.string()),
    outline: flag,
    hull: flag,
    regionAreas: flag,
    weld: flag,
    grid: z.optional(grid),
    polygon: z.optional(polygon),
    transform: z.optional(
      section({ matrix: z.optional(pair(point)), about: z.optional(point), shift: z.optional(point) }),
    ),
    rotate: z.optional(angle),
    ...quality,
    metric: z.optional(converted(metric, steady)),
    refineWhere: z.optional(z.union([patch, z.array(patch)], { error: `${PATCH}, or a list of them` })),
    refine: z.optional(count(0)),
    swap: flag,
    boundaries: z.optional(named(converted(formula, (text) => compileCondition(text, parameters, asCondition)))),
  });
  return withRule(mesh, checkOneSource);
}

/** The keys under `mesh`, checked and with their expressions compiled. */
export type MeshKeys = z.output<ReturnType<typeof meshSchema>>;

function checkOneSource(keys: Record<string, unknown>): void {
  if ([keys.file, keys.grid, keys.polygon].filter((source) => source !== undefined).length !== 1) {
    throw new InputError("give exactly one of file, grid and polygon.");
  }
  if (keys.weld && keys.file === undefined)
    throw new InputError("applies only to a mesh in a file. Leave it out.", ["weld"]);
  const idle = ["outline", "hull", "regionAreas"].find((key) => keys[key] && keys.file === undefined);
  if (idle) throw new InputError("applies only to an outline in a file. Leave it out.", [idle]);
}

interface ShapeKeys {
  points?: [number, number][];
  sides?: (string | null)[];
  closed?: boolean;
  centre?: [number, number];
  radius?: number;
  segments?: number;
  name?: string;
}

function asPathOrCircle({ points, sides, closed, centre, radius, segments, name }: ShapeKeys) {
  if (points && (centre ?? radius ?? segments) === undefined) return { points, sides, closed, name };
  if (centre && radius && (points ?? sides ?? closed) === undefined) return { centre, radius, segments, name };
  throw new InputError("give points (with sides or closed), or else centre and radius (with segments).");
}

function inSpace(compiled: Compiled): number | ((x: number, y: number) => number) {
  if (typeof compiled === "function" && compiled.length > 2) {
    throw new InputError("a mesh does not change with time, so this cannot use t.");
  }
  return compiled as ReturnType<typeof inSpace>;
}

function steady<Metric>(metric: Metric): Metric {
  if (Array.isArray(metric)) metric.flat().forEach(inSpace);
  return metric;
}

function asCondition(compiled: Compiled): (x: number, y: number) => boolean {
  const given = inSpace(compiled);
  return (x, y) => {
    const value = typeof given === "number" ? given : given(x, y);
    if (Number.isNaN(value)) throw new InputError(`the condition has no value at ${formatPoint(x, y)}.`);
    return value !== 0;
  };
}
