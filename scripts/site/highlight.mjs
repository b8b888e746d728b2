// Colours the comments, strings, keywords and keys of a block of code.
import { escaped } from "./html.mjs";

const STRING = /(?<string>"[^"\n]*"|'[^'\n]*'|`[^`]*`)/;
const HASH_COMMENT = /(?<comment>(?<=^|\s)#.*)/;
const SCRIPT = [
  /(?<comment>\/\/.*|\/\*[\s\S]*?\*\/)/,
  STRING,
  /\b(?<keyword>import|export|from|const|let|function|return|for|of|if|new|await|type|interface|class|extends)\b(?!\??:)/,
];
const TOKENS = {
  ts: SCRIPT,
  js: SCRIPT,
  yaml: [HASH_COMMENT, STRING, /(?<keyword>[\w.]+)(?=:\s)/],
  sh: [HASH_COMMENT, STRING],
};

/** The code as HTML. `plain` makes the HTML of the text between the tokens. */
export function highlighted(code, language, plain = escaped) {
  if (!TOKENS[language]) return plain(code);
  const pattern = new RegExp(TOKENS[language].map(({ source }) => source).join("|"), "gm");
  let [html, end] = ["", 0];
  for (const match of code.matchAll(pattern)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    html += `${plain(code.slice(end, match.index))}<span class="${kind}">${escaped(match[0])}</span>`;
    end = match.index + match[0].length;
  }
  return html + plain(code.slice(end));
}
