// European options under Heston's model by Fourier inversion, which shares nothing with the grids.
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
const plus = ([a, b], [c, d], factor = 1) => [a + factor * c, b + factor * d];
const polar = (length, angle) => [length * Math.cos(angle), length * Math.sin(angle)];
const exp = ([a, b]) => polar(Math.exp(a), b);
const log = ([a, b]) => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
const sqrt = ([a, b]) => polar(Math.sqrt(Math.hypot(a, b)), Math.atan2(b, a) / 2);
const one = [1, 0];

/** ln E[(S / forward)^(½ + iu)], in the form of Albrecher and others, whose logarithm crosses no branch. */
function logMoment({ variance, reversion, longVariance, volOfVariance: xi, correlation }, expiry, u) {
  const b = plus([reversion, 0], [0.5, u], -correlation * xi);
  const d = sqrt(plus(times(b, b), [xi * xi * (u * u + 0.25), 0]));
  const root = plus(b, d, -1);
  const g = over(root, plus(b, d));
  const decay = exp(times(d, [-expiry, 0]));
  const rest = plus(one, times(g, decay), -1);
  const ofLevel = plus(times(root, [expiry, 0]), log(over(rest, plus(one, g, -1))), -2);
  const ofVariance = times(root, over(plus(one, decay, -1), rest));
  return plus(times(ofLevel, [(reversion * longVariance) / xi ** 2, 0]), ofVariance, variance / xi ** 2);
}

/** Lewis's integral for E[min(S, strike)], and its derivative by the strike for a digital. */
export function hestonValue(model, { type, strike, expiry }) {
  const { spot, rate, dividendYield = 0 } = model;
  const forward = spot * Math.exp((rate - dividendYield) * expiry);
  // The poles at ±i/2 leave the midpoint rule an error of about exp(−π / step).
  const step = 0.1;
  let [lesser, chance] = [0, 0];
  for (let u = step / 2, size = 1; size > 1e-10; u += step) {
    const term = exp(plus(logMoment(model, expiry, u), [0, u * Math.log(forward / strike)]));
    lesser += ((Math.sqrt(forward * strike) / Math.PI) * step * term[0]) / (u * u + 0.25);
    chance += (Math.sqrt(forward / strike) / Math.PI) * step * over(term, [0.5, u])[0];
    size = Math.hypot(...term) / u;
  }
  return Math.exp(-rate * expiry) * { call: forward - lesser, put: strike - lesser, "digital-call": chance }[type];
}
