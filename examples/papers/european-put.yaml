# Zvan's table 6.1. Each level splits every triangle in four. The references are Stulz's closed form.
title: A European put on the minimum, on nested irregular meshes
case: cases/put-on-minimum.yaml
set: { method.nodes: 60, method.refine: 0 }
variants:
  exact: { method: { type: closed-form } }
  thesis: {}
  damped: { method.rannacher: 2 }
  ours: { method: { type: finite-volume, mesh: irregular, coordinates: prices, nodes: 60, refine: 0, steps: 25 } }
vary:
  contract.strike: [35, 40, 45]
levels: 2
measure: [price]
reference: exact
