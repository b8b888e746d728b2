// A container's share of the processors, from Linux's control groups. Node.js 20 counts cores without it.

type Read = (path: string) => string;

/** In mountinfo, a space and the like are written in octal. */
const unescaped = (path: string) =>
  path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));

/** The folders of the process's group and of those above it, each of which may set a quota. */
function groupFolders(read: Read): string[] {
  const groups = Array.from(read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(.*)$/gm));
  const mounts = read("/proc/self/mountinfo").matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  const hasCpu = (list: string) => list.split(",").includes("cpu");
  return Array.from(mounts).flatMap(([, root, mountPoint, type, options]) => {
    if (type === "cgroup" && !hasCpu(options)) return [];
    const group = groups.find(([, controllers]) => (type === "cgroup" ? hasCpu(controllers) : controllers === ""));
    // A container's mount often starts at its own group, not at the root of the hierarchy.
    const top = unescaped(root).replace(/\/?$/, "/");
    const path = `${group?.[2]}/`;
    const steps = path.startsWith(top) ? path.slice(top.length).split("/").filter(Boolean) : [];
    return Array.from({ length: steps.length + 1 }, (_, k) => [unescaped(mountPoint), ...steps.slice(0, k)].join("/"));
  });
}

/** As many of the cores as the quota keeps busy, and at least one. `readFile` may throw, as it does off Linux. */
export function coresWithinQuota(cores: number, readFile: (path: string, encoding: "utf8") => string): number {
  function read(path: string): string {
    try {
      return readFile(path, "utf8").trim();
    } catch {
      return "";
    }
  }
  const quotas = groupFolders(read).map((folder) => {
    // Version 2 has both numbers in one file. No quota is "max" there, and -1 in version 1.
    const both =
      read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
    const [quota, period] = both.split(" ").map(Number);
    return quota > 0 && period > 0 ? quota / period : Infinity;
  });
  return Math.max(1, Math.floor(Math.min(cores, ...quotas)));
}
