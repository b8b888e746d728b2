# The call on the maximum of Zvan's figures 6.10 to 6.16. The cells are as wide as those of the thesis's 26,569 nodes.
model: { type: black-scholes, rate: 0.05, spot: [40, 40], volatility: [0.1, 0.3], correlation: 0.7 }
contract: { type: call, underlying: max, strike: 40, expiry: 0.25 }
method:
  type: finite-volume
  mesh: regular
  reach: 4
  nodes: 33
  steps: 100
  scheme: implicit
  limiter: van-leer
  limitWhere: negative
  far: asymptotic
  projection: none
