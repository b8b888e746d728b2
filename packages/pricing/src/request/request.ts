import type { Mesh } from "trivol/mesh";

/** One number for one asset, or one for each of two. */
export type PerAsset<T = number> = T | readonly T[];

/** A volatility that depends on the asset's price, and on the time from today if the function declares it. */
export type LocalVolatility = (price: number, time: number) => number;

/** A value that is constant up to each time. The last value goes on. */
export interface Curve {
  /** Increasing, in years from today. */
  until: readonly number[];
  /** One for each time: the value that holds from the time before. */
  values: readonly number[];
}

/** A payment that lowers the price by its amount, but not below zero. */
export interface CashDividend {
  /** In years from today. */
  time: number;
  /** In the units of the price. */
  amount: PerAsset;
}

/** Normal jumps of the logarithms of the prices. For one asset this is Merton's model, and may be named so. */
export interface NormalJumps {
  /** Names the kind. */
  type: "normal" | "merton";
  /** The mean number of jumps a year. */
  intensity: number;
  /** Of a jump in the logarithm. */
  mean: PerAsset;
  /** The standard deviation of a jump in the logarithm. */
  deviation: PerAsset;
  /** Of two assets' jumps. Default: 0. */
  correlation?: number;
}

/**
 * Exponential jumps of the logarithms, each up or down. An asset's jump is the lesser of a size of its own and a size
 * that both share. For one asset this is Kou's model, and may be named so.
 */
export interface MarshallOlkinJumps {
  /** Names the kind. */
  type: "marshall-olkin" | "kou";
  /** The mean number of jumps a year. */
  intensity: number;
  /** The chance that a jump is upward. */
  upProbability: PerAsset;
  /** The mean of an asset's own size, for a jump up. */
  meanUp: PerAsset;
  /** As `meanUp`, for a jump down. It is positive. */
  meanDown: PerAsset;
  /** The means of the shared size, by the first asset's direction and then the second's. Without one, none is shared. */
  meanJoint?: { upUp?: number; upDown?: number; downUp?: number; downDown?: number };
}

/** Jumps with the caller's own law. */
export interface CustomJumps {
  /** Names the kind. */
  type: "custom";
  /** The mean number of jumps a year. */
  intensity: number;
  /** The chance that the logarithm of the first price jumps by at most x, and that of any second by at most y. */
  cdf: (x: number, y: number) => number;
}

/** At the times of a Poisson process, each price is multiplied by e^J. The drift makes up for the mean of that. */
export type Jumps = NormalJumps | MarshallOlkinJumps | CustomJumps;

/** dS = (rate − dividendYield) S dt + volatility S dW, for one asset or two, and any jumps. */
export interface BlackScholes {
  /** Names the kind. */
  type: "black-scholes";
  /** The risk-free rate, compounded continuously. */
  rate: number | Curve;
  /** Today's price. */
  spot: PerAsset;
  /** Of the price, over a year: 20% is 0.2. */
  volatility: PerAsset<number | Curve | LocalVolatility | { local: number | LocalVolatility }>;
  /** Of two assets. Default: 0. */
  correlation?: number;
  /** Paid continuously. Default: 0. */
  dividendYield?: PerAsset<number | Curve>;
  /** Paid in cash, at dates. */
  dividends?: readonly CashDividend[];
  /** Default: none. */
  jumps?: Jumps;
}

/** dS = (rate − dividendYield) S dt + √v S dW, with dv = reversion (longVariance − v) dt + volOfVariance √v dZ. */
export interface Heston {
  /** Names the kind. */
  type: "heston";
  /** The risk-free rate, compounded continuously. */
  rate: number | Curve;
  /** Today's price. */
  spot: number;
  /** Today's v. */
  variance: number;
  /** How fast v returns to `longVariance`. */
  reversion: number;
  /** The level that v returns to. */
  longVariance: number;
  /** The volatility of v. */
  volOfVariance: number;
  /** Of W and Z. Default: 0. */
  correlation?: number;
  /** Paid continuously. Default: 0. */
  dividendYield?: number | Curve;
  /** Paid in cash, at dates. */
  dividends?: readonly CashDividend[];
}

/** dS = (r − dividendYield) S dt + volatility S dW, with dr = (reversion (longRate − r) − riskPrice σ) dt + σ dZ and σ = rateVolatility r^ratePower. */
export interface StockAndRate {
  /** Names the kind. */
  type: "stock-and-rate";
  /** Today's price. */
  spot: number;
  /** Of the price, over a year: 20% is 0.2. */
  volatility: number | Curve;
  /** Today's r. */
  rate: number;
  /** How fast r returns to `longRate`. */
  reversion: number;
  /** The level that r returns to. */
  longRate: number;
  /** The factor in σ. */
  rateVolatility: number;
  /** From 0 (Vasicek) to 1. Default: ½ (Cox, Ingersoll and Ross). */
  ratePower?: number;
  /** The market price of the rate's risk. Default: 0. */
  riskPrice?: number;
  /** Of W and Z. Default: 0. */
  correlation?: number;
  /** Paid continuously. Default: 0. */
  dividendYield?: number | Curve;
  /** Paid in cash, at dates. */
  dividends?: readonly CashDividend[];
}

