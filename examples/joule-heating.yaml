# An electric current heats a strip with a hole in it.
# The strip's resistance rises with its temperature, and its ends are held at T = 1.
# The metal obeys the Wiedemann–Franz law, so whatever its shape, T² = 1 + V (voltage − V): the hottest point is at 2.
parameters: { voltage: sqrt(12) }
mesh:
  polygon:
    outer: { points: [[0, 0], [3, 0], [3, 1], [0, 1]], sides: [null, right, null, left] }
    holes: [{ centre: [1.5, 0.5], radius: 0.3, segments: 48 }]
  maxArea: 0.002
  minAngle: 28
unknowns:
  T:
    equation: { form: conservative, diffusion: 1, source: (dx(V)^2 + dy(V)^2)/T }
    boundary: { left: { value: 1 }, right: { value: 1 } }
  V:
    equation: { form: conservative, diffusion: 1/T }
    boundary: { left: { value: voltage }, right: { value: 0 } }
view: { labels: { T: Temperature, V: Voltage }, colourMap: inferno }
