# A put on the cheaper of two shares is priced when their prices can jump.
# They jump together, the first mostly down and the second mostly up.
# Compare with --set method.type=closed-form, or with --set model.jumps.intensity=0.
model:
  type: black-scholes
  rate: 0.05
  spot: [100, 100]
  volatility: [0.12, 0.15]
  correlation: 0.3
  jumps:
    type: normal
    intensity: 0.6
    mean: [-0.1, 0.1]
    deviation: [0.17, 0.13]
    correlation: -0.2
contract:
  type: put
  underlying: min
  strike: 100
  expiry: 1
tolerance: 1e-2
