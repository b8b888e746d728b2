import { kernelsBase64, memoryFlagsAt } from "./kernels.generated.ts";

/** The byte address of an array in an instance's memory. */
export type Address = number;

/** The exports of ../kernels, where each is described. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  setThread(thread: number): void;
  loadColumns(from: number, to: number, ...arrays: Address[]): void;
  loadRows(from: number, to: number, ...arrays: Address[]): void;
  multiply(from: number, to: number, ...arrays: Address[]): number;
  measureFactor(from: number, to: number, ...arraysAndSide: number[]): void;
  layOutFactor(from: number, to: number, ...arraysAndSide: number[]): void;
  factor(from: number, to: number, size: number, ...arraysAndShift: number[]): void;
  forward(from: number, to: number, ...arrays: Address[]): void;
  backward(from: number, to: number, ...arrays: Address[]): void;
  gather(from: number, to: number, order: Address, source: Address, unit: number, y: Address): number;
  gatherScaled(
    from: number,
    to: number,
    order: Address,
    source: Address,
    unit: number,
    scale: Address,
    y: Address,
  ): number;
  scatter(from: number, to: number, order: Address, x: Address, unit: number, target: Address): number;
  copy(from: number, to: number, x: Address, y: Address): number;
  subtractFrom(from: number, to: number, b: Address, r: Address): number;
  advance(from: number, to: number, step: number, ...vectors: Address[]): number;
  redirect(from: number, to: number, beta: number, omega: number, ...vectors: Address[]): void;
  findNeighbours(
    size: number,
    rowStart: Address,
    columns: Address,
    start: Address,
    neighbours: Address,
    work: Address,
  ): void;
  dissect(
    size: number,
    start: Address,
    neighbours: Address,
    order: Address,
    pivotStart: Address,
    firstChild: Address,
    work: Address,
  ): number;
  findFronts(plan: Address, fronts: number, rowStart: Address, columns: Address, room: number, work: Address): number;
  factorFronts(from: number, to: number, plan: Address, values: Address, rowSums: Address): number;
  sweepLower(from: number, to: number, plan: Address, b: Address): void;
  sweepUpper(from: number, to: number, plan: Address, x: Address): void;
  findScales(from: number, to: number, rowStart: Address, values: Address, scale: Address): void;
  findResidual(
    from: number,
    to: number,
    rowStart: Address,
    columns: Address,
    values: Address,
    rowSums: Address,
    scale: Address,
    unit: number,
    b: Address,
    x: Address,
    r: Address,
  ): number;
  replaceRows(from: number, to: number, ...arrays: Address[]): void;
  weighRows(from: number, to: number, ...arrays: Address[]): void;
  findThresholds(from: number, to: number, ...arrays: Address[]): void;
  imbalance(size: number, ...arrays: Address[]): number;
  aggregate(size: number, ...arrays: Address[]): number;
  listMembers(size: number, count: number, ...arrays: Address[]): void;
  smoothProlongation(from: number, to: number, ...arraysAndOmega: number[]): number;
  smoothRestriction(count: number, ...arraysAndOmega: number[]): void;
  weighRestriction(from: number, to: number, ...arrays: Address[]): void;
  galerkin(count: number, ...arraysAndRoom: number[]): number;
  prolong(from: number, to: number, ...arrays: Address[]): void;
  restrict(from: number, to: number, ...arrays: Address[]): void;
  defect(from: number, to: number, ...arrays: Address[]): void;
  relax(from: number, to: number, ...arraysAndStep: number[]): void;
}

/** The name of a kernel that works on the rows `from` ≤ i < `to`. */
export type RowKernel = Exclude<keyof Kernels, "memory" | "setThread">;

/** What a row kernel takes after its range. */
export type KernelArguments<Name extends RowKernel> = Kernels[Name] extends (
  from: number,
  to: number,
  ...rest: infer Rest
) => unknown
  ? Rest & number[]
  : never;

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
