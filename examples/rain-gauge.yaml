# A rain gauge collects a storm that is given as a time series.
# There is a burst of 10 mm, then 5 mm/h for an hour, so the gauge holds 15 mm however long the steps are.
data:
  rain: { file: data/storm.csv, column: rain }
mesh:
  grid: { x: [0, 1], y: [0, 1], cells: 2 }
equation: { diffusion: 1, source: rain }
time: { end: 24, steps: 8 }
probes: { gauge: [0.5, 0.5] }
