# Schnakenberg's reaction. The uniform state is stable in a stirred vessel, but the substrate diffuses so much faster
# than the activator that noise grows into spots. Watch them form with: trivol view turing-pattern.yaml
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
