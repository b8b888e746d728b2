// The multifrontal method (Duff and Reid): each front is assembled from the matrix and its children's updates, and is
// eliminated as far as it can be. Its places are the rows that its children delayed, its own pivots, and its border.
import { aligned, delayedColumns, delayedRows, PANEL, Plan, Task, taskAt, Update, updateValues } from "./lu-layout";
import { DONE, eliminate, Front, OUT_OF_ROOM } from "./lu-panel";
import { Ints, intAt, Reals, realAt, setInt, setReal } from "./memory";

const FRONT_HEAD: usize = 48;

function updateOf(plan: Plan, index: usize): Update {
  return changetype<Update>(intAt(plan.updates, index));
}

/** Lays out a front of zeros at `address`, and says whether the task has room for it. */
function layOut(address: usize, size: usize, task: Task): bool {
  // Beyond its rows a front has three for tiles to overhang, and beyond its columns the sums and as many again.
  const stride = aligned((size + 4) << 3);
  const head = FRONT_HEAD + aligned(12 * (size + 1));
  if (u64(address) + head + u64(stride) * (size + 3 + min(size, PANEL)) > u64(task.workEnd)) return false;
  const front = changetype<Front>(address);
  front.size = size;
  front.eliminated = 0;
  front.stride = stride;
  front.rows = address + FRONT_HEAD;
  front.columns = front.rows + (size << 2);
  front.values = address + head;
  front.panel = front.values + stride * (size + 3);
  for (let at = front.values, end = front.panel; at < end; at += 32) {
    v128.store(at, f64x2.splat(0));
    v128.store(at, f64x2.splat(0), 16);
  }
  return true;
}

/** Adds a child's update to a front that has `delayed` rows from its children, of which this child's start at `first`. */
export function extendAdd(front: Front, plan: Plan, child: usize, first: usize, delayed: usize): void {
  const update = updateOf(plan, child);
  const size = update.size;
  const offsets = front.columns + (front.size << 2);
  const places = plan.placeInParent + (intAt(plan.borderStart, child) << 2);
  for (let i: usize = 0; i < update.delayed; i++) {
    setInt(front.rows, first + i, intAt(delayedRows(update), i));
    setInt(front.columns, first + i, intAt(delayedColumns(update), i));
    setInt(offsets, i, (first + i) << 3);
  }
  for (let i = update.delayed; i < size; i++) setInt(offsets, i, (delayed + intAt(places, i - update.delayed)) << 3);
  setInt(offsets, size, front.size << 3);
  const last = offsets + (size << 2);
  let source = updateValues(update);
  for (let i: usize = 0; i < size; i++) {
    const row = front.values + (intAt(offsets, i) >> 3) * front.stride;
    let at = offsets;
    for (; at < last; at += 8, source += 16) {
      const one = row + load<u32>(at);
      const other = row + load<u32>(at, 4);
      store<f64>(one, load<f64>(one) + load<f64>(source));
      store<f64>(other, load<f64>(other) + load<f64>(source, 8));
    }
    if (at > last) continue;
    setReal(row, front.size, realAt(row, front.size) + load<f64>(source));
    source += 8;
  }
}

/** Numbers a front's own places, and adds the matrix's entries and row sums. */
function addMatrix(front: Front, plan: Plan, index: usize, delayed: usize, values: usize, rowSums: usize): void {
  const stride = front.stride;
  const firstPivot = intAt(plan.pivotStart, index);
  const firstBorder = intAt(plan.borderStart, index);
  for (let i = delayed; i < front.size; i++) {
    const isPivot = i < front.candidates;
    const row = isPivot ? firstPivot + i - delayed : intAt(plan.border, firstBorder + i - front.candidates);
    setInt(front.rows, i, row);
    setInt(front.columns, i, row);
    if (isPivot && rowSums) setReal(front.values + i * stride, front.size, realAt(rowSums, intAt(plan.order, row)));
  }
  const corner = front.values + delayed * (stride + 8);
  for (let k = intAt(plan.entryStart, index), end = intAt(plan.entryStart, index + 1); k < end; k++) {
    const place = intAt(plan.entryPlace, k);
    const at = corner + (place >> 16) * stride + ((place & 0xffff) << 3);
    store<f64>(at, load<f64>(at) + realAt(values, intAt(plan.entry, k)));
  }
}

/** Moves what is left of a front down to `update`, which may overlap it, and returns the end of the update. */
export function leaveUpdate(front: Front, update: Update, vector: usize): usize {
  const first = front.eliminated;
  const size = front.size - first;
  const delayed = front.candidates - first;
  const rows = front.rows;
  const columns = front.columns;
  const stride = front.stride;
  let source = front.values + first * (stride + 8);
  update.size = size;
  update.delayed = delayed;
  update.vector = vector;
  for (let i: usize = 0; i < delayed; i++) setInt(delayedRows(update), i, intAt(rows, first + i));
  for (let i: usize = 0; i < delayed; i++) setInt(delayedColumns(update), i, intAt(columns, first + i));
  const rowBytes = (size + 1) << 3;
  let target = updateValues(update);
  for (let i: usize = 0; i < size; i++, source += stride, target += rowBytes) {
    for (let at: usize = 0; at < rowBytes; at += 16) v128.store(target + at, v128.load(source + at));
  }
  return aligned(target);
}

function factorTask(plan: Plan, task: Task, values: usize, rowSums: usize): i32 {
  task.lowerEnd = task.factors;
  task.upperStart = task.factorsEnd;
  let top = task.work;
  for (let index = task.firstFront; index < task.endFront; index++) {
    const child = intAt(plan.firstChild, index);
    const isLeaf = i32(child) < 0;
    const delayed = isLeaf ? 0 : updateOf(plan, child).delayed + updateOf(plan, index - 1).delayed;
    const candidates = delayed + intAt(plan.pivotStart, index + 1) - intAt(plan.pivotStart, index);
    const size = candidates + intAt(plan.borderStart, index + 1) - intAt(plan.borderStart, index);
    if (!layOut(top, size, task)) return OUT_OF_ROOM;
    const front = changetype<Front>(top);
    front.candidates = front.untried = candidates;
    addMatrix(front, plan, index, delayed, values, rowSums);
    if (!isLeaf) {
      extendAdd(front, plan, child, 0, delayed);
      extendAdd(front, plan, index - 1, updateOf(plan, child).delayed, delayed);
      if (child >= task.firstFront) top = intAt(plan.updates, child);
    }
    const outcome = eliminate(front, task, rowSums !== 0, plan.size);
    if (outcome !== DONE) return outcome;
    setInt(plan.updates, index, top);
    top = leaveUpdate(front, changetype<Update>(top), task.vector);
  }
  return DONE;
}

/** Factors the fronts of the tasks `from` ≤ t < `to`, and sums their outcomes. `rowSums` may be 0, for none. */
export function factorFronts(from: usize, to: usize, plan: Ints, values: Reals, rowSums: Reals): f64 {
  let outcome = DONE;
  for (let t = from; t < to; t++) {
    outcome += factorTask(changetype<Plan>(plan), taskAt(changetype<Plan>(plan), t), values, rowSums);
  }
  return outcome;
}
