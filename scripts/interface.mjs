// Reads the public interface: the library's from its types, cases' from their schemas, and the command's from its help.
// `npm run interface` adds what is new to docs/interface.txt. It never drops a line, because each is a promise.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { API, SymbolFlags } from "typescript/sync";
import { readJson, root, writeIfChanged } from "./files.mjs";
import { keepsType, placesIn, typeLines } from "./interface-types.mjs";

const LISTING = join(root, "docs/interface.txt");
const HEADER = `# The public interface, a promise a line. "npm run interface" adds to it, and test/interface.test.ts checks it.
# f(0) is the first argument of f, f() its result, a[] an item of a list or a record, and = "word" a value it may have.
# What a place "takes" may widen, and what it "gives" may narrow. {a, b} is an object that must have those keys, and
# function(2) a function that needs two arguments.
`;
const KINDS = ["Class", "Function", "Interface", "TypeAlias", "Variable"];

const isOurs = (symbol) => symbol.declarations.some(({ path }) => !path.replace(root, "/").includes("/node_modules/"));

/** The paths to all that a user can reach in a type. A type in `named` has lines of its own, and is not entered. */
function* pathsIn(checker, type, path, named) {
  const inner = (part, suffix) =>
    named.has(part.id) ? [] : pathsIn(checker, part, path + suffix, new Set(named).add(part.id));

  if (type.isStringLiteralType()) yield `${path} = "${type.value}"`;
  else if (type.isUnionType()) for (const part of type.getTypes()) yield* inner(part, "");
  else if (type.isObjectType() || type.isIntersectionType()) {
    const item = type.getNumberIndexType() ?? type.getStringIndexType();
    if (item) yield* inner(item, "[]");
    if (type.getSymbol()?.name === "Promise") yield* inner(checker.getTypeArguments(type)[0], "");
    for (const signature of type.getCallSignatures()) {
      for (const [k, parameter] of signature.getParameters().entries()) {
        yield `${path}(${k})`;
        yield* inner(checker.getTypeOfSymbol(parameter), `(${k})`);
      }
      yield* inner(checker.getReturnTypeOfSignature(signature), "()");
    }
    for (const member of type.getProperties().filter(isOurs)) {
      yield `${path}.${member.name}`;
      yield* inner(checker.getTypeOfSymbol(member), `.${member.name}`);
    }
  }
}

/** Every export of the given entries. */
function exportsOf({ program, checker }, folder, entries) {
  return entries.flatMap((entry) => {
    const index = checker.getSymbolAtLocation(program.getSourceFile(join(folder, `packages/${entry}/src/index.ts`)));
    return checker.getExportsOfModule(index).map((exported) => {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isType = Boolean(symbol.flags & SymbolFlags.Type);
      return {
        path: `trivol/${entry} ${exported.name}`,
        name: exported.name,
        isType,
        kind: KINDS.find((kind) => symbol.flags & SymbolFlags[kind]).replace("Alias", ""),
        type: isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol),
        isDocumented: symbol.getDocumentationComment(checker) !== "",
      };
    });
  });
}

/** The paths to every key and word that a JSON Schema allows. */
function* keysIn(schema, path) {
  for (const word of schema.enum ?? [schema.const]) if (typeof word === "string") yield `${path} = "${word}"`;
  for (const choice of schema.anyOf ?? schema.oneOf ?? []) yield* keysIn(choice, path);
  for (const item of [schema.items, schema.additionalProperties].flat()) if (item) yield* keysIn(item, `${path}[]`);
  for (const [key, value] of Object.entries(schema.properties ?? {})) {
    yield `${path}.${key}`;
    yield* keysIn(value, `${path}.${key}`);
  }
}

function schemaLines() {
  const files = readdirSync(join(root, "schemas"));
  return files.flatMap((file) => [...keysIn(readJson("schemas", file), `trivol/schemas ${file.split(".")[0]}`)]);
}

function commandLines() {
  const help = (...words) =>
    execFileSync(process.execPath, [join(root, "dist/cli.js"), ...words, "--help"], { encoding: "utf8" });
  const flags = (text) => Array.from(text.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm), (match) => match[1]);
  const overview = help();
  const commands = Array.from(overview.matchAll(/^ {2}([\w-]+) \[options\]/gm), (match) => match[1]);
  return [...flags(overview), ...commands.flatMap((name) => flags(help(name)).map((flag) => `${name} ${flag}`))].map(
    (line) => `trivol ${line}`,
  );
}

/** The interface of the library in `folder`: its `lines`, its typed `places`, and the exports that are `undocumented`. */
export function libraryInterface(folder, entries) {
  const api = new API({ cwd: folder });
  try {
    const [project] = api.createSnapshot({ openProjects: [join(folder, "tsconfig.json")] }).getProjects();
    const exports = exportsOf(project, folder, entries);
    const named = new Set(exports.map(({ type }) => type.id));
    const names = exports.flatMap(({ path, kind, type }) => [
      `${path} ${kind.toLowerCase()}`,
      ...pathsIn(project.checker, type, path, named),
    ]);
    const places = placesIn(project.checker, exports, isOurs);
    const undocumented = exports.filter(({ isDocumented }) => !isDocumented).map(({ path }) => path);
    return { lines: [...names, ...typeLines(places)], places, undocumented };
  } finally {
    api.close();
  }
}

/** The whole interface as it is now, with the command's and the schemas' lines. */
export function presentInterface() {
  const entries = Object.keys(readJson("package.json").exports).flatMap((path) => path.match(/(?<=^\.\/)\w+$/) ?? []);
  const library = libraryInterface(root, entries);
  return { ...library, lines: [...new Set([...commandLines(), ...schemaLines(), ...library.lines])] };
}

/** The `promised` lines that an interface does not keep. */
export function brokenPromises(promised, { lines, places }) {
  const present = new Set(lines);
  return promised.filter((line) => !present.has(line) && !keepsType(places, line));
}

/** The lines of the checked-in listing. */
export function promisedInterface() {
  return existsSync(LISTING) ? readFileSync(LISTING, "utf8").match(/^trivol.*/gm) : [];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const lines = new Set([...promisedInterface(), ...presentInterface().lines]);
  writeIfChanged(LISTING, `${HEADER}${[...lines].sort().join("\n")}\n`);
}
