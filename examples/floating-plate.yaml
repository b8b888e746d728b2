# A current of 1 enters a plate on the left and leaves on the right. Nothing is earthed, so the mean sets the level.
mesh:
  grid: { x: [0, 2], y: [0, 1], cells: [8, 4] }
equation: { diffusion: 1 }
boundary:
  left: { flux: 1 }
  right: { flux: -1 }
constraints: { mean: 3 }
exact: 4 - x
