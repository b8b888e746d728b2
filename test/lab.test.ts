import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { readMesh } from "trivol/mesh";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium, noChromium, openPage } from "./browser.ts";
import { root, scratchFolder, trivol } from "./command.ts";

// u = a everywhere, whatever the mesh.
const level = `
parameters: { a: 2, k: 1, steps: 1 }
mesh: { file: meshes/square.ele }
equation: { diffusion: k }
initial: a
boundary: { default: { value: a } }
time: { end: 1, steps: steps }
`;
const rod = `mesh: { grid: { x: [0, 1], y: [0, 1], cells: 4 } }
equation: { diffusion: 1, source: 6 }
boundary: { left: { value: 0 }, right: { value: 0 } }
`;
const square = {
  "square.node": "5 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n5 0.5 0.5\n",
  "square.ele": "4 3 0\n1 1 2 5\n2 2 3 5\n3 3 4 5\n4 4 1 5\n",
};

describe.skipIf(noChromium)("the page of a case", () => {
  let browser: Browser;
  let page: Page;
  let errors: string[];
  let folder: string;
  const cleanUps = [];
  const poll = (read) => expect.poll(read, { timeout: 20_000 });
  const text = () => page.locator("body").innerText();
  const status = () => page.getByLabel("Lab status").textContent();

  async function type(name, value) {
    await page.getByLabel(`Value of ${name}`, { exact: true }).fill(`${value}`);
    await page.keyboard.press("Enter");
  }

  /** The page's text, with the pointer over the middle of the field. */
  async function hovered() {
    const { x, y, width, height } = await page.locator("canvas").first().boundingBox();
    await page.mouse.move(x + width / 2 + 9, y + height / 2);
    await page.mouse.move(x + width / 2, y + height / 2);
    return text();
  }

  const drop = (files) =>
    page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, content] of Object.entries(files)) dataTransfer.items.add(new File([content], name));
      document.querySelector("main").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, files);

  beforeAll(async () => {
    const meshes = Object.fromEntries(Object.entries(square).map(([name, content]) => [`meshes/${name}`, content]));
    const cwd = scratchFolder({ "level.yaml": level, ...meshes }, (cleanUp) => cleanUps.push(cleanUp));
    folder = cwd;
    [browser] = await Promise.all([launchChromium(), trivol(["solve", "level.yaml", "--out", "page.html"], { cwd })]);
    ({ page, errors } = await openPage(browser));
    await page.goto(pathToFileURL(join(cwd, "page.html")).href);
  }, 60_000);

  afterAll(async () => {
    await browser?.close();
    for (const cleanUp of cleanUps) cleanUp();
  });

  test("solves again on its embedded mesh when a slider moves", async () => {
    await page.getByRole("slider", { name: "a", exact: true }).fill("3.17");
    await poll(status).toBe("Solved");
    await poll(hovered).toMatch(/u\W+3\.17\b/);
  });

  test("shows an error with its place, and keeps the view", async () => {
    await type("k", -1);
    await poll(text).toMatch(/level\.yaml:4:\d+: equation\.diffusion/);
    await poll(hovered).toMatch(/u\W+3\.17\b/);
    await type("k", 1);
    await poll(status).toBe("Solved");
    expect(await text()).not.toContain("equation.diffusion");
  });

  test("cuts a long solve short for a newer one", async () => {
    await page.evaluate(() => {
      const { terminate } = Worker.prototype;
      Worker.prototype.terminate = function () {
        window.terminated = true;
        terminate.call(this);
      };
    });
    await type("steps", 1e6);
    await type("steps", 2);
    await type("a", 7.25);
    await poll(hovered).toMatch(/u\W+7\.25\b/);
    expect(await page.evaluate(() => window.terminated)).toBe(true);
  });

  test("keeps the view when a dropped file cannot be read, and says why, as text", async () => {
    await drop({ "<b id=stray>.ele": square["square.ele"] });
    await poll(text).toContain("<b id=stray>.node");
    expect(await page.locator("#stray").count()).toBe(0);
    await poll(hovered).toMatch(/u\W+7\.25\b/);
  });

  test("opens a dropped mesh with its companion", async () => {
    await drop({ "tile.node": square["square.node"], "tile.ele": square["square.ele"] });
    await poll(() => page.title()).toBe("tile.ele");
    expect(await status()).toBe("");
  });

  test("opens a case through the button, with a lab of its own", async () => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open…").press("Enter")]);
    const buffer = readFileSync(join(root, "examples/jagged-contours.yaml"));
    await chooser.setFiles({ name: "hill.yaml", mimeType: "text/yaml", buffer });
    await poll(() => page.title()).toBe("hill.yaml");
    await page.getByRole("slider", { name: "n", exact: true }).fill("10");
    await poll(text).toContain("121 nodes, 200 triangles");
    await page.getByLabel("Beside it").selectOption("rotated");
    await poll(text).toMatch(/200 triangles\W+\d+ nodes/);
  });

  const edited = () => page.getByLabel("The case").innerText();
  async function write(text) {
    await page.getByLabel("The case").fill(text);
    await page.keyboard.press("Control+Enter");
  }
  async function save(what) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByLabel("Save", { exact: true }).selectOption(what),
    ]);
    const path = join(folder, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  test("writes a moved slider into the case, and solves the case again as it is edited", async () => {
    await page.getByRole("button", { name: "Edit" }).click();
    expect(await edited()).toMatch(/\bn: 10\b/);
    await page.getByLabel("The case").fill(rod);
    // u = 3 x (1 − x) has its top at 3/4.
    await poll(text).toMatch(/max 0\.75\b/);
    expect(await text()).toMatch(
      /0 = \(D∇\)·∇u \+ f[\s\S]*f, source\s+6[\s\S]*On left\s+u = 0[\s\S]*Balance\s+sources 6/,
    );
  });

  test("completes a key, marks a mistake in place, and looks failed", async () => {
    await page.keyboard.press("Control+End");
    await page.keyboard.type("scheme: { conv");
    await page.getByRole("option", { name: "convection" }).waitFor();
    await write(rod.replace("source", "sorce"));
    await poll(status).toBe("Failed");
    expect(await page.locator(".cm-lintRange-error").innerText()).toBe("sorce");
    expect(await page.locator(".trivol-pane").evaluate((pane) => getComputedStyle(pane).filter)).toBe("grayscale(1)");
  });

  test("shows the progress of a run, and stops it", async () => {
    await write(`${rod}time: { end: 1, steps: 1000000 }\n`);
    await poll(() => page.getByLabel("Progress").getAttribute("value")).not.toBeNull();
    await page.getByRole("button", { name: "Stop" }).click();
    expect(await status()).toBe("Stopped");
    await poll(() => page.workers().length).toBe(0);
  });

  test("gives a dropped drawing a case to start from, and takes a table that the case names", async () => {
    await drop({ "pond.wkt": "POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))" });
    await poll(edited).toContain("file: pond.wkt");
    await write(
      "mesh: { file: pond.wkt }\ndata: { rain: { file: rain.csv } }\nequation: { source: rain }\ntime: { end: 1, steps: 2 }\n",
    );
    await poll(status).toBe("Failed");
    await drop({ "rain.csv": "t,rain\n0,4\n1,4\n" });
    await poll(text).toMatch(/integral 8\b/);
  });

  test("saves the case, the results, a figure, and a page that runs with its files", async () => {
    expect(readFileSync(await save("The case"), "utf8")).toContain("source: rain");
    const { fields } = readMesh(readFileSync(await save("The results")), { name: "pond.vtu" });
    for (const value of fields.u) expect(value).toBeCloseTo(4, 9);
    expect(readFileSync(await save("A figure"), "utf8")).toMatch(/^<svg[\s\S]*u at t = 1/);
    await page.goto(pathToFileURL(await save("This page")).href);
    await page.getByRole("button", { name: "Edit" }).click();
    await write((await edited()).replace("end: 1", "end: 0.5"));
    await poll(text).toMatch(/integral 4\b/);
  });

  test("finds the slivers of a dropped mesh, and goes to the worst", async () => {
    await drop({ ...square, "square.node": square["square.node"].replace("0.5 0.5", "0.5 0.01") });
    await page.getByRole("button", { name: "Go to the worst" }).click();
    // Its base angles are atan(0.01 / 0.5).
    await poll(text).toContain("1 of 1: 1.15° near (0.5, 0.00333333)");
    await page.getByLabel("D xy").fill("0.5");
    await page.keyboard.press("Enter");
    await poll(() => page.locator("canvas li").allTextContents()).toContain("η of D = [1, 0.5, 1]");
  });

  test("has had no console errors", () => {
    expect(errors).toEqual([]);
  });
});
