// The types of the public interface. A place, such as an argument or a member, holds one of a few kinds of value:
// `number`, `word`, `Mesh`, `readonly array`, `[number, number]`, `{its, required, keys}`, `function(2)`...
import { SymbolFlags, TypeFlags } from "typescript/sync";

const OPPOSITE = { takes: "gives", gives: "takes" };
const partsOf = (type) => (type.isUnionType() ? type.getTypes() : [type]);
const sorted = (words) => [...new Set(words)].sort();

function isRequired(parameter) {
  const node = parameter.valueDeclaration?.resolve();
  return !(node?.questionToken || node?.initializer || node?.dotDotDotToken);
}

/**
 * For each place that a user can reach from `exports`, its `kinds` and its `roles`: whether the library "takes" the
 * value from the user, "gives" it, or both. An exported type is described once, under its own name.
 */
export function placesIn(checker, exports, isOurs) {
  const types = exports.filter(({ isType }) => isType);
  const places = new Map();
  const described = new Set();

  function kindOf(type, isNamed = true) {
    if (type.isStringLiteralType()) return "word";
    if (!type.isObjectType() && !type.isIntersectionType()) {
      return type.flags & TypeFlags.Any ? "unknown" : checker.typeToString(type);
    }
    const named = isNamed && types.find((other) => other.type.id === type.id);
    if (named) return named.name;
    if (type.isTupleType()) {
      const items = checker.getTypeArguments(type).map((item) => sorted(partsOf(item).map((part) => kindOf(part))));
      return `${type.getTarget().readonly ? "readonly " : ""}[${items.map((kinds) => kinds.join("/")).join(", ")}]`;
    }
    const symbol = type.getSymbol();
    if (symbol?.flags & SymbolFlags.Interface && !isOurs(symbol)) {
      return { Array: "array", ReadonlyArray: "readonly array" }[symbol.name] ?? symbol.name;
    }
    const counts = type.getCallSignatures().map((signature) => signature.getParameters().filter(isRequired).length);
    if (counts.length > 0) return `function(${Math.min(...counts)})`;
    const required = type.getProperties().filter((member) => isOurs(member) && !(member.flags & SymbolFlags.Optional));
    return `{${sorted(required.map(({ name }) => name)).join(", ")}}`;
  }

  const members = new Map();
  function membersOf(type) {
    const hasMembers = type.isObjectType() || type.isIntersectionType();
    if (!members.has(type.id)) members.set(type.id, hasMembers ? type.getProperties().filter(isOurs) : []);
    return members.get(type.id);
  }

  /** Pairs of kinds of which the first may stand for the second, because this type extends an exported one. */
  function standInsOf(type, kind) {
    const own = membersOf(type);
    return types.flatMap(({ name, type: base }) => {
      // Two entries may each have a type of one name, and one of them may do for the other.
      if (type.getSymbol()?.name === name && base.id !== type.id && checker.isTypeAssignableTo(base, type))
        return [`${name} for ${kind}`];
      const inherited = membersOf(base).map(({ id }) => id);
      const added = own.filter(({ id }) => !inherited.includes(id));
      if (inherited.length === 0 || own.length - added.length < inherited.length) return [];
      const addsNoNeed = added.every(({ flags }) => flags & SymbolFlags.Optional);
      return [`${kind} for ${name}`, ...(addsNoNeed ? [`${name} for ${kind}`] : [])];
    });
  }

  function describe(exported, role) {
    if (described.has(`${exported.path} ${role}`)) return;
    described.add(`${exported.path} ${role}`);
    visit(exported.type, exported.path, role, [], exported);
  }

  function visit(type, path, role, above, self) {
    if (!places.has(path)) places.set(path, { kinds: new Set(), roles: new Set(), standIns: new Set() });
    const { kinds, roles, standIns } = places.get(path);
    const parts = partsOf(type);
    roles.add(role);
    for (const part of parts) {
      const kind = kindOf(part, part.id !== self?.type.id);
      kinds.add(kind);
      for (const pair of standInsOf(part, kind)) standIns.add(pair);
    }
    // A union of the exports is dissolved in any larger one, so it is recognised by its parts.
    const ids = parts.map(({ id }) => id);
    const within = types.filter((other) => partsOf(other.type).every(({ id }) => ids.includes(id)));
    for (const other of within) describe(other, role);
    if (!self && within.some((other) => other.type.id === type.id)) return;
    for (const part of parts) {
      const isNamed = part.id !== self?.type.id && within.some((other) => other.type.id === part.id);
      if (!isNamed && !above.includes(part.id)) enter(part, path, role, [...above, part.id]);
    }
  }

  function enter(type, path, role, above) {
    if (!type.isObjectType() && !type.isIntersectionType()) return;
    const item = type.getNumberIndexType() ?? type.getStringIndexType();
    if (item) visit(item, `${path}[]`, role, above);
    else if (type.isTypeReference() && !isOurs(type.getSymbol())) {
      for (const [k, argument] of checker.getTypeArguments(type).entries())
        visit(argument, `${path}<${k}>`, role, above);
    }
    for (const signature of type.getCallSignatures()) {
      for (const [k, parameter] of signature.getParameters().entries()) {
        visit(checker.getTypeOfSymbol(parameter), `${path}(${k})`, OPPOSITE[role], above);
        if (!isRequired(parameter)) places.get(`${path}(${k})`).kinds.add("undefined");
      }
      visit(checker.getReturnTypeOfSignature(signature), `${path}()`, role, above);
    }
    for (const member of type.getProperties().filter(isOurs)) {
      visit(checker.getTypeOfSymbol(member), `${path}.${member.name}`, role, above);
    }
  }

  for (const exported of exports) if (!exported.isType || exported.kind === "Class") describe(exported, "gives");
  // A type that no function mentions might be used either way.
  for (const exported of types.filter(({ path }) => !places.has(path))) {
    for (const role of ["takes", "gives"]) describe(exported, role);
  }
  return places;
}

