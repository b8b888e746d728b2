# The L of Zvan's (3.10), against the active set, which is its limit.
title: The size of the penalty, on an American put on the minimum
case: cases/put-on-minimum.yaml
set: { contract.exercise: american }
variants:
  active set: {}
  L = 0.01: { method.penalty: 0.01 }
  L = 1: { method.penalty: 1 }
  L = 1e2: { method.penalty: 1e2 }
  L = 1e4: { method.penalty: 1e4 }
  L = 1e6: { method.penalty: 1e6 }
  L = 1e10: { method.penalty: 1e10 }
measure: [price, newtonIterations, linearIterations]
reference: { price: active set }
