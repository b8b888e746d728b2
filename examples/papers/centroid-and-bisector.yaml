# Zvan's tables 6.7 to 6.10, at the point where they differ most. The thesis meshes in (S/100, r), so the share is priced
# in hundreds here, and it pays no coupon at maturity. Its steps are Crank–Nicolson's, with none damped.
title: Centroid against bisector cells, on a callable convertible
case: ../callable-convertible.yaml
set:
  model.spot: 0.3
  model.rate: 0.12
  contract.conversionRatio: 200
  contract.finalCoupon: false
  method:
    type: finite-volume
    coordinates: prices
    # The bond is converted or called from S = 52.5 on.
    mesh: { polygon: { outer: [[0, 0], [0.525, 0], [0.525, 0.4], [0, 0.4]], size: 0.0142, acuteBoundary: true } }
    steps: 80
    limiter: van-leer
    limitWhere: negative
    penalty: 1e6
    rannacher: 0
    projection: none
variants:
  automatic: { method: null, tolerance: 3e-3 }
  centroid central: { method.cells: centroid, method.convection: central }
  centroid limited: { method.cells: centroid }
  bisector central: { method.cells: bisector, method.convection: central }
  bisector limited: { method.cells: bisector }
  ours:
    {
      method.limiter: null,
      method.limitWhere: null,
      method.penalty: null,
      method.rannacher: null,
      method.projection: null,
    }
levels: 2
measure: [price]
reference: automatic
