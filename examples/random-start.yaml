# Random noise in a closed box diffuses towards its own mean.
# The mean is 0.5, to within about 0.29 / √nodes.
seed: 7
mesh:
  grid: { x: [0, 1], y: [0, 1], cells: 30 }
equation: { diffusion: 1 }
initial: random()
time: { end: 0.002, steps: 20 }