/** How the prices move. Rates and volatilities are yearly, and times are in years from today. */
export type Model = BlackScholes | Heston | StockAndRate;

/** The contract ends, or for a knock-in begins, when any asset is seen outside. */
export interface Barrier {
  /** The least price inside. Default: none. */
  lower?: number;
  /** The greatest price inside. Default: none. */
  upper?: number;
  /** The time between looks, counted from today. Expiry is a look too. Without it or `dates`, the barrier holds at all times. */
  every?: number;
  /** The times of the looks, in place of `every`. Expiry counts only if it is listed. */
  dates?: readonly number[];
  /** Default: `out`. */
  knock?: "out" | "in";
  /** Paid when the option is knocked out, or at expiry if it never knocks in. Default: 0. */
  rebate?: number;
}

/** What any option may have. */
export interface OptionTerms {
  /** In years from today. */
  expiry: number;
  /** Default: `european`. A list gives the times of a Bermudan, besides expiry. */
  exercise?: "european" | "american" | readonly number[];
  /** Knocks the option out or in. Default: none. */
  barrier?: Barrier;
}

/** A call, a put, or a digital, which pays 1: a call at or above the strike, and a put below it. */
export interface Option extends OptionTerms {
  /** Names the kind. */
  type: "call" | "put" | "digital-call" | "digital-put";
  /** `spread` is the first asset less the second, and `average` is one asset's mean from today. Absent for one asset. */
  underlying?: "max" | "min" | "spread" | "basket" | "average";
  /** Of a basket. */
  weights?: readonly number[];
  /** The price that the underlying is set against. */
  strike: number;
}

/** An option with the caller's own payoff. */
export interface CustomOption extends OptionTerms {
  /** Names the kind. */
  type: "custom";
  /** What exercise pays, at the assets' prices. */
  payoff: (first: number, second: number) => number;
  /** Prices of either asset at which the payoff has a kink or a jump. Naming them makes the pricing faster. */
  strikes?: readonly number[];
}

/** A bond that its holder may turn into shares, and its issuer may buy back, at any time. */
export interface Convertible {
  /** Names the kind. */
  type: "convertible";
  /** What is repaid at expiry. */
  face: number;
  /** In years from today. */
  expiry: number;
  /** The shares that one bond turns into. */
  conversionRatio: number;
  /** What the issuer pays to buy it back. Default: it cannot. */
  callPrice?: number;
  /** The last is paid at expiry, and none today. */
  coupon?: { amount: number; every: number };
  /** Whether the coupon at expiry is paid. Default: true. */
  finalCoupon?: boolean;
}

/** What is paid, and when. */
export type Contract = Option | CustomOption | Convertible;

/** Finite volumes. With no other entry, the mesh and the steps are chosen to meet the tolerance. */
export interface FiniteVolumeMethod {
  /** Names the kind. */
  type: "finite-volume";
  /**
   * Default: `graded`. `swapped` and `rotated` change a regular mesh to make its diffusion coefficients positive.
   * A mesh of the caller's own is in `coordinates`, with a variance or a rate as it is, and must hold the spot.
   */
  mesh?: "regular" | "graded" | "irregular" | "swapped" | "rotated" | Mesh;
  /** How many times every triangle is split in four. Default: 0. */
  refine?: number;
  /** How many times the edges within two standard deviations of the strike are halved, before `refine`. Default: 0. */
  refineNearStrike?: number;
  /** At the high end of a price: the equation along the side, or the payoff at the forward prices, discounted. Default: `tangential`. */
  far?: "tangential" | "asymptotic";
  /** How a grid's cells are cut. Default: `up`, but `down` for a negative correlation. */
  diagonal?: "up" | "down";
  /** Default: `logarithms`. */
  coordinates?: "prices" | "logarithms";
  /** How far the domain extends from the spot, in standard deviations. Default: 5. */
  reach?: number;
  /** Along each axis. An irregular or rotated mesh has about the square in all. Default: 81. */
  nodes?: number;
  /** Default: half the cells along an axis, times the square root of the count of the contract's dates. */
  steps?: number;
  /** Default: `crank-nicolson`. */
  scheme?: "crank-nicolson" | "implicit" | "explicit" | "bdf2";
  /** How many steps after expiry and each date are damped. Default: 2 for Crank–Nicolson, 1 for BDF2. */
  rannacher?: number;
  /** The control volumes. */
  cells?: "centroid" | "bisector";
  /** How a value is carried to a face. */
  convection?: "limited" | "central" | "upwind";
  /** Of limited convection. */
  limiter?: "smooth" | "van-leer";
  /** Which faces are limited: `outflow` is the thesis's rule (4.11), and `negative` its (4.20). Default: `dominant`. */
  limitWhere?: "dominant" | "negative" | "outflow";
  /** Holds early exercise and a call by a penalty of this size. Default: none, and an active set holds them exactly. */
  penalty?: number;
  /** The k of ILU(k), which then preconditions the linear solves. */
  fill?: number;
  /** Lets negative coefficients cause no overshoot. */
  bounded?: boolean;
  /** How the payoff and discrete barriers are put on the nodes. Default: `l2`. */
  projection?: "none" | "l2" | "lumped";
}

