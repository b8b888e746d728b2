# A ten-year convertible bond is priced under a random short rate.
# Its holder may exchange it for two shares, and its issuer may buy it back at 105.
model:
  type: stock-and-rate
  spot: 40
  volatility: 0.25
  rate: 0.08
  reversion: 0.58
  longRate: 0.0345
  rateVolatility: 0.03
  correlation: -0.5
contract:
  type: convertible
  face: 100
  expiry: 10
  conversionRatio: 2
  callPrice: 105
  coupon: { amount: 2.5, every: 0.5 }
tolerance: 0.01
