// Node.js reserves 10 GB of addresses for each WebAssembly memory, so that it need not check bounds. A cap on address
// space (`ulimit -v`), as many clusters set, forbids that, and the flag that turns it off works only at start-up.
import { SIGNALS } from "./interrupt.ts";

const FLAG = "--disable-wasm-trap-handler";

/** Whether the solver can get its memory only in a process that has the flag. */
export function needsRestart(): boolean {
  try {
    new WebAssembly.Memory({ initial: 0, maximum: 1 });
    return false;
  } catch {
    return !process.execArgv.includes(FLAG) && process.allowedNodeEnvironmentFlags.has(FLAG);
  }
}

/** Runs this command again with the flag, which a study's workers inherit, and ends as that run does. */
export async function restart(): Promise<void> {
  const { spawn } = await import("node:child_process");
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], { stdio: "inherit" });
  // A terminal interrupts both processes, and a second interruption would cut the child's cleaning up short.
  const isInTerminal = process.stdin.isTTY || process.stderr.isTTY;
  const forward = (signal: NodeJS.Signals) => (signal === "SIGINT" && isInTerminal) || child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  const [status, cause] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) => {
    child.on("error", reject).on("exit", (...end) => resolve(end));
  });
  for (const signal of SIGNALS) process.off(signal, forward);
  if (cause) process.kill(process.pid, cause);
  process.exitCode = status ?? 1;
}
