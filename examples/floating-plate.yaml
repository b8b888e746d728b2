# A current crosses a plate that is not earthed, so a given mean fixes the potential.
# This is a pure Neumann problem.
mesh:
  grid: { x: [0, 2], y: [0, 1], cells: [8, 4] }
equation: { diffusion: 1 }
boundary:
  left: { flux: 1 }
  right: { flux: -1 }
constraints: { mean: 3 }
exact: 4 - x
view: { labels: { u: Potential }, layers: [arrows] }
