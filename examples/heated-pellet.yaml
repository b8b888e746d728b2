# A cylindrical fuel pellet makes heat, and passes it to a coolant through its surface.
# The case is axisymmetric, and x is the radius.
# The temperature is 1.5 − x², and a length of 0.5 gives off 2π.
coordinates: axisymmetric
mesh:
  grid: { x: [0, 1], y: [0, 0.5], cells: [16, 8] }
equation: { form: conservative, diffusion: 1, source: 4 }
boundary:
  right: { robin: { coefficient: 4, ambient: 0 } }
exact: 1.5 - x^2
probes: { centre: [0, 0.25] }
view: { labels: { u: Temperature }, colourMap: inferno, axes: [radius, height] }
