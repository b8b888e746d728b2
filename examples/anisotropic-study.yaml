# Two cures for negative coefficients are compared with the plain scheme as the mesh is refined.
title: Two cures for negative coefficients
case: anisotropic-spot.yaml
variants:
  plain: {}
  swapped: { mesh.swap: true }
  bounded: { scheme.bounded: true }
levels: 3
measure: error.l2
panels: [{ x: h, y: error.l2, slopes: 2 }]
