# Clift and Forsyth's table 6, with their penalty. One loop takes the jumps and early exercise together.
title: The iterations that a put with jumps takes
case: cases/marshall-olkin-call.yaml
set:
  contract: { type: put, underlying: min, strike: 100, expiry: 1 }
  method: { type: finite-volume, nodes: 66, steps: 25, convection: central, penalty: 1e5, fill: 1 }
variants:
  normal:
    model.jumps: { type: normal, intensity: 0.6, mean: [-0.1, 0.1], deviation: [0.17, 0.13], correlation: -0.2 }
  marshall-olkin: {}
vary:
  contract.exercise: [european, american]
levels: 2
measure: [price, newtonIterations, linearIterations]
