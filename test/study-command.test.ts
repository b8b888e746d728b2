import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { root, scratchFolder, trivol } from "./command.ts";

const plate = `
mesh:
  grid: { x: [0, 1], y: [0, 1], cells: 4 }
equation: { diffusion: 1 }
boundary:
  default: { value: exp(x)*sin(y) }
exact: exp(x)*sin(y)
`;

const projectWith = (study: string, files = {}) =>
  scratchFolder({ "plate.yaml": plate, "study.yaml": `case: plate.yaml\n${study}`, ...files });

async function studyIn(cwd: string, args: string[] = [], env = {}) {
  const ended = await trivol(["study", "study.yaml", "--json", "--jobs", "1", ...args], { cwd, env });
  return { ...ended, ...JSON.parse(ended.stdout) };
}

function recordsIn(cwd: string) {
  const folder = join(cwd, ".trivol/runs");
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith(".json"))
    .map((name) => join(folder, name));
}

/** An environment in which a worker sends itself a signal on being given a case that holds the text. */
function signalOn(cwd: string, text: string, signal: string) {
  const hook = `if (process.send) process.on("message", (task) => {
    if (task.case.includes(${JSON.stringify(text)})) process.kill(process.pid, "${signal}");
  });`;
  // Listening starts the messages, so the hook waits for the worker's own listener.
  writeFileSync(
    join(cwd, "hook.mjs"),
    `process.on("newListener", function wait(event) {
    if (event !== "message") return;
    process.off("newListener", wait);
    ${hook}
  });`,
  );
  return { NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, "hook.mjs"))}` };
}

const withoutTimes = (table) => JSON.stringify(table, (key, value) => (key === "seconds" ? undefined : value));

test.skipIf(process.platform === "win32")("a study killed midway resumes to the same table", async () => {
  const cwd = projectWith("levels: 4");
  const env = { ...process.env, ...signalOn(cwd, "refine: 2", "SIGSTOP") };
  const args = [join(root, "dist/cli.js"), "study", "study.yaml", "--jobs", "1"];
  const command = spawn(process.execPath, args, { cwd, env, detached: true, stdio: "ignore" });
  try {
    await vi.waitUntil(() => recordsIn(cwd).length === 2, { timeout: 20_000 });
  } finally {
    process.kill(-command.pid, "SIGKILL");
  }
  await once(command, "close");

  const resumed = await studyIn(cwd);
  expect(resumed.stderr).toContain("Reusing 2 saved runs; 2 to do.");
  const whole = await studyIn(cwd, ["--fresh", "--jobs", "2"]);
  expect(whole.stderr).toBe("");
  expect(withoutTimes(resumed.table)).toBe(withoutTimes(whole.table));
  expect(Math.abs(whole.table.series[0].rows[3].measured[0].order - 2)).toBeLessThan(0.1);
});

test("a changed companion of the mesh, or a changed case, is run afresh", async () => {
  const nodes = (side: number) => `3 2 0 0\n1 0 0\n2 ${side} 0\n3 0 ${side}\n`;
  const cwd = projectWith("set: { mesh: { file: m.ele } }", { "m.ele": "1 3 0\n1 1 2 3\n", "m.node": nodes(1) });
  const first = await studyIn(cwd);
  expect(first.runs[0].report.mesh.area).toBe(0.5);
  expect((await studyIn(cwd)).runs).toEqual(first.runs);

  writeFileSync(join(cwd, "m.node"), nodes(2));
  expect((await studyIn(cwd)).runs[0].report.mesh.area).toBe(2);
  writeFileSync(join(cwd, "plate.yaml"), plate.replace("value: exp(x)*sin(y)", "value: 7"));
  expect((await studyIn(cwd)).runs[0].report.max).toBe(7);
});

test.skipIf(process.platform === "win32")(
  "a bad value or a killed worker fails only its run, which is tried again",
  async () => {
    const cwd = projectWith("vary:\n  equation.decay: [1, 12345, oops, 2]");
    const { status, runs, stderr } = await studyIn(cwd, [], signalOn(cwd, "12345", "SIGKILL"));
    expect(status).toBe(3);
    expect(runs.map((run) => "report" in run)).toEqual([true, false, false, true]);
    expect(runs[1].error).toContain("out of memory");
    expect(stderr).toMatch(/^study\.yaml, equation\.decay = oops: .*oops/m);

    const again = await studyIn(cwd);
    expect(again.stderr).toContain("Reusing 2 saved runs; 2 to do.");
    expect(again.runs.map((run) => "report" in run)).toEqual([true, true, false, true]);
  },
);

test.each([
  [["--set", "vary={mesh.refin: [0]}"], /Did you mean "refine"/],
  [["--set", "shceme.cells=bisector"], /--set shceme\.cells: .*Did you mean "scheme"/],
  [["--out", "absent/table.csv"], /the folder absent does not exist/],
  [["--set", "mesh={file: points.csv}", "--out", "points.csv"], /would overwrite the input/],
  [["--jobs", "0"], /whole number of workers/],
])("%j is refused before anything runs", async (args, message) => {
  const cwd = projectWith("levels: 2", { "points.csv": "0,0\n1,0\n0,1\n" });
  const { status, stderr } = await trivol(["study", "study.yaml", ...args], { cwd });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(cwd, ".trivol"))).toBe(false);
});

test("a folder's studies share the outputs, in which names and values stay text", async () => {
  const name = "=1+1,<b>|*x*";
  const cwd = projectWith(`title: First\nvariants:\n  "${name}": {}\nvary:\n  initial: [-1, -x]`, {
    "then.yaml": "title: Second\ncase: plate.yaml\nlevels: 2",
  });
  const outputs = ["csv", "md", "html", "json"].map((extension) => `table.${extension}`);
  const { status, stdout } = await trivol(
    ["study", ".", "--jobs", "1", ...outputs.flatMap((file) => ["--out", file])],
    { cwd },
  );
  const [csv, markdown, page, json] = outputs.map((file) => readFileSync(join(cwd, file), "utf8"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/^First\n[\s\S]*^Second\n\nlevel +h +nodes +error\.l2 +order/m);
  expect(csv).toContain(`\nFirst,"'${name}",-1,25,`);
  expect(csv).toContain(`\nFirst,"'${name}",'-x,25,`);
  expect(markdown).toContain(String.raw`| =1+1,\<b\>\|\*x\* |`);
  expect(page).toContain("Second");
  expect(page).not.toContain(name);
  expect(JSON.parse(json).studies.map(({ runs }) => runs.length)).toEqual([2, 2]);
});
