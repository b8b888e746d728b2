import { discretise, solve } from "../dist/fvm.js";
import { meshPolygon, remesh } from "../dist/mesh.js";
import { rounded, timeCalls, verdict } from "./measure.mjs";

export const title =
  "The cost of ten times the nodes, on an unstructured mesh: warm medians of three, or single long runs";
const TARGET = 13;
/** They give about 100,000 nodes and a million. */
const MAX_AREAS = [7.85e-6, 7.85e-7];

// biome-ignore format: a ring a line
const outer = [[0, 0], [1, 0], [1, 1], [0, 1]];
const exact = (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
const poisson = { diffusion: 1, source: (x, y) => 2 * Math.PI ** 2 * exact(x, y), boundary: { default: { value: 0 } } };
const transport = { ...poisson, diffusion: (x) => 1e-4 * (1 + x), velocity: (x, y) => [0.5 - y, x - 0.5] };

function measure(maxArea, warmUps) {
  const time = (work) => timeCalls(work, { repeats: 3, warmUps });
  const meshing = time(() => meshPolygon({ outer, minAngle: 30, maxArea }).mesh);
  const mesh = meshing.result;
  const assembly = time(() => discretise(mesh, { ...transport, scheme: { convection: "central" } }).isLinear);
  const steady = time(() => solve(mesh, poisson).errorFrom(exact).max);
  if (!(steady.result < 1e-4)) throw new Error(`the solution is ${steady.result} away from the exact one.`);
  const nodes = mesh.points.length / 2;
  const timeLong = (work) => timeCalls(work, { repeats: warmUps > 0 ? 3 : 1, warmUps: Math.min(1, warmUps) });
  const scheme = { reconstruction: "quadratic" };
  const quadratic = timeLong(() => solve(mesh, { ...poisson, scheme }).errorFrom(exact).max);
  if (!(quadratic.result < steady.result)) throw new Error(`the quadratic solution is ${quadratic.result} away.`);
  const remeshing = timeLong(() => remesh(mesh, { metric: [4, 0, 1], nodes }).points.length / 2);
  if (Math.abs(remeshing.result / nodes - 1) > 0.3) throw new Error(`remeshing gave ${remeshing.result} nodes.`);
  return { nodes, tasks: { meshing, assembly, "steady solve": steady, "quadratic solve": quadratic, remeshing } };
}

export function run() {
  const [small, large] = MAX_AREAS.map((maxArea, k) => measure(maxArea, k === 0 ? 2 : 0));
  return Object.keys(small.tasks).map((task) => {
    const [before, after] = [small, large].map(({ tasks }) => tasks[task].seconds);
    // The counts of nodes are not exactly ten to one.
    const ratio = (after / before) * ((10 * small.nodes) / large.nodes);
    return {
      task,
      [`${small.nodes} nodes, s`]: rounded(before),
      [`${large.nodes} nodes, s`]: rounded(after),
      ratio: rounded(ratio),
      ...verdict(`at most ${TARGET}`, ratio <= TARGET),
    };
  });
}
