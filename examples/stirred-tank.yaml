# Water circles in a cold tank and draws a plume from a hot pipe.
parameters:
  stirring: 1 # radians a second
  diffusivity: 0.003
  pipe_temperature: 80
mesh:
  file: stirred-tank.msh # the pipe has a radius of 0.15, and its centre at x = 0.45
  refine: 1
equation:
  form: conservative
  diffusion: diffusivity
  # A rigid rotation, parted by the pipe. V = (∂ψ/∂y, −∂ψ/∂x) with ψ = (0.45² − x² − y²)(1 − 0.15²/s²)/2,
  # where s is the distance from the pipe's centre.
  velocity:
    - stirring * (-y * (1 - 0.15^2 / hypot(x - 0.45, y)^2) + (0.45^2 - x^2 - y^2) * 0.15^2 * y / hypot(x - 0.45, y)^4)
    - stirring * (x * (1 - 0.15^2 / hypot(x - 0.45, y)^2) - (0.45^2 - x^2 - y^2) * 0.15^2 * (x - 0.45) / hypot(x - 0.45, y)^4)
initial: 20
boundary:
  pipe: { value: pipe_temperature }
  wall: { value: 20 }
time: { end: 5, steps: 100 }
probes: { near: [0, 0.45], far: [-0.45, 0] }
view:
  labels: { u: Temperature (°C) }
  layers: [streamlines, marks]
  sliders: { stirring: [-2, 2], diffusivity: [0.002, 0.02], pipe_temperature: [0, 100] }
