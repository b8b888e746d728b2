import { loadCase, planStudy, priceCase, solveCase } from "trivol/case";
import { expect, test } from "vitest";

const plate = `
mesh: { grid: { x: [0, 1], y: [0, 1], cells: 2 } }
equation: { diffusion: 1 }
boundary: { left: { value: 0 } }
time: { end: 1, steps: 1 }`;
const option = `
model: { type: black-scholes, spot: 100, volatility: 0.2, rate: 0.05 }
contract: { type: call, strike: 100, expiry: 1 }`;

const solving = (setting: string) => () => solveCase(loadCase(plate, { set: [setting] }).data);

test.each([
  ["boundary.right.dirichlet=1", 'For "dirichlet", write "value".'],
  ["boundary.right.Dirichelt=1", 'write "value"'],
  ["boundary.right=dirichlet", 'write "value"'],
  ["boundary.right.neumann=1", 'write "flux"'],
  ["boundary.right=no_flux", 'write "natural"'],
  ["equation.convection=[1, 0]", 'write "velocity"'],
  ["boundary.right.convection=1", 'write "robin"'],
  ["equation.k=1", 'write "diffusion"'],
  ["equation.reaction=1", 'write "decay", which is r in the loss −r u.'],
  ["scheme.cells=Voronoi", 'write "bisector"'],
  ["time.scheme=backward Euler", 'write "implicit"'],
  ["time.dt=0.1", 'write "steps", which is their count'],
  ["ic=0", 'write "initial"'],
  ["equation.difusion=1", 'Did you mean "diffusion"?'],
])("%s is answered with: %s", (setting, advice) => {
  expect(solving(setting)).toThrow(advice);
});

test("a synonym is not offered where its word is not allowed", () => {
  expect(solving("equation.dirichlet=1")).toThrow("unknown key. The keys here are");
});

test.each([
  ["contract.maturity=1", "expiry"],
  ["model.sigma=0.2", "volatility"],
  ["model={type: heston, sigma: 0.2}", "volOfVariance"],
  ["model={type: heston, kappa: 2}", "reversion"],
  ["model.rho=0.2", "correlation"],
  ["method.type=analytic", "closed-form"],
])("in a case to price, %s leads to %s", async (setting, word) => {
  await expect(async () => priceCase(loadCase(option, { set: [setting] }).data)).rejects.toThrow(`write "${word}"`);
});

test("a study's paths get the same advice", async () => {
  const study = `case:${plate.replaceAll("\n", "\n  ")}\nvary: { equation.conductivity: [1, 2] }`;
  await expect(planStudy(study)).rejects.toThrow('write "diffusion"');
});
