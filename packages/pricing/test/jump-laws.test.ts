import { InputError, price } from "trivol/pricing";
import { describe, expect, test } from "vitest";
import { lawOf } from "../src/models/jumps/law.ts";
import { checkRequest } from "../src/request/schema.ts";
import { fourierPrice, poissonPrice } from "./jump-references.ts";

// The cases of Clift and Forsyth (2008).
const normal = { type: "normal", intensity: 0.6, mean: [-0.1, 0.1], deviation: [0.17, 0.13], correlation: -0.2 };
const exponential = {
  ...{ type: "marshall-olkin", intensity: 0.5, upProbability: [0.4, 0.6], meanUp: [0.2, 0.15], meanDown: [0.18, 0.14] },
  meanJoint: { upUp: 0.15, upDown: 0.16, downUp: 0.12, downDown: 0.15 },
};
const merton = { type: "merton", intensity: 0.1, mean: -0.9, deviation: 0.45 };
const kou = { type: "kou", intensity: 1, upProbability: 0.4, meanUp: 0.1, meanDown: 0.2 };
const two = { type: "black-scholes", rate: 0.05, spot: [100, 100], volatility: [0.12, 0.15], correlation: 0.3 };
const one = { type: "black-scholes", rate: 0.05, spot: 100, volatility: 0.15 };
const call = { type: "call", strike: 100, expiry: 0.25 };
const putOnMin = { type: "put", underlying: "min", strike: 100, expiry: 1 };
const callOnMax = { ...putOnMin, type: "call", underlying: "max" };

const custom = (cdf) => ({ type: "custom", intensity: 1, cdf });
const chanceOf = ({ cdf }, [a, b], [c, d]) => cdf(b, d) - cdf(a, d) - cdf(b, c) + cdf(a, c);

describe("the laws of jumps", () => {
  test.each([
    ["normal", normal, 2],
    ["Marshall–Olkin", exponential, 2],
    ["Merton", merton, 1],
    ["Kou", kou, 1],
    ["heavy Kou", { ...kou, meanUp: 0.5 }, 1],
    ["fixed", { ...normal, deviation: [0, 0.1] }, 2],
  ])(
    "%s: the formulas for the moments and tails agree with quadrature of the distribution function",
    (_, jumps, assets) => {
      const law = lawOf(jumps, assets);
      const numeric = lawOf(custom(law.cdf), assets);
      expect([law.cdf(-Infinity, Infinity), law.cdf(Infinity, Infinity)]).toEqual([0, expect.closeTo(1, 14)]);
      for (let asset = 0; asset < assets; asset++) {
        expect(numeric.meanJump[asset]).toBeCloseTo(law.meanJump[asset], 8);
        const [exact, found] = [law.marginals[asset], numeric.marginals[asset]];
        expect(found.mean).toBeCloseTo(exact.mean, 6);
        expect(found.variance).toBeCloseTo(exact.variance, 5);
        expect(found.quantiles(1e-6)).toEqual(exact.quantiles(1e-6).map((size) => expect.closeTo(size, 1)));
      }
    },
  );

  test("a tail's reach is its quantile", () => {
    expect(lawOf(merton, 1).marginals[0].quantiles(0.025)[1]).toBeCloseTo(-0.9 + 0.45 * 1.959964, 6);
    const [lowest, highest] = lawOf(kou, 1).marginals[0].quantiles(1e-20);
    expect([lowest, highest]).toEqual(
      [0.2 * Math.log(1e-20 / 0.6), 0.1 * Math.log(0.4e20)].map((x) => expect.closeTo(x, 9)),
    );
  });

  test("Marshall–Olkin jumps are equal with the chance that the shared size is the least", () => {
    const law = lawOf(exponential, 2);
    const side = 1e-4;
    let near = 0;
    for (let k = 0; k < 2e4; k++) near += chanceOf(law, [k * side, (k + 1) * side], [k * side, (k + 1) * side]);
    expect(near).toBeCloseTo((0.4 * 0.6) / 0.15 / (1 / 0.2 + 1 / 0.15 + 1 / 0.15), 3);
    expect(chanceOf(law, [-Infinity, 0], [0, Infinity])).toBeCloseTo(0.6 * 0.6, 14);
  });

  test.each([1, -1])("normal jumps with correlation %i lie on a line", (correlation) => {
    const law = lawOf({ ...normal, mean: 0, correlation }, 2);
    expect(law.cdf(0, 0)).toBeCloseTo(correlation > 0 ? 0.5 : 0, 14);
  });

  test("a caller's law may have atoms, and may overflow far from its mass", () => {
    const coin = lawOf(
      custom((x) => 0.3 * Number(x >= -0.2) + 0.7 * Number(x >= 0.1)),
      1,
    );
    expect(coin.meanJump[0]).toBeCloseTo(0.3 * Math.exp(-0.2) + 0.7 * Math.exp(0.1) - 1, 9);
    const logistic = lawOf(
      custom((x) => Math.exp(10 * x) / (1 + Math.exp(10 * x))),
      1,
    );
    expect(logistic.meanJump[0]).toBeCloseTo((0.1 * Math.PI) / Math.sin(0.1 * Math.PI) - 1, 9);
    expect(logistic.cdf(Infinity, Infinity)).toBe(1);
  });
});

