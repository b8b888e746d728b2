# Groundwater carries salt round a lens of clay.
# The head and the salt are solved together. The head has no time term, and its flux is the salt's velocity.
parameters: { clay: 0.01, porosity: 0.25, dispersion: 0.002 }
mesh:
  grid: { x: [0, 2], y: [0, 1], cells: [48, 24] }
unknowns:
  salt:
    equation: { form: conservative, capacity: porosity, diffusion: dispersion, velocity: { fluxOf: head } }
    boundary: { left: { value: 1 } }
  head:
    equation:
      form: conservative
      capacity: 0
      diffusion: clay^exp(-(hypot(x - 0.7, y - 0.5)/0.25)^4)
    boundary: { left: { value: 1 }, right: { value: 0 } }
time: { end: 0.7, steps: 70 }
probes: { behind: [1.25, 0.5], beside: [1.25, 0.875] }
view: { layers: [streamlines] }