/** A recombining lattice in the logarithms of the prices. */
export interface LatticeMethod {
  /** Names the kind. */
  type: "lattice";
  /** The first two are for one asset, the rest for two. Default: `binomial` for one, `finite-element` for two. */
  scheme?: "binomial" | "trinomial" | "hull-white" | "finite-difference" | "finite-element" | "gao";
  /** Default: 1000 for one asset and 200 for two, or the next count that puts a step on each of the contract's dates. */
  steps?: number;
}

/** Finite differences on a structured grid. */
export interface FiniteDifferenceMethod {
  /** Names the kind. */
  type: "finite-difference";
  /** The first six are for one factor, the rest for two. Default: `crank-nicolson` for one, `craig-sneyd` for two. */
  scheme?:
    | "crank-nicolson"
    | "implicit"
    | "fitted"
    | "hybrid"
    | "keller-box"
    | "fitted-box"
    | "douglas"
    | "craig-sneyd"
    | "peaceman-rachford";
  /** Along each axis. Default: 401 for one factor, 101 for two. */
  nodes?: number;
  /** Default: 50 for two factors; for one, 200 or ten for each period between dates, whichever is more. */
  steps?: number;
  /** Whether the payoff is smoothed and the first steps are implicit. Default: true. */
  smoothing?: boolean;
}

/** How the price is found. */
export type Method = FiniteVolumeMethod | LatticeMethod | FiniteDifferenceMethod | { type: "closed-form" };

/** A case to price. */
export interface PriceRequest {
  /** How the prices move. */
  model: Model;
  /** What is paid, and when. */
  contract: Contract;
  /** Absolute, in the price. Without it, 1e-4 is aimed at, and missing that is a warning. */
  tolerance?: number;
  /** In place of `tolerance`: this share of the first spot. */
  relativeTolerance?: number;
  /** Default: finite volumes, refined until the tolerance is met. */
  method?: Method;
}

/** What to find beside the price, delta, gamma and theta. */
export interface PriceOptions {
  /** Also find vega and rho. */
  sensitivities?: boolean;
}

/** One of the branches that leave each node of a lattice. */
export interface Branch {
  /** The change in the logarithm of each price over one step. */
  move: number[];
  /** Before discounting. The weights sum to 1, and are probabilities unless one is negative. */
  weight: number;
}

/** A price and its derivatives. A method leaves out what it can't give. */
export interface PriceReport {
  /** Today's value. */
  price: number;
  /** Absolute, in the price. */
  errorEstimate?: number;
  /** By each of the model's factors: the assets, or the asset and then its variance or the rate. */
  delta?: number[];
  /** The second derivatives by the same factors. */
  gamma?: number[][];
  /** For a year of calendar time. */
  theta?: number;
  /** For a unit of each asset's volatility. */
  vega?: number[];
  /** For a unit of the rate. */
  rho?: number;
  /** Of the automatic method. */
  greekErrors?: GreekErrors;
  /** The route taken: `line`, `triangles`, `adi` or `even-grid` for the automatic method, `payoff` for a contract that has ended, or else the method's type. */
  solver?: string;
  /** Of the finest mesh. */
  nodes?: number;
  /** The time steps on that mesh. */
  steps?: number;
  /** On a mesh chosen by hand: the interior edges whose diffusion coefficient is negative. */
  negativeCoefficients?: number;
  /** On a mesh chosen by hand: over all the steps. */
  newtonIterations?: number;
  /** On a mesh chosen by hand: over all the steps. */
  linearIterations?: number;
  /** Of a lattice. */
  weights?: Branch[];
  /** How long the pricing took. */
  seconds: number;
}

/** Estimates of the Greeks' absolute errors, each in the shape of its Greek. */
export interface GreekErrors {
  delta: number[];
  gamma: number[][];
  theta: number;
  vega?: number[];
  rho?: number;
}
