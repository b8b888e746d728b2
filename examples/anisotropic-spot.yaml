# A narrow spot spreads along a slanting line, and dips below zero on a mesh whose diagonals run the other way.
# Compare --set mesh.swap=true and --set scheme.bounded=true, which both keep it positive.
parameters: { k: 0.05, rho: -0.9 }
mesh:
  grid: { x: [-1, 1], y: [-1, 1], cells: 16 }
equation:
  diffusion: [[k, k*rho], [k*rho, k]]
# A Gaussian with the covariance 0.02 I + 2 D t, written along the tensor's axes.
exact: &spot >
  0.02 / sqrt((0.02 + 2*k*t*(1 + rho)) * (0.02 + 2*k*t*(1 - rho)))
  * exp(-(x + y)^2/(0.08 + 8*k*t*(1 + rho)) - (x - y)^2/(0.08 + 8*k*t*(1 - rho)))
initial: *spot
boundary:
  default: { value: *spot }
time: { end: 0.5, steps: 16 }
