// Reads what each entry of the library exports from the declarations in dist/types.
import { join } from "node:path";
import { API, SymbolFlags } from "typescript/sync";
import { readJson, root } from "../files.mjs";

const KINDS = { Function: "Functions", Class: "Classes", Variable: "Constants", Type: "Types" };
const SUPPORTING = "Types that are not exported";
export const GROUPS = [...Object.values(KINDS), SUPPORTING];

/** The text of a declaration, without the words that only a declaration file needs. */
function textOf(handle) {
  const node = handle.resolve();
  return node
    .getText(node.getSourceFile())
    .replace(/^(export )?(declare )?/, "")
    .replace(/^( {4})+/gm, (indent) => " ".repeat(indent.length / 2));
}

/** The types of the library that a declaration names, as a map from each name to its symbol. */
function typesNamedIn(checker, symbol) {
  const found = new Map();
  const visit = (node) => {
    const name = node.typeName ?? node.expression;
    const named = name && checker.getSymbolAtLocation(name);
    const target = named && (named.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named);
    const isNamedType = target && target.flags & (SymbolFlags.Interface | SymbolFlags.TypeAlias | SymbolFlags.Class);
    if (isNamedType && target.declarations.every(({ path }) => path.includes("/dist/types/")))
      found.set(named.name, target);
    node.forEachChild(visit);
  };
  for (const handle of symbol.declarations) visit(handle.resolve());
  return found;
}

function described(checker, symbol, name, group) {
  const types = typesNamedIn(checker, symbol);
  const code = symbol.declarations.map(textOf).join("\n");
  return { id: symbol.id, name, group, code, types, comment: symbol.getDocumentationComment(checker) };
}

/**
 * For each entry, its `name` and its `items`: the exports, and then the types that they name but that no entry exports.
 * An item has its `comment`, its `code`, and the `types` that the code names.
 */
export function entries() {
  const paths = Object.entries(readJson("package.json").exports).filter(([, { types }]) => types);
  const files = paths.map(([, { types }]) => join(root, types));
  const api = new API({ cwd: root });
  try {
    const [{ program, checker }] = api
      .createSnapshot({ openProjects: [join(root, "scripts/site/tsconfig.json")] })
      .getProjects();
    const found = paths.map(([path], k) => {
      const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[k])));
      const items = exports.map((exported) => {
        const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const kind = Object.keys(KINDS).find((flag) => symbol.flags & SymbolFlags[flag]);
        return described(checker, symbol, exported.name, KINDS[kind]);
      });
      return { name: path.slice(2), items };
    });
    const known = new Set(found.flatMap(({ items }) => items.map(({ id }) => id)));
    for (const { items } of found) {
      // The loop reaches the items that it adds.
      for (const { types } of items) {
        for (const symbol of types.values()) {
          if (!known.has(symbol.id)) items.push(described(checker, symbol, symbol.name, SUPPORTING));
          known.add(symbol.id);
        }
      }
    }
    return found;
  } finally {
    api.close();
  }
}
