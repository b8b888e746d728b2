# The put on the cheaper of two shares of Zvan's section 6.1.1, with the scheme of the thesis: bisector cells, van Leer's
# limiter by rule (4.20), undamped Crank–Nicolson steps, the payoff at the nodes, given far values and ILU(1).
model: { type: black-scholes, rate: 0.05, spot: [40, 40], volatility: 0.3, correlation: 0.5 }
contract: { type: put, underlying: min, strike: 40, expiry: 0.5 }
method:
  type: finite-volume
  mesh: irregular
  coordinates: prices
  nodes: 52
  steps: 25
  cells: bisector
  limiter: van-leer
  limitWhere: negative
  rannacher: 0
  projection: none
  far: asymptotic
  fill: 1
