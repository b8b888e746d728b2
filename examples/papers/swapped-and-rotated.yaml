# The call of Zvan's table 6.11 at a correlation of 0.7, with as many nodes on a domain of five standard deviations.
title: Regular meshes against those with positive coefficients
case: cases/call-on-maximum.yaml
set:
  method: { type: finite-volume, nodes: 82, steps: 50, scheme: implicit, limiter: van-leer, projection: none }
variants:
  exact: { method: { type: closed-form } }
  regular: { method.mesh: regular }
  swapped: { method.mesh: swapped }
  rotated: { method.mesh: rotated }
  # The rotated mesh, without the two errors that happen to offset its others.
  rotated central projected: { method.mesh: rotated, method.convection: central, method.projection: l2 }
levels: 2
measure: [price, gamma.0.0, negativeCoefficients]
reference: { price: exact, gamma.0.0: exact }
