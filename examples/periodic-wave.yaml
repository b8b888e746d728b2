# A wave is carried once round a periodic square, and comes back where it started.
# Diffusion damps it by the factor exp(−8π² D t).
parameters: { D: 0.005 }
mesh: { grid: { x: [0, 1], y: [0, 1], cells: 24 } }
periodic: [[left, right], [bottom, top]]
equation: { form: conservative, diffusion: D, velocity: [1, 1] }
initial: sin(2*pi*x)*sin(2*pi*y)
exact: exp(-8*pi^2*D*t)*sin(2*pi*(x - t))*sin(2*pi*(y - t))
scheme: { reconstruction: quadratic }
time: { end: 1, steps: 30, scheme: fourth-order }
