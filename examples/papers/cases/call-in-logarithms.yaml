# The call on the maximum as part II of Zvan's chapter 6 solves it: x and y are the logarithms of the prices over the
# strike, and t is the time to expiry. The thesis does not give its domain. Its prices are those of cells 6/81 wide, and
# of its 82 by 82 nodes these are the ones near enough to matter.
parameters: { rho: 0.7, h: 6/81 }
mesh:
  grid: { x: [-12*h, 12*h], y: [-12*h, 12*h], cells: 24 }
equation:
  diffusion: [[0.1^2/2, rho*0.1*0.3/2], [rho*0.1*0.3/2, 0.3^2/2]]
  velocity: [0.1^2/2 - 0.05, 0.3^2/2 - 0.05]
  decay: 0.05
initial: &far 40*max(exp(max(x, y)) - exp(-0.05*t), 0)
boundary: { default: { value: *far } }
scheme: { limiter: van-leer, limitWhere: negative }
time: { end: 0.25, steps: 50, scheme: implicit }
probes: { spot: [0, 0] }
