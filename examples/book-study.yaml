# A small book of options is priced, one for each row of a table.
# The table is book.csv, and the case below gives whatever a row leaves out.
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
