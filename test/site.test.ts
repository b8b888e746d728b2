import { posix } from "node:path";
import { expect, test } from "vitest";
import { outputsOf, WORKBENCH } from "../scripts/site/addresses.mjs";
import { examples } from "../scripts/site/examples.mjs";
import { GALLERY, rowsIn } from "../scripts/site/gallery.mjs";
import { readText } from "../scripts/site/manual.mjs";
import { textFiles } from "../scripts/site/text.mjs";

const files = textFiles();
const shown = examples().filter(({ isInGallery }) => isInGallery);

test("every link and picture of the site leads to a file and an anchor in it", () => {
  const solved = new Set([WORKBENCH, ...shown.flatMap(({ file }) => Object.values(outputsOf(file)))]);
  const pages = [...files].filter(([address]) => address.endsWith(".html"));
  const dead = pages.flatMap(([address, html]) =>
    Array.from(html.matchAll(/ (?:href="(?!https:|data:)|src=")([^"]*)"/g), (match) => decodeURI(match[1]))
      .filter((link) => {
        const [path, anchor] = link.split("#");
        const target = path ? posix.join(posix.dirname(address), path) : address;
        return anchor ? !files.get(target)?.includes(` id="${anchor}"`) : !files.has(target) && !solved.has(target);
      })
      .map((link) => `${address}: ${link}`),
  );
  expect(dead).toEqual([]);
});

test("the gallery lists every example once", () => {
  const listed = rowsIn(readText(GALLERY)).map(({ file }) => file);
  expect(listed.sort()).toEqual(shown.map(({ file }) => file));
});

test("the references have signatures, comments and keys", () => {
  const textOf = (address) => files.get(address).replace(/<[^>]*>/g, "");
  expect(textOf("reference/fvm.html")).toMatch(/Solves a steady .*\s+function solve\(mesh: Mesh, /);
  expect(files.get("reference/fvm.html")).toContain('<a href="mesh.html#Mesh">Mesh</a>');
  expect(textOf("reference/solve-keys.html")).toContain("boundary.NAME.robin.ambient number, expression");
  expect(textOf("reference/price-keys.html")).toMatch(/model\.volOfVariance .* with the type heston/);
});
