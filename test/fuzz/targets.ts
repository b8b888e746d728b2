import { ok } from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { loadCase, meshCase, planStudy, priceCase, solveCase } from "trivol/case";
import { checkMesh, type Mesh, readGeometry } from "trivol/mesh";
import { InputError, SolverError } from "#input";
import { unreadData } from "../../packages/case/src/data/unread.ts";
import { compileExpression } from "../../packages/case/src/expression/expression.ts";
import { isPriceCase } from "../../packages/case/src/load/kind.ts";
import { checkCase } from "../../packages/case/src/schema/schema.ts";
import type { Files } from "../../packages/mesh/test/dialects.ts";
import { drawings } from "../../packages/mesh/test/drawings.ts";
import { checkRequest } from "../../packages/pricing/src/request/schema.ts";
import * as corpus from "./corpus.ts";
import { mutate, pick, randomStream } from "./mutate.ts";

/** A reader under test. `read` is given the first of the files, and asserts that what it makes of them is valid. */
interface Target {
  readonly originals: readonly Files[];
  read(content: Uint8Array | string, name: string, files: Files): unknown;
}

export const targets: Record<string, Target> = {
  meshes: {
    originals: corpus.meshes,
    read(content, name, files) {
      // The length stands in for a coin, so that the same input is always read alike.
      const [arrays, weld] = [content.length % 2 === 0, content.length % 3 === 0];
      const geometry = readGeometry(content, { name, arrays, weld, readFile: (sibling) => files[sibling] });
      if (geometry.kind !== "mesh") return;
      assertValid(geometry.mesh);
      for (const values of Object.values(geometry.fields)) ok(2 * values.length === geometry.mesh.points.length);
      assertFinite(geometry.fields);
    },
  },
  points: {
    originals: corpus.pointsAndOutlines,
    read(_, file, files) {
      const { mesh, report } = meshCase({ mesh: { file } }, { readFile: (name) => files[name] });
      assertValid(mesh);
      assertFinite(report.area);
    },
  },
  drawings: {
    originals: drawings,
    read: (content, name, files) => targets.points.read(content, name, files),
  },
  expressions: {
    originals: corpus.expressions,
    read(content) {
      const compiled = compileExpression(Buffer.from(content).toString(), new Map([["width", 0.15]]));
      if (typeof compiled === "number") assertFinite(compiled);
      else ok(typeof compiled(0.3, 0.4, 0.5) === "number");
    },
  },
  examples: {
    originals: corpus.examples,
    read: (content, name) =>
      loadCase(content, { name }).withPlaces((data) =>
        isPriceCase(data) ? checkRequest(data) : checkCase(data, unreadData(data)),
      ),
  },
  cases: {
    originals: corpus.smallCases,
    read: (content, name) =>
      loadCase(content, { name }).withPlaces(async (data) => {
        if (isPriceCase(data)) return assertFinite((await priceCase(data)).report);
        const { solution, report } = solveCase(data);
        assertFinite({ values: solution.values, ...report });
      }),
  },
  studies: {
    originals: corpus.studies,
    async read(content, name) {
      const readCase = (path: string) => {
        const found = [`examples/${path}`, `examples/papers/${path}`].find(existsSync);
        return found && /\.(yaml|csv)$/.test(found) ? { name: path, content: readFileSync(found) } : undefined;
      };
      ok((await planStudy(content, { name, readCase })).runs.length > 0);
    },
  },
};

/** The checker's complaint is an InputError, which must not pass for a refusal. */
function assertValid(mesh: Mesh): void {
  try {
    checkMesh(mesh);
  } catch (error) {
    throw new Error(`An invalid mesh was accepted: ${error}`);
  }
}

function assertFinite(value: unknown, path = "result"): void {
  if (typeof value === "number") ok(Number.isFinite(value), `${path} is ${value}`);
  if (typeof value !== "object" || value === null) return;
  for (const [key, entry] of Object.entries(value)) assertFinite(entry, `${path}.${key}`);
}

/** One of a target's originals, with one of its files mutated. The same arguments give the same files. */
export function inputOf(target: string, seed: number, index: number): Files {
  const random = randomStream(seed, index);
  const files = pick(random, targets[target].originals);
  const name = pick(random, Object.keys(files));
  return { ...files, [name]: mutate(files[name], random) };
}

/** Whether the files give a valid result, as opposed to a typed error. Anything else is thrown. */
export async function accepts(target: string, files: Files): Promise<boolean> {
  const [[name, content]] = Object.entries(files);
  try {
    await targets[target].read(content, name, files);
    return true;
  } catch (error) {
    if (error instanceof InputError || error instanceof SolverError) return false;
    throw error;
  }
}
