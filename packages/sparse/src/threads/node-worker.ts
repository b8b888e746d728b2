// A worker's whole program. scripts/kernels.mjs bundles it into the string in worker.generated.ts.
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { instantiate } from "../kernels.ts";
import { Board, Instance } from "./board.ts";
import type { WorkerData } from "./team.ts";

const { module: kernels, board: buffer, thread } = workerData as WorkerData;
const board = new Board(buffer);
const instances: Instance[] = [];

/** An arena's memory is always sent before its first job is posted. */
function instanceOn(arena: number): Instance {
  while (instances.length <= arena) {
    const memory = receiveMessageOnPort(parentPort as MessagePort)?.message;
    instances.push(new Instance(instantiate(kernels, memory), thread));
  }
  return instances[arena];
}

for (;;) board.awaitJob(board.work(thread, instanceOn));
