import { expect, test } from "vitest";
import { coresWithinQuota } from "#input";

const machine = (cgroup: string, mount: string, files: Record<string, string>) => ({
  "/proc/self/cgroup": `${cgroup}\n`,
  "/proc/self/mountinfo": `22 1 8:1 / / rw - ext4 /dev/sda1 rw\n36 22 0:32 ${mount}\n`,
  ...files,
});
const V2 = "/ /cg rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate";
const V1 = "/docker/a\\040b /cg rw - cgroup cgroup rw,cpu,cpuacct";
const v1 = (quota: number, folder = "/cg") => ({
  [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`${folder}/cpu.cfs_period_us`]: "50000\n",
});

test.each([
  ["no control groups", {}, 16],
  ["version 2 without a quota", machine("0::/", V2, { "/cg/cpu.max": "max 100000\n" }), 16],
  ["two cores and a half", machine("0::/", V2, { "/cg/cpu.max": "250000 100000\n" }), 2],
  ["a tenth of a core", machine("0::/", V2, { "/cg/cpu.max": "10000 100000\n" }), 1],
  ["more than the machine has", machine("0::/", V2, { "/cg/cpu.max": "6400000 100000\n" }), 16],
  ["a stricter parent", machine("0::/a/b", V2, { "/cg/a/cpu.max": "3000 1000", "/cg/a/b/cpu.max": "5000 1000" }), 3],
  ["version 1 without a quota", machine("4:cpu,cpuacct:/docker/a b", V1, v1(-1)), 16],
  ["version 1, mounted at its own group", machine("4:cpu,cpuacct:/docker/a b", V1, v1(200000)), 4],
  ["version 1, below its mount", machine("5:cpuset:/\n4:cpu,cpuacct:/docker/a b/c\n0::/", V1, v1(150000, "/cg/c")), 3],
])("of 16 cores, with %s", (_, files: Record<string, string>, cores) => {
  const read = (path: string) => {
    if (path in files) return files[path];
    throw new Error("ENOENT");
  };
  expect(coresWithinQuota(16, read)).toBe(cores);
});
