// FAMILY=corner keeps one family, COUNT=20 the first so many, and INDEX=7 shows one problem's case and rounds.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { solveCase } from "../dist/case.js";
import { familyNames, manufactured } from "./manufactured.mjs";
import { median, rounded, verdict } from "./measure.mjs";

export const title = "Manufactured problems, each solved to a tolerance, beside their exact solutions";
const PROBLEMS = 200;

function chosenIndices({ FAMILY, COUNT, INDEX }) {
  for (const [name, text] of Object.entries({ COUNT, INDEX })) {
    if (text && !/^\d+$/.test(text)) throw new Error(`${name} is "${text}". Give a whole number.`);
  }
  if (INDEX) return [Number(INDEX)];
  const [first, stride] = FAMILY ? [familyNames.indexOf(FAMILY), familyNames.length] : [0, 1];
  if (first < 0) throw new Error(`There is no family "${FAMILY}". There are: ${familyNames.join(", ")}.`);
  return Array.from({ length: Number(COUNT || PROBLEMS / stride) }, (_, k) => first + stride * k);
}

/** The true error and its estimate: of the field, or the largest of each over the probes or the sides. */
function errorsOf({ asked, exact }, report) {
  if (asked === "field") return { error: report.error.rms, estimate: report.errorEstimate.field };
  const largest = (value) => Math.max(...Object.keys(exact[asked]).map(value));
  return {
    error: largest((name) => Math.abs(report[asked][name] - exact[asked][name])),
    estimate: largest((name) => report.errorEstimate[asked][name]),
  };
}

function attempt(problem, isShown) {
  const { index, family, data, asked, tolerance, exact } = problem;
  if (isShown) console.log(JSON.stringify(data, null, 2));
  const start = performance.now();
  const outcome = { family };
  try {
    const { report } = solveCase(data);
    const { error, estimate } = errorsOf(problem, report);
    Object.assign(outcome, { ratio: error / tolerance, effectivity: estimate / error, nodes: report.mesh.nodes });
    if (isShown) {
      console.table(report.rounds);
      console.log({ exact: exact[asked], found: report[asked], error, estimates: report.errorEstimate });
    }
  } catch (error) {
    outcome.refusal = `${error.name}: ${error.message}`;
  }
  if (!(outcome.ratio <= 1)) {
    const miss = outcome.refusal ?? `off by ${rounded(outcome.ratio)} tolerances`;
    console.error(`problem ${index} (${family}, ${asked}): ${miss}`);
  }
  return { ...outcome, seconds: (performance.now() - start) / 1000 };
}

function rowOf(family, attempts) {
  const solved = attempts.filter(({ refusal }) => refusal === undefined);
  const figure = (key, pick, among = solved) => (among.length > 0 ? rounded(pick(among.map((one) => one[key]))) : "");
  const [least, most] = [(values) => Math.min(...values), (values) => Math.max(...values)];
  return {
    family,
    problems: attempts.length,
    "within, %": rounded((100 * solved.filter(({ ratio }) => ratio <= 1).length) / attempts.length),
    "worst error / tolerance": figure("ratio", most),
    refused: attempts.length - solved.length,
    "estimate / error": figure("effectivity", median),
    least: figure("effectivity", least),
    most: figure("effectivity", most),
    nodes: figure("nodes", median),
    "median, s": figure("seconds", median, attempts),
    "longest, s": figure("seconds", most, attempts),
  };
}

/** Each core takes the next problem as it finishes one. */
async function attemptAll(indices) {
  const attempts = [];
  const queue = indices.values();
  const drain = async () => {
    const worker = new Worker(new URL(import.meta.url));
    for (const index of queue) {
      worker.postMessage(index);
      attempts.push((await once(worker, "message"))[0]);
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
  return attempts;
}

if (!isMainThread) parentPort.on("message", (index) => parentPort.postMessage(attempt(manufactured(index), false)));

export async function run() {
  const indices = chosenIndices(process.env);
  const attempts = process.env.INDEX ? [attempt(manufactured(indices[0]), true)] : await attemptAll(indices);
  const ofFamily = (name) => attempts.filter(({ family }) => family === name);
  const rows = familyNames.filter((name) => ofFamily(name).length > 0).map((name) => rowOf(name, ofFamily(name)));
  const all = rowOf("all", attempts);
  const isMet = all["within, %"] >= 98 && !attempts.some(({ ratio }) => ratio > 3 || Number.isNaN(ratio));
  return [...rows, { ...all, ...verdict("98% within, none past 3", isMet) }];
}
