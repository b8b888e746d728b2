// What is known of each example from its file alone.
import { isExample } from "./addresses.mjs";
import { pathsIn, readText } from "./manual.mjs";

/** The command that runs a file: `node`, or one of Trivol's. */
function commandFor(file, text) {
  if (file.endsWith(".mjs")) return "node";
  if (/^case:/m.test(text)) return "study";
  return /^contract:/m.test(text) ? "price" : "solve";
}

/** Every example. Those directly in `examples/` are in the gallery, and the rest reproduce the papers. */
export function examples() {
  return pathsIn("examples")
    .filter(isExample)
    .map((file) => {
      const text = readText(file);
      const command = commandFor(file, text);
      return { file, text, command, isInGallery: file.split("/").length === 2 };
    });
}
