# A drug is injected into tissue every eight hours, spreads, and is cleared. The steps shorten after each dose.
parameters: { halfLife: 6, width: 0.15 }
mesh:
  grid: { x: [-1, 1], y: [-1, 1], cells: [40, 40] }
equation:
  form: conservative
  diffusion: 0.01
  decay: log(2)/halfLife
initial: exp(-(x^2 + y^2)/width^2)/(pi*width^2) # a unit dose
time:
  end: 30
  tolerance: 1e-4
  events:
    - every: 8
      value: u + exp(-(x^2 + y^2)/width^2)/(pi*width^2)
probes: { site: [0, 0], nearby: [0.4, 0] } # for --history doses.csv
view: { labels: { u: Concentration }, layers: [marks] }
