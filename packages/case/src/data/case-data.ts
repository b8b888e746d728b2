// The names that a case's `data` and the arrays of its mesh's file give to its expressions.
import { type Dataset, type Mesh, type MeshArray, meshData, readData, readGeometry, triangulate } from "trivol/mesh";
import * as z from "zod/mini";
import { decodeText, entryAt, InputError, isMapping, type Mistake, mistakesOf, type Path, sharingTraits } from "#input";
import { arrayIn } from "#mesh";
import type { DataNames } from "../expression/expression.ts";
import { checkName } from "../expression/parameters.ts";
import { buildMesh } from "../mesh/build-mesh.ts";
import { contentOf, type FileReader } from "../mesh/mesh-source.ts";
import { tableFields } from "../mesh/table.ts";
import { dataEntry } from "../schema/data-schema.ts";
import { underKeys } from "../schema/paths.ts";
import { checkMeshCase } from "../schema/schema.ts";
import { unreadData } from "./unread.ts";

/** Each file is read when its name is first used. */
export class CaseData implements DataNames {
  private readonly given: unknown;
  private readonly readFile: FileReader | undefined;
  private readonly entries: Readonly<Record<string, unknown>>;
  private readonly opened = new Map<string, Dataset>();
  private readonly cellArrays: Float64Array[] = [];
  private fault?: Mistake;
  private own?: { mesh?: Mesh; arrays: Record<string, MeshArray> };

  constructor(given: unknown, readFile?: FileReader) {
    const entries = entryAt(given, ["data"]);
    this.given = given;
    this.readFile = readFile;
    this.entries = isMapping(entries) ? entries : {};
  }

  names(): string[] {
    return [...Object.keys(this.entries), ...Object.keys(this.ownFile().arrays).filter((name) => name !== "u")];
  }

  find(name: string): Dataset | undefined {
    if (!this.opened.has(name) && (Object.hasOwn(this.entries, name) || this.names().includes(name))) {
      // The place of a mistake here is that of the expression.
      const [mistake] = mistakesOf(() => this.open(name));
      if (mistake) throw new InputError(`${mistake.path.join(".")}: ${mistake.message}`);
    }
    return this.opened.get(name);
  }

  excuse(): string {
    return this.fault ? ` The arrays of mesh.file are not known: ${this.fault.message}` : "";
  }

  /** Reads every entry of `data`. A faulty one counts as 1, so that the expressions that use it can still be judged. */
  readAll(): Mistake[] {
    return Object.keys(this.entries).flatMap((name) => {
      this.opened.set(name, FAULTY);
      return mistakesOf(() => this.open(name));
    });
  }

  /** The edges of the mesh's file across which a cell array in use jumps. */
  jumps({ twins }: Mesh): Int32Array {
    const differs = (edge: number) =>
      this.cellArrays.some((values) => !Object.is(values[Math.floor(edge / 3)], values[Math.floor(twins[edge] / 3)]));
    if (this.cellArrays.length === 0) return new Int32Array();
    return twins.map((_, edge) => edge).filter((edge) => twins[edge] > edge && differs(edge));
  }

  /** Of data that have been used far outside their extent. */
  warnings(): string[] {
    return [...this.opened].flatMap(([name, data]) => {
      const warning = data.warning();
      return warning ? [`${this.pathOf(name).join(".")}: ${warning}`] : [];
    });
  }

  private pathOf(name: string): Path {
    return Object.hasOwn(this.entries, name) ? ["data", name] : ["mesh", "file"];
  }

  private open(name: string): void {
    const path = this.pathOf(name);
    const meshFile = String(entryAt(this.given, ["mesh", "file"]));
    const data = underKeys(
      (below) => [...path, ...below],
      () => (path[0] === "data" ? this.read(name, meshFile) : this.ownArray(`"${name}" of ${meshFile}`, name)),
    );
    const valueAt = (x: number, y: number, t?: number): number => {
      try {
        return data(x, y, t);
      } catch (error) {
        throw error instanceof InputError ? new InputError(error.message, path) : error;
      }
    };
    this.opened.set(name, Object.assign(sharingTraits(valueAt, data), { warning: data.warning }));
  }

  private read(name: string, meshFile: string): Dataset {
    checkName(name, "data");
    if (name === "u" || entryAt(this.given, ["parameters", name]) !== undefined)
      throw new InputError(`${name} is already ${name === "u" ? "the solution" : "a parameter"}. Rename the data.`);
    // The schema reports an entry of the wrong shape.
    const { data: keys } = z.safeParse(dataEntry, this.entries[name]);
    if (!keys) return FAULTY;
    const { file, column, field } = keys;
    if (file === meshFile && column === undefined && this.ownFile().mesh) return this.ownArray(file, field);
    const content = underKeys(
      () => ["file"],
      () => contentOf(file, this.readFile),
    );
    return readData(content, { name: file, column, field });
  }

  private ownArray(name: string, field?: string): Dataset {
    const own = this.ownFile();
    const array = arrayIn(own, name, field);
    if (array.on === "triangles") this.cellArrays.push(array.values);
    return meshData(own.mesh as Mesh, array, { name });
  }

  /** The arrays move with the mesh. A table's columns are arrays at its points. */
  private ownFile() {
    if (this.own) return this.own;
    this.own = { arrays: {} };
    const { given, readFile } = this;
    const [file, transform, rotate, weld] = ["file", "transform", "rotate", "weld"].map((key) =>
      entryAt(given, ["mesh", key]),
    );
    if (typeof file !== "string") return this.own;
    [this.fault] = mistakesOf(() => {
      const content = contentOf(file, readFile);
      const geometry = readGeometry(content, { name: file, readFile, arrays: true, weld: weld === true });
      const isTable = geometry.kind === "points" && /\.([ct]sv|txt|dat|xyz)$/i.test(file);
      const reading = isTable ? tableArrays(decodeText(content), file, geometry.points) : geometry;
      if (!("mesh" in reading)) return;
      const placed = () => {
        const keys = checkMeshCase(
          { ...(given as object), mesh: { file, transform, rotate, weld } },
          unreadData(given),
        );
        return buildMesh(keys, { readFile }).domain.placed;
      };
      const isMoved = transform !== undefined || rotate !== undefined;
      this.own = { mesh: isMoved ? placed() : reading.mesh, arrays: reading.arrays ?? {} };
    });
    return this.own;
  }
}

function tableArrays(text: string, file: string, points: Float64Array) {
  const { mesh } = triangulate(points);
  const fields = Object.entries(tableFields(text, file, mesh));
  return { mesh, arrays: Object.fromEntries(fields.map(([name, values]) => [name, { values }])) };
}

const FAULTY: Dataset = Object.assign(() => 1, { warning: () => undefined });
