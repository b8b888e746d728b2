# An American put gives the right to sell the cheaper of two shares at any time.
# The field `exercise` shows where it is best to do so today.
model:
  type: black-scholes
  rate: 0.05
  spot: [40, 40]
  volatility: [0.3, 0.3]
  correlation: 0.5
contract:
  type: put
  underlying: min
  strike: 40
  expiry: 0.5
  exercise: american
tolerance: 1e-3
