import { expect, test } from "vitest";
import { price } from "../src/index.ts";

const model = { type: "black-scholes", spot: 100, rate: 0.05, volatility: 0.2 } as const;

test("each Greek of a digital is within its own estimate of the closed form", () => {
  const request = { model, contract: { type: "digital-call", strike: 100, expiry: 1 } } as const;
  const found = price(request, { sensitivities: true });
  const exact = price({ ...request, method: { type: "closed-form" } }, { sensitivities: true });
  expect([found.solver, exact.solver, found.warnings]).toEqual(["line", "closed-form", []]);
  for (const name of ["delta", "gamma", "theta", "vega", "rho"] as const) {
    const [value, right, error] = [found, exact, found.greekErrors].map((set) => Number([set?.[name]].flat(2)[0]));
    expect(Math.abs(value - right), name).toBeLessThan(2 * error);
    expect(error, name).toBeLessThan(0.01 * Math.abs(right));
  }
});

test("gamma and theta hold just outside the exercise region of a put that is as good as perpetual", () => {
  // V = (K − b) (S / b)^−p, with p = 2r / σ² and b = K p / (1 + p).
  const [rate, power] = [0.2, 10];
  const boundary = (100 * power) / (1 + power);
  const spot = 1.001 * boundary;
  const value = (100 - boundary) * (spot / boundary) ** -power;
  const found = price({
    model: { ...model, spot, rate },
    contract: { type: "put", strike: 100, expiry: 25, exercise: "american" },
    tolerance: 1e-3,
  });
  expect(Math.abs(found.price - value)).toBeLessThan(1e-3);
  expect(Number(found.gamma?.[0][0]) / ((power * (power + 1) * value) / spot ** 2)).toBeCloseTo(1, 2);
  expect(found.theta).toBeCloseTo(0, 2);
});
