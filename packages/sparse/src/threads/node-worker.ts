// A worker's whole program. scripts/kernels.mjs bundles it into the string in worker.generated.ts.
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { instantiate } from "../kernels.ts";
import type { WorkerData } from "./pool.ts";
import { Instance, WorkQueue } from "./work-queue.ts";

const { module: kernels, queue: buffer, thread } = workerData as WorkerData;
const queue = new WorkQueue(buffer);
const instances: Instance[] = [];

/** An arena's memory is always sent before its first job is posted. */
function instanceOn(arena: number): Instance {
  while (instances.length <= arena) {
    const memory = receiveMessageOnPort(parentPort as MessagePort)?.message;
    instances.push(new Instance(instantiate(kernels, memory), thread));
  }
  return instances[arena];
}

for (;;) queue.awaitJob(queue.work(thread, instanceOn));
