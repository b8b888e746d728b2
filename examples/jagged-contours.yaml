# A round hill spreads under anisotropic diffusion, on a regular mesh and on one with swapped edges.
# Swapping edges removes the negative coefficients, but joins nodes that lie far apart, so linear contours turn jagged.
# The nodal values are good on both meshes: choose smooth contours, or the field `error`, to see that.
parameters:
  rho: 0.9 # the correlation between the two directions
  ratio: 3.5 # how much further the hill spreads along y than along x
  k: 0.002
  n: 28
mesh:
  grid: { x: [-1, 1], y: [-1, 1], cells: [n, n] }
equation:
  diffusion: [[k, k*rho*ratio], [k*rho*ratio, k*ratio^2]]
# A Gaussian with the covariance 0.15 I + 2 D t.
exact: &hill >
  0.15 * exp(-((0.15 + 2*k*t*ratio^2)*x^2 - 4*k*t*rho*ratio*x*y + (0.15 + 2*k*t)*y^2)
  / (2*((0.15 + 2*k*t)*(0.15 + 2*k*t*ratio^2) - (2*k*t*rho*ratio)^2)))
  / sqrt((0.15 + 2*k*t)*(0.15 + 2*k*t*ratio^2) - (2*k*t*rho*ratio)^2)
initial: *hill
boundary:
  default: { value: *hill }
time: { end: 1, steps: 20 }
view:
  compare: [regular, swapped]
  contours: linear
  layers: [edges]
  sliders: { rho: [-0.95, 0.95], ratio: [1, 6], k: [0.001, 0.02], n: [8, 96] }
