# Zvan's tables 6.3 and 6.4. The finer mesh has new nodes only near the strike.
title: Limited against central convection, on an American put on the minimum
case: cases/put-on-minimum.yaml
set: { contract.exercise: american, method.penalty: 1e6 }
variants:
  limited: {}
  limited finer: { method.refineNearStrike: 1, method.steps: 50 }
  central: { method.convection: central }
  central finer: { method.convection: central, method.refineNearStrike: 1, method.steps: 50 }
  ours: { method: { type: finite-volume, mesh: irregular, coordinates: prices, nodes: 52, steps: 25 } }
  ours finer:
    method: { type: finite-volume, mesh: irregular, coordinates: prices, nodes: 52, refineNearStrike: 1, steps: 50 }
vary:
  contract.strike: [35, 40, 45]
measure: [price]
