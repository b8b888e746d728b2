# Pure advection turns a square and a smooth hill through a right angle, without overshoot.
# Compare --set scheme.convection=central, which rings, and upwind, which smears.
mesh:
  grid: { x: [-1, 1], y: [-1, 1], cells: [64, 64] }
equation:
  velocity: [-y, x]
initial: &shapes >-
  (abs(x*cos(t) + y*sin(t) - 0.5) < 0.2 && abs(y*cos(t) - x*sin(t)) < 0.2)
  + exp(-40*((x + 0.5*cos(t))^2 + (y + 0.5*sin(t))^2))
exact: *shapes
boundary:
  default: { value: 0 }
time:
  end: pi/2
  steps: 200
  snapshots: { every: pi/20 } # for --out shapes.pvd
view: { layers: [arrows], levels: [0.1, 0.3, 0.5, 0.7, 0.9] }
