import { Ints, intAt, leaveSecondSum, leaveThirdSum, Reals, realAt, setReal, sumLanes } from "./memory";

/** y[i] = unit · source[order[i]]. Sums y·y. */
export function gather(from: usize, to: usize, order: Ints, source: Reals, unit: f64, y: Reals): f64 {
  let yy = 0.0;
  for (let i = from; i < to; i++) {
    const value = unit * realAt(source, intAt(order, i));
    setReal(y, i, value);
    yy += value * value;
  }
  return yy;
}

/** y[i] = unit · scale[i] · source[order[i]]. Sums y·y. */
export function gatherScaled(
  from: usize,
  to: usize,
  order: Ints,
  source: Reals,
  unit: f64,
  scale: Reals,
  y: Reals,
): f64 {
  let yy = 0.0;
  for (let i = from; i < to; i++) {
    const value = unit * (realAt(scale, i) * realAt(source, intAt(order, i)));
    setReal(y, i, value);
    yy += value * value;
  }
  return yy;
}

/** target[order[i]] = unit · x[i]. Returns 0 if all of them are finite, else NaN. */
export function scatter(from: usize, to: usize, order: Ints, x: Reals, unit: f64, target: Reals): f64 {
  let zero = 0.0;
  for (let i = from; i < to; i++) {
    const value = unit * realAt(x, i);
    setReal(target, intAt(order, i), value);
    zero += value - value;
  }
  return zero;
}

/** y = x, over an even range. Sums y·y. */
export function copy(from: usize, to: usize, x: Reals, y: Reals): f64 {
  let yy = f64x2.splat(0);
  for (let at = from << 3; at < to << 3; at += 16) {
    const pair = v128.load(x + at);
    v128.store(y + at, pair);
    yy = f64x2.add(yy, f64x2.mul(pair, pair));
  }
  return sumLanes(yy);
}

/** r = b − r. Sums r·r. */
export function subtractFrom(from: usize, to: usize, b: Reals, r: Reals): f64 {
  let rr = 0.0;
  for (let i = from; i < to; i++) {
    const value = realAt(b, i) - realAt(r, i);
    setReal(r, i, value);
    rr += value * value;
  }
  return rr;
}

/** x += step · z and r −= step · v, over an even range. Sums r·r, r·w and x·x. */
export function advance(from: usize, to: usize, step: f64, x: Reals, z: Reals, r: Reals, v: Reals, w: Reals): f64 {
  const steps = f64x2.splat(step);
  let rr = f64x2.splat(0);
  let rw = rr;
  let xx = rr;
  for (let at = from << 3; at < to << 3; at += 16) {
    const newX = f64x2.add(v128.load(x + at), f64x2.mul(steps, v128.load(z + at)));
    const newR = f64x2.sub(v128.load(r + at), f64x2.mul(steps, v128.load(v + at)));
    v128.store(x + at, newX);
    v128.store(r + at, newR);
    rr = f64x2.add(rr, f64x2.mul(newR, newR));
    rw = f64x2.add(rw, f64x2.mul(newR, v128.load(w + at)));
    xx = f64x2.add(xx, f64x2.mul(newX, newX));
  }
  leaveSecondSum(sumLanes(rw));
  leaveThirdSum(sumLanes(xx));
  return sumLanes(rr);
}

/** p = r + β (previous − ω v), over an even range. */
export function redirect(
  from: usize,
  to: usize,
  beta: f64,
  omega: f64,
  p: Reals,
  previous: Reals,
  r: Reals,
  v: Reals,
): void {
  const betas = f64x2.splat(beta);
  const omegas = f64x2.splat(omega);
  for (let at = from << 3; at < to << 3; at += 16) {
    const kept = f64x2.sub(v128.load(previous + at), f64x2.mul(omegas, v128.load(v + at)));
    v128.store(p + at, f64x2.add(v128.load(r + at), f64x2.mul(betas, kept)));
  }
}
