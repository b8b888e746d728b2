import { readFileSync } from "node:fs";
import { interpolateInferno, interpolateViridis } from "d3-scale-chromatic";
import { buildSync } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { launchChromium, noChromium, openPage } from "./browser.ts";
import { root } from "./command.ts";

/** The component, and counters of what it asks of WebGL. */
const script = `
  import { grid, swapEdges } from "trivol/mesh";
  import { mountViewer } from "./packages/viz/src/viewer.ts";
  const calls = { clear: 0, createBuffer: 0, deleteBuffer: 0 };
  for (const name in calls) {
    const original = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...args) { calls[name]++; return original.apply(this, args); };
  }
  Object.assign(window, {
    grid, swapEdges, calls,
    square: grid({ x: [0, 1], y: [0, 1], cells: 4 }),
    sample: ({ points }, f) => new Float64Array(points.length / 2).map((_, k) => f(points[2 * k], points[2 * k + 1])),
    mount(views, display) {
      window.viewer?.unmount();
      window.viewer = mountViewer(document.querySelector("main"), views, { display });
    },
  });`;

describe.skipIf(noChromium)("the viewer", () => {
  let browser: Browser;
  let page: Page;
  let errors: string[];

  beforeAll(async () => {
    browser = await launchChromium();
    ({ page, errors } = await openPage(browser, { width: 900, height: 480 }));
    const [bundle] = buildSync({
      stdin: { contents: script, resolveDir: root },
      tsconfig: `${root}/tsconfig.json`,
      bundle: true,
      write: false,
    }).outputFiles;
    await page.setContent(
      '<!doctype html><body style="margin: 0"><main style="height: 100vh"></main><h1 hidden>Host</h1>',
    );
    await page.addScriptTag({ content: bundle.text });
  }, 60_000);
  afterAll(() => browser?.close());
  afterEach(() => expect(errors.splice(0)).toEqual([]));

  const drawn = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const run = async (code: string) => {
    await page.evaluate(`{ ${code} }`);
    await drawn();
  };

  /** The numbers of the readout at a pixel of the page: the value, x and y. */
  async function hover(x: number, y: number) {
    await page.mouse.move(x, y);
    const text = await page.locator("output:visible").innerText();
    return text.split("\n").map((line) => Number(line.split(" ").at(-1)?.replace("−", "-")));
  }

  /** What the GPU drew in a pane: the colour at a pixel of the page, and the counts of red and of white pixels. */
  const pixels = (x = 0, y = 0, pane = 0) =>
    page.evaluate(
      ([x, y, pane]) => {
        const canvas = document.querySelectorAll(".trivol-pane")[pane].querySelectorAll("canvas")[1];
        const { left, top, width, height } = canvas.getBoundingClientRect();
        const pen = new OffscreenCanvas(width, height).getContext("2d");
        pen.drawImage(canvas, 0, 0);
        const { data } = pen.getImageData(0, 0, width, height);
        const count = (is) =>
          data.filter((_, k) => k % 4 === 0 && data[k + 3] > 0 && is(data[k], data[k + 1], data[k + 2])).length;
        return {
          colour: [...pen.getImageData(x - left, y - top, 1, 1).data].slice(0, 3),
          red: count((r, g, b) => r > 210 && g < 30 && b < 70),
          white: count((r, g, b) => Math.min(r, g, b) > 200),
        };
      },
      [x, y, pane],
    );

  async function expectColour(x: number, y: number, hex: string) {
    await drawn();
    const { colour } = await pixels(x, y);
    const gaps = colour.map((channel, k) => Math.abs(channel - Number.parseInt(hex.slice(2 * k + 1, 2 * k + 3), 16)));
    expect(Math.max(...gaps)).toBeLessThanOrEqual(4);
  }

  test("pixels and readouts agree with an exact field, far from the origin and a thousand times longer than wide", async () => {
    await run(`const mesh = grid({ x: [1e8, 1e8 + 1000], y: [0, 1], cells: 4 });
      mount({ mesh, fields: { u: sample(mesh, (x, y) => 1e5 + (x - 1e8) / 1000 + 2 * y) } }, { layers: [] })`);
    for (const [px, py] of [
      [150, 330],
      [420, 120],
    ]) {
      const [u, x, y] = await hover(px, py);
      expect(u).toBeCloseTo(1e5 + (x - 1e8) / 1000 + 2 * y, 4);
      await expectColour(px, py, interpolateViridis((u - 1e5) / 3));
    }
    const [u] = await hover(300, 200);
    await page.getByLabel("Colour map").selectOption("inferno");
    await expectColour(300, 200, interpolateInferno((u - 1e5) / 3));
    await page.getByLabel("Field").selectOption("gradient magnitude");
    expect((await hover(300, 201))[0]).toBeCloseTo(Math.hypot(2, 1e-3), 5);
    await page.getByLabel("Field").selectOption("triangle quality");
    expect((await hover(300, 202))[0]).toBeCloseTo((Math.atan(1e-3) * 180) / Math.PI, 6);
  });

  test("a surface is picked where it is drawn, and has contours", async () => {
    await run("mount({ mesh: square, fields: { u: sample(square, (x, y) => x + 2 * y) } }, { layers: [] })");
    await page.getByLabel("Surface").check();
    const [u, x, y] = await hover(300, 201);
    expect(u).toBeCloseTo(x + 2 * y, 4);
    await drawn();
    // Light dims the three channels alike.
    const { colour, white } = await pixels(300, 201);
    const [, green, blue] = [1, 3, 5].map((at) => Number.parseInt(interpolateViridis(u / 3).slice(at, at + 2), 16));
    expect(colour[1] / colour[2]).toBeCloseTo(green / blue, 1);
    await page.getByLabel("Contours").selectOption("smooth");
    await drawn();
    expect((await pixels()).white).toBeGreaterThan(white + 100);
    // Another height puts another place under the same pixel.
    await run(
      "viewer.show({ mesh: square, fields: { u: sample(square, (x, y) => (x - 0.5) ** 2 + (y - 0.5) ** 2) } })",
    );
    expect((await hover(300, 201))[2]).not.toBeCloseTo(y, 1);
  });

  test("a slider steps through the rounds, each on its own mesh and in the colours of the answer", async () => {
    await run(`const level = (cells, u, estimate) => {
        const mesh = grid({ x: [0, 1], y: [0, 1], cells });
        return { mesh, fields: { u: sample(mesh, u) }, estimate };
      };
      const earlierRounds = [level(1, () => 0.25, 0.5), level(2, () => 0.75, 0.02)];
      mount({ ...level(4, (x) => x, 0.001), earlierRounds }, { layers: [] })`);
    const slider = page.getByRole("slider", { name: "Round" });
    const shown = async () =>
      `${await page.locator("header").innerText()}; ${await slider.getAttribute("aria-valuetext")}`;
    expect(await shown()).toBe("25 nodes, 32 triangles; Round 3 of 3, error ≈ 1.0e-3");
    await slider.fill("0");
    expect(await shown()).toBe("4 nodes, 2 triangles; Round 1 of 3, error ≈ 5.0e-1");
    await expectColour(300, 200, interpolateViridis(0.25));
    await slider.press("ArrowRight");
    await expectColour(300, 200, interpolateViridis(0.75));
    await run("viewer.show({ mesh: square })");
    expect(await slider.count()).toBe(0);
  });

  const tableRows = async () => (await page.locator("tbody tr").allInnerTexts()).map((row) => row.split("\t"));

  test("a click shows the node's row, and so does Enter", async () => {
    await run("mount({ mesh: square, tensor: [1, -0.25, 2] })");
    await page.getByRole("application").press("Enter");
    expect(await page.locator("caption").innerText()).toMatch(/Node 12 at \(0.5, 0.5\).*cell: 0.0625/s);
    // On this grid η is xx − xy along x, yy − xy along y, and xy on the diagonal.
    expect(Object.fromEntries(await tableRows())).toEqual({
      11: "1.25",
      13: "1.25",
      7: "2.25",
      17: "2.25",
      6: "−0.25",
      18: "−0.25",
    });
    await page.keyboard.press("Escape");
    expect(await tableRows()).toEqual([]);

    await run(`mount({
      mesh: { points: Float64Array.of(0, 0, 1, 0, 0, 1), triangles: Int32Array.of(0, 1, 2) },
      rows: { rowStart: Int32Array.of(0, 2, 4, 6), columns: Int32Array.of(1, 2, 0, 2, 0, 1),
        eta: Float64Array.of(1, 2, 3, 4, 5, 6), inflow: Float64Array.of(7, -8, 9, 10, 11, 12) } })`);
    await page.mouse.click(200, 370);
    expect(await tableRows()).toEqual([
      ["1", "1", "7"],
      ["2", "2", "−8"],
    ]);
  });

  test("the slider and play move through time, and then nothing is drawn", async () => {
    await run(
      "mount({ mesh: square, frames: [0, 1, 4].map((time) => ({ time, fields: { u: sample(square, () => time) } })) }, { layers: [] })",
    );
    expect((await hover(300, 200))[0]).toBe(4);
    await page.getByRole("slider").press("ArrowLeft");
    await expectColour(300, 200, interpolateViridis(0.25));
    expect(await page.locator("output").innerText()).toMatch(/^u = 1\n/);
    await page.getByRole("slider").press("Home");
    await page.getByRole("button", { name: "Play" }).click();
    await page.getByText("t = 4").waitFor();
    await expectColour(300, 200, interpolateViridis(1));

    const frames = await page.evaluate("calls.clear");
    await hover(310, 210);
    await page.waitForTimeout(300);
    expect(await page.evaluate("calls.clear")).toBe(frames);
  });

  test("the limited faces are a layer, with their count", async () => {
    await run("mount({ mesh: square, limitedFaces: Int32Array.of(6, 7, 12, 7) })");
    await page.getByLabel("Limited faces").check();
    await expect.poll(() => page.locator("li").allTextContents()).toContain("limited: 2 faces of 56");
  });

  test("two meshes share a camera, and only the regular one has red edges", async () => {
    await run(`const tensor = [1, -0.5, 1];
      mount([{ mesh: square, tensor }, { mesh: swapEdges(square, { tensor }).mesh, tensor }], { layers: ["eta"] })`);
    expect((await pixels(0, 0, 0)).red).toBeGreaterThan(500);
    expect((await pixels(0, 0, 1)).red).toBe(0);
    expect((await page.locator("li").allTextContents()).filter((text) => text.includes("<"))).toEqual([
      "η < 0: 16 inner edges",
      "η < 0: 0 boundary edges",
      "η < 0: 0 inner edges",
      "η < 0: 0 boundary edges",
    ]);

    const place = async (x: number) => (await hover(x, 220)).slice(1);
    const [first, second] = await page
      .getByRole("application")
      .evaluateAll((panes) => panes.map((pane) => pane.getBoundingClientRect().x));
    const start = await place(first + 120);
    await page.mouse.wheel(0, -400);
    await drawn();
    expect(await place(first + 120)).toEqual(start);
    await page.mouse.down();
    await page.mouse.move(first + 160, 220);
    await page.mouse.up();
    expect(await place(second + 160)).toEqual(start);

    await run("viewer.show([{ mesh: square }, { mesh: grid({ x: [0, 1], y: [0, 1], cells: 5 }) }])");
    expect(await page.getByLabel("Edges by η").isChecked()).toBe(true);
    (await place(first + 160)).forEach((coordinate, k) => void expect(coordinate).toBeCloseTo(start[k], 2));
  });

  test("names stay text, a bad view changes nothing, and missing cells are explained", async () => {
    await run(`const name = "<b id=stray>";
      const mesh = grid({ x: [0, 1], y: [0, 1], cells: 2 });
      mesh.points.set([0.1, 0.5], 8);
      mount({ mesh: { ...mesh, boundaries: { [name]: mesh.boundaries.left } }, title: name }, { layers: ["boundaries", "bisectorCells"] });
      viewer.notify(name)`);
    await expect(run("viewer.show({ mesh: square, fields: { u: new Float64Array(2) } })")).rejects.toThrow(
      /"u" has 2 values/,
    );
    expect(await page.getByText("<b id=stray>").count()).toBe(3);
    expect(await page.locator("#stray").count()).toBe(0);
    expect(await page.getByRole("alert").innerText()).toMatch(/bisector/i);
    expect(await page.locator("body > h1").evaluate((host) => getComputedStyle(host).fontSize)).toBe("32px");
  });

  test("the saved picture has the axes and the colour bar beside the field", async () => {
    await run("mount({ mesh: square, fields: { u: sample(square, (x) => x) } }, { layers: [] })");
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save PNG").click()]);
    const { runs, axes } = await page.evaluate(
      async (png) => {
        const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
        const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
        pen.drawImage(image, 0, 0);
        const { data } = pen.getImageData(0, image.height / 2, image.width, 1);
        const kindAt = (k) => (Math.abs(data[k + 1] - data[k]) > 40 ? "c" : data[k] < 100 ? "k" : " ");
        const line = Array.from({ length: image.width }, (_, x) => kindAt(4 * x)).join("");
        return {
          runs: line.split(/ +/).filter((run) => run.includes("cccccccccc")).length,
          axes: /^[^c]*k+ +k*c/.test(line),
        };
      },
      readFileSync(await download.path(), "base64"),
    );
    expect({ runs, axes }).toEqual({ runs: 2, axes: true });
  });

  test("changes leave no buffers behind, and unmounting gives up the context", async () => {
    await run("mount({ mesh: square }, { layers: ['edges', 'eta', 'nodes', 'centroidCells', 'boundaries'] })");
    const held = () => page.evaluate("calls.createBuffer - calls.deleteBuffer");
    const before = await held();
    await run("viewer.show({ mesh: square })");
    expect(await held()).toBe(before);
    await run("window.context = document.querySelectorAll('canvas')[1].getContext('webgl2'); viewer.unmount()");
    expect(await page.evaluate("[context.isContextLost(), document.querySelector('main').childNodes.length]")).toEqual([
      true,
      0,
    ]);
  });

  test("it fits a phone's width", async () => {
    await run(
      "document.querySelector('main').style.width = '340px'; mount({ mesh: square, fields: { u: sample(square, (x) => x) } })",
    );
    const [u, x] = await hover(200, 150);
    expect(u).toBe(x);
    expect(await page.locator(".trivol-layout").evaluate((layout) => layout.scrollWidth)).toBe(340);
    await run("document.querySelector('main').style.width = ''");
  });

  test("500,000 triangles open and can be picked", async () => {
    await run(`const mesh = grid({ x: [0, 1], y: [0, 1], cells: 500 });
      mount({ mesh, fields: { u: sample(mesh, (x, y) => x * y) } })`);
    const [u, x, y] = await hover(300, 200);
    expect(u).toBeCloseTo(x * y, 5);
    await expectColour(300, 200, interpolateViridis(u));
    await page.mouse.click(300, 200);
    expect((await tableRows()).map(([, eta]) => eta).sort()).toEqual(["0", "0", "1", "1", "1", "1"]);
  });

  test("it says so when WebGL is missing", async () => {
    await run(`const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = () => null;
      mount({ mesh: square });
      HTMLCanvasElement.prototype.getContext = getContext`);
    expect(await page.getByRole("alert").innerText()).toMatch(/needs WebGL/);
  });
});
