# A knock-out call is priced under Heston's model of stochastic volatility.
# It is lost if the share is below 85 at the end of any quarter. The variance tends to rise as the share falls.
model:
  type: heston
  rate: 0.03
  spot: 100
  variance: 0.04
  reversion: 2
  longVariance: 0.04
  volOfVariance: 0.3
  correlation: -0.7
contract:
  type: call
  strike: 100
  expiry: 1
  barrier: { lower: 85, every: 0.25 }
tolerance: 5e-3
