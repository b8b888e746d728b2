# Zvan's table 6.5. The average does not diffuse, so the convection scheme decides the error. Each level splits every
# triangle in four, as in the thesis.
title: Central against limited convection, in the price of an Asian call
case:
  model: { type: black-scholes, rate: 0.1, spot: 100, volatility: 0.1 }
  contract: { type: call, underlying: average, strike: 100, expiry: 0.25 }
  method:
    type: finite-volume
    mesh: irregular
    coordinates: prices
    nodes: 53
    refine: 0
    steps: 25
    cells: bisector
    limiter: van-leer
    limitWhere: negative
    rannacher: 0
    projection: none
variants:
  automatic: { method: null, tolerance: 1e-6 }
  thesis: {}
  central: { method.convection: central }
  ours: { method: { type: finite-volume, mesh: irregular, coordinates: prices, nodes: 53, refine: 0, steps: 25 } }
vary:
  contract.strike: [100, 105]
levels: 2
measure: [price]
reference: automatic
