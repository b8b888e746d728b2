// Reads the steps of a tutorial, so that they can be run.

/** The words of a command line, as a shell would split them. Only single quotes are understood. */
const wordsOf = (line) => line.match(/(?:[^\s']|'[^']*')+/g).map((word) => word.replaceAll("'", ""));

/**
 * The steps of a tutorial, in order. Each is a `program` in TypeScript or the `args` of one `trivol` command, and has the
 * lines of any `text` block that follows it as what it `prints`.
 */
export function stepsIn(markdown) {
  const steps = [];
  for (const [, language, code] of markdown.matchAll(/^```(\w+)\n([\s\S]*?)^```/gm)) {
    const lines = code.replaceAll("\\\n", "").split("\n").filter(Boolean);
    if (language === "ts") steps.push({ program: code, prints: [] });
    if (language === "sh") steps.push(...lines.map((line) => ({ args: wordsOf(line).slice(1), prints: [] })));
    if (language === "text") steps.at(-1).prints.push(...lines);
  }
  return steps;
}

/** The names of the figures that a tutorial makes and shows. They are kept in `pictures/` beside it. */
export const picturesIn = (markdown) => Array.from(markdown.matchAll(/\]\(pictures\/(.+?)\)/g), (match) => match[1]);
