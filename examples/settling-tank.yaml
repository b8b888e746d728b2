# Silt sinks in a closed tank while eddies stir it up.
# It ends with the profile 5 exp(−5y) / (1 − exp(−5)).
mesh:
  grid: { x: [0, 0.25], y: [0, 1], cells: [8, 32] }
equation: { form: conservative, diffusion: 0.2, velocity: [0, -1] }
initial: 1
boundary:
  default: { totalFlux: 0 }
time: { end: 5, steps: 25 }
exact: 5*exp(-5*y)/(1 - exp(-5))
