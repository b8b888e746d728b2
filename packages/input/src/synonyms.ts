// The field's usual terms, and the keys and values that stand for them in a case.

/**
 * Our word, the terms that lead to it, and what to mind if it does not mean quite the same. A term may lead to several
 * words: the first that is allowed at its place is offered.
 */
type Entry = readonly [word: string, terms: string, remark?: string];

const ENTRIES: readonly Entry[] = [
  // The sections of a case to solve.
  ["boundary", "bc bcs boundaries boundary-condition boundary-conditions dirichlet neumann"],
  ["initial", "ic ics u0 init initial-condition initial-conditions initial-value"],
  ["equation", "pde physics coefficients"],
  ["exact", "analytic analytical exact-solution solution manufactured"],
  ["mesh", "grid domain geometry"],
  ["regions", "materials subdomains zones"],
  ["parameters", "params constants"],
  ["probes", "sensors monitors observations"],
  ["constraints", "bounds obstacle"],
  ["unknowns", "species variables"],
  ["pointSources", "wells dirac"],
  ["time", "transient time-stepping"],
  ["scheme", "discretisation discretization method integrator"],
  ["axisymmetric", "cylindrical rz"],
  ["planar", "cartesian xy"],

  // Coefficients and conditions.
  ["diffusion", "conductivity thermal-conductivity diffusivity diffusion-coefficient dispersion permeability"],
  ["diffusion", "transmissivity permittivity viscosity k d kappa nu"],
  ["velocity", "advection convection wind drift flow v"],
  ["decay", "reaction absorption sink degradation r", "which is r in the loss −r u"],
  ["source", "rhs right-hand-side forcing force load production source-term f q"],
  ["capacity", "heat-capacity density porosity storativity retardation mass rho", "which multiplies ∂u/∂t"],
  ["conservative", "divergence"],
  ["nonconservative", "advective nondivergence"],
  ["value", "dirichlet essential fixed temperature concentration"],
  ["flux", "neumann heat-flux gradient normal-derivative", "which is the diffusive flow into the domain"],
  ["totalFlux", "danckwerts"],
  ["robin", "convective convection mixed newton third-kind"],
  ["coefficient", "h alpha htc transfer-coefficient"],
  ["natural", "insulated insulating adiabatic no-flux zero-flux zero-gradient homogeneous-neumann symmetry outflow"],
  ["lower", "min minimum obstacle down"],
  ["upper", "max maximum up"],

  // Schemes, steps and solvers.
  ["bisector", "voronoi circumcentre circumcenter circumcentric perpendicular-bisector"],
  ["centroid", "median median-dual barycentric barycentre barycenter donald"],
  ["cells", "dual control-volumes nx ny divisions resolution"],
  ["convection", "advection"],
  ["limited", "tvd muscl flux-limited"],
  ["central", "centred centered"],
  ["upwind", "upstream donor-cell"],
  ["linear", "p1"],
  ["quadratic", "p2"],
  ["implicit", "backward-euler implicit-euler fully-implicit bdf1 be"],
  ["explicit", "forward-euler explicit-euler ftcs"],
  ["crank-nicolson", "cn trapezoidal trapezium"],
  ["bdf2", "bdf gear"],
  ["steps", "dt delta-t step time-step step-size", "which is their count: the whole time divided by the step"],
  ["steps", "nt n-steps num-steps time-steps"],
  ["end", "t t-end t-final t-max final-time end-time duration stop"],
  ["snapshots", "output outputs save-at"],
  ["tolerance", "tol rtol accuracy"],
  ["maxIterations", "max-iter max-it"],
  ["multigrid", "amg mg"],
  ["lu", "direct cholesky"],
  ["size", "h h-max mesh-size element-size"],

  // Cases to price.
  ["contract", "option product instrument"],
  ["expiry", "maturity expiration time-to-maturity tenor t"],
  ["strike", "k strike-price exercise-price"],
  ["exercise", "style"],
  ["spot", "s s0 spot-price"],
  ["volatility", "sigma vol"],
  ["rate", "r r0 interest interest-rate risk-free-rate"],
  ["dividendYield", "q yield div"],
  ["correlation", "rho corr"],
  ["variance", "v0 initial-variance"],
  ["reversion", "kappa mean-reversion"],
  ["longVariance", "theta long-run-variance long-term-variance"],
  ["longRate", "theta"],
  ["volOfVariance", "sigma xi vol-of-vol"],
  ["intensity", "lambda"],
  ["mean", "mu"],
  ["deviation", "sigma delta std"],
  ["face", "notional principal par"],
  ["black-scholes", "bs bsm gbm lognormal"],
  ["digital-call", "binary-call cash-or-nothing-call"],
  ["digital-put", "binary-put cash-or-nothing-put"],
  ["max", "best-of"],
  ["min", "worst-of"],
  ["average", "asian"],
  ["closed-form", "analytic analytical exact formula"],
  ["finite-volume", "fv fvm"],
  ["finite-difference", "fd fdm"],
  ["lattice", "tree binomial trinomial"],
  ["binomial", "crr cox-ross-rubinstein"],
];

/** `no-flux`, `no_flux`, `No flux` and `noFlux` are one term. */
export const plainTerm = (term: string) => term.toLowerCase().replace(/[\s_\-–]/g, "");

/** For each usual term that leads to one of the allowed words: that word in quotes, with any remark on it. */
export function synonymsOf(allowed: readonly string[]): Map<string, string> {
  const advice = new Map<string, string>();
  for (const [word, terms, remark] of ENTRIES) {
    if (!allowed.includes(word)) continue;
    for (const term of terms.split(" ").map(plainTerm)) {
      if (!advice.has(term)) advice.set(term, remark ? `"${word}", ${remark}` : `"${word}"`);
    }
  }
  return advice;
}
