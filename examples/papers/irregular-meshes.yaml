# Zvan's table 6.2, at a strike of 40, with irregular meshes beside it.
title: Regular against irregular meshes, on an American put on the minimum
case: cases/put-on-minimum.yaml
set: { contract.exercise: american, method.penalty: 1e6 }
variants:
  automatic: { method: null, tolerance: 2e-4 }
  regular: { method.mesh: regular, method.nodes: 77 }
  irregular: { method.refine: 0 }
  ours: { method: { type: finite-volume, coordinates: prices, nodes: 77, steps: 25 } }
levels: 2
measure: [price]
reference: automatic
