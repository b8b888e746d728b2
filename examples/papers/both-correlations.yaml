# Zvan's table 6.11, by the thesis's own scheme and by our defaults. The references are Stulz's closed form.
title: Regular against swapped meshes, at two correlations
case: cases/call-in-logarithms.yaml
variants:
  regular: {}
  swapped: { mesh.swap: true }
  ours: { scheme: null }
vary:
  parameters.rho: [0.5, 0.7]
levels: 3
measure: [probes.spot]
reference: [3.008316, 2.89055]
