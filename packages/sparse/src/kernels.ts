import { kernelsBase64, memoryFlagsAt, type rowKernels, type serialKernels } from "./kernels.generated.ts";

/** The kernels that work on the rows `from` ≤ i < `to`, and those that do all their work in one call. */
export type RowKernel = keyof typeof rowKernels;
export type SerialKernel = keyof typeof serialKernels;

/** A kernel's arguments by name, as its signature in ../kernels has them, without the range of rows. */
export type Arguments<Name extends RowKernel | SerialKernel> = Parameters<
  (typeof rowKernels & typeof serialKernels)[Name]
>[0];

export type Kernel = (...args: number[]) => number | undefined;

/** The exports of ../kernels, where each is described. */
export interface Kernels extends Record<RowKernel | SerialKernel, Kernel> {
  readonly memory: WebAssembly.Memory;
  setThread(thread: number): void;
}

export const PAGE_BYTES = 65536;

const compiled = new Map<boolean, WebAssembly.Module>();

/** The modules for shared and for private memory differ in one bit of the memory's import. */
export function compiledKernels(shared: boolean): WebAssembly.Module {
  let module = compiled.get(shared);
  if (!module) {
    const letters = atob(kernelsBase64);
    const binary = new Uint8Array(letters.length);
    for (let k = 0; k < binary.length; k++) binary[k] = letters.charCodeAt(k);
    if (shared) binary[memoryFlagsAt] |= 2;
    module = new WebAssembly.Module(binary);
    compiled.set(shared, module);
  }
  return module;
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}

/** The kernels on a new memory, which may grow to `mostBytes`, but not beyond 4 GiB. */
export function instantiateKernels(shared = false, mostBytes = Infinity): Kernels {
  const maximum = Math.floor(Math.min(mostBytes, 2 ** 32) / PAGE_BYTES);
  return instantiate(compiledKernels(shared), new WebAssembly.Memory({ initial: 1, maximum, shared }));
}
