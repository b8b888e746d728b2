import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { root } from "./command.ts";

export const PACKAGES = ["slurmctld", "slurmd", "slurm-client", "munge", "libnss-wrapper", "iproute2"];

export function hasSlurm() {
  const { status, stdout } = spawnSync("dpkg-query", ["--status", ...PACKAGES], { encoding: "utf8" });
  return status === 0 && stdout.match(/^Status: .* installed$/gm)?.length === PACKAGES.length;
}

/** Starts a one-node cluster. It stops with this process at the latest, as its standard input then closes. */
export async function startCluster(settings: string[] = []) {
  const script = spawn(join(root, ".ci/slurm-cluster"), settings, { stdio: ["pipe", "pipe", "inherit"] });
  const ended = once(script, "exit");
  for await (const SLURM_CONF of createInterface(script.stdout)) {
    async function stop() {
      script.stdin.end();
      await ended;
    }
    return { env: { SLURM_CONF }, stop };
  }
  throw new Error("The Slurm cluster did not start. Its logs are above.");
}
