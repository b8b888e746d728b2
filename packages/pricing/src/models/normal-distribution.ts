import erfc from "@stdlib/math-base-special-erfc";

/** The standard normal distribution function, Φ. */
export function normal(x: number): number {
  return erfc(-x * Math.SQRT1_2) / 2;
}

/** Its density, φ. */
export function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** Past so many deviations, a tail is below 1e-299. */
const farTail = 37;

/**
 * P(X ≤ h, Y ≤ k) for standard normals with a correlation from −1 to 1, to within 1e-14. It integrates
 * ∂Φ₂/∂ρ = φ₂ from ρ = 0 or from ρ = ±1 (Drezner and Wesolowsky, 1990; Genz, 2004).
 */
export function bivariateNormal(h: number, k: number, correlation: number): number {
  const most = normal(Math.min(h, k));
  if (Math.max(Math.abs(h), Math.abs(k)) > farTail) return most;
  let chance: number;
  if (Math.abs(correlation) < 0.925) chance = normal(h) * normal(k) + gainFromZero(h, k, correlation);
  else if (correlation > 0) chance = most - gainUntilOne(h, k, correlation);
  else chance = Math.max(0, most - normal(-Math.max(h, k))) + gainUntilOne(h, -k, -correlation);
  return Math.max(0, Math.min(most, chance));
}

/** ∫ φ₂ from 0 to ρ, in the angle whose sine is the correlation. */
function gainFromZero(h: number, k: number, correlation: number): number {
  const integrand = (angle: number) => Math.exp((h * k * Math.sin(angle) - (h * h + k * k) / 2) / Math.cos(angle) ** 2);
  return integrate(integrand, Math.asin(correlation)) / (2 * Math.PI);
}

/**
 * ∫ φ₂ from ρ to 1. In x = √(1 − ρ²) the integrand is exp(−(h − k)² / 2x²), which may be steep, times a smooth
 * factor. Three Taylor terms of that factor are integrated exactly, and only the remainder by quadrature.
 */
function gainUntilOne(h: number, k: number, correlation: number): number {
  const end = Math.sqrt((1 - correlation) * (1 + correlation));
  if (end === 0) return 0;
  const [gap, product] = [Math.abs(h - k), h * k];
  const steep = (x: number) => Math.exp(-((gap / x) ** 2 + product) / 2);
  const second = (4 - product) / 8;
  const fourth = (second * (12 - product)) / 16;

  // The moments of the steep factor, each from the last by parts.
  const tail = Math.exp(-product / 2) * normal(-gap / end);
  const moment0 = end * steep(end) - gap * Math.sqrt(2 * Math.PI) * tail;
  const moment2 = (end ** 3 * steep(end) - gap * gap * moment0) / 3;
  const moment4 = (end ** 5 * steep(end) - gap * gap * moment2) / 5;

  const remainder = (x: number) => {
    const root = Math.sqrt(1 - x * x);
    const smooth = Math.exp((-product / 2) * (x / (1 + root)) ** 2) / root;
    return steep(x) * (smooth - 1 - second * x ** 2 - fourth * x ** 4);
  };
  return (moment0 + second * moment2 + fourth * moment4 + integrate(remainder, end)) / (2 * Math.PI);
}

const rule = gaussLegendre(20);

function integrate(f: (x: number) => number, end: number): number {
  return end * rule.reduce((sum, { node, weight }) => sum + weight * f(end * node), 0);
}

/** Gauss's rule on [0, 1], by Newton's method on the Legendre polynomial. */
function gaussLegendre(order: number): { node: number; weight: number }[] {
  return Array.from({ length: order }, (_, k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 6; iteration++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= order; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (order * (before - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
