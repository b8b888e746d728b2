# Median-dual and Voronoi cells both converge at second order to a known solution.
# The solution is a wave that drifts and decays under a full diffusion tensor.
# trivol study examples/convergence-study.yaml --out report.html
title: A decaying mode on centroid and bisector cells
case:
  mesh:
    grid: { x: [0, 1], y: [0, 1], cells: [8, 8] }
  equation:
    diffusion: [[0.1, 0.02], [0.02, 0.05]]
    velocity: [0.2, 0.1]
  initial: sin(2*x + 3*y)
  exact: &wave exp(-1.09*t) * sin(2*x + 3*y - 0.7*t)
  boundary:
    default: { value: *wave }
  time: { end: 1, steps: 8 }
vary:
  scheme.cells: [centroid, bisector]
levels: 4
