# Prices each row of book.csv. The case gives whatever a row leaves out.
title: A small book
case:
  model:
    type: black-scholes
    spot: 100
    rate: { until: [0.5, 2], values: [0.02, 0.04] }
    volatility: 0.2
  contract: { type: call, strike: 100, expiry: 1 }
  relativeTolerance: 1e-5
rows: book.csv
measure: [price, errorEstimate, delta.0]
