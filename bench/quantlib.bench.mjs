import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { price } from "../dist/pricing.js";
import {
  cli,
  findPython,
  inScratchFolder,
  median,
  rounded,
  skipped,
  timeCalls,
  timeProcess,
  verdict,
} from "./measure.mjs";

export const title =
  "Prices to a tolerance beside QuantLib's finite differences: warm medians, and the command from cold";

const pair = { type: "black-scholes", rate: 0.05, spot: [40, 40], volatility: [0.1, 0.3], correlation: 0.7 };
const heston = {
  ...{ type: "heston", rate: 0.1, spot: 10, variance: 0.0625 },
  ...{ reversion: 5, longVariance: 0.16, volOfVariance: 0.9, correlation: 0.1 },
};
const hestonPut = { type: "put", strike: 10, expiry: 0.25 };

// The European references are Stulz's formula and Heston's integral, and the American ones extrapolated finite differences.
const callOnMax = {
  request: { model: pair, contract: { type: "call", underlying: "max", strike: 40, expiry: 0.25 }, tolerance: 1e-4 },
  reference: 2.8905495877,
};
const putOnMin = {
  request: {
    model: { ...pair, volatility: [0.3, 0.3], correlation: 0.5 },
    contract: { type: "put", underlying: "min", strike: 40, expiry: 0.5, exercise: "american" },
    tolerance: 1e-3,
  },
  reference: 4.3474,
};
const hestonAmerican = {
  request: { model: heston, contract: { ...hestonPut, exercise: "american" }, tolerance: 1e-4 },
  reference: 0.52003,
};
const hestonEuropean = { request: { model: heston, contract: hestonPut, tolerance: 1e-4 }, reference: 0.5014657 };

/**
 * QuantLib's grids are the cheapest found, with the answer in hand, that are within the tolerance and stay so when any
 * one count, or all three, grows by half. Each has the best of the four ADI schemes; a damping step only added error.
 */
const grid = (x, y, steps, scheme = "ModifiedCraigSneyd") => ({ x, y, steps, scheme, damping: 0 });
const contests = [
  { work: "call on the maximum", ...callOnMax, grids: [grid(70, 240, 20)], target: 30 },
  {
    ...{ work: "the same, extrapolated", ...callOnMax, target: 3 },
    ...{ grids: [grid(70, 70, 11), grid(140, 140, 22)], weights: [-1 / 3, 4 / 3] },
  },
  { work: "American put on the minimum", ...putOnMin, grids: [grid(60, 120, 220)], target: 30 },
  { work: "Heston put, American", ...hestonAmerican, grids: [grid(320, 60, 560, "Douglas")], target: 10 },
  { work: "Heston put, European", ...hestonEuropean, grids: [grid(90, 16, 8, "Hundsdorfer")], target: 1 },
];

/** The error of a price, which must be within the tolerance. */
function errorOf(who, value, { work, request, reference }) {
  const error = Math.abs(value - reference);
  if (error <= request.tolerance) return error.toExponential(1);
  throw new Error(`${who} gives ${value} for the ${work}, which is not within ${request.tolerance} of ${reference}.`);
}

function timeCommand(contest) {
  return inScratchFolder((folder) => {
    const file = join(folder, "option.json");
    writeFileSync(file, JSON.stringify(contest.request));
    const { seconds, stdout } = timeProcess(process.execPath, [cli, "price", file, "--json"], { repeats: 3 });
    errorOf("The command", JSON.parse(stdout).price, contest);
    return seconds;
  });
}

function compare(contest, python) {
  const { work, request, grids, weights = [1], target } = contest;
  const ours = timeCalls(() => price(request), { warmUps: 100, repeats: 31 });
  const row = {
    work,
    tolerance: request.tolerance,
    "Trivol, ms": rounded(1000 * ours.seconds),
    error: errorOf("Trivol", ours.result.price, contest),
    "cold, ms": rounded(1000 * timeCommand(contest)),
  };
  if (!python) return { ...row, ...skipped("QuantLib") };
  const peer = python("quantlib.py", [], { input: JSON.stringify({ request, grids, weights, repeats: 6 }) });
  const seconds = median(peer.seconds.slice(1));
  return {
    ...row,
    "QuantLib, ms": rounded(1000 * seconds),
    "its error": errorOf("QuantLib", peer.price, contest),
    "times as fast": rounded(seconds / ours.seconds),
    ...verdict(target, seconds / ours.seconds >= target),
  };
}

export function run() {
  const python = findPython("QuantLib");
  return contests.map((contest) => compare(contest, python));
}
