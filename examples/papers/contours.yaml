# Zvan's figures 6.10 to 6.22, in numbers: the deltas at the spot. docs/papers.md says how to draw their contours.
title: Deltas on regular, swapped and rotated meshes
case: cases/contours.yaml
variants:
  automatic: { method: null, tolerance: 1e-4 }
  regular: {}
  swapped: { method.mesh: swapped }
  rotated: { method.mesh: rotated }
  ours: { method: { type: finite-volume, reach: 4, nodes: 33, steps: 100 } }
vary:
  contract:
    - { type: call, underlying: max, strike: 40, expiry: 0.25 }
    - { type: digital-call, underlying: min, strike: 40, expiry: 0.25 }
    - { type: call, underlying: max, strike: 40, expiry: 0.25, barrier: { lower: 30, upper: 50, every: 0.025 } }
measure: [price, delta.0, delta.1]
reference: automatic
