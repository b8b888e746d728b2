import fc from "fast-check";
import { createMesh, nextEdge } from "trivol/mesh";
import { solve } from "../src/index.ts";
import { square } from "./meshes.ts";

const real = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
const decades = (min, max) => real(min, max).map((power) => 10 ** power);

/** Strips across the unit square, with 0 given on the right. The left has a value, a flux or a Robin condition. */
export const layerings = fc.record({
  layers: fc.array(fc.record({ conductivity: decades(-11, 0), capacity: decades(-2, 1) }), {
    minLength: 2,
    maxLength: 5,
  }),
  cellsInLayer: fc.integer({ min: 1, max: 7 }),
  left: fc.constantFrom("value", "flux", "robin"),
  /** The Robin condition's resistance over that of the layers. */
  film: decades(-11, 6),
  preconditioner: fc.constantFrom("auto", "ilu", "multigrid", "lu"),
});

/** Other ways to state the same problem. */
export const restatements = fc.record({
  datum: fc.constantFrom(0, 293.15, -1e5, 1e7),
  metre: decades(-6, 5),
  second: decades(-8, 8),
  degree: decades(0, 3),
  origin: fc.constantFrom(0, 100),
  angle: real(0, 6.28),
  stride: fc.constantFrom(1, 7919, 104729),
  isReordered: fc.boolean(),
});

export const plain = { datum: 0, metre: 1, second: 1, degree: 1, origin: 0, angle: 0, stride: 1, isReordered: false };

export const resistanceOf = ({ layers }) =>
  layers.reduce((sum, layer) => sum + 1 / (layers.length * layer.conductivity), 0);

/** The steady u at x, and the flow. The left side is driven to 1. */
export function exactSteady(layering) {
  const { layers, left, film } = layering;
  const flow = 1 / (resistanceOf(layering) * (left === "robin" ? 1 + film : 1));
  const within = (x, k) => Math.min(Math.max((k + 1) / layers.length - x, 0), 1 / layers.length);
  return { flow, at: (x) => layers.reduce((u, { conductivity }, k) => u + (flow * within(x, k)) / conductivity, 0) };
}

/** Solves a restatement, and gives the answer in the plain problem's units and numbering. */
export function solveLayered(layering, restatement, time = undefined) {
  const { layers, cellsInLayer, left, film, preconditioner, scheme } = layering;
  const { datum, metre, second, degree, origin, angle, stride, isReordered } = restatement;
  const cells = layers.length * cellsInLayer;
  const base = square(cells);
  const count = base.points.length / 2;
  const numberOf = (node) => (node * stride) % count;
  const [points, xs] = [new Float64Array(2 * count), new Float64Array(count)];
  for (let node = 0; node < count; node++) {
    const [column, row] = [0, 1].map((axis) => Math.round(cells * base.points[2 * node + axis]));
    const wobble = (phase) => (0.2 / cells) * Math.sin(phase + 7.3 * node * node);
    const x = column / cells + (column % cellsInLayer ? wobble(0) : 0);
    const y = row / cells + (row % cells ? wobble(1) : 0);
    xs[node] = x;
    points[2 * numberOf(node)] = metre * (origin + x * Math.cos(angle) - y * Math.sin(angle));
    points[2 * numberOf(node) + 1] = metre * (origin + x * Math.sin(angle) + y * Math.cos(angle));
  }
  const triangles = base.triangles.map(numberOf);
  const ends = (edges) => [...edges].flatMap((edge) => [triangles[edge], triangles[nextEdge(edge)]]);
  const layerOf = (t) =>
    Math.floor((layers.length * base.triangles.slice(3 * t, 3 * t + 3).reduce((sum, node) => sum + xs[node], 0)) / 3);
  const all = Array.from({ length: triangles.length / 3 }, (_, t) => t);
  const mesh = createMesh({
    points,
    triangles,
    boundaries: { left: ends(base.boundaries.left), right: ends(base.boundaries.right) },
    regions: Object.fromEntries(layers.map((_, k) => [`layer${k}`, all.filter((t) => layerOf(t) === k)])),
  });

  const conductance = metre / second / resistanceOf(layering);
  const conditions = {
    value: { value: datum + degree },
    flux: { flux: degree * conductance },
    robin: { robin: { coefficient: conductance / film, ambient: datum + degree } },
  };
  const ordered = (entries) => Object.fromEntries(isReordered ? entries.toReversed() : entries);
  const solution = solve(mesh, {
    form: "conservative",
    regions: ordered(
      layers.map(({ conductivity, capacity }, k) => [
        `layer${k}`,
        { diffusion: (conductivity * metre ** 2) / second, capacity },
      ]),
    ),
    boundary: ordered([
      ["left", conditions[left]],
      ["right", { value: datum }],
    ]),
    scheme,
    solver: { preconditioner },
    ...(time && { initial: datum, time: { ...time, end: time.end * second * resistanceOf(layering) } }),
  });
  const unit = (degree * metre ** 2) / second;
  return {
    xs,
    values: xs.map((_, node) => (solution.values[numberOf(node)] - datum) / degree),
    left: solution.fluxes.left / unit,
    right: solution.fluxes.right / unit,
    stored: solution.balance.storage / (degree * metre ** 2),
    residual: solution.balance.residual / (time ? degree * metre ** 2 : unit),
    warnings: solution.warnings,
  };
}
