import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Delaunator from "delaunator";
import { meshReport, readMesh, triangulate } from "../dist/mesh.js";
import {
  cli,
  findProgram,
  inScratchFolder,
  median,
  rounded,
  skipped,
  timeCalls,
  timeProcess,
  verdict,
} from "./measure.mjs";

export const title = "Triangulation beside delaunator, and quality meshing beside Gmsh and Triangle as whole processes";
const REPEATS = 3;

/** Uniform in the unit square, from the Park–Miller generator. */
function randomPoints(count) {
  let state = 1;
  return Float64Array.from({ length: 2 * count }, () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
}

function triangulation() {
  const points = randomPoints(1e6);
  // In turns, so that a busy machine slows both alike.
  const turns = Array.from({ length: REPEATS }, () =>
    [() => triangulate(points), () => new Delaunator(points)].map(
      (work) => timeCalls(work, { repeats: 1, warmUps: 0 }).seconds,
    ),
  );
  const [trivol, peer] = [0, 1].map((k) => Math.min(...turns.map((turn) => turn[k])));
  return {
    task: "a million random points, s",
    Trivol: rounded(trivol),
    peer: rounded(peer),
    ratio: rounded(trivol / peer),
    ...verdict("at most 1.5", trivol / peer <= 1.5),
  };
}

// biome-ignore format: a ring a line
const rings = [
  [[0, 0], [1, 0], [1, 1], [0, 1]],
  [[0.3, 0.3], [0.6, 0.35], [0.55, 0.6], [0.35, 0.55]],
];
/** Gmsh's algorithms for triangles, each with the edge that gives about 300,000 nodes. MeshAdapt is far slower. */
const EDGES = { del2d: 0.00204, front2d: 0.0019 };
const MAX_AREA = 2.49e-6;

function gmshGeometry(edge) {
  const lines = rings.flatMap((ring, r) => {
    const tag = (k) => 100 * r + (k % ring.length) + 1;
    return [
      ...ring.map(([x, y], k) => `Point(${tag(k)}) = {${x}, ${y}, 0, ${edge}};`),
      ...ring.map((_, k) => `Line(${tag(k)}) = {${tag(k)}, ${tag(k + 1)}};`),
      `Curve Loop(${r + 1}) = {${ring.map((_, k) => tag(k))}};`,
    ];
  });
  return [...lines, "Plane Surface(1) = {1, 2};", ""].join("\n");
}

/** Times a command that writes plate.msh, and measures the mesh in that file. */
function timeMesher(folder, program, args, repeats) {
  const { seconds } = timeProcess(program, args, { cwd: folder, repeats });
  const { mesh } = readMesh(readFileSync(join(folder, "plate.msh")), { name: "plate.msh" });
  return judged(program, mesh, seconds);
}

function judged(program, mesh, seconds) {
  const { nodes, minAngle, area } = meshReport(mesh);
  if (Math.abs(area - 0.9375) > 1e-9) throw new Error(`${program} meshed an area of ${area}.`);
  return { rate: nodes / seconds, text: `${rounded(seconds)} (${nodes} nodes, ${minAngle.toFixed(1)}°)` };
}

function qualityMeshing(folder) {
  const polygon = { outer: rings[0], holes: [rings[1]], minAngle: 30, maxArea: MAX_AREA };
  writeFileSync(join(folder, "plate.json"), JSON.stringify({ mesh: { polygon } }));
  const trivol = timeMesher(folder, process.execPath, [cli, "mesh", "plate.json", "--out", "plate.msh"], REPEATS);
  const gmsh = findProgram("gmsh");
  if (!gmsh) return [{ task: "a plate with a hole, s", Trivol: trivol.text, ...skipped("Gmsh") }];
  return Object.entries(EDGES).map(([algorithm, edge]) => {
    writeFileSync(join(folder, "plate.geo"), gmshGeometry(edge));
    const peer = timeMesher(folder, gmsh, ["-2", "-algo", algorithm, "-smooth", 0, "plate.geo", "-o", "plate.msh"], 1);
    const ratio = trivol.rate / peer.rate;
    const task = `a plate with a hole, beside ${algorithm}, s`;
    return {
      task,
      Trivol: trivol.text,
      peer: peer.text,
      ratio: rounded(ratio),
      ...verdict("at least 10", ratio >= 10),
    };
  });
}

function polyFile() {
  const points = rings.flat().map(([x, y], k) => `${k + 1} ${x} ${y}`);
  const segments = points.map((_, k) => `${k + 1} ${k + 1} ${k + (k % 4 === 3 ? -2 : 2)}`);
  return [`${points.length} 2 0 0`, ...points, `${segments.length} 0`, ...segments, "1", "1 0.45 0.45", ""].join("\n");
}

/** Both read one .poly file, are given the same bounds, and write .node and .ele files. They take turns. */
function besideTriangle(folder) {
  const task = "the plate from .poly to .ele, beside Triangle, s";
  const triangle = findProgram("triangle");
  if (!triangle) return { task, ...skipped("Triangle") };
  writeFileSync(join(folder, "plate.poly"), polyFile());
  const bounds = ["--min-angle", 30, "--max-area", MAX_AREA];
  const programs = [
    { stem: "ours", command: [process.execPath, [cli, "mesh", "plate.poly", ...bounds, "--out", "ours.ele"]] },
    { stem: "plate.1", command: [triangle, [`-pq30a${MAX_AREA.toFixed(12)}PQ`, "plate.poly"]] },
  ];
  const turns = Array.from({ length: 5 }, () =>
    programs.map(({ command }) => timeProcess(...command, { cwd: folder }).seconds),
  );
  const [trivol, peer] = programs.map(({ stem }, k) => {
    const name = join(folder, `${stem}.ele`);
    const readFile = (file) => (existsSync(file) ? readFileSync(file) : undefined);
    const { mesh } = readMesh(readFile(name), { name, readFile });
    return judged(stem, mesh, median(turns.map((turn) => turn[k])));
  });
  const ratio = trivol.rate / peer.rate;
  return { task, Trivol: trivol.text, peer: peer.text, ratio: rounded(ratio), ...verdict("at least 1", ratio >= 1) };
}

export function run() {
  return [triangulation(), ...inScratchFolder(qualityMeshing), inScratchFolder(besideTriangle)];
}
