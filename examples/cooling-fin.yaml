# A thin fin, hot at its root, loses heat through its faces.
# The solution is cosh(2 (1 − x)) / cosh 2.
# The loss is 0.2 × 2 tanh 2 = 0.385611, and u is above a half on an area of 0.0754586.
mesh:
  grid: { x: [0, 1], y: [0, 0.2], cells: [10, 2] }
equation: { diffusion: 1, decay: 4 }
boundary:
  left: { value: 1 }
integrals:
  loss: 4*u
  hot: u > 0.5
  tip: { of: u/0.2, over: right }
lines:
  axis: { from: [0, 0.1], to: [1, 0.1], points: 11 }
tolerance: { integrals: 1e-5 }
