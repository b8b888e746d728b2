// Options of the command line that stand for entries of a case.
import { describeMistake, InputError, tensorRows } from "#input";

/** An entry of the case that the command line gives, and the words that name it in a mistake. */
export interface Argument {
  path: string[];
  value: unknown;
  label: string[];
}

/** `--tensor` as XX,XY,YY, as [XX, XY, YY] or as [[XX, XY], [XY, YY]]. Each entry is an expression. */
export function tensorArgument(text: string): Argument {
  const parsed = listOf(text);
  const value = tensorRows(parsed.length === 1 ? parsed[0] : parsed);
  if (!value) {
    throw new InputError("give three entries, XX,XY,YY, as in 2,0.5,1, or two rows, as in [[2,0.5],[0.5,1]].", [
      "--tensor",
    ]);
  }
  return { path: ["equation", "diffusion"], value, label: ["--tensor"] };
}

function listOf(text: string): unknown[] {
  return splitOutsideBrackets(text)
    .map((part) => part.trim())
    .map((part) => (part.startsWith("[") && part.endsWith("]") ? listOf(part.slice(1, -1)) : part));
}

/** A comma inside brackets belongs to an expression or a row. */
function splitOutsideBrackets(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const letter of text) {
    depth += Number("([".includes(letter)) - Number(")]".includes(letter));
    if (letter === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += letter;
  }
  return parts;
}

/** Throws the mistakes that lie in the command line, if there are any, under the names that the user typed. */
export function blameArguments({ mistakes }: InputError, given: Argument[]): void {
  const lines = mistakes.flatMap(({ path, message }) => {
    const argument = given.find((entry) => entry.path.every((key, k) => key === path[k]));
    return argument ? [describeMistake({ path: argument.label, message })] : [];
  });
  if (lines.length > 0) throw new InputError([...new Set(lines)].join("\n"));
}
