// `trivol study --slurm` on a real cluster of one node, whose arrays hold at most three tasks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, type onTestFinished, test, vi } from "vitest";
import { outputOf, root, scratchFolder, trivol } from "./command.ts";
import { hasSlurm, PACKAGES, startCluster } from "./slurm-cluster.ts";

const plate = {
  mesh: { grid: { x: [0, 1], y: [0, 1], cells: [4, 4] } },
  equation: { diffusion: 1, source: 1 },
  boundary: { default: { value: 0 } },
  probes: { centre: [0.5, 0.5] },
};

const sweep = (sources: unknown[]) => ({
  "plate.json": JSON.stringify(plate),
  "study.json": JSON.stringify({ case: "plate.json", vary: { "equation.source": sources }, measure: "probes.centre" }),
});

const untimed = (json: string) => JSON.parse(json, (key, value) => (/seconds/i.test(key) ? undefined : value));
const soon = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

/** A script that Node.js loads into each task, to bring about an accident. `task` is the text of its file. */
const mishap = (code: string) => ({
  "mishap.cjs": `const fs = require("node:fs");
    if (process.env.SLURM_JOB_ID) { const task = fs.readFileSync(process.argv.at(-1), "utf8"); ${code} }`,
});

/** A folder with a study and with shell scripts that stand before Slurm's commands, which they reach as `real NAME`. */
function wrapped(sources: unknown[], scripts: Record<string, string>, whenDone: typeof onTestFinished) {
  const head = `#!/bin/sh\nreal() { PATH=\${PATH#*:} "$@"; }\n`;
  const files = Object.entries(scripts).map(([name, text]) => [`bin/${name}`, head + text]);
  const cwd = scratchFolder({ ...sweep(sources), ...Object.fromEntries(files) }, whenDone);
  for (const [file] of files) chmodSync(join(cwd, file), 0o755);
  return { cwd, PATH: `${join(cwd, "bin")}:${process.env.PATH}` };
}

const study = (args: string[], options: object) => trivol(["study", "--json", "--slurm", ...args], options);
const TIMED_OUT =
  'echo "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation" >&2; exit 1';
const OVER_LIMIT = `echo "sbatch: error: AssocMaxSubmitJobLimit" >&2; exit 1`;

/** Starts a study that is to be interrupted once it has said something. */
async function interruptAfter(words: RegExp, args: string[], { cwd, env }: { cwd: string; env: object }) {
  const command = spawn(process.execPath, [join(root, "dist/cli.js"), "study", "study.json", "--slurm", ...args], {
    cwd,
    env: { ...process.env, ...env },
    timeout: 30_000,
  });
  let said = "";
  for await (const text of command.stderr) {
    said += text;
    if (!command.killed && words.test(said)) command.kill("SIGINT");
  }
  return said;
}

const withMishap = (folder: string) => ({ NODE_OPTIONS: `--require ${JSON.stringify(join(folder, "mishap.cjs"))}` });