export function typeLines(places) {
  return [...places].flatMap(([path, { kinds, roles }]) =>
    Array.from(roles, (role) => `${path} ${role} ${sorted(kinds).join(" | ").replace("false | true", "boolean")}`),
  );
}

/** Whether a value of one kind may stand where the other is expected. */
function fits(kind, expected) {
  if ([kind, `readonly ${kind}`, "unknown"].includes(expected)) return true;
  if (kind.startsWith("{") && expected.startsWith("{")) {
    const keys = (text) => text.match(/[^{}, ]+/g) ?? [];
    return keys(expected).every((key) => keys(kind).includes(key));
  }
  const [needed, passed] = [kind, expected].map((text) => Number(text.match(/^function\((\d+)\)$/)?.[1]));
  const narrower = {
    string: /^word$/,
    number: /^-?\d/,
    array: /^\[/,
    "readonly array": /^(readonly )?\[/,
    ArrayLike: /(array|\dArray|\])$/,
  };
  return needed <= passed || Boolean(narrower[expected]?.test(kind));
}

/** Whether the present `places` keep a promise of a type: they may take more than it says, and give less. */
export function keepsType(places, line) {
  const [, path, role, text] = line.match(/^(\S+ \S+) (takes|gives|=) (.+)$/) ?? [];
  if (!places.has(path)) return false;
  const present = [...places.get(path).kinds];
  if (role === "=") return present.includes("string") && !places.get(path).roles.has("gives");
  const promised = text.split(" | ").flatMap((kind) => (kind === "boolean" ? ["false", "true"] : kind));
  const [given, expected] = role === "takes" ? [promised, present] : [present, promised];
  const { standIns } = places.get(path);
  return given.every((kind) => expected.some((other) => fits(kind, other) || standIns.has(`${kind} for ${other}`)));
}
