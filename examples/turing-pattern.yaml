# Two chemicals react and diffuse, and a Turing pattern of spots grows from noise.
# The reaction is Schnakenberg's. Its uniform state is stable in a stirred vessel, but not here, because the substrate
# diffuses much faster than the activator.
parameters: { a: 0.1, b: 0.9, rate: 300, ratio: 20 }
mesh:
  grid: { x: [0, 2], y: [0, 2], cells: 48 }
unknowns:
  activator:
    equation: { diffusion: 1, source: rate*(a - activator + activator^2*substrate) }
    initial: a + b + 0.02*(random() - 0.5)
  substrate:
    equation: { diffusion: ratio, source: rate*(b - activator^2*substrate) }
    initial: b/(a + b)^2 + 0.02*(random() - 0.5)
time: { end: 0.25, steps: 100, scheme: bdf2 }