test.each([
  [["--slurm"], "is not on the PATH"],
  [["--partition", "main"], "Add --slurm"],
  [["--slurm", "--sbatch", "other.sh"], "is not one option of sbatch"],
  [["--slurm", "--sbatch=--array=1-9"], "Leave it out"],
  [["--slurm", "--sbatch=-QW"], "Leave it out"],
  [["--slurm", "--sbatch=--test"], "Leave it out"],
])("%j is refused with no Slurm at hand", async (args, message) => {
  const cwd = scratchFolder(sweep([1]));
  const { status, stderr } = await trivol(["study", "study.json", ...args], { cwd, env: { PATH: cwd } });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

describe.concurrent("on a cluster", () => {
  let cluster: Awaited<ReturnType<typeof startCluster>> | undefined;
  beforeAll(async () => {
    if (hasSlurm() || process.env.CI) cluster = await startCluster();
  }, 40_000);
  afterAll(() => cluster?.stop(), 20_000);

  const onCluster = test.extend<{ env: { SLURM_CONF: string } }>({
    env: ({ skip }, use) => (cluster ? use(cluster.env) : skip(`needs the Debian packages ${PACKAGES.join(", ")}`)),
  });
  const queue = async (name: string, args: string[], env: object) =>
    (await outputOf("squeue", ["--noheader", "--array", `--name=${name}`, ...args], { env })).match(/.+/g) ?? [];

  onCluster("the daemons listen on loopback only", async ({ env }) => {
    const sockets = (await outputOf("ss", ["--listening", "--tcp", "--udp", "--numeric", "--processes"])).split("\n");
    const addresses = ["slurmctld", "slurmd", "munged"].map((daemon) => {
      const pid = readFileSync(join(env.SLURM_CONF, "..", `${daemon}.pid`), "utf8").trim();
      return sockets.filter((line) => line.includes(`pid=${pid},`)).map((line) => line.match(/(\S+):\d+/)?.[1]);
    });
    expect(addresses).toEqual([["127.0.0.1"], ["127.0.0.1"], []]);
  });

  onCluster("a book keeps its ids, and a bad row loses no other", async ({ env, onTestFinished }) => {
    const model = { type: "black-scholes", rate: 0.1, spot: 42, volatility: 0.2 };
    const call = { model, contract: { type: "call", strike: 40, expiry: 0.5 }, method: { type: "closed-form" } };
    const book = 'id,contract.type\n01,"call\n02,put\n03,swap\n';
    const files = { "study.json": JSON.stringify({ case: call, rows: "book.csv" }), "book.csv": book };
    const { status, stdout, stderr } = await study(["study.json"], { cwd: scratchFolder(files, onTestFinished), env });
    const { runs } = JSON.parse(stdout);
    expect(runs.map(({ id }) => id)).toEqual(["01", "02", "03"]);
    // Hull's example.
    expect(runs[1].report.price).toBeCloseTo(0.81, 2);
    expect(stderr).toMatch(/book.csv:2, id = 01: a quote.*book.csv:4, id = 03: contract.type/s);
    expect(status).toBe(3);
  });

  onCluster("split arrays give the local table, whatever the names and values", async ({ env, onTestFinished }) => {
    const name = `it's "a" $(touch x) \`y\` %a 100%\n#SBATCH --hold`;
    const files = Object.entries(sweep([1, "1 + x*y", "1/(x - x)", 4])).map(([file, text]) => [
      `${name}/${file}`,
      text,
    ]);
    const cwd = scratchFolder(Object.fromEntries(files), onTestFinished);
    const file = join(name, "study.json");
    const options = ["--partition", "main", "--time", "7", "--mem", "300M", "--account", "lab", "--sbatch=-Jsplit"];
    const [local, remote] = await Promise.all([
      trivol(["study", file, "--json", "--jobs", "1", "--store", "local"], { cwd }),
      study([file, ...options], { cwd, env }),
    ]);
    expect(untimed(local.stdout).runs.map((run: object) => "report" in run)).toEqual([true, true, false, true]);
    expect(untimed(remote.stdout)).toEqual(untimed(local.stdout));
    expect(remote.status).toBe(3);
    expect(remote.stderr.match(/Submitted \d+/g)).toEqual(["Submitted 3", "Submitted 1"]);
    const asked = await queue("split", ["--states=all", "--format=%P %l %m %a"], env);
    expect(asked).toEqual(Array(4).fill("main 7:00 300M lab"));
    expect(readdirSync(cwd).sort()).toEqual([name, "local"]);
  });

  onCluster("a task that is killed is reported, and it alone runs again", async ({ env, onTestFinished }) => {
    const kill = mishap(`if (task.includes("12345")) { console.log("last words"); process.kill(process.pid, 9); }`);
    const cwd = scratchFolder({ ...sweep([1, 12345]), ...kill }, onTestFinished);
    const args = ["study.json", "--store", "back\\slash"];
    const first = await study(args, { cwd, env: { ...env, ...withMishap(cwd) } });
    expect(first.status).toBe(3);
    expect(first.stderr).toMatch(/Submitted 2 runs.*task \d+_1 died \(FAILED.*Submitted 1 run /s);
    const [spared, killed] = JSON.parse(first.stdout).runs;
    expect(readFileSync(killed.error.match(/died \(FAILED.*log is (.*)/)[1], "utf8")).toContain("last words");

    const second = await study(args, { cwd, env });
    expect(second.stderr.match(/Submitted \d+/g)).toEqual(["Submitted 1"]);
    const [kept, redone] = JSON.parse(second.stdout).runs;
    expect(kept).toEqual(spared);
    expect(redone.report.probes.centre / kept.report.probes.centre).toBeCloseTo(12345, 3);
  });

  onCluster("a failing squeue and a result that is slow to appear lose nothing", async ({ env, onTestFinished }) => {
    const late = mishap(`process.on("exit", () => fs.writeFileSync(__dirname + "/record", JSON.parse(task).record));
      const rename = fs.renameSync;
      fs.renameSync = (from) => rename(from, __dirname + "/late");
      require("node:module").syncBuiltinESMExports();`);
    const squeue = `#!/bin/sh
      [ -e outage ] && rm outage && echo "Socket timed out" >&2 && exit 1
      PATH=\${PATH#*:} squeue "$@" | tee -a answers`;
    const cwd = scratchFolder({ ...sweep([1]), ...late, "bin/squeue": squeue, outage: "" }, onTestFinished);
    chmodSync(join(cwd, "bin/squeue"), 0o755);
    const PATH = `${join(cwd, "bin")}:${process.env.PATH}`;
    const running = study(["study.json"], { cwd, env: { ...env, ...withMishap(cwd), PATH } });
    await soon(() => expect(readFileSync(join(cwd, "answers"), "utf8")).toMatch(/COMPLETED.*COMPLETED/s));
    renameSync(join(cwd, "late"), readFileSync(join(cwd, "record"), "utf8"));
    const { status, stderr } = await running;
    expect(stderr).toContain("Socket timed out");
    expect(stderr).not.toContain("died");
    expect(status).toBe(0);
  });

  onCluster("an array that is refused while others are queued follows them", async ({ env, onTestFinished }) => {
    const sbatch = `echo >>calls; [ $(wc -l <calls) = 2 ] && echo "Not so many" >&2 && exit 1; real sbatch "$@"`;
    const { cwd, PATH } = wrapped([1, 2, 3, 4], { sbatch }, onTestFinished);
    const { status, stderr } = await study(["study.json"], { cwd, env: { ...env, PATH } });
    expect(stderr).toMatch(/Submitted 3 runs.*Not so many.*Submitted 1 run /s);
    expect(status).toBe(0);
  });

  onCluster("a study of more tasks than MaxSubmitJobs goes in as they drain", async ({ env, onTestFinished }) => {
    // The real limit needs the accounting database. This one is of two jobs.
    const sbatch = `last=$(echo "$@" | sed 's/.*--array=0-\\([0-9]*\\).*/\\1/')
      if [ $(($(squeue -h --array --name=limited | wc -l) + last)) -ge 2 ]; then ${OVER_LIMIT}; fi
      real sbatch "$@"`;
    const { cwd, PATH } = wrapped([1, 2, 3], { sbatch }, onTestFinished);
    const { status, stderr } = await study(["study.json", "--sbatch=-Jlimited"], { cwd, env: { ...env, PATH } });
    expect(stderr).toMatch(/^Submitted 2 runs.*Submitted 1 run /s);
    expect(status).toBe(0);
  });

  onCluster("MaxJobCount sizes the arrays, and a full cluster is waited for", async ({ env: _, onTestFinished }) => {
    const { env, stop } = await startCluster(["MaxJobCount=3"]);
    onTestFinished(stop, 20_000);
    const cwd = scratchFolder(sweep([1, 2, 3]), onTestFinished);
    const said = await interruptAfter(/no room/, ["--sbatch=--hold"], { cwd, env });
    expect(said).toMatch(/^Submitted 2 runs.*no room.*unable to accept job.*Cancelled/s);
    expect(readdirSync(join(cwd, ".trivol/slurm"))).toEqual([]);
  });

  for (const [name, sbatch, ...args] of [
    ["quiet", 'real sbatch "$@"', "--sbatch=--quiet"],
    ["unanswered", `real sbatch "$@" >/dev/null; ${TIMED_OUT}`],
    ["late", `(sleep 0.3; real sbatch "$@") >/dev/null 2>&1 & ${TIMED_OUT}`],
  ]) {
    onCluster(`a submission that is ${name} is found, and runs once`, async ({ env, onTestFinished }) => {
      const { cwd, PATH } = wrapped([1], { sbatch }, onTestFinished);
      const options = ["study.json", `--sbatch=-J${name}`, "--store", "a|1|b|\nc", ...args];
      const { status, stderr } = await study(options, { cwd, env: { ...env, PATH } });
      const ids = await queue(name, ["--states=all", "--format=%F"], env);
      expect([status, stderr]).toEqual([0, expect.stringContaining(`Submitted 1 run as Slurm job ${ids}.`)]);
    });
  }

  onCluster("SBATCH_WAIT does not hold up the submission", async ({ env, onTestFinished }) => {
    const cwd = scratchFolder(sweep([1]), onTestFinished);
    const said = await interruptAfter(/Submitted/, ["--sbatch=--hold"], { cwd, env: { ...env, SBATCH_WAIT: "1" } });
    expect(said).toMatch(/Submitted 1 run.*Cancelled/s);
  });

  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    onCluster(`${signal} leaves no job, running or pending`, async ({ env, onTestFinished }) => {
      const hang = mishap(`fs.writeFileSync(__dirname + "/started", "");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60000);`);
      const cwd = scratchFolder({ ...sweep([1, 2, 3, 4]), ...hang }, onTestFinished);
      const args = ["study", "study.json", "--slurm", `--sbatch=-J${signal}`, "--sbatch=--dependency=singleton"];
      const command = spawn(process.execPath, [join(root, "dist/cli.js"), ...args], {
        cwd,
        env: { ...process.env, ...env, ...withMishap(cwd) },
        stdio: "ignore",
      });
      onTestFinished(() => void command.kill());
      await soon(async () => expect(await queue(signal, [], env)).toHaveLength(4));
      await soon(() => expect(existsSync(join(cwd, "started"))).toBe(true));
      command.kill(signal);
      expect(await once(command, "exit")).toEqual([null, signal]);
      expect(await queue(signal, ["--states=pending,running"], env)).toEqual([]);
    });
  }

  onCluster("a refused submission is an error in Slurm's words", async ({ env, onTestFinished }) => {
    const cwd = scratchFolder(sweep([1]), onTestFinished);
    const { status, stderr } = await study(["study.json", "--partition", "nowhere"], { cwd, env });
    expect(stderr).toMatch(/Slurm did not take the study.*invalid partition/is);
    expect(status).toBe(2);
  });
});

describe.skipIf(process.platform === "win32").concurrent("with stand-ins for Slurm's commands", () => {
  const scontrol = 'echo "MaxArraySize = 1001"';

  test("each array is sized for, polled on and cancelled on its own cluster", async ({ onTestFinished }) => {
    // Both arrays are job 7. The second is submitted without a word, and so has to be found.
    const scripts = {
      scontrol: `[ -z "$SLURM_CLUSTERS" ] || exit 1
        case $1 in --clusters=a) echo "MaxArraySize = 9";; --clusters=b) echo "MaxArraySize = 1";; *) exit 1;; esac`,
      sbatch: `[ "$2" = --clusters=a,b ] || exit 1
        if [ -e first ]; then echo "$@" >second; else touch first; echo "7;a"; fi`,
      squeue: `case $1 in
        --clusters=a,b) printf 'CLUSTER: a\\nother.sh|7|a|\\n\\nCLUSTER: b\\n%s|7|b|\\n' "$(cat second)";;
        --clusters=a) echo "7_0 PENDING Licenses";;
        --clusters=b) echo "7_0 PENDING Reservation";; esac`,
      scancel: 'echo "$@" >>cancelled; [ "$2" = --clusters=b ]',
    };
    for (const [args, env] of [
      [["--sbatch=-Ma,b"], {}],
      [[], { SLURM_CLUSTERS: "a,b" }],
    ] as [string[], object][]) {
      const { cwd, PATH } = wrapped([1, 2], scripts, onTestFinished);
      const said = await interruptAfter(/Reservation/, args, { cwd, env: { ...env, PATH } });
      expect(said).toMatch(/7 on a is waiting: Licenses.*7 on b is waiting: Reservation/s);
      expect(said).toMatch(/Try: scancel --clusters=a 7.*Cancelled Slurm job 7 on b/s);
      expect(readFileSync(join(cwd, "cancelled"), "utf8")).toBe("--quiet --clusters=a 7\n--quiet --clusters=b 7\n");
    }
  });

  test("a limit that leaves no room for an idle user is an error", async ({ onTestFinished }) => {
    const { cwd, PATH } = wrapped([1, 2], { scontrol, sbatch: OVER_LIMIT, squeue: "" }, onTestFinished);
    const { status, stderr } = await study(["study.json"], { cwd, env: { PATH } });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/did not take the study.*AssocMaxSubmitJobLimit/s)]);
  });

  test("a lost submission is made again, and its files stay while Slurm can't be asked", async ({ onTestFinished }) => {
    const scripts = { scontrol, sbatch: `echo >>calls; ${TIMED_OUT}`, squeue: "[ $(wc -l <calls) = 1 ]" };
    const { cwd, PATH } = wrapped([1], scripts, onTestFinished);
    const said = await interruptAfter(/squeue failed/, [], { cwd, env: { PATH } });
    expect(said).toMatch(/will be made again.*Slurm may have a job/s);
    const kept = readdirSync(join(cwd, ".trivol/slurm"));
    expect(kept).toHaveLength(1);
    expect(said).toContain(kept[0]);
  });
});
