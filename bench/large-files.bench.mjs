// Each row is a process of its own: this file, with the name of a job and a folder.
import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadCase } from "../dist/case.js";
import { matrixMarketPieces } from "../dist/fvm.js";
import { grid, readGeometry, writeGmsh, writeTriangle, writeVtu } from "../dist/mesh.js";
import { benchFile, inScratchFolder, rounded, timeProcess, verdict } from "./measure.mjs";

export const title = "Files at the limits: written, read back or refused, with the making of each file";
const LONGEST_STRING = 2 ** 29;

/** Just under ten million nodes. */
const largest = () => grid({ x: [0, 1], y: [0, 1], cells: 3161 });

function comesBack(write, name) {
  const mesh = largest();
  const files = write(mesh);
  const back = readGeometry(files[name], { name, readFile: (sibling) => files[sibling] }).mesh;
  const isSame = back.triangles.length === mesh.triangles.length && mesh.points.every((x, k) => x === back.points[k]);
  return isSame && files[name].length > LONGEST_STRING;
}

function tableOf(file, count, rowOf) {
  writeFileSync(file, "x,y,u\n");
  for (let first = 0; first < count; first += 1e5) {
    appendFileSync(file, Array.from({ length: Math.min(1e5, count - first) }, (_, k) => rowOf(first + k)).join(""));
  }
  return readFileSync(file);
}

const jobs = {
  "a JSON case of 17 MB is read within 1 GB"() {
    const outer = Array.from({ length: 1.3e6 }, (_, k) => `[${k},${100 + (k % 900)}]`).join(",");
    const { data } = loadCase(`{"mesh": {"polygon": {"outer": [${outer}]}}}`);
    return data.mesh.polygon.outer.length === 1.3e6 && process.resourceUsage().maxRSS * 1024 < 1e9;
  },
  "10,000,001 points are refused"(file) {
    try {
      readGeometry(tableOf(file, 1e7 + 1, (k) => `${k % 4000},${Math.floor(k / 4000)},0\n`));
      return false;
    } catch ({ message }) {
      return message.includes("10,000,001 nodes");
    }
  },
  "a .vtu of ten million nodes comes back": () => comesBack((mesh) => ({ "m.vtu": writeVtu(mesh) }), "m.vtu"),
  "a .mtx of three million rows is written"(file) {
    const rowStart = new Int32Array(3e6 + 1).map((_, i) => 7 * i);
    const columns = new Int32Array(21e6).map((_, k) => (Math.floor(k / 7) + (k % 7)) % 3e6);
    const values = new Float64Array(21e6).fill(-1 / 3);
    for (const piece of matrixMarketPieces({ rowStart, columns, values })) appendFileSync(file, piece);
    return statSync(file).size > LONGEST_STRING;
  },
  "a table of ten million points is read"(file) {
    const table = tableOf(file, 1e7, (k) => `${k}.3333333333,${k % 977}.66666666666666,0.3333333333333333\n`);
    return readGeometry(table).points.length === 2e7 && table.length > LONGEST_STRING;
  },
  "an .ele of ten million nodes comes back": () =>
    comesBack(
      (mesh) => Object.fromEntries(Object.entries(writeTriangle(mesh)).map(([kind, bytes]) => [`m.${kind}`, bytes])),
      "m.ele",
    ),
  "a .msh of ten million nodes comes back": () => comesBack((mesh) => ({ "m.msh": writeGmsh(mesh) }), "m.msh"),
};

export function run() {
  return Object.keys(jobs).map((job) =>
    inScratchFolder((folder) => {
      const args = [benchFile("large-files.bench.mjs"), job, folder];
      const { seconds, megabytes, stdout } = timeProcess(process.execPath, args, { memory: true });
      return { seconds: rounded(seconds), megabytes: rounded(megabytes), ...verdict(job, stdout.trim() === "true") };
    }),
  );
}

const [job, folder] = process.argv.slice(2);
if (Object.hasOwn(jobs, job)) console.log(jobs[job](join(folder, "file")));
