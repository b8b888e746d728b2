# A heat sink, drawn in an SVG file, carries heat from a hot pipe to the air.
# Lengths are in mm, so k is in W/(mm K) and h is in W/(mm² K).
parameters: { k: 0.05, h: 2e-4 }
mesh: { file: heat-sink.svg, minAngle: 28 }
equation: { form: conservative, diffusion: k }
boundary:
  pipe: { value: 80 }
  air: { robin: { coefficient: h, ambient: 20 } }
  base: { flux: 0 }
probes: { tip: [6, 26] }
tolerance: { probes: 0.05, fluxes: 0.001 }
view: { labels: { u: Temperature (°C) }, colourMap: inferno, layers: [marks] }