describe("bad jumps", () => {
  const check = (model, jumps) => () =>
    checkRequest({ model: { ...model, jumps }, contract: model === two ? putOnMin : call });
  const heston = { type: "heston", rate: 0, spot: 1, variance: 0.1, reversion: 1, longVariance: 0.1, volOfVariance: 1 };
  const wide = { ...exponential, meanUp: [0.2, 3] };

  test.each([
    [two, { ...normal, intensity: -1 }, /jumps.intensity: must be at least 0/],
    [two, { ...exponential, upProbability: [0.4, 1.2] }, /jumps.upProbability.1: must be at most 1/],
    [one, { ...kou, meanUp: 1 }, /jumps.meanUp: is 1, which makes the mean price infinite/],
    [two, { ...wide, meanJoint: { ...wide.meanJoint, downUp: 2 } }, /meanUp.1: .*meanJoint.downUp at 2.*less than 2/],
    [one, { ...merton, deviation: 45 }, /jumps.deviation: .*infinite/],
    [one, { ...merton, mean: [0, 0] }, /jumps.mean: is for 2 assets/],
    [one, { ...merton, correlation: 0.5 }, /jumps.correlation: needs two assets/],
    [one, { ...kou, meanJoint: { upUp: 0.1 } }, /jumps.meanJoint: needs two assets/],
    [two, kou, /jumps.type: kou is for one asset/],
    [one, { ...kou, type: "kuo" }, /jumps.type: .*kou/],
    [heston, merton, /jumps: only the black-scholes model/],
    [one, custom("x"), /cdf: expected a function/],
    [one, custom((x) => Math.exp(-x * x)), /cdf: .*not a density/],
    [one, custom(() => Number.NaN), /cdf: it is NaN/],
    [one, custom((x) => (x < 0 ? 0 : x < 0.2 ? 0.8 : x < 0.4 ? 0.5 : 1)), /cdf: it falls/],
    [one, custom((x) => Math.max(0, 1 - Math.exp(-0.9 * x))), /cdf: .*mean price is infinite/],
    [two, custom((x, y) => Number(x >= 0 && y >= 0 && x + y >= 0.5)), /cdf: .*negative chance/],
  ])("%# is refused by name", (model, jumps, message) => {
    expect(check(model, jumps)).toThrow(InputError);
    expect(check(model, jumps)).toThrow(message);
  });

  test("a large mean is harmless where the shared size cuts it short, or where it never happens", () => {
    expect(check(two, wide)).not.toThrow();
    expect(check(one, { ...kou, meanUp: 5, upProbability: 0 })).not.toThrow();
  });
});

describe("prices under jumps", () => {
  const exact = (model, contract) =>
    price({ model, contract, method: { type: "closed-form" } }, { sensitivities: true });

  test("the references give published prices, and agree with each other", () => {
    // d'Halluin, Forsyth and Vetzal (2005), Kou (2002), and Clift and Forsyth (2008).
    expect(poissonPrice({ ...one, jumps: merton }, call)).toBeCloseTo(4.391246, 6);
    expect(fourierPrice({ ...one, volatility: 0.16, jumps: kou }, { ...call, strike: 98, expiry: 0.5 })).toBeCloseTo(
      9.14732,
      5,
    );
    expect(fourierPrice({ ...two, jumps: exponential }, callOnMax)).toBeCloseTo(13.6118, 3);
    expect(fourierPrice({ ...two, jumps: normal }, putOnMin)).toBeCloseTo(
      poissonPrice({ ...two, jumps: normal }, putOnMin),
      5,
    );
  });

  test.each([
    [{ ...one, jumps: merton }, call],
    [
      { ...one, jumps: { ...merton, intensity: 80, mean: 0.01, deviation: 0.05 } },
      { ...call, type: "put", expiry: 2 },
    ],
    [
      { ...one, dividendYield: 0.03, jumps: { ...merton, deviation: 0 } },
      { ...call, type: "digital-call" },
    ],
    [{ ...two, jumps: normal }, putOnMin],
    [{ ...two, spot: [110, 90], dividendYield: [0.02, 0], jumps: normal }, callOnMax],
    [
      { ...two, jumps: normal },
      { ...call, underlying: "spread", strike: 0 },
    ],
  ])("closed form %# agrees with quadrature, and its Greeks with differences", (model, contract) => {
    const found = exact(model, contract);
    expect(found.price).toBeCloseTo(poissonPrice(model, contract), 6);
    const h = 1e-5;
    const slope = (moved) => (moved(h) - moved(-h)) / (2 * h);
    const by = (key, read = (report) => report.price) =>
      slope((step) => {
        const entry = Array.isArray(model[key]) ? model[key].with(0, model[key][0] + step) : model[key] + step;
        return read(exact({ ...model, [key]: entry }, contract));
      });
    expect(found.delta[0]).toBeCloseTo(by("spot"), 5);
    expect(found.gamma[0].at(-1)).toBeCloseTo(
      by("spot", ({ delta }) => delta.at(-1)),
      5,
    );
    expect(found.vega[0]).toBeCloseTo(by("volatility"), 5);
    expect(found.rho).toBeCloseTo(by("rate"), 5);
    expect(found.theta).toBeCloseTo(
      slope((step) => exact(model, { ...contract, expiry: contract.expiry - step }).price),
      5,
    );
  });

  test("the closed form loses nothing to zero intensity or expiry, and refuses other laws", () => {
    expect(exact({ ...one, jumps: { ...merton, intensity: 0 } }, call).price).toBe(exact(one, call).price);
    expect(exact({ ...one, jumps: merton }, { ...call, strike: 90, expiry: 0 }).price).toBeCloseTo(10, 12);
    expect(() => exact({ ...one, jumps: kou }, call)).toThrow(/jumps.type: .*kou jumps. Use the finite-volume method/);
  });
});
